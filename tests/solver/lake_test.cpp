// Wind, rotation and a bed with no slip, against exact solutions.
#include <complex>

#include "solver/cases.hpp"

namespace {

using Complex = std::complex<double>;

Complex moment(const Datasets &state, int i, size_t cell = 0) {
  const std::string n = std::to_string(i);
  return {state.at(i ? "alpha" + n : "u")[cell], state.at(i ? "beta" + n : "v")[cell]};
}

// (2i + 1) times the integral of f phi_i, by Simpson's rule.
Complex moment_of(const std::function<Complex(double)> &f, int i) {
  const int parts = 20000;
  Complex sum = 0;
  for (int k = 0; k <= parts; k++) {
    const double zeta = static_cast<double>(k) / parts, weight = k % parts ? 2 + 2 * (k % 2) : 1;
    sum += weight * f(zeta) * std::legendre(i, 1 - 2 * zeta);
  }
  return sum * (2.0 * i + 1) / (3.0 * parts);
}

// u = (tau h / nu) zeta (3 zeta - 2) / 4, and g h h_x = 3 tau / 2.
TEST(Wind, TiltsAClosedBasinAndDrivesAReturnFlow) {
  const char *text = R"(
physics: {viscosity: 0.01, slip_length: 0, wind: [1e-5, 0]}
grid: {nx: 100, ny: 1, x: [0, 1000]}
boundary: {all: wall}
initial: {h: 1}
time: {end: 6000}
)";
  const auto error = [&](const Words &options) {
    Datasets end = Simulation(text, options).last();
    const size_t middle = end["h"].size() / 2;
    const double slope = (end["h"][middle] - end["h"][middle - 1]) / (end["x"][1] - end["x"][0]);
    const double depth = (end["h"][middle] + end["h"][middle - 1]) / 2,
                 size = 1e-5 * depth / 0.01 / 8;
    return largest({g * depth * slope / 1.5e-5 - 1, end["alpha1"][middle] / -size - 1,
                    end["alpha2"][middle] / size - 1});
  };
  for (const char *name : {"hswme", "v-hswme", "swme"})
    EXPECT_LT(figure("wind on a basin", error(model(name) + order(2))), 1e-4);
  // At first order the scheme's own diffusion carries a part of the return flow.
  const double coarse = figure("wind on a basin, first order", error({}));
  EXPECT_NEAR(coarse / error({"-grid_nx", "200"}), 2, 0.15);
}

TEST(Wind, GivesItsWholeImpulseHoweverShortAGust) {
  const char *text = R"(
physics: {wind: ['(t > 0.31 && t < 0.33)*(1 + x)', -0.3*t^2]}
grid: {nx: 1, ny: 1, x: [0, 2], y: [0, 1]}
initial: {h: 2}
time: {end: 1, dt: 0.25}
)";
  for (const char *options : {"", "-scheme_order 2", "-ts_type euler", "-ts_type rk"}) {
    const Datasets end = Simulation(text, words(options)).last();
    for (int i = 0; i <= 2; i++)
      EXPECT_LT(
          std::abs(moment(end, i) - (2 * i + 1) * std::pow(-1, i) * Complex(0.04, -0.1) / 2.0),
          1e-9)
          << options;
  }
}

// With no stress at the bed, the parabolic viscosity gives the log law under the surface, and the
// viscosity comes from the wind alone.
TEST(Wind, StirsAColumnWhoseBedIsStill) {
  const char *text = R"(
model: {order: 4}
physics: {turbulence: parabolic, roughness: 0.001*(x < 0), wind: [0, 1e-4]}
grid: {nx: 1, ny: 1, x: [0, 1]}
initial: {h: 2}
time: {end: 6000, dt: 20}
)";
  const Datasets end = Simulation(text).last();
  for (int i = 1; i <= 4; i++)
    EXPECT_NEAR(moment(end, i).imag(), std::pow(-1, i) * (2 * i + 1) * 0.01 / (0.41 * i * (i + 1)),
                1e-9);
}

TEST(Rotation, AnInertialOscillationKeepsItsSizeForAHundredPeriods) {
  const char *text = R"(
physics: {coriolis: 6.283185307179586}
grid: {nx: 1, ny: 1}
initial: {h: 3, u: 1 + zeta^2, v: -zeta}
time: {end: 100.25, dt: 0.002}
)";
  for (const Scheme &scheme : schemes) {
    const Simulation run(text, scheme.options());
    const Datasets start = run.snapshot(0), end = run.last();
    for (int i = 0; i <= 2; i++) {
      const Complex turn = moment(end, i) / moment(start, i);
      EXPECT_NEAR(std::abs(turn), 1, 1e-10);
      // A quarter turn to the right, less the trapezoidal rule's lag of (f dt)^2 / 12.
      EXPECT_NEAR(std::arg(turn), -pi / 2 + 2 * pi * 100.25 * std::pow(2 * pi * 0.002, 2) / 12,
                  1e-6);
    }
  }
}

