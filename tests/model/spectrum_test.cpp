// The paper's theorems on speeds and hyperbolicity.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>

#include "oracle.hpp"

namespace {

constexpr int ORDERS[] = {1, 2, 3, 4, 5, 6, 7, 8, 15, 30, 51, 100};

// Expects u - sqrt(g h), u with the given number of eigenvectors, and u + sqrt(g h).
void expect_collapsed(const Speeds &speeds, double depth, double u, int order, int eigenvectors) {
  ASSERT_EQ(speeds.size(), 3U);
  EXPECT_TRUE(all_real(speeds));
  for (int k = 0; k < 3; k++)
    EXPECT_NEAR(speeds[k].real, u + (k - 1) * std::sqrt(GRAVITY * depth), 1e-14);
  EXPECT_EQ(speeds[1].algebraic, 2 * order + 1);
  EXPECT_EQ(speeds[1].geometric, eigenvectors);
}

TEST(Speeds, AreThePapersClosedFormsUpToOrder100) {
  Random random;
  for (const int n : ORDERS) {
    SCOPED_TRACE(n);
    const Vector state = random.state(n);
    const Vector lobatto = legendre_slope_roots(n + 1), gauss = legendre_roots(n + 1);
    EXPECT_LT(distance(Model("hswme", n).speeds(state), framework_speeds(state, lobatto, gauss)),
              1e-13);
    if (n >= 2) {
      EXPECT_LT(distance(Model("lobatto-hswme", n).speeds(state),
                         framework_speeds(state, lobatto, legendre_slope_roots(n + 2))),
                1e-13);
    }
    if (n != 2) {
      EXPECT_LT(distance(Model("beta-hswme", n).speeds(state),
                         framework_speeds(state, legendre_roots(n), gauss)),
                1e-13);
    }
  }
}

// The traces of the first n powers determine the eigenvalues of a matrix of size n.
TEST(Speeds, AreTheEigenvaluesOfTheMatrixInAnyDirection) {
  Random random;
  for (int order = 0; order <= 4; order++) {
    for (const Model &model : random.models(order)) {
      const Vector state = random.state(order);
      const double angle = random.uniform(0, 2 * PI);
      const Speeds speeds = model.speeds(state, angle);
      const Matrix matrix = model.matrix(state, angle);
      Matrix power = matrix;
      for (int k = 1; k <= 2 * order + 3; k++, power = product(power, matrix)) {
        double difference = 0, scale = 0;
        for (size_t i = 0; i < power.size(); i++) difference += power[i][i];
        for (const shoal_speed &speed : speeds) {
          const auto term = std::pow(std::complex<double>(speed.real, speed.imaginary), k);
          difference -= speed.algebraic * term.real();
          scale += std::abs(term);
        }
        EXPECT_LT(std::abs(difference), 1e-12 * scale) << model.closure->name << " " << order;
      }
    }
  }
}

TEST(Speeds, StayApartHoweverWeakTheShear) {
  for (const int order : {2, 7, 100}) {
    const Vector xi =
        framework_speeds({1, 0, 0, 1}, legendre_slope_roots(order + 1), legendre_roots(order + 1));
    for (const char *name : {"hswme", "swme"}) {
      for (const double shear : {1e-4, 1e-8, 1e-30}) {
        const Speeds speeds = Model(name, order).speeds(padded({1, 0, 0.3, shear, 0.5}, order));
        ASSERT_EQ(speeds.size(), xi.size()) << name << " " << order << " " << shear;
        for (size_t k = 1; k + 1 < xi.size(); k++)
          EXPECT_NEAR(speeds[k].real / shear, xi[k], 1e-13);
      }
    }
  }
}

TEST(Speeds, NeverExceedTheBoundOfTheScheme) {
  Random random;
  for (int order = 1; order <= 6; order++) {
    std::vector<Model> models = random.models(order);
    Vector fast = random.speeds(order);
    fast[0] = -1.8;
    models.emplace_back(fast, random.speeds(order + 1));
    for (const Model &model : models) {
      for (int trial = 0; trial < 200; trial++) {
        const Vector state = random.state(order, std::pow(10, random.uniform(-2, 3)));
        double sum = 0, energy = 0;
        for (int i = 1; i <= order; i++) {
          sum += std::abs(state[1 + 2 * i]);
          energy += 3 * std::pow(state[1 + 2 * i], 2) / (2 * i + 1);
        }
        const Closure &closure = *model.closure;
        const double m = closure.family->is_linearised ? closure.speed_factor * state[3] * state[3]
                         : closure.tensor              ? sum * sum
                         : closure.name == std::string("v-hswme") ? 1.05 * energy
                                                                  : energy;
        for (const shoal_speed &speed : model.speeds(state))
          ASSERT_LE(std::hypot(speed.real - state[1], speed.imaginary),
                    std::sqrt(GRAVITY * state[0] + m) * (1 + 1e-12))
              << closure.name << " " << order;
      }
    }
  }
}

TEST(Hyperbolicity, HoldsForEveryModelWithoutShear) {
  Random random;
  for (const int order : {0, 1, 2, 5, 100}) {
    for (const Model &model : random.models(order))
      expect_collapsed(model.speeds(padded({2, 0.3, -0.4}, order)), 2, 0.3, order, 2 * order + 1);
  }
}

TEST(Hyperbolicity, IsWeakWhereTheShearIsTransverse) {
  for (const int order : ORDERS) {
    for (const char *name : {"hswme", "beta-hswme", "lobatto-hswme", "swme"}) {
      SCOPED_TRACE(name + std::to_string(order));
      const Vector state = padded({2, 0.3, -0.4, 0, order % 2 ? 0.5 : -1e-20}, order);
      expect_collapsed(Model(name, order).speeds(state), 2, 0.3, order, order + 1);
    }
  }
}

TEST(Hyperbolicity, OfGHswmeSurvivesTransverseShear) {
  for (const int order : ORDERS) {
    const Model model("g-hswme", order);
    expect_collapsed(model.speeds(padded({2, 0.3, -0.4, 0, 0.5}, order)), 2, 0.3, order,
                     2 * order + 1);
  }
}

TEST(Hyperbolicity, IsWeakAlongTheAxesDespiteARoundedAngle) {
  const Model model("hswme", 3);
  expect_collapsed(model.speeds(padded({1, 0.2, 0.3, 0.5, 0}, 3), PI / 2), 1, 0.3, 3, 4);
  expect_collapsed(model.speeds(padded({1, 0.2, 0.3, 0, 0.5}, 3), PI), 1, -0.2, 3, 4);
  expect_collapsed(model.speeds(padded({1, 0.2, 0.3, 0.5, 0}, 3), 3 * PI / 2), 1, -0.3, 3, 4);
  EXPECT_EQ(model.speeds(padded({1, 0.2, 0.3, 0.5, 0}, 3), PI / 2 + 1e-12).size(), 9U);
}

TEST(Hyperbolicity, GHswmeHasDistinctSpeedsAtEachOrderUpTo100) {
  for (int order = 1; order <= 100; order++) {
    const Speeds speeds = Model("g-hswme", order).speeds(padded({1, 0, 0, 1, 0.5}, order));
    ASSERT_EQ(speeds.size(), 2U * order + 3) << order;
    EXPECT_TRUE(all_real(speeds)) << order;
    EXPECT_GT(speeds[1].real, -1) << "no depth lets a slow speed meet a gravity wave: " << order;
    for (size_t k = 1; k < speeds.size(); k++)
      EXPECT_GT(speeds[k].real - speeds[k - 1].real, 1e-6) << order;
  }
}

// Its normal and transverse blocks have rank 2 about u.
TEST(Hyperbolicity, SwlmeHasFourWavesAndAllEigenvectorsOfU) {
  Random random;
  for (const int order : {2, 3, 10, 100}) {
    const Vector state = random.state(order);
    double energy = 0;
    for (int i = 1; i <= order; i++) energy += std::pow(state[1 + 2 * i], 2) / (2 * i + 1);
    const double u = state[1], slow = std::sqrt(energy);
    const double fast = std::sqrt(GRAVITY * state[0] + 3 * energy);
    const Speeds speeds = Model("swlme", order).speeds(state);
    ASSERT_LT(distance(speeds, {u - fast, u - slow, u, u + slow, u + fast}), 1e-13) << order;
    EXPECT_EQ(speeds[2].geometric, 2 * order - 1);
  }
}

// Two real speeds meet before they turn complex, and a Hessenberg block has one eigenvector for
// both.
TEST(Hyperbolicity, OfSwmeEndsInAJordanBlock) {
  const Model model("swme", 2);
  const auto speeds_at = [&](double alpha1) {
    return model.speeds({1 / GRAVITY, 0, 0, alpha1, 0, 2, 0});
  };
  double real = 0, lost = 1.5;
  ASSERT_TRUE(is_hyperbolic(speeds_at(real)));
  ASSERT_FALSE(all_real(speeds_at(lost)));
  for (int step = 0; step < 60; step++) {
    const double middle = (real + lost) / 2;
    (all_real(speeds_at(middle)) ? real : lost) = middle;
  }
  EXPECT_EQ(speeds_at(real).size(), 6U);
  EXPECT_FALSE(is_hyperbolic(speeds_at(real)));
}

TEST(ComplexSpeeds, QuickTestAgreesWithTheEigenvalues) {
  Random random;
  for (const int order : {2, 3, 4, 6, 8, 9}) {
    const Model model("swme", order);
    int found = 0;
    const int trials = order == 2 ? 5000 : 500;
    for (int trial = 0; trial < trials; trial++) {
      Vector state = random.state(order, std::pow(10, random.uniform(-6, 2)));
      const double decay = trial % 2 ? 1 : random.uniform(0, 1);
      for (int k = 5; k < 2 * order + 3; k++) state[k] *= std::pow(decay, k - 4);
      const bool expected =
          !all_real(model.speeds(state)) || !all_real(model.speeds(state, PI / 2));
      ASSERT_EQ(spectrum_is_complex(model.closure.get(), GRAVITY, state.data()), expected)
          << order << " " << trial;
      found += expected;
    }
    EXPECT_GT(found, 20) << order;
    EXPECT_LT(found, trials - 20) << order;
  }
}

TEST(ComplexSpeeds, AreNotSeenInRoundOffOrInAFailedCell) {
  Random random;
  for (const int order : {2, 3, 5, 12}) {
    const Model model("swme", order);
    for (const double size : {0.0, 1e-300, 1e-17, 1e-12, HUGE_VAL, std::nan("")}) {
      for (int trial = 0; trial < 50; trial++)
        EXPECT_FALSE(
            spectrum_is_complex(model.closure.get(), GRAVITY, random.state(order, size).data()));
    }
  }
}

TEST(ComplexSpeeds, BelongToSwmeAlone) {
  Random random;
  for (int order = 1; order <= 5; order++) {
    for (const Model &model : random.models(order)) {
      if (model.closure->tensor && order > 1) continue;
      for (int trial = 0; trial < 50; trial++) {
        const Vector state = random.state(order, std::pow(10, random.uniform(-2, 2)));
        EXPECT_TRUE(is_hyperbolic(model.speeds(state))) << model.closure->name << " " << order;
        EXPECT_FALSE(spectrum_is_complex(model.closure.get(), GRAVITY, state.data()));
      }
    }
  }
}

}  // namespace
