// Each place where docs/models.md departs from the printed paper.
#include <gtest/gtest.h>

#include <cmath>

#include "oracle.hpp"

namespace {

constexpr double ALPHA = 0.6, BETA = -0.8;

Vector sheared(int order) { return padded({1.3, 0.2, -0.5, ALPHA, BETA}, order); }

// The rows and columns of h alpha_i and h beta_i.
int alpha(int i) { return 1 + 2 * i; }
int beta(int i) { return 2 + 2 * i; }

TEST(Misprint, RowFourOfBGHasThreeFifthsOfBeta1) {
  EXPECT_NEAR(Model("g-hswme", 3).matrix(sheared(3), PI / 2)[3][alpha(2)], 0.6 * BETA, 1e-15);
}

// `q` is a coefficient of beta1 in block (i, j).
void expect_only_correction_invariant(const Model &model, int i, int j, double corrected,
                                      double printed) {
  Closure &closure = *model.closure;
  const Vector state = sheared(closure.order);
  EXPECT_NEAR(model.matrix(state)[beta(i)][alpha(j)], corrected * BETA, 1e-15);
  EXPECT_LT(rotational_defect(model, state, 1), 1e-14);
  (j > i ? closure.above : closure.below)[i].q = printed;
  EXPECT_GT(rotational_defect(model, state, 1), 1e-2);
}

TEST(Misprint, SuperdiagonalOfBetaHswmeIsPositive) {
  for (int n = 2; n <= 6; n++)
    expect_only_correction_invariant(Model("beta-hswme", n), n - 1, n, 1.0 / (2 * n + 1),
                                     -1.0 / (2 * n + 1));
}

TEST(Misprint, ExampleClosureDividesByTwoNPlusThree) {
  for (int n = 2; n <= 6; n++) {
    const double part = (2.0 * n * n - n - 4) / (2 * n - 1);
    expect_only_correction_invariant(Model("lobatto-hswme", n), n, n - 1, part / (2 * n + 3),
                                     part / (n + 1));
  }
}

TEST(Misprint, ExampleClosureIsNotGalileanInvariantAtOddOrdersFromThree) {
  for (int n = 1; n <= 9; n++) {
    const double expected = n >= 3 && n % 2 ? (n + 1.0) / (2 * n + 3) * ALPHA : 0;
    EXPECT_NEAR(galilean_defect(Model("lobatto-hswme", n), sheared(n), 0, 1), expected, 1e-14) << n;
  }
}

TEST(Misprint, CustomIsTheInvariantFormOfTheExampleClosure) {
  for (int n = 2; n <= 7; n++) {
    const Model custom(legendre_slope_roots(n + 1), legendre_slope_roots(n + 2));
    const Vector state = sheared(n);
    EXPECT_LT(galilean_defect(custom, state, 0.4, 1), 1e-14);
    Matrix expected = Model("lobatto-hswme", n).matrix(state);
    if (n % 2)
      expected[beta(n)][0] += (n + 1.0) / (2 * n + 3) * (ALPHA * state[2] - state[1] * BETA);
    EXPECT_LT(distance(custom.matrix(state), expected), 1e-14) << n;
  }
}

TEST(Misprint, BetaHswmeAtOrderTwoSolvesAQuarticAndNotTheLemma) {
  const Model model("beta-hswme", 2);
  for (const double shear : {1e-9, 1e-5, 1e-3, 0.6, 30.0}) {
    const double gh = GRAVITY, a2 = shear * shear;
    const double b = 60 * a2 + 45 * gh, c = 7 * a2 * a2 + 15 * a2 * gh;
    const double fast = std::sqrt((b + std::sqrt(b * b - 180 * c)) / 90);
    const double slow = std::sqrt(c / 45) / fast, gauss = std::sqrt(0.6) * shear;
    const Speeds speeds = model.speeds(padded({1, 0, 0, shear, BETA}, 2));
    ASSERT_LT(distance(speeds, {-fast, -gauss, -slow, 0, slow, gauss, fast}), 1e-13) << shear;
    EXPECT_NEAR(speeds[4].real / slow, 1, 1e-10) << shear;
  }
  EXPECT_GT(distance(model.speeds(sheared(2)),
                     framework_speeds(sheared(2), legendre_roots(2), legendre_roots(3))),
            1e-2);
}

TEST(Misprint, TheLemmasSpeedsNeedTenNinthsInTheFirstColumn) {
  Matrix expected = Model("beta-hswme", 2).matrix(sheared(2));
  EXPECT_NEAR(expected[alpha(2)][0], -2.0 / 3 * ALPHA * ALPHA, 1e-15);
  expected[alpha(2)][0] = -10.0 / 9 * ALPHA * ALPHA;
  expected[beta(2)][0] = -10.0 / 9 * ALPHA * BETA;
  EXPECT_LT(distance(Model(legendre_roots(2), legendre_roots(3)).matrix(sheared(2)), expected),
            1e-14);
}

TEST(Misprint, GHswmeAloneDiffersAtOrderOne) {
  const Vector state = sheared(1);
  for (const std::string &name : moment_models()) {
    Matrix expected = full_system_matrix(state, 0);
    if (name == "g-hswme") {
      expected[beta(0)][alpha(1)] = 0;
      expected[beta(0)][beta(1)] = 2.0 / 3 * ALPHA;
    }
    EXPECT_LT(distance(Model(name, 1).matrix(state), expected), 1e-14) << name;
  }
  const double xi = std::sqrt(2.0 / 3);
  EXPECT_LT(distance(Model("g-hswme", 1).speeds(state), framework_speeds(state, {0}, {-xi, xi})),
            1e-14);
}

// A row is the gradient of a flux only if its own derivative is symmetric.
double largest_curl(const Model &model, const Vector &state, int row) {
  const size_t n = state.size();
  const auto moved = [&](size_t unknown, double step) {
    Vector result = state;
    if (unknown == 0) result[0] += step;
    for (size_t k = 1; k < n; k++)
      result[k] = (state[0] * state[k] + (k == unknown ? step : 0)) / result[0];
    return model.matrix(result)[row];
  };
  Matrix derivative(n, Vector(n)), transposed = derivative;
  for (size_t i = 0; i < n; i++) {
    const Vector ahead = moved(i, 1e-5), behind = moved(i, -1e-5);
    for (size_t j = 0; j < n; j++)
      derivative[i][j] = transposed[j][i] = (ahead[j] - behind[j]) / 2e-5;
  }
  return distance(derivative, transposed);
}

TEST(Misprint, GHswmeAloneHasNoFluxOfTransverseMomentum) {
  Random random;
  for (int order = 1; order <= 4; order++) {
    for (const Model &model : random.models(order)) {
      const bool global = model.closure->name == std::string("g-hswme");
      Vector state = random.state(order);
      state[0] = 1;
      EXPECT_LT(largest_curl(model, state, alpha(0)), 1e-8) << model.closure->name;
      EXPECT_NEAR(largest_curl(model, state, beta(0)), global ? 2.0 / 3 : 0, 1e-8)
          << model.closure->name;
    }
  }
}

TEST(Misprint, HswmeIsWeaklyHyperbolicInOneDirectionAtEveryShearedState) {
  Random random;
  for (int trial = 0; trial < 500; trial++) {
    const int order = 1 + trial % 5;
    const Vector state = random.state(order);
    const double across = std::atan2(state[4], state[3]) + (trial % 2 ? PI : -PI) / 2;
    const Speeds speeds = Model("hswme", order).speeds(state, across);
    ASSERT_EQ(speeds.size(), 3U) << trial;
    EXPECT_EQ(speeds[1].geometric, order + 1);
    EXPECT_TRUE(is_hyperbolic(Model("hswme", order).speeds(state, across + 1e-9)));
    EXPECT_TRUE(is_hyperbolic(Model("g-hswme", order).speeds(state, across)));
  }
}

}  // namespace
