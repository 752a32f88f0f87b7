// The closure framework.
#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>

#include "oracle.hpp"

namespace {

testing::AssertionResult is_refused(const Vector &normal, const Vector &transverse,
                                    const std::string &reason) {
  try {
    const Model model(normal, transverse);
  } catch (const std::invalid_argument &error) {
    const std::string message = error.what();
    return testing::AssertionResult(message.find(reason) != std::string::npos) << message;
  }
  return testing::AssertionFailure() << "accepted";
}

TEST(Custom, HasItsPrescribedSpeeds) {
  Random random;
  for (const int order : {1, 2, 3, 4, 5, 8, 20, 100, 200}) {
    const Vector normal = random.speeds(order), transverse = random.speeds(order + 1);
    const Vector state = random.state(order);
    EXPECT_LT(distance(Model(normal, transverse).speeds(state),
                       framework_speeds(state, normal, transverse)),
              1e-12)
        << order;
  }
}

TEST(Custom, IsHswmeForTheSpeedsOfHswme) {
  Random random;
  for (const int order : {1, 2, 3, 10, 100}) {
    const Model custom(legendre_slope_roots(order + 1), legendre_roots(order + 1));
    const Vector state = random.state(order);
    EXPECT_LT(distance(custom.matrix(state, 1), Model("hswme", order).matrix(state, 1)), 1e-12)
        << order;
  }
}

TEST(Custom, AcceptsOnlySpeedsThatItDelivers) {
  Random random;
  int accepted = 0, refused = 0;
  for (int trial = 0; trial < 300; trial++) {
    const int order = 1 + trial % 30;
    const double reach = random.uniform(0.3, 1.5);
    Vector normal(order), transverse(order + 1);
    for (double &xi : normal) xi = random.uniform(-reach, reach);
    for (double &xi : transverse) xi = random.uniform(-reach, reach);
    if (is_refused(normal, transverse, "double precision")) {
      refused++;
      continue;
    }
    accepted++;
    const Vector state = padded({1, 0, 0, 1, 0.5}, order);
    EXPECT_LT(distance(Model(normal, transverse).speeds(state),
                       framework_speeds(state, normal, transverse)),
              1e-7)
        << trial;
  }
  EXPECT_GT(accepted, 50);
  EXPECT_GT(refused, 50);
}

TEST(Custom, RefusesARepeatWithinAList) {
  EXPECT_TRUE(is_refused({0.5, 0.5}, {-1, 0, 1}, "normal speed 0.5 is repeated (numbers 1 and 2)"));
  EXPECT_TRUE(is_refused({0.1, 0.5}, {0, 1, -0.0}, "is repeated (numbers 1 and 3)"));
  EXPECT_TRUE(is_refused({0.5, 0.5000001}, {-1, 0, 1}, "too close"));
}

TEST(Custom, RefusesASharedSpeedThatLacksAnEigenvector) {
  EXPECT_TRUE(is_refused({0.5}, {0.1, 0.5}, "(normal number 1 and transverse number 2)"));

  // The same closure, built by hand: r has the trace 0.6 and the determinant 0.05.
  const Model model("hswme", 1);
  Closure &closure = *model.closure;
  closure.last_row[0] = {0, 1.15, -1.15};
  closure.last_row[1] = {0.5, -0.1, 0.6};
  closure.shear_column = -1;
  closure.drift_column = 1.15;
  const Speeds speeds = model.speeds({1, 0, 0, 1, 1});
  ASSERT_EQ(speeds.size(), 4U);
  EXPECT_NEAR(speeds[2].real, 0.5, 1e-14);
  EXPECT_EQ(speeds[2].algebraic, 2);
  EXPECT_EQ(speeds[2].geometric, 1);
}

// The shared speed must be an eigenvalue of the r of blocks 1..N. At N = 1 the other transverse
// speed is then 0; at N = 2 the other two have the product -1/3.
TEST(Custom, AcceptsASharedSpeedThatKeepsItsEigenvectors) {
  Random random;
  for (const Model &model : {Model({0.5}, {0, 0.5}), Model({-0.2, 0.3}, {-2.0 / 3, 0.3, 0.5})}) {
    const Vector state = random.state(model.closure->order);
    const Speeds speeds = model.speeds(state, 0.3);
    EXPECT_EQ(speeds.size(), state.size() - 1);
    EXPECT_TRUE(is_hyperbolic(speeds));
  }
}

TEST(Custom, IsWeaklyHyperbolicWhereAFastSpeedMeetsAGravityWave) {
  const Speeds speeds = Model({2}, {-0.5, 0.5}).speeds({3 / GRAVITY, 0, 0, 1, 0});
  ASSERT_EQ(speeds.size(), 4U);
  EXPECT_EQ(speeds[3].algebraic, 2);
  EXPECT_EQ(speeds[3].geometric, 1);
}

TEST(Custom, RefusesOrderZeroAndAbsurdSpeeds) {
  EXPECT_TRUE(is_refused({}, {0}, "at least 1"));
  EXPECT_TRUE(is_refused({std::nan("")}, {0, 1}, "normal speed number 1"));
  EXPECT_TRUE(is_refused({0.5}, {0, 1e200}, "transverse speed number 2"));
}

}  // namespace
