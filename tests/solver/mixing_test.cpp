// The horizontal viscosity, against exact solutions.
#include "solver/cases.hpp"

namespace {

// A jump in the velocity spreads as an error function, and so does one in a moment.
TEST(HorizontalViscosity, SpreadsAShearLayer) {
  const char *text = R"(
physics: {horizontal_viscosity: 0.5}
grid: {nx: 1, y: [-20, 20]}
boundary: {all: wall}
initial: {h: 2, u: (0.3 + 0.1*(1 - 2*zeta))*sign(y)}
scheme: {flux: hllc}
time: {end: 8}
)";
  for (int n = 1; n <= 2; n++) {
    const auto error = [&](const char *cells) {
      const Datasets end = Simulation(text, order(n) + Words{"-grid_ny", cells}).last();
      const auto layer = [&](double size) {
        return sample(end, [=](double, double y) { return size * std::erf(y / 4); });
      };
      return std::max(max_difference(end.at("u"), layer(0.3)) / 0.3,
                      max_difference(end.at("alpha1"), layer(0.1)) / 0.1);
    };
    const double coarse = figure("shear layer", error("80"));
    EXPECT_LT(coarse, 2e-3);
    EXPECT_GT(figure("shear layer, order", std::log2(coarse / error("160"))), 1.8);
  }
}

// A wave of shear at 45 degrees decays as exp(-nu k^2 t).
TEST(HorizontalViscosity, ActsAlikeAcrossTheGrid) {
  const char *text = R"(
model: {name: swe}
physics: {horizontal_viscosity: 0.02}
grid: {nx: 64, ny: 48, x: [0, 1], y: [0, 1]}
boundary: {all: periodic}
initial: {h: 0.1, u: 0.01*sin(2*pi*(x + y)), v: -0.01*sin(2*pi*(x + y))}
scheme: {order: 2}
time: {end: 0.5}
)";
  const Datasets end = Simulation(text).last();
  const double size = 0.01 * std::exp(-0.02 * 8 * pi * pi * 0.5);
  const Values exact =
      sample(end, [&](double x, double y) { return size * std::sin(2 * pi * (x + y)); });
  EXPECT_LT(max_difference(end.at("u"), exact), 5e-3 * size);
}

TEST(HorizontalViscosity, ConservesMomentumAndIsStableAtAnySize) {
  const char *text = R"(
grid: {nx: 24, ny: 20, x: [0, 1], y: [0, 2]}
boundary: {all: periodic}
initial: {h: "x + y < 1 ? 1 : 0.2", u: zeta + sin(40*x*y), v: cos(50*x) - 0.3}
time: {end: 0.03, cfl: 1}
output: {interval: 0.01}
)";
  for (const Scheme &scheme : schemes) {
    for (const char *viscosity : {"0.05", "3"}) {
      auto table =
          Simulation(text, scheme.options() + Words{"-physics_horizontal_viscosity", viscosity})
              .diagnostics();
      for (const char *total : {"mass", "momentum_x", "momentum_y"})
        EXPECT_NEAR(table[total].back(), table[total][0], 1e-14) << scheme.name();
      EXPECT_TRUE(std::is_sorted(table["energy"].rbegin(), table["energy"].rend()));
    }
  }
}

// tau cos(k y) = (nu_v / lambda + nu h k^2) u, between walls that take no stress.
TEST(HorizontalViscosity, BalancesWindAndFrictionAtAnyStep) {
  const char *text = R"(
model: {name: swe}
physics: {horizontal_viscosity: 1, viscosity: 0.1, slip_length: 1, wind: [0.01*cos(pi*y/10), 0]}
grid: {nx: 1, ny: 40, y: [0, 10]}
boundary: {all: wall}
initial: {h: 1}
scheme: {flux: hllc}
time: {end: 160}
)";
  for (int n = 1; n <= 2; n++) {
    const Datasets end = Simulation(text, order(n) + words("-time_dt 0.016")).last();
    const double size = 0.01 / (0.1 + pi * pi / 100);
    const Values exact =
        sample(end, [&](double, double y) { return size * std::cos(pi * y / 10); });
    EXPECT_LT(max_difference(end.at("u"), exact), 5e-4 * size);
    const Datasets finer = Simulation(text, order(n) + words("-time_dt 0.005")).last();
    EXPECT_LT(figure("viscous balance, two steps", largest_difference(end, finer) / size), 1e-11);
  }
}

}  // namespace
