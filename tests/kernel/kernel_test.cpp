// The kernel against dense linear algebra, on every instruction set and in every compiled order.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "support/program.hpp"
#include "swept_row.hpp"

extern "C" {
#include "model/matrix.h"
}

namespace {

std::mt19937 random_engine(11);

double uniform(double low, double high) {
  return std::uniform_real_distribution<>(low, high)(random_engine);
}

// A row of one cell.
class Patch : public SweptRow {
 public:
  Patch(const InstructionSet *set, const std::string &name, int order, bool hllc = false)
      : SweptRow(set, name, order, 1, hllc) {}

  Values random_state() const {
    Values state = {uniform(0.5, 2)};
    for (int f = 1; f < size; f++) state.push_back(uniform(-0.5, 0.5));
    return state;
  }

  // The kernel's result for the cell, where the conserved state changes by `change` a cell along
  // `axis`.
  Values apply(const Values &state, const Values &change, int axis) {
    for (int y = -1; y <= 1; y++)
      for (int x = -1; x <= 1; x++)
        for (int f = 0; f < size; f++)
          at(x, f, y) = (f ? state[0] : 1) * state[f] + (axis ? y : x) * change[f];
    return stepped();
  }

  Values stepped() {
    advance();
    Values result(size);
    for (int f = 0; f < size; f++) result[f] = at(0, f);
    return result;
  }
};

// The rate is -A dU - s d(dU) / 2. Averaging opposite changes removes the second term, and leaves
// terms of relative size |dU|^2.
void expect_dense_product(Patch &patch, int axis) {
  const int n = patch.size;
  const Values state = patch.random_state();
  Values change(n), opposite(n), matrix(n * n), expected(n), found(n);
  for (int f = 0; f < n; f++) opposite[f] = -(change[f] = uniform(-1e-5, 1e-5));
  closure_matrix(patch.closure, 2, state.data(), axis * std::acos(0.0), matrix.data());
  const Values forward = patch.apply(state, change, axis),
               backward = patch.apply(state, opposite, axis);
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) expected[i] += matrix[i * n + j] * change[j];
    found[i] = (backward[i] - forward[i]) / (2 * patch.step.dt);
  }
  EXPECT_LT(max_difference(found, expected), 1e-7 * max_difference(expected, Values(n)));
}

template <typename Check>
void for_each_model(Check check) {
  for (const InstructionSet *set : supported_sets()) {
    for (int index = 0; closure_name(index); index++) {
      const std::string name = closure_name(index);
      for (int order : {0, 1, 2, 3, 4, 5, 6, 7, 10, 13, 100}) {
        if ((name == "swe" && order > 0) || (name == "custom" && (order == 0 || order == 100)))
          continue;
        SCOPED_TRACE(name + ", N = " + std::to_string(order) + ", " + set->name);
        for (bool hllc : {false, true}) {
          SCOPED_TRACE(hllc ? "hllc" : "llf");
          Patch patch(set, name, order, hllc);
          patch.step.dt = 1;
          check(patch);
        }
      }
    }
  }
}

TEST(Kernel, ProductWithAJumpIsThatOfTheDenseMatrix) {
  for_each_model([](Patch &patch) {
    for (int trial = 0; trial < 4; trial++) {
      patch.step.terrain = trial >= 2;
      expect_dense_product(patch, trial % 2);
    }
  });
}

// The result for a cell under a level surface and uniform velocities, where the depth grows by
// `deepening` a cell along x and along y.
Values apply_on_slope(Patch &patch, const Values &state, const Values &deepening) {
  const Sheet &rise = patch.storage.rise;
  for (int y = -1; y <= 1; y++) {
    for (int x = -1; x <= 1; x++) {
      const double depth = state[0] + x * deepening[0] + y * deepening[1];
      for (int f = 0; f < patch.size; f++) patch.at(x, f, y) = f ? depth * state[f] : depth;
      for (int axis = 0; axis < 2; axis++)
        sheet_cell(&rise, x, y)[axis * rise.layout.lanes] = -deepening[axis];
    }
    sheet_stitch(&rise, y);
  }
  return patch.stepped();
}

// No face sees a jump there, so the moments change only on the paths between cells and steps.
void expect_dense_rate_on_slope(Patch &patch) {
  const int n = patch.size;
  patch.step.terrain = true;
  patch.physics.spacing[0] = 0.6;
  const Values state = patch.random_state(), slope = {uniform(5e-6, 1e-5), uniform(-1e-5, -5e-6)};
  Values matrix(n * n), expected(n), found(n);
  for (int axis = 0; axis < 2; axis++) {
    const double gradient = slope[axis] / patch.physics.spacing[axis];
    closure_matrix(patch.closure, 2, state.data(), axis * std::acos(0.0), matrix.data());
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++) expected[i] += matrix[i * n + j] * (j ? state[j] : 1) * gradient;
    expected[1 + axis] -= 2 * state[0] * gradient;  // g h times the slope of the bed
  }
  const Values forward = apply_on_slope(patch, state, slope),
               backward = apply_on_slope(patch, state, {-slope[0], -slope[1]});
  for (int i = 0; i < n; i++) found[i] = (backward[i] - forward[i]) / 2;
  EXPECT_LT(max_difference(found, expected), 1e-7 * max_difference(expected, Values(n)));
}

TEST(Kernel, FlowOverASlopeFollowsTheDenseMatrices) { for_each_model(expect_dense_rate_on_slope); }

