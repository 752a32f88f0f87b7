// Exact solutions, with the parameters of the SWASHES collection (Delestre et al., 2013) where it
// has them.
#include "solver/cases.hpp"

namespace {

std::string label(const std::string &name, const Scheme &scheme) {
  return name + ", " + scheme.name();
}

TEST(Incline, FilmReachesItsParabolicProfile) {
  const char *text = R"(
physics: {viscosity: 0.05, slip_length: 0.02, tilt: [0.06, -0.08]}
grid: {nx: 9, ny: 4, x: [0, 18], y: [0, 2]}
boundary: {all: periodic}
initial: {h: 0.1}
time: {end: 12}
)";
  Values errors;
  for (const char *name : {"hswme", "g-hswme", "swme"}) {
    for (const char *options :
         {"-model_order 2", "-model_order 5 -scheme_order 2",
          "-model_order 3 -scheme_friction explicit", "-model_order 4 -scheme_flux hllc"}) {
      const Datasets end = Simulation(text, Words{"-model_name", name} + words(options)).last();
      const Words names = field_names(end);
      for (size_t f = 1; f < names.size(); f++) {
        const double k = g * (f % 2 ? 0.06 : -0.08) * 0.01 / 0.05;
        const double exact = f < 3 ? k * (0.2 + 1.0 / 3) : f < 5 ? -k / 4 : f < 7 ? -k / 12 : 0;
        errors.push_back(max_difference(end.at(names[f]), Values(36, exact)));
      }
    }
  }
  EXPECT_LT(figure("film on an incline, largest error", largest(errors)), 1e-13);
}

// The ground falls by ten times the depth in each cell, and the film passes through open sides.
TEST(Incline, FilmOnASteepSlopeHasManningsVelocity) {
  const char *text = R"(
model: {name: swe}
physics: {manning: 0.03, tilt: [0.3, 0]}
grid: {nx: 30, ny: 1, x: [0, 10]}
boundary: {all: outflow}
initial: {h: 0.01}
time: {end: 20}
)";
  for (const Scheme &scheme : schemes) {
    const Datasets end = Simulation(text, scheme.options()).last();
    EXPECT_LT(max_difference(end.at("u"), Values(30, std::cbrt(1e-4) * std::sqrt(0.3) / 0.03)),
              1e-10);
    EXPECT_LT(max_difference(end.at("h"), Values(30, 0.01)), 1e-12);
  }
}

TEST(Incline, ChannelFillsToItsNormalDepth) {
  const char *text = R"(
model: {name: swe}
physics: {manning: 0.03}
grid: {nx: 100, ny: 1, x: [0, 1000]}
boundary: {west: {discharge: 1}, east: outflow}
bed: {elevation: -0.002*x}
initial: {h: 0}
time: {end: 20000}
)";
  // First order's own diffusion carries s dx slope / 2, or 4% of the discharge.
  const Values normal(100, std::pow(0.03 / std::sqrt(0.002), 0.6));
  EXPECT_LT(max_difference(Simulation(text).last().at("h"), normal), 0.03);
  EXPECT_LT(max_difference(Simulation(text, order(2)).last().at("h"), normal), 1e-6);
}

// h = 1, nu = 0.1, lambda = 0.1. The largest error of the profile at t = 1.
double decay_error(const Words &options) {
  const double kappa = bisect([](double k) { return k * std::tan(k) - 10; }, 0.1, 1.57);
  char profile[64];
  std::snprintf(profile, sizeof profile, "cos(%.17g*(1-zeta))", kappa);
  const char *text =
      "physics: {viscosity: 0.1, slip_length: 0.1}\ngrid: {nx: 1, ny: 1}\ninitial: {h: 1}\ntime: "
      "{end: 1}";
  const Datasets end = Simulation(text, options + Words{"-initial_u", profile}).last();
  Values errors;
  for (int n = 0; n <= 20; n++) {
    const double zeta = n / 20.0;
    double velocity = end.at("u")[0];
    for (int j = 1; end.count("alpha" + std::to_string(j)); j++)
      velocity += end.at("alpha" + std::to_string(j))[0] * std::legendre(j, 1 - 2 * zeta);
    errors.push_back(velocity - std::cos(kappa * (1 - zeta)) * std::exp(-0.1 * kappa * kappa));
  }
  return largest(errors);
}

// Spectrally: each two more moments gain a larger factor than the two before.
TEST(ViscousDecay, ConvergesSpectrallyInN) {
  double last = 1, last_gain = 1;
  for (int n : {2, 4, 6, 8}) {
    const double error =
        decay_error(order(2) + Words{"-time_dt", "5e-5", "-model_order", std::to_string(n)});
    EXPECT_GT(last / figure("viscous decay, N = " + std::to_string(n), error), last_gain);
    last_gain = last / error;
    last = error;
  }
  EXPECT_LT(last, 1e-8);
}

