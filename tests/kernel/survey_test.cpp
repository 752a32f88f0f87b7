// What a sweep learns of the state for the next step, though it passes over most cells.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "swept_row.hpp"

namespace {

// A row of hswme among its ghost cells.
class Row : public SweptRow {
 public:
  static constexpr int cells = 61;

  Row(const InstructionSet *set, int order) : SweptRow(set, "hswme", order, cells) {}

  template <typename Value>
  void fill(Value value) {
    for (int y = -1; y <= 1; y++)
      for (int x = -1; x <= cells; x++)
        for (int f = 0; f < storage.state.fields; f++) at(x, f, y) = value(f);
  }

  // By a step of length 0, or by the survey alone.
  void survey(bool by_step) {
    for (int f = 0; f < storage.state.fields; f++)
      at(cells, f) = f == 0;  // a step spoils this ghost
    tally_reset(&tally);
    if (by_step) {
      advance();
    } else {
      sheet_stitch(&storage.state, 0);
      kernel->tally(&task, 0);
    }
  }

  bool is_finite() const {
    double total = 0;
    for (double lane : tally.total) total += lane;
    return std::isfinite(total);
  }
};

template <typename Check>
void for_each_row(Check check) {
  for (const InstructionSet *set : supported_sets()) {
    for (int order : {1, 2, 3, 6}) {
      SCOPED_TRACE(std::string(set->name) + ", N = " + std::to_string(order));
      Row row(set, order);
      check(row, false);
      check(row, true);
    }
  }
}

// The cells differ by anything from nothing to a half. Reversing them must not change a bit.
TEST(Survey, FindsTheLargestSpeedAndTheLeastDepthInAnyOrder) {
  std::mt19937 random(3);
  std::uniform_real_distribution<> noise(-0.5, 0.5);
  for_each_row([&](Row &row, bool by_step) {
    for (int digits = 0; digits < 19; digits++) {
      row.fill([&](int f) { return (1 + std::pow(0.1, digits) * noise(random)) / (f + 1); });
      double speed[2] = {0, 0}, depth = INFINITY;
      for (int x = 0; x < Row::cells; x++) {
        const double h = row.at(x, 0);
        depth = std::min(depth, h);
        for (int axis = 0; axis < 2; axis++)
          speed[axis] =
              std::max(speed[axis], std::abs(row.at(x, 1 + axis) / h) +
                                        std::hypot(std::sqrt(2 * h), row.at(x, 3 + axis) / h));
      }
      row.survey(by_step);
      const Tally first = row.tally;
      EXPECT_EQ(*std::min_element(first.least_depth, first.least_depth + MAX_LANES), depth);
      for (int x = 0; x < Row::cells / 2; x++)
        for (int f = 0; f < row.storage.state.fields; f++)
          std::swap(row.at(x, f), row.at(Row::cells - 1 - x, f));
      row.survey(by_step);
      EXPECT_TRUE(row.is_finite());
      for (int axis = 0; axis < 2; axis++) {
        EXPECT_NEAR(tally_speed(&first, axis), speed[axis], 1e-15 * speed[axis]);
        EXPECT_EQ(tally_speed(&row.tally, axis), tally_speed(&first, axis));
      }
    }
  });
}

// The bad cell lies in still water far below the floor, where every other is passed over.
TEST(Survey, NoticesAnyValueThatIsNotFinite) {
  for_each_row([](Row &row, bool by_step) {
    row.tally.floor[0] = row.tally.floor[1] = 10;
    for (int bad = 0; bad < row.storage.state.fields; bad++) {
      for (double value : {1.0, double{NAN}, double{INFINITY}, -double{INFINITY}}) {
        row.fill([](int f) { return f == 0; });
        row.at(21, bad) = value;
        row.survey(by_step);
        EXPECT_EQ(row.is_finite(), value == 1) << "unknown " << bad << " is " << value;
      }
    }
  });
}

}  // namespace
