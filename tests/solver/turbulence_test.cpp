// The parabolic eddy viscosity against the laws of uniform flow.
#include <random>

#include "solver/cases.hpp"

namespace {

const double karman = 0.41;

struct Law {
  std::string key;
  double value;
  // The mean velocity over the friction velocity.
  double resistance(double h) const {
    if (key == "manning") return std::pow(h, 1.0 / 6) / (value * std::sqrt(g));
    return std::max(std::log(h / value) - 1, 1.0) / karman;
  }
  Words options() const {
    return {"-physics_turbulence", "parabolic", "-physics_" + key, exactly(value)};
  }
};

const std::vector<Law> laws = {{"manning", 0.03}, {"roughness", 0.002}};

Words moments(int count) { return {"-model_order", std::to_string(count)}; }

// Each cell is a column of its own, as no water moves along x: the slope is along y, and the
// pressure is negligible on so coarse a grid.
const char *columns = R"(
grid: {nx: 8, ny: 1, x: [0, 8e15], y: [0, 1]}
boundary: {all: wall, south: periodic, north: periodic}
physics: {tilt: [0, 0.001]}
initial: {h: 0.01*2000^((x/1e15 - 0.5)/7)}
time: {end: 40000, dt: 200}
)";

TEST(UniformFlow, HasTheDischargeOfItsLawAtEveryOrderAndDepth) {
  double worst = 0;
  for (const Law &law : laws) {
    for (int n = 0; n <= 8; n++) {
      for (int scheme_order : {1, 2}) {
        Datasets end = Simulation(columns, law.options() + moments(n) + order(scheme_order)).last();
        EXPECT_NEAR(end["h"].front(), 0.01, 1e-9);
        EXPECT_NEAR(end["h"].back(), 20, 1e-6);
        for (size_t k = 0; k < 8; k++) {
          const double h = end["h"][k], exact = law.resistance(h) * std::sqrt(g * h * 0.001);
          EXPECT_NEAR(end["v"][k] / exact, 1, 1e-6) << law.key << ", N = " << n << ", h = " << h;
          worst = std::max(worst, std::abs(end["v"][k] / exact - 1));
        }
      }
    }
  }
  figure("relative error of the discharge", worst);
}

// The moments of (u* / kappa) ln zeta.
TEST(UniformFlow, HasTheMomentsOfTheLogLawInEveryModel) {
  for (const std::string &name : moment_models) {
    Datasets end =
        Simulation(columns, laws[1].options() + Words{"-model_name", name} + moments(5)).last();
    const double friction_velocity = std::sqrt(g * end["h"].back() * 0.001);
    for (int i = 1; i <= 5; i++)
      EXPECT_NEAR(end["beta" + std::to_string(i)].back(),
                  -(2 * i + 1) * friction_velocity / (karman * i * (i + 1)), 1e-7)
          << name;
  }
}

Values energies(Datasets state) {
  Values sum(state["h"].size());
  const Words names = field_names(state);
  for (size_t f = 1; f < names.size(); f++) {
    const size_t moment = (f - 1) / 2;
    for (size_t k = 0; k < sum.size(); k++)
      sum[k] += std::pow(state[names[f]][k], 2) / static_cast<double>(2 * moment + 1);
  }
  return sum;
}

TEST(Turbulence, NeverAddsEnergyToAColumn) {
  std::mt19937 random(15);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cases each time
  const auto wave = [&] {
    return "sin(" + exactly(std::uniform_real_distribution<>(1e-16, 1e-15)(random)) + "*x)";
  };
  for (int trial = 0; trial < 24; trial++) {
    const auto profile = [&] {
      return "0.01*(" + wave() + " + " + wave() + "*cos(3*zeta) + " + wave() + "*cos(9*zeta))";
    };
    const std::string dt = std::to_string(std::pow(10.0, trial % 6 - 1));
    const Simulation run("grid: {nx: 500, ny: 1, x: [0, 5e19]}\nboundary: {all: periodic}",
                         laws[trial / 12].options() + order(1 + trial / 6 % 2) +
                             moments(1 + trial % 7) +
                             Words{"-initial_h", "0.03*30^" + wave(), "-initial_u", profile(),
                                   "-initial_v", profile(), "-time_dt", dt, "-time_end", dt});
    const Values before = energies(run.snapshot(0)), after = energies(run.last());
    for (size_t k = 0; k < before.size(); k++) ASSERT_LT(after[k], before[k]) << trial << " " << k;
  }
}

// The equations of the manual for one column, by the classical Runge-Kutta method.
Values decayed(Values a, double h, double resistance, double end) {
  const auto rate = [&](const Values &b) {
    const double deficit = 1.5 + 5.0 / 6,
                 speed = (b[0] + b[1] + b[2]) / (resistance - deficit / karman);
    Values change(3);
    for (int i = 0; i < 3; i++)
      change[i] = -((2 * i + 1) * speed * speed + karman * speed * i * (i + 1) * b[i]) / h;
    return change;
  };
  const int steps = 2000;
  for (int n = 0; n < steps; n++) {
    Values slope(3), next = a;
    for (const auto &[ahead, weight] : {std::pair{0.0, 1}, {0.5, 2}, {0.5, 2}, {1.0, 1}}) {
      Values stage = a;
      for (int i = 0; i < 3; i++) stage[i] += ahead * end / steps * slope[i];
      slope = rate(stage);
      for (int i = 0; i < 3; i++) next[i] += weight * end / steps / 6 * slope[i];
    }
    a = next;
  }
  return a;
}