TEST(ViscousDecay, HasTheOrderOfTheSchemeInTime) {
  for (int scheme : {1, 2}) {
    const Words options = order(scheme) + words("-model_order 100 -time_dt");
    EXPECT_NEAR(
        std::log2(decay_error(options + Words{"0.1"}) / decay_error(options + Words{"0.05"})),
        scheme, 0.05);
  }
}

TEST(Friction, OneHugeImplicitStepStopsTheFlow) {
  const char *text =
      "grid: {nx: 1, ny: 1}\ninitial: {h: 0.01, u: zeta^3, v: -1}\ntime: {end: 1e6, dt: 1e6}";
  for (int scheme : {1, 2}) {
    const Datasets end =
        Simulation(
            text,
            order(scheme) + words("-model_order 30 -physics_viscosity 1 -physics_slip_length 1e-3"))
            .last();
    for (const char *name : {"u", "v", "alpha1", "alpha3"}) EXPECT_LT(largest(end.at(name)), 1e-9);
  }
}

// d|u|/dt = -g n^2 |u|^2 / h^(4/3), along a fixed direction.
TEST(Friction, ManningSlowsTheVelocityVectorAndNeverReversesIt) {
  const char *text =
      "model: {name: swe}\nphysics: {manning: 0.1}\ngrid: {nx: 1, ny: 1}\ninitial: {h: 0.2, u: 3, "
      "v: -4}\ntime: {end: 1}";
  const double left = 1 / (1 + g * 0.01 * 5 / std::pow(0.2, 4.0 / 3));
  const Datasets fine = Simulation(text, words("-scheme_order 2 -time_dt 0.001")).last();
  EXPECT_NEAR(fine.at("u")[0], 3 * left, 1e-6);
  EXPECT_NEAR(fine.at("v")[0], -4 * left, 1e-6);
  for (const char *depth : {"0.2", "0.02", "1e-4"})
    for (int scheme : {1, 2})
      EXPECT_GT(Simulation(text, order(scheme) + Words{"-initial_h", depth, "-time_dt", "1"})
                    .last()
                    .at("u")[0],
                0);
}

TEST(Lake, StaysAtRestAroundIslandsAtAnyElevation) {
  const char *text = R"(
physics: {viscosity: 0.001, slip_length: 0.01}
grid: {nx: 37, ny: 29, x: [0, 10], y: [0, 8]}
time: {end: 40}
)";
  for (const std::string base : {"0", "1000"}) {
    Values motion;
    for (const char *options : {"-model_name swe -physics_viscosity 0 -boundary_all outflow",
                                "-model_name hswme -boundary_all wall",
                                "-model_name swme -boundary_all periodic -physics_manning 0.03"}) {
      for (const Scheme &scheme : schemes) {
        const Words lake = {"-bed_elevation",
                            base + " + sin(1.3*x)*cos(y) + (x > 7)*0.4 + 0.1*sin(40*x*y)",
                            "-initial_surface", base + " + 0.55"};
        const Simulation run(text, words(options) + scheme.options() + lake);
        EXPECT_EQ(run.diagnostics()["min_depth"].back(), 0);
        motion.push_back(largest_difference(run.snapshot(0), run.last()));
      }
    }
    EXPECT_LT(figure("lake at rest at " + base + " m, largest change", largest(motion)), 1e-12);
  }
}

TEST(Lake, StaysAtRestUnderTiltedGravityAndBesideAGivenLevel) {
  const char *text = R"(
grid: {nx: 31, ny: 18, x: [0, 6], y: [0, 3]}
bed: {elevation: sin(x)*cos(2*y)}
time: {end: 10}
)";
  for (const Scheme &scheme : schemes) {
    for (const char *options :
         {"-boundary_all wall -physics_tilt 0.36,-0.48 -initial_surface 0.45*x-0.6*y",
          "-boundary_all_level 0.4 -boundary_west_discharge 0 -initial_surface 0.4"}) {
      const Simulation run(text, words(options) + scheme.options());
      EXPECT_LT(largest_difference(run.snapshot(0), run.last()), 1e-12) << options;
    }
  }
}

const char *const dam = R"(
grid: {nx: 400, ny: 1, x: [0, 10]}
boundary: {all: outflow}
time: {end: 6}
)";