// u + i v = tau sinh(k z) / (nu k cosh(k h)), with k^2 = i f / nu.
TEST(Rotation, WindDrivesEkmansSpiralWhateverTheStep) {
  const char *text = R"(
model: {order: 14}
physics: {viscosity: 0.01, slip_length: 0, coriolis: 1e-4, wind: [1e-4, 5e-5]}
grid: {nx: 1, ny: 1}
initial: {h: 50}
time: {end: 5e6}
)";
  const Complex k = std::sqrt(Complex(0, 1e-4 / 0.01));
  const auto exact = [&](double zeta) {
    return Complex(1e-4, 5e-5) * std::sinh(k * 50.0 * zeta) / (0.01 * k * std::cosh(k * 50.0));
  };
  for (int scheme_order : {1, 2}) {
    for (const char *dt : {"100", "5000"}) {
      const Datasets end = Simulation(text, order(scheme_order) + Words{"-time_dt", dt}).last();
      Values errors;
      for (int i = 0; i <= 14; i++)
        errors.push_back(std::abs(moment(end, i) - moment_of(exact, i)));
      EXPECT_LT(figure("Ekman's spiral", largest(errors) / std::abs(exact(1))), 1e-8);
    }
  }
}

TEST(Rotation, ATurbulentBalanceDoesNotDependOnTheStep) {
  const char *text = R"(
model: {order: 3}
physics: {turbulence: parabolic, manning: 0.02, coriolis: -1e-4, wind: [2e-4, 0], tilt: [0, 1e-6]}
grid: {nx: 1, ny: 1}
initial: {h: 5}
time: {end: 1e6, dt: 20}
)";
  const Datasets fine = Simulation(text).last();
  EXPECT_GT(top_speed(fine), 0.1);
  for (int scheme_order : {1, 2}) {
    const Simulation coarse(text, order(scheme_order) + words("-time_dt 4000"));
    EXPECT_LT(largest_difference(coarse.last(), fine), 1e-11);
  }
}

// A Poincare wave has the frequency sqrt(f^2 + g h k^2), here 5.
TEST(Rotation, APoincareWaveConvergesAtSecondOrder) {
  const char *text = R"(
model: {name: swe}
physics: {gravity: 9, coriolis: 4}
grid: {ny: 1, x: [0, 6.283185307179586]}
boundary: {all: periodic}
initial: {h: 1 + 1e-7*cos(x), u: 5e-7*cos(x), v: 4e-7*sin(x)}
scheme: {order: 2}
time: {end: 1}
)";
  const auto error = [&](const char *cells) {
    const Datasets end = Simulation(text, {"-grid_nx", cells}).last();
    return mean_difference(end.at("v"),
                           sample(end, [](double x, double) { return 4e-7 * std::sin(x - 5); }));
  };
  EXPECT_GT(figure("order of a Poincare wave", std::log2(error("100") / error("200"))), 1.9);
}

// Nusselt's film has the depth (3 nu q / (g S))^(1/3).
TEST(NoSlip, AFilmLeavesThroughAnOutflowAtItsNormalDepth) {
  const char *text = R"(
physics: {viscosity: 0.01, slip_length: 0}
grid: {nx: 100, ny: 1, x: [0, 200]}
boundary: {west: {discharge: 0.01, profile: zeta*(2 - zeta)}, east: outflow}
bed: {elevation: -0.004*x}
initial: {h: 0}
scheme: {order: 2}
time: {end: 20000}
)";
  const Datasets end = Simulation(text).last();
  EXPECT_NEAR(end.at("h").back() / std::cbrt(3 * 0.01 * 0.01 / (g * 0.004)), 1, 1e-3);
  EXPECT_LT(std::abs(moment(end, 0, 50) + moment(end, 1, 50) + moment(end, 2, 50)), 1e-14);
}

const char *bowl = R"(
grid: {nx: 37, ny: 21, x: [-100, 100], y: [-60, 60]}
boundary: {all: wall}
bed: {elevation: (x/110)^2 + (y/65)^2 - 1}
initial: {surface: 0}
time: {end: 60}
)";

TEST(Lake, StaysAtRestUnderRotationAndEachFriction) {
  for (const Scheme &scheme : schemes) {
    for (const char *friction : {"-physics_viscosity 0.01 -physics_slip_length 0",
                                 "-physics_turbulence parabolic -physics_roughness 0.01"}) {
      const Simulation run(bowl,
                           scheme.options() + words(friction) + words("-physics_coriolis 0.01"));
      EXPECT_LT(top_speed(run.last()), 1e-12) << scheme.name() << friction;
    }
  }
}

TEST(Lake, AStormOverItsShoreKeepsTheMassAndTheBitsOnAnyRanks) {
  const Words storm = words(
      "-physics_turbulence parabolic -physics_manning 0.02 -physics_coriolis 0.01+y/2000 "
      "-physics_wind 0.01*sin(x/30+t/9),-0.01 -model_order 4 -time_max_steps 30");
  for (const Scheme &scheme : schemes) {
    const Simulation run(bowl, storm + scheme.options());
    EXPECT_LT(mass_defect(run), 1e-13);
    EXPECT_TRUE(same_bits(run.last(), Simulation(bowl, storm + scheme.options(), 3).last()));
  }
}

}  // namespace
