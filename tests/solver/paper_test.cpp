// The paper's first-order scheme on flat ground.
#include "solver/cases.hpp"

namespace {

const Words golden_cases = {"swe_n0",           "hswme_n2",   "hswme_n4",  "beta-hswme_n2",
                            "lobatto-hswme_n3", "g-hswme_n3", "custom_n3", "swme_n3",
                            "swlme_n2",         "v-hswme_n2", "v-hswme_n5"};

std::string golden(const std::string &name) {
  return read_file(source_path("tests/golden/" + name + ".yaml"));
}

TEST(Golden, CasesAgreeOnEveryInstructionSet) {
  double worst = 0;
  for (const std::string &name : golden_cases) {
    const Datasets expected = read_columns(source_path("tests/golden/" + name + ".csv"));
    for (const std::string &set : instruction_sets()) {
      const Simulation run(golden(name), {"-scheme_simd", set});
      EXPECT_NE(read_file(run.path("summary.json")).find('"' + set + '"'), std::string::npos);
      const double error = largest_difference(expected, run.last());
      EXPECT_LT(error, 1e-6) << name << " on " << set;
      worst = std::max(worst, error);
    }
  }
  figure("golden cases, largest difference", worst);
}

// A bed that is flat, though the case does not know it, takes the kernel for terrain.
TEST(Golden, CasesAgreeThroughTheKernelForTerrain) {
  for (const std::string &name : golden_cases) {
    for (const Scheme &scheme : schemes) {
      const Simulation flat(golden(name), scheme.options()),
          terrain(golden(name), scheme.options() + words("-bed_elevation 3+0*x"));
      EXPECT_LT(largest_difference(flat.last(), terrain.last()), 1e-14)
          << name << ' ' << scheme.name();
    }
  }
}

TEST(StockIntegrators, EulerAgreesWithTheDefaultToRoundOff) {
  for (const char *options : {"", "-scheme_friction implicit", "-scheme_order 2",
                              "-scheme_flux hllc", "-bed_elevation 0.1*sin(2*pi*x)"}) {
    for (const char *name : {"hswme_n4", "swe_n0", "swme_n3"}) {
      const Simulation own(golden(name), words(options)),
          stock(golden(name), words(options) + words("-ts_type euler"));
      EXPECT_LT(largest_difference(own.last(), stock.last()), 1e-14) << name << ' ' << options;
    }
  }
}

// All of them solve the same equations in space, so they differ from a run with far smaller steps
// by their error in time, which falls at their own order.
TEST(StockIntegrators, ConvergeInTimeAtSecondOrderOrBetter) {
  const std::string text = golden("hswme_n2");
  for (const std::string friction : {"explicit", "implicit"}) {
    const Datasets exact =
        Simulation(text, words("-ts_type rk -ts_rk_type 4 -time_dt 0.0001220703125")).last();
    for (const char *type : {"ssp", "rk"}) {
      const Words options = {"-ts_type", type, "-scheme_friction", friction, "-time_dt"};
      const double coarse =
          largest_difference(exact, Simulation(text, options + Words{"0.0078125"}).last());
      const double fine =
          largest_difference(exact, Simulation(text, options + Words{"0.00390625"}).last());
      EXPECT_GT(std::log2(coarse / fine), 1.9) << type << ' ' << friction;
    }
  }
}

TEST(InstructionSets, ThoseWithFusedMultiplyAddGiveTheSameBits) {
  if (instruction_sets().size() < 3) GTEST_SKIP() << "needs both AVX2 and AVX-512";
  for (const char *options :
       {"", "-scheme_flux hllc",
        "-scheme_order 2 -bed_elevation x*y -physics_manning 0.1 -model_order 5"}) {
    const Words small =
        square(37) + words("-time_end 0.1 -scheme_friction implicit") + words(options);
    EXPECT_TRUE(
        same_bits(Simulation(example("dam_break"), small + words("-scheme_simd avx2")).last(),
                  Simulation(example("dam_break"), small + words("-scheme_simd avx512")).last()));
  }
}

TEST(Conservation, HoldsForMassAndForMomentumWithoutFriction) {
  const Words options = words(
      "-physics_viscosity 0 -grid_nx 45 -grid_ny 38 -time_end 0.5 -initial_v "
      "0.3*zeta^2*sin(2*pi*x)+0.1");
  for (const std::string &name : all_models()) {
    for (const Scheme &scheme : schemes) {
      auto table = Simulation(example("smooth_wave"), options + model(name) + scheme.options())
                       .diagnostics();
      const auto drift = [&](const char *column) {
        return std::abs(table[column].back() - table[column][0]);
      };
      EXPECT_LT(drift("mass"), 1e-15) << name;
      const double momentum = std::max(drift("momentum_x"), drift("momentum_y"));
      if (name == "g-hswme") {
        EXPECT_GT(momentum, 1e-9) << "its transverse momentum has no flux";
      } else {
        EXPECT_LT(momentum, 1e-15) << name;
      }
    }
  }
}

TEST(Conservation, WallsLetNoWaterThrough) {
  for (const Scheme &scheme : schemes) {
    const Words options = square(33) + scheme.options() +
                          words("-boundary_all wall -physics_tilt 0.2,-0.1 -bed_elevation 0.3*x*y");
    const Values mass = Simulation(example("dam_break"), options).diagnostics()["mass"];
    EXPECT_NEAR(mass.back(), mass[0], 1e-15);
  }
}

Values transpose(const Values &values, size_t nx) {
  Values turned;
  for (size_t i = 0; i < nx; i++)
    for (size_t j = 0; j < values.size() / nx; j++) turned.push_back(values[j * nx + i]);
  return turned;
}

// The largest difference between `a` and the mirror image of `b` in the line y = x.
double mirror_defect(const Datasets &a, const Datasets &b) {
  const Words names = field_names(a);
  Values defects;
  for (size_t f = 0; f < names.size(); f++) {
    const std::string &partner = names[f == 0 ? 0 : f % 2 ? f + 1 : f - 1];
    defects.push_back(max_difference(a.at(names[f]), transpose(b.at(partner), b.at("x").size())));
  }
  return largest(defects);
}

TEST(Symmetry, DamBreakIsItsOwnMirrorImageInTheDiagonal) {
  for (const std::string &name : all_models()) {
    for (const Scheme &scheme : schemes) {
      const Datasets end = Simulation(example("dam_break"), square(51) + words("-time_end 0.3") +
                                                                model(name) + scheme.options())
                               .last();
      EXPECT_LT(mirror_defect(end, end), 1e-12) << name << ", " << scheme.name();
    }
  }
}

TEST(Symmetry, AChannelAlongYIsOneAlongXTurned) {
  const std::string text = R"(
model: {name: hswme, order: 3}
physics: {viscosity: 0.01, slip_length: 0.1, manning: 0.02}
time: {end: 0.5}
)";
  const Words along_x = words(
      "-grid_nx 41 -grid_ny 5 -grid_x 0,4 -grid_y 0,1 -boundary_all wall -boundary_west_discharge "
      "0.3+t*y "
      "-boundary_west_profile zeta -boundary_east_level 0.6 -bed_elevation 0.1*sin(x+y) "
      "-initial_surface 0.5 -physics_tilt 0.05,0");
  const Words along_y = words(
      "-grid_ny 41 -grid_nx 5 -grid_y 0,4 -grid_x 0,1 -boundary_all wall -boundary_south_discharge "
      "0.3+t*x "
      "-boundary_south_profile zeta -boundary_north_level 0.6 -bed_elevation 0.1*sin(x+y) "
      "-initial_surface 0.5 -physics_tilt 0,0.05");
  for (const Scheme &scheme : schemes)
    EXPECT_LT(mirror_defect(Simulation(text, along_x + scheme.options()).last(),
                            Simulation(text, along_y + scheme.options()).last()),
              1e-11);
}

