// One row of cells among its ghost cells, with g = 2 and unit spacing, and its first-order kernel.
#ifndef SHOAL_TESTS_KERNEL_SWEPT_ROW_HPP
#define SHOAL_TESTS_KERNEL_SWEPT_ROW_HPP

#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include "kernel/kernel.h"
}

inline std::vector<const InstructionSet *> supported_sets() {
  std::vector<const InstructionSet *> sets;
  for (int n = 0; instruction_set(n); n++)
    if (instruction_set(n)->is_supported()) sets.push_back(instruction_set(n));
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
    if (closure_create(name.c_str(), order, normal.data(), transverse.data(), &closure, &error))
      throw std::runtime_error(error.message);
    kernel = kernel_for(set, closure, hllc);
    sweep.closure = closure;
    sweep.order = sweep.end_row = 1;
    sweep.gravity = 2;
    sweep.dry_depth = 1e-8;
    sweep.spacing[0] = sweep.spacing[1] = 1;
    const Layout layout = layout_make(cells, 1, 1, set->lanes);
    sheet_create(&sweep.state, layout, size);
    sheet_create(&sweep.rise, layout, 2);
    sweep.target = sweep.state;
    sweep.upcoming = sweep.state.memory;
    sweep.scratch = aligned_doubles(kernel_scratch_size(&sweep.state));
  }
  SweptRow(const SweptRow &) = delete;
  ~SweptRow() {
    for (Sheet *sheet : {&sweep.state, &sweep.rise, &sweep.manning}) sheet_destroy(sheet);
    free(sweep.scratch);
    closure_destroy(closure);
  }

  double &at(int x, int f, int y = 0) const {
    return sheet_cell(&sweep.state, x, y)[f * sweep.state.layout.lanes];
  }

  void step() {
    for (int y = -1; y <= 1; y++) sheet_stitch(&sweep.state, y);
    for (int y = -1; y <= 1; y++) kernel->advance(&sweep, y, 0, sweep.state.layout.columns);
  }

  Sweep sweep{};
  Closure *closure = nullptr;
  const Kernel *kernel;
  int size;
};

#endif