TEST(Turbulence, ACurrentDecaysWithTheOrderOfTheScheme) {
  const char *text = "grid: {nx: 1, ny: 1}\ninitial: {h: 2, u: 0.6, v: 0.8}\ntime: {end: 20}";
  for (const Law &law : laws) {
    const Values exact = decayed({1, 0, 0}, 2, law.resistance(2), 20);
    for (int scheme_order : {1, 2}) {
      const auto error = [&](const char *dt) {
        Datasets end =
            Simulation(text, law.options() + order(scheme_order) + Words{"-time_dt", dt}).last();
        return max_difference({end["u"][0] / 0.6, end["beta1"][0] / 0.8, end["alpha2"][0] / 0.6},
                              exact);
      };
      EXPECT_NEAR(std::log2(error("0.2") / error("0.1")), scheme_order, 0.1) << law.key;
    }
  }
}

// The kinematic wave carries all the rain that has fallen uphill, at Manning's depth.
TEST(Turbulence, RainRunsOffADrySlopeAtManningsDepth) {
  const char *text = R"(
physics: {rain: 1e-4}
grid: {nx: 100, ny: 1, x: [0, 100]}
boundary: {all: wall, east: free}
bed: {elevation: -0.05*x}
initial: {h: 0}
time: {end: 400}
)";
  for (const char *name : {"hswme", "v-hswme", "swme"}) {
    for (const Scheme &scheme : hllc_schemes) {
      // First order sees the slope as stairs, and needs them lower than the film is deep.
      const Words cells = {"-grid_nx", scheme.order == 1 ? "1600" : "100"};
      const Simulation run(text, laws[0].options() + model(name) + scheme.options() + cells);
      const Datasets end = run.last();
      const Values exact = sample(
          end, [](double x, double) { return std::pow(1e-4 * x * 0.03 / std::sqrt(0.05), 0.6); });
      EXPECT_LT(figure(std::string("runoff, ") + name + ", " + scheme.name(),
                       mean_difference(end.at("h"), exact) / largest(exact)),
                0.02);
      EXPECT_LT(mass_defect(run), 1e-13);
    }
  }
}

TEST(Turbulence, ARiverLeavesThroughAnOpenSideAtItsNormalDepth) {
  const char *text = R"(
grid: {nx: 100, ny: 1, x: [0, 2000]}
boundary: {west: {discharge: 1, profile: zeta^(1/6)}}
bed: {elevation: -0.001*x}
initial: {surface: 'max(-0.5, 0.5 - 0.001*x)'}
scheme: {order: 2}
time: {end: 30000}
)";
  for (const Law &law : laws) {
    const double normal = bisect(
        [&](double h) { return h * law.resistance(h) * std::sqrt(g * h * 0.001) - 1; }, 0.1, 5);
    for (const char *side : {"outflow", "free"}) {
      const Simulation run(text, law.options() + Words{"-boundary_east", side});
      EXPECT_NEAR(run.last().at("h").back() / normal, 1, 1e-3) << law.key << " " << side;
    }
  }
}

TEST(Turbulence, AFloodHasTheSameBitsOnAnyRanks) {
  const char *text = R"(
physics: {turbulence: parabolic, roughness: 0.01*(x > 3)*y}
grid: {nx: 37, ny: 21, x: [0, 10], y: [0, 5]}
boundary: {all: wall}
bed: {elevation: 0.2*sin(x)*cos(y)}
initial: {h: x < 4, v: zeta}
time: {end: 10, max_steps: 30}
)";
  for (const Words &options : {order(1) + moments(2), order(2) + moments(5)})
    EXPECT_TRUE(same_bits(Simulation(text, options).last(), Simulation(text, options, 3).last()));
}

// Rain deepens a uniform flow, so d(h u)/dt = -g n^2 (h u)^2 / h^(7/3) has h = 1 + t/10.
TEST(Turbulence, FollowsAChangingDepthAtSecondOrder) {
  const char *text = R"(
model: {name: swe}
physics: {turbulence: parabolic, manning: 0.1, rain: 0.1}
grid: {nx: 1, ny: 1}
initial: {h: 1, u: 1}
scheme: {order: 2}
time: {end: 10}
)";
  const double exact = 1 / (1 + g * 0.01 * 7.5 * (1 - std::pow(2, -4.0 / 3))) / 2;
  const auto error = [&](const char *dt) {
    return std::abs(Simulation(text, {"-time_dt", dt}).last()["u"][0] - exact);
  };
  EXPECT_NEAR(std::log2(error("0.2") / error("0.1")), 2, 0.1);
}

}  // namespace