// The error of the depth may be that of moving the dam by four of its 400 cells at first order, and
// by one at second; a grid four times as fine must do at
// least twice as well.
void expect_dam_break(const std::string &name, double low) {
  const double high = 0.005, fast = std::sqrt(g * high);
  const auto mismatch = [&](double c) {
    return 2 * (fast - c) -
           (c * c / g - low) * std::sqrt(g * (c * c / g + low) / (2 * c * c / g * low));
  };
  const double middle = low > 0 ? bisect(mismatch, std::sqrt(g * low), fast) : 0;
  const double shock =
      low > 0 ? 2 * middle * middle * (fast - middle) / (middle * middle - g * low) : 2 * fast;
  const auto exact = [&](double x, double) {
    const double xi = (x - 5) / 6;
    return xi > shock ? low : std::pow(std::clamp((2 * fast - xi) / 3, middle, fast), 2) / g;
  };
  for (const Scheme &scheme : schemes) {
    const Words options =
        scheme.options() + Words{"-initial_h", "x < 5 ? 0.005 : " + std::to_string(low)};
    const Datasets coarse = Simulation(dam, options).last(),
                   fine = Simulation(dam, options + words("-grid_nx 1600")).last();
    const double error = mean_difference(coarse.at("h"), sample(coarse, exact));
    EXPECT_LT(figure(label(name, scheme), error / high), (scheme.order == 1 ? 4.0 : 1.0) / 400);
    EXPECT_LT(mean_difference(fine.at("h"), sample(fine, exact)), error / 2);
  }
}

TEST(DamBreak, OnAWetBedIsStokers) { expect_dam_break("Stoker", 0.001); }

TEST(DamBreak, OnADryBedIsRitters) { expect_dam_break("Ritter", 0); }

// A plane surface that circles in a paraboloid, after one period.
TEST(Thacker, BowlReturnsToItsStart) {
  const char *text = R"(
grid: {x: [0, 4], y: [0, 4]}
boundary: {all: wall}
bed: {elevation: 0.1*((x-2)^2 + (y-2)^2 - 1)}
initial: {surface: 0.05*(2*(x-2) - 0.5), v: 0.5*sqrt(2*9.81*0.1)}
)";
  const double omega = std::sqrt(2 * g * 0.1), time = 4.5;
  const auto exact = [&](double x, double y) {
    const double surface =
        0.05 * (2 * (x - 2) * std::cos(omega * time) + 2 * (y - 2) * std::sin(omega * time) - 0.5);
    return std::max(surface - 0.1 * (std::pow(x - 2, 2) + std::pow(y - 2, 2) - 1), 0.0);
  };
  const double mean_depth = pi * 0.1 / 2 / 16;
  for (const Scheme &scheme : schemes) {
    Values errors;
    for (int cells : {50, 100}) {
      const Simulation run(text, square(cells) + scheme.options() + words("-time_end 4.5"));
      errors.push_back(mean_difference(run.last().at("h"), sample(run.last(), exact)) / mean_depth);
      EXPECT_LT(mass_defect(run), 1e-14);
      EXPECT_LT(run.steps(), 7.0 * cells) << "the exact flow's speeds need 5";
    }
    EXPECT_LT(figure(label("Thacker", scheme), errors[1]), scheme.order == 1 ? 0.3 : 0.03);
    EXPECT_GT(errors[0] / errors[1], scheme.order == 1 ? 1.6 : 2.4);
  }
}

double bump(double x) { return std::max(0.2 - 0.05 * (x - 10) * (x - 10), 0.0); }

// Bernoulli's law, on the subcritical or the supercritical branch.
double depth_at(double x, double discharge, double head, bool is_subcritical) {
  const double critical = std::cbrt(discharge * discharge / g);
  const auto excess = [&](double h) {
    return discharge * discharge / (2 * g * h * h) + h + bump(x) - head;
  };
  return is_subcritical ? bisect(excess, critical, 10) : bisect(excess, 1e-3, critical);
}

void expect_bump_flow(const std::string &name, double discharge, double level,
                      const std::function<double(double, double)> &exact, const Values &bounds) {
  const char *text = R"(
model: {name: hswme, order: 1}
grid: {nx: 200, ny: 1, x: [0, 25]}
bed: {elevation: 'max(0, 0.2 - 0.05*(x-10)^2)'}
time: {end: 400}
)";
  for (const Scheme &scheme : schemes) {
    const Words options =
        scheme.options() + Words{"-boundary_west_discharge", std::to_string(discharge),
                                 "-boundary_east_level",     std::to_string(level),
                                 "-initial_surface",         std::to_string(level)};
    const Datasets coarse = Simulation(text, options).last(),
                   fine = Simulation(text, options + words("-grid_nx 400")).last();
    const double error = mean_difference(fine.at("h"), sample(fine, exact));
    EXPECT_LT(figure(label(name, scheme), error / level), bounds[scheme.order - 1]);
    EXPECT_LT(error, mean_difference(coarse.at("h"), sample(coarse, exact)) / 1.4);
  }
}