// Any one or two numbers of a table, changed: the closure is refused, or the kernel follows.
TEST(Kernel, EveryEntryOfATableIsHonouredOrRefused) {
  int refused = 0, honoured = 0;
  for (int trial = 0; trial < 1500; trial++) {
    const int order = 1 + trial % 5;
    Patch patch(supported_sets().front(), "hswme", order, trial % 2);
    Closure &closure = *patch.closure;
    for (int change = 0; change < 2; change++) {
      const int i = static_cast<int>(random_engine() % order),
                which = static_cast<int>(random_engine() % 8);
      double *numbers[] = {&closure.second_column, &closure.shear_column, &closure.drift_column,
                           &closure.speed_factor};
      Coupling *blocks[] = {&closure.above[i], &closure.below[i + 1], &closure.last_row[i],
                            &closure.last_row[order]};
      if (which < 4) *numbers[which] += 0.25;
      if (which < 4) continue;
      Coupling &block = *blocks[which - 4];
      const int part = static_cast<int>(random_engine() % 5);
      if (part == 0) block.q += 0.25;
      if (part > 0)
        block = coupling(block.p + (part % 2 ? 0.25 : 0), block.r + (part % 2 ? 0 : -0.125));
    }
    shoal_error error;
    if (closure.family->complete(&closure, &error)) {
      refused++;
      continue;
    }
    honoured++;
    SCOPED_TRACE("trial " + std::to_string(trial));
    patch.step.dt = 1;
    expect_dense_product(patch, 0);
    patch.step.terrain = true;
    expect_dense_product(patch, 1);
    expect_dense_rate_on_slope(patch);
  }
  EXPECT_GT(refused, 100);
  EXPECT_GT(honoured, 500);
}

TEST(Kernel, DryGroundStaysEmptyUnderAnyDryDepth) {
  for_each_model([](Patch &patch) {
    patch.step.terrain = true;
    const Values empty(patch.size);
    for (double depth : {1e-8, 1e-100, 1e-200, 1e-300}) {
      patch.physics.dry_depth = depth;
      EXPECT_EQ(patch.apply(empty, empty, 0), empty) << depth;
    }
  });
}

// S of the mathematics, term by term, at a conserved state.
Values friction(const Values &q, double viscosity, double slip, double manning) {
  const int order = static_cast<int>(q.size() - 3) / 2;
  const double h = q[0];
  double bed[2] = {0, 0};
  for (size_t f = 1; f < q.size(); f++) bed[(f - 1) % 2] += q[f] / h;
  const double drag = slip + manning * std::hypot(bed[0], bed[1]) / std::cbrt(h);
  Values source(q.size());
  for (int i = 0; i <= order; i++) {
    for (int c = 0; c < 2; c++) {
      double sum = drag * bed[c];
      for (int j = 1; j <= order; j++) {
        const int m = std::min(i, j);
        if ((i + j) % 2 == 0) sum += viscosity / h * 2 * m * (m + 1) * q[1 + 2 * j + c] / h;
      }
      source[1 + 2 * i + c] = -(2 * i + 1) * sum;
    }
  }
  return source;
}

TEST(Kernel, FrictionIsForwardOrBackwardEulerOnTheDenseSource) {
  for (const InstructionSet *set : supported_sets()) {
    for (int order : {0, 1, 2, 3, 6, 25}) {
      for (const std::string kind : {"explicit", "implicit", "manning"}) {
        Patch patch(set, "hswme", order);
        patch.step.dt = 0.7;
        patch.physics.viscosity = 0.003;
        patch.physics.slip = 0.2;
        patch.physics.implicit = kind != "explicit";
        patch.step.terrain = kind == "manning";
        const double manning = patch.step.terrain ? 0.3 : 0;
        if (patch.step.terrain) {
          sheet_create(&patch.storage.coefficients[COEFFICIENT_ROUGHNESS],
                       patch.storage.state.layout, 1);
          *sheet_cell(&patch.storage.coefficients[COEFFICIENT_ROUGHNESS], 0, 0) = manning;
        }
        Values old = patch.random_state();
        const Values next = patch.apply(old, Values(patch.size), 0);
        for (int f = 1; f < patch.size; f++) old[f] *= old[0];
        const Values source = friction(patch.physics.implicit ? next : old, patch.physics.viscosity,
                                       patch.physics.slip, manning);
        for (int f = 0; f < patch.size; f++)
          EXPECT_NEAR(next[f], old[f] + 0.7 * source[f], 1e-14 * std::pow(order + 1, 3))
              << kind << ", N = " << order << ", " << set->name;
      }
    }
  }
}

TEST(Layout, EverySlotOfAStitchedRowHoldsItsCell) {
  for (int lanes : {2, 4, 8}) {
    for (int ghosts : {1, 2}) {
      for (int nx = 1; nx < 40; nx++) {
        Sheet sheet;
        sheet_create(&sheet, layout_make(nx, 1, ghosts, lanes), 3);
        for (int x = -ghosts; x < nx + ghosts; x++) sheet_cell(&sheet, x, 0)[2 * lanes] = 100 + x;
        sheet_stitch(&sheet, 0);
        const int columns = sheet.layout.columns;
        for (int column = -ghosts; column < columns + ghosts; column++) {
          for (int lane = 0, x = column; lane < lanes && x < nx + ghosts; lane++, x += columns)
            EXPECT_EQ(sheet_row(&sheet, 0)[((column + ghosts) * 3 + 2) * lanes + lane], 100 + x);
        }
        sheet_destroy(&sheet);
      }
    }
  }
}

}  // namespace
