// One row of cells among its ghost cells, with g = 2 and unit spacing, and its first-order kernel.
#ifndef SHOAL_TESTS_KERNEL_SWEPT_ROW_HPP
#define SHOAL_TESTS_KERNEL_SWEPT_ROW_HPP

#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include "model/models.h"
#include "sweep/kernel_list.h"
#include "sweep/scratch.h"
}

inline std::vector<const InstructionSet *> supported_sets() {
  std::vector<const InstructionSet *> sets;
  for (int n = 0; instruction_set(n); n++)
    if (instruction_set(n)->is_supported() && is_built(instruction_set(n)))
      sets.push_back(instruction_set(n));
  return sets;
}

class SweptRow {
 public:
  SweptRow(const InstructionSet *set, const std::string &name, int order, int cells,
           bool hllc = false)
      : size(2 * order + 3) {
    std::vector<double> normal(order), transverse(order + 1);
    const double pi = std::acos(-1.0);
    for (int i = 0; i < order; i++) normal[i] = 0.9 * std::cos(pi * (i + 0.4) / order);
    for (int i = 0; i <= order; i++) transverse[i] = 0.95 * std::cos(pi * (i + 0.5) / (order + 1));
    shoal_error error;
    CustomSpeeds speeds = {normal.data(), transverse.data(), nullptr};
    if (closure_create(name.c_str(), order, &speeds, &closure, &error))
      throw std::runtime_error(error.message);
    kernel = kernel_for(set, closure, hllc);
    physics.closure = closure;
    task.cursor.end_row = 1;
    physics.gravity = 2;
    physics.dry_depth = 1e-8;
    physics.spacing[0] = physics.spacing[1] = 1;
    const Layout layout = layout_make(cells, 1, 1, set->lanes);
    sheet_create(&storage.state, layout, size);
    sheet_create(&storage.rise, layout, 2);
    task.cursor.target = storage.state;
    task.cursor.upcoming = storage.state.memory;
    task.cursor.scratch = aligned_doubles(scratch_size(&storage.state));
  }
  SweptRow(const SweptRow &) = delete;
  ~SweptRow() {
    for (Sheet *sheet :
         {&storage.state, &storage.rise, &storage.coefficients[COEFFICIENT_ROUGHNESS]})
      sheet_destroy(sheet);
    free(task.cursor.scratch);
    closure_destroy(closure);
  }

  double &at(int x, int f, int y = 0) const {
    return sheet_cell(&storage.state, x, y)[f * storage.state.layout.lanes];
  }

  void advance() {
    for (int y = -1; y <= 1; y++) sheet_stitch(&storage.state, y);
    for (int y = -1; y <= 1; y++) kernel->advance(&task, y, 0, storage.state.layout.columns);
  }

  Physics physics{};
  Step step{};
  Storage storage{};
  Tally tally{};
  Task task{&physics, &step, &storage, {}, &tally};
  Closure *closure = nullptr;
  const Kernel *kernel;
  int size;
};

#endif