TEST(Bump, SubcriticalFlowKeepsItsHead) {
  const double head = 4.42 * 4.42 / (8 * g) + 2;
  expect_bump_flow("subcritical bump", 4.42, 2,
                   [&](double x, double) { return depth_at(x, 4.42, head, true); }, {3e-3, 1e-4});
}

double critical_head(double discharge) { return 0.2 + 1.5 * std::cbrt(discharge * discharge / g); }

// At first order LLF itself carries s dx |d(surface)/dx| / 2 over the crest: 2% of this discharge.
TEST(Bump, TranscriticalFlowIsCriticalAtTheCrest) {
  const auto exact = [](double x, double) {
    return depth_at(x, 1.53, critical_head(1.53), x < 10);
  };
  expect_bump_flow("transcritical bump", 1.53, 0.66, exact, {2e-2, 5e-4});
}

TEST(Bump, JumpStandsWhereMomentumBalances) {
  const double q = 0.18, tail_head = q * q / (2 * g * 0.33 * 0.33) + 0.33;
  const auto thrust = [&](double h) { return q * q / h + g * h * h / 2; };
  const double jump = bisect(
      [&](double x) {
        return thrust(depth_at(x, q, critical_head(q), false)) -
               thrust(depth_at(x, q, tail_head, true));
      },
      11.3, 12);
  const auto exact = [&](double x, double) {
    return depth_at(x, q, x < jump ? critical_head(q) : tail_head, x < 10 || x > jump);
  };
  expect_bump_flow("bump with a jump", q, 0.33, exact, {1e-2, 2e-3});
}

TEST(SecondOrder, ConvergesInEveryFieldOfAShearedFlowWithFriction) {
  const char *text = R"(
physics: {gravity: 1, viscosity: 0.05, slip_length: 0.1}
grid: {x: [0, 1], y: [0, 1]}
boundary: {all: periodic}
initial:
  surface: 1 + 0.1*sin(2*pi*x)*cos(2*pi*y)
  u: (0.5 + 0.2*cos(2*pi*y))*zeta^2
  v: 0.1 - (0.4 + 0.2*sin(2*pi*x))*zeta^3
scheme: {order: 2}
time: {end: 0.2}
)";
  Values orders;
  for (const char *options :
       {"-model_name hswme", "-model_name hswme -scheme_flux llf -bed_elevation 0.1*sin(2*pi*x)",
        ("-model_name g-hswme -model_order 4 -scheme_friction explicit -physics_viscosity 0.01 "
         "-scheme_flux llf"),
        "-model_name g-hswme -model_order 3 -scheme_friction explicit -physics_viscosity 0.01",
        "-model_name swme -bed_elevation 0.1*cos(2*pi*(x+y)) -physics_tilt 0.1,0",
        "-bed_elevation 0.2*sin(2*pi*y) -physics_manning 0.3 -physics_rain t*(1+sin(2*pi*x))"}) {
    std::vector<Datasets> runs;
    for (int cells : {48, 96, 192})
      runs.push_back(Simulation(text, words(options) + square(cells)).last());
    for (const std::string &name : field_names(runs[0])) {
      orders.push_back(observed_order(runs, name));
      EXPECT_GT(orders.back(), 1.8) << name << " with " << options;
    }
  }
  figure("sheared flow, order 2, least observed order",
         *std::min_element(orders.begin(), orders.end()));
}

// The vertically resolved flow, from a spectral solver that knows nothing of moments. Its points
// are the centres of every ninth cell of 576, and of every third of 192.
TEST(SecondOrder, BothFluxesConvergeToTheResolvedFlow) {
  const Datasets resolved = read_columns(source_path("tests/golden/resolved.csv"));
  const std::string text = read_file(source_path("tests/golden/resolved.yaml"));
  for (const std::string flux : {"llf", "hllc"}) {
    Values errors;
    for (size_t stride : {3, 9}) {
      const Datasets end =
          Simulation(text, {"-scheme_flux", flux, "-grid_nx", std::to_string(64 * stride)}).last();
      Values by_field;
      for (const std::string &name : field_names(resolved)) {
        Values found;
        for (size_t n = 0; n < 64; n++) found.push_back(end.at(name)[n * stride + stride / 2]);
        by_field.push_back(mean_difference(found, resolved.at(name)));
      }
      errors.push_back(largest(by_field));
    }
    EXPECT_LT(figure("resolved flow, worst field, " + flux, errors[1]), 1e-5);
    EXPECT_GT(figure("its gain from 192 cells to 576", errors[0] / errors[1]), 4);
  }
}

}  // namespace