TEST(Symmetry, OneRowIsAGridThatDoesNotVaryInY) {
  for (const Scheme &scheme : schemes) {
    const Words options =
        words("-grid_nx 50 -initial_h 1+0.2*sin(2*pi*x) -time_dt 0.002 -time_end 0.2") +
        scheme.options();
    const Datasets row = Simulation(example("smooth_wave"), options + words("-grid_ny 1")).last();
    Datasets rows = Simulation(example("smooth_wave"), options + words("-grid_ny 3")).last();
    for (const std::string &name : field_names(row)) rows[name].resize(50);
    EXPECT_LT(largest_difference(row, rows), 1e-14);
  }
}

TEST(Convergence, SmoothWaveConvergesAtFirstOrder) {
  std::vector<Datasets> runs;
  for (int cells : {256, 512, 1024})
    runs.push_back(
        Simulation(example("smooth_wave"), square(cells) + words("-time_end 0.05")).last());
  for (const std::string &name : field_names(runs[0]))
    EXPECT_NEAR(
        figure("smooth wave, order 1, observed order of " + name, observed_order(runs, name)), 1,
        0.1);
}

const char *const uniform = R"(
physics: {gravity: 2}
grid: {nx: 10, ny: 20, x: [0, 1], y: [0, 4]}
boundary: {all: periodic}
initial: {h: 1.5, u: -0.5 + 0.3*(1 - 2*zeta) + 0.1*(6*zeta^2 - 6*zeta + 1), v: 0.2 - 0.4*(1 - 2*zeta)}
time: {end: 10, max_steps: 1, cfl: 0.8}
)";

TEST(StepRule, FollowsTheStatedBoundOfEachModel) {
  const auto expected = [](double x_bound, double y_bound) {
    return 0.8 / ((0.5 + std::sqrt(3 + x_bound)) / 0.1 + (0.2 + std::sqrt(3 + y_bound)) / 0.2);
  };
  const std::map<std::string, double> steps = {
      {"swe", expected(0, 0)},
      {"hswme", expected(0.09, 0.16)},
      {"beta-hswme", expected(1.21 * 0.09, 1.21 * 0.16)},
      {"swlme", expected(0.09 + 0.6 * 0.01, 0.16)},
      {"v-hswme", expected(1.05 * (0.09 + 0.6 * 0.01), 1.05 * 0.16)},
      {"swme", expected(0.16, 0.16)}};
  for (const auto &[name, dt] : steps)
    EXPECT_NEAR(Simulation(uniform, model(name)).diagnostics()["dt"].back(), dt, 1e-14) << name;
  EXPECT_NEAR(Simulation(uniform, model("swe") + words("-grid_ny 1")).diagnostics()["dt"].back(),
              0.8 * 0.1 / (0.5 + std::sqrt(3)), 1e-15);
}

// The sweep skips most square roots; the step must still be that of the fastest cell.
TEST(StepRule, UsesTheFastestCellOfEveryStep) {
  const Words options = square(21) + words("-physics_viscosity 0 -time_end 100");
  const Values dt =
      Simulation(
          example("dam_break"),
          options + words("-time_max_steps 61 -output_diagnostics_steps 1 -output_times 100"))
          .diagnostics()["dt"];
  for (int step = 0; step <= 60; step += 5) {
    Datasets at =
        Simulation(example("dam_break"),
                   options + Words{"-output_times", "100", "-time_max_steps", std::to_string(step)})
            .last();
    double x = 0, y = 0;
    for (size_t n = 0; n < at["h"].size(); n++) {
      x = std::max(x, std::abs(at["u"][n]) + std::sqrt(at["h"][n] + std::pow(at["alpha1"][n], 2)));
      y = std::max(y, std::abs(at["v"][n]) + std::sqrt(at["h"][n] + std::pow(at["beta1"][n], 2)));
    }
    EXPECT_NEAR(dt.at(step + 1) * 21 * (x + y), 1, 1e-14) << step;
  }
}

TEST(StepRule, ExplicitFrictionIsStableAtCflOne) {
  const Words checkerboard = square(16) + words(
                                              "-model_order 3 -initial_h 1 -initial_v 0 -initial_u "
                                              "1e-8*zeta^3*sin(16*pi*x)*sin(16*pi*y)");
  const Datasets end = Simulation(example("smooth_wave"), checkerboard).last();
  for (const char *name : {"u", "alpha1", "alpha2", "alpha3"})
    EXPECT_LT(largest(end.at(name)), 1e-8);
}

TEST(Orders, WithoutShearEveryModelIsTheShallowWaterEquations) {
  for (int scheme : {1, 2}) {
    const Words options =
        square(19) + order(scheme) +
        words("-physics_viscosity 0 -initial_u 0.2 -initial_v -0.1*x -time_end 0.2");
    const Datasets plain = Simulation(example("dam_break"), options + model("swe")).last();
    for (const std::string &name : moment_models) {
      const Datasets end =
          Simulation(example("dam_break"), options + Words{"-model_name", name, "-model_order",
                                                           name == "swme" ? "9" : "100"})
              .last();
      EXPECT_LT(largest_difference(plain, end), 1e-13) << name;
      EXPECT_EQ(largest(end.at("alpha9")), 0);
    }
  }
}

}  // namespace
