// Wetting and drying, rain and inflow.
#include <random>

#include "solver/cases.hpp"

namespace {

// No wave of a dam break of depth 1 with these velocities outruns 2 sqrt(g) + 2.
TEST(DryBed, ShearedDamBreakKeepsItsMassAndItsStep) {
  const char *text = R"(
grid: {nx: 200, ny: 1, x: [0, 20]}
boundary: {all: wall}
initial: {h: "x < 5 ? 1 : 0", u: 2*zeta^2, v: zeta}
time: {end: 6}
)";
  for (const std::string &name : all_models()) {
    for (int scheme : {1, 2}) {
      for (const char *friction :
           {"-physics_viscosity 0", "-physics_viscosity 1e-3 -physics_slip_length 1e-3"}) {
        const Simulation run(text, model(name) + order(scheme) + words(friction));
        EXPECT_LT(mass_defect(run), 1e-14) << name;
        EXPECT_LT(run.steps(), 6 * 8.3 / 0.1 / 0.85)
            << name << ", order " << scheme << ' ' << friction;
      }
    }
  }
}

// Left to itself, hswme's second moment grows as 1/h in the rarefaction, and on this grid it takes
// the speeds with it. The shear starts at 4/3, and the front of the plain dam break moves at 6.93.
TEST(DryBed, MomentsVanishWithTheDepth) {
  const char *text =
      "grid: {nx: 3200, ny: 1, x: [0, 20]}\nboundary: {all: wall}\n"
      "initial: {h: 'x < 5 ? 1 : 0', u: 2*zeta^2}\ntime: {end: 1.5}";
  for (const Scheme &scheme : schemes) {
    Datasets end = Simulation(text, scheme.options()).last();
    double thin_shear = 0, dry_shear = 0;
    for (size_t n = 0; n < 3200; n++) {
      const double shear = std::abs(end["alpha1"][n]) + std::abs(end["alpha2"][n]);
      if (end["h"][n] < 1e-4) thin_shear = std::max(thin_shear, shear);
      if (end["h"][n] <= 1e-8) dry_shear = std::max(dry_shear, shear);
    }
    EXPECT_LT(thin_shear, 4.0 / 3 / 5);
    EXPECT_EQ(dry_shear, 0);
    EXPECT_NEAR(largest(end["u"]), 6.93, 0.3);
  }
}

// Rough ground, patches of water and sheared velocities, at the largest step.
TEST(DryBed, RandomFloodsStayPositiveAndBounded) {
  std::mt19937 random(7);
  const auto number = [&](double low, double high) {
    return std::to_string(std::uniform_real_distribution<>(low, high)(random));
  };
  const char *text =
      "grid: {nx: 27, ny: 22, x: [0, 5], y: [0, 4]}\ntime: {end: 3, cfl: 1}\noutput: {maxima: "
      "true}";
  const Words models = all_models(), sides = {"wall", "periodic", "outflow", "free"};
  const Words frictions = {"", "-physics_manning 0.03",
                           "-physics_viscosity 1e-3 -physics_slip_length 0.01"};
  Values speeds, steps;
  for (size_t n = 0; n < 96; n++) {
    const Words options =
        model(models[n / 4 % 8]) + schemes[n % 4].options() + words(frictions[n / 32]) +
        Words{"-boundary_all",
              sides[random() % 4],
              "-bed_elevation",
              number(0, 0.6) + "*sin(" + number(1, 4) + "*x)*cos(" + number(1, 4) + "*y) + " +
                  number(0, 0.3) + "*sin(977*x*y)",
              "-initial_h",
              "sin(" + number(1, 3) + "*x + y) > 0.5 ? " + number(0.01, 1) + " : 0",
              "-initial_u",
              number(-2, 2) + "*zeta",
              "-initial_v",
              number(-2, 2) + "*zeta^2"};
    SCOPED_TRACE(testing::PrintToString(options));
    const Simulation run(text, options);
    EXPECT_LT(mass_defect(run), 1e-14);
    speeds.push_back(largest(run.last().at("max_speed")));
    steps.push_back(run.steps());
    // A front of the deepest and fastest water reaches 2 sqrt(g) + 1.2 = 7.5.
    EXPECT_LT(speeds.back(), 7.5);
    EXPECT_LT(steps.back(), 210);
  }
  figure("random floods, largest speed", largest(speeds));
  figure("their most steps", largest(steps));
}

// The inflow is critical, so its water has u + 2c = 6.4 and falls 100 m.
TEST(DryBed, NoFrontOutrunsItsEnergyBelowACliff) {
  const char *text = R"yaml(
grid: {nx: 200, ny: 1, x: [0, 1000]}
boundary: {west: {discharge: 1}, east: outflow}
bed: {elevation: "max(0, min(100, 100 - 5*(x - 300)))"}
initial: {h: 0}
time: {end: 200}
output: {maxima: true}
)yaml";
  const double inflow = 3 * std::cbrt(g), bound = std::sqrt(2 * g * 100 + inflow * inflow);
  for (const Scheme &scheme : schemes) {
    for (const char *options :
         {"-model_name swe", "-physics_viscosity 1e-3 -physics_slip_length 1"}) {
      const double fastest =
          largest(Simulation(text, scheme.options() + words(options)).last().at("max_speed"));
      EXPECT_LT(figure("below a cliff, " + scheme.name(), fastest), bound) << options;
      if (scheme.order == 2) {
        EXPECT_GT(fastest, 0.9 * bound) << "the cliff is four cells wide; " << options;
      }
    }
  }
}

// Patches of still water slide down a staircase, at any angle to the grid.
TEST(DryBed, NoFilmOutrunsItsEnergyOnRandomSlopes) {
  std::mt19937 random(12);
  const auto number = [&](double low, double high) {
    return std::uniform_real_distribution<>(low, high)(random);
  };
  const char *text =
      "model: {name: swe}\ngrid: {nx: 40, ny: 40, x: [-20, 20], y: [-20, 20]}\nboundary: {all: "
      "free}\ntime: {end: 12}\noutput: {maxima: true}";
  Values shares;
  for (size_t n = 0; n < 16; n++) {
    const double angle = number(0, 2 * pi), fall = number(2, 60),
                 depth = std::pow(10, number(-3, -1));
    const std::string along =
        "(" + exactly(std::cos(angle)) + "*x+" + exactly(std::sin(angle)) + "*y)";
    const Words options = {
        "-bed_elevation",
        exactly(fall) + "*max(0,min(1,-" + along + "/" + exactly(number(3, 12)) + "))",
        "-initial_h", along + "<-8 ? " + exactly(depth) + " : 0"};
    const double fastest =
        largest(Simulation(text, options + schemes[n % 4].options()).last().at("max_speed"));
    shares.push_back(fastest / std::sqrt(2 * g * fall + 4 * g * depth));
  }
  EXPECT_LT(figure("films on slopes, speed over that of their energy", largest(shares)), 1.03);
}

// The bed of the last cell either lies under the water or sticks out of it. A step reaches two
// cells.
TEST(Locality, AFarDryCellChangesNothing) {
  const char *text = R"yaml(
physics: {gravity: 1}
grid: {nx: 400, ny: 1, x: [0, 10]}
boundary: {all: wall}
initial: {surface: "1 + 0.3*exp(-8*(x-2)^2)", u: "3*(1 - 6*zeta + 6*zeta^2)*0.2*exp(-(x-2)^4)"}
time: {end: 1, dt: 0.005}
)yaml";
  for (const Scheme &scheme : schemes) {
    std::vector<Values> moments;
    for (const char *bed : {"0", "x > 9.97 ? 0.5 : 0", "x > 9.97 ? 2 : 0"}) {
      moments.push_back(
          Simulation(text, scheme.options() + Words{"-bed_elevation", bed}).last().at("alpha2"));
      moments.back().resize(160);
    }
    EXPECT_GT(largest(moments[0]), 0.7) << "the rule for fronts would hold it near 0.5";
    EXPECT_LT(max_difference(moments[0], moments[1]), 1e-13) << scheme.name();
    EXPECT_EQ(moments[1], moments[2]) << scheme.name();
  }
}

// Rough water in the west, and anything at all in the east, which 12 steps cannot bring there.
TEST(Locality, ACellDependsOnItsDomainOfDependenceAlone) {
  std::mt19937 random(3);
  const auto number = [&](double low, double high) {
    return exactly(std::uniform_real_distribution<>(low, high)(random));
  };
  const char *text =
      "physics: {gravity: 1}\ngrid: {nx: 60, ny: 7, x: [0, 60], y: [0, 7]}\nboundary: {all: wall}\n"
      "time: {end: 1.44, dt: 0.12}";
  const Words models = all_models(), depths = {"0", "1e-5", "4"};
  for (size_t n = 0; n < 32; n++) {
    const std::string depth = "exp(" + number(0.2, 2.5) + "*(sin(977*x*y) - 1))",
                      flow = number(0, 1) + "*sin(313*x*y) + " + number(0, 2) + "*zeta*(1 - zeta)";
    const Words options =
        model(models[n / 4]) + schemes[n % 4].options() + Words{"-initial_v", flow};
    Datasets calm =
        Simulation(text, options + Words{"-initial_h", depth, "-initial_u", flow}).last();
    Datasets other =
        Simulation(text, options + Words{"-initial_h", "x < 55 ? " + depth + " : " + depths[n % 3],
                                         "-initial_u", "x < 55 ? " + flow + " : 1.5"})
            .last();
    for (const std::string &name : field_names(calm))
      for (size_t cell = 0; cell < calm[name].size(); cell++)
        if (cell % 60 >= 30) other[name][cell] = calm[name][cell];
    EXPECT_LT(largest_difference(calm, other), 1e-12) << testing::PrintToString(options);
  }
}

TEST(DryBed, StrongStabilityPreservingIntegratorStaysPositive) {
  const Words options = words(
      "-grid_nx 75 -grid_ny 30 -ts_type ssp -physics_viscosity 0 -initial_u zeta^2 -boundary_all "
      "wall -boundary_east wall -time_end 3");
  const Values mass = Simulation(example("obstacles"), options).diagnostics()["mass"];
  EXPECT_NEAR(mass.back() / mass[0], 1, 1e-13);
}

TEST(DryBed, PuddleInAPitComesToRest) {
  const char *text =
      "grid: {nx: 5, ny: 1, x: [0, 5]}\nboundary: {all: wall}\nbed: {elevation: abs(x - 2.5)}\n"
      "initial: {surface: 0.1, u: 3}\ntime: {end: 600}";
  for (const Scheme &scheme : schemes)
    EXPECT_LT(largest(Simulation(text, scheme.options()).last().at("u")), 1e-9);
}

TEST(Budget, MassIsWhatTheRainAndTheDischargeBring) {
  const char *text = R"(
physics: {manning: 0.03, rain: 0.002*t*x}
grid: {nx: 33, ny: 21, x: [0, 6], y: [0, 4]}
boundary: {all: wall, west: {discharge: 0.02*t*y, profile: sqrt(zeta)}, north: {discharge: 0.01}}
bed: {elevation: 0.3*sin(x)*cos(y)}
initial: {surface: -0.1}
time: {end: 5}
)";
  Values errors;
  for (const Scheme &scheme : schemes) {
    for (int ranks : {1, 3}) {
      const Simulation run(text, scheme.options(), ranks);
      const Values mass = run.diagnostics()["mass"];
      const double rain = 0.002 * 12.5 * 18 * 4, inflow = 0.02 * 12.5 * 8 + 0.01 * 6 * 5;
      errors.push_back((mass.back() - mass[0] - rain - inflow) / mass.back());
      errors.push_back(mass_defect(run));
    }
  }
  EXPECT_LT(figure("mass balance with rain and inflow", largest(errors)), 1e-12);
}

// A step on this dry ground lasts 290 s.
TEST(Budget, APulseShorterThanAStepBringsItsWholeVolume) {
  const char *text =
      "model: {name: swe}\nphysics: {manning: 0.03}\ngrid: {nx: 20, ny: 1, x: [0, 20000]}\n"
      "boundary: {all: wall}\ninitial: {h: 0}\ntime: {end: 7200}";
  const std::vector<std::pair<Words, double>> pulses = {
      {{"-physics_rain", "t >= 1000 && t < 1300 ? 100e-3/3600 : 0"}, 20000 * 300 * 0.1 / 3600},
      {{"-physics_rain", "abs(t - 1000 - x/7) < 5 ? 1e-4 : 0"}, 20000 * 10 * 1e-4},
      {{"-boundary_west_discharge", "t > 1000 && t < 1060 ? 1 : 0"}, 60},
      {{"-boundary_east_discharge", "exp(-((t - 3333)/2)^2)"}, 2 * std::sqrt(pi)}};
  for (const auto &[pulse, volume] : pulses) {
    for (const char *options : {"", "-scheme_order 2", "-ts_type ssp"}) {
      EXPECT_NEAR(Simulation(text, pulse + words(options)).diagnostics()["mass"].back(), volume,
                  1e-9 * volume)
          << pulse[1] << ' ' << options;
    }
  }
}

TEST(Budget, HydrographDeliversItsExactVolumeOntoADryBed) {
  const Scratch files;
  const std::string table = files.write("flood.csv", "time,discharge\n0,0\n50,0\n51.3,2\n60,0\n");
  const char *text =
      "physics: {manning: 0.03}\ngrid: {nx: 100, ny: 1, x: [0, 100]}\nboundary: {all: wall}\n"
      "initial: {h: 0}\ntime: {end: 70}\noutput: {maxima: true}";
  for (int scheme : {1, 2}) {
    const Simulation run(
        text, model("swe") + order(scheme) + Words{"-boundary_west_discharge_file", table});
    EXPECT_NEAR(run.diagnostics()["mass"].back(), 10, 1e-12);
    EXPECT_LT(largest(run.last().at("max_h")), 1.2) << "the critical depth is 0.74";
  }
}

TEST(Budget, WithdrawalTakesNoMoreThanThereIs) {
  const char *text =
      "grid: {nx: 40, ny: 1, x: [0, 4]}\nboundary: {west: wall, east: {discharge: "
      "-0.01}}\ninitial: {h: 0.1}";
  for (const Scheme &scheme : schemes) {
    EXPECT_NEAR(
        Simulation(text, scheme.options() + words("-time_end 10")).diagnostics()["mass"].back(),
        0.3, 1e-13);
    const Simulation drained(text, scheme.options() + words("-time_end 300"));
    EXPECT_LT(drained.diagnostics()["mass"].back(), 0.01);
    EXPECT_LT(mass_defect(drained), 1e-14);
  }
}

// Behind the reflected bore the water is at rest, at the depth that the jump conditions give.
TEST(HardCases, SupercriticalFlowIntoAWall) {
  const char *text = R"(
grid: {nx: 200, ny: 1, x: [0, 10]}
boundary: {west: outflow, east: wall}
initial: {h: 0.1, u: 10}
time: {end: 4}
)";
  for (int scheme : {1, 2}) {
    const double depth = Simulation(text, order(scheme)).last().at("h")[175];
    EXPECT_NEAR((depth - 0.1) * std::sqrt(9.81 * (depth + 0.1) / (0.2 * depth)), 10, 0.05);
    for (const std::string &name : moment_models) {
      const Simulation run(
          text, model(name) + order(scheme) +
                    words("-initial_u 9+2*zeta -physics_viscosity 1e-3 -physics_slip_length 0.1"));
      EXPECT_LT(run.steps(), 1.3 * 4 * 11.5 / 0.05 / 0.85) << name;
      EXPECT_LT(mass_defect(run), 1e-13);
    }
  }
}

// 360 mm an hour. In the steady state all of it leaves, and the depth is the kinematic wave's.
TEST(HardCases, HeavyRainOnADrySteepSlope) {
  const char *text = R"(
physics: {rain: "t > 30 ? 1e-4 : 0"}
grid: {nx: 100, ny: 1, x: [0, 100]}
boundary: {west: wall, east: outflow}
bed: {elevation: -0.3*x}
initial: {h: 0}
time: {end: 1000}
output: {times: [500]}
)";
  for (const Scheme &scheme : schemes) {
    const Simulation run(text, model("swe") + scheme.options() + words("-physics_manning 0.03"));
    const Values inflow = run.diagnostics()["inflow"];
    EXPECT_NEAR(inflow[2] - inflow[1], -5, 5e-3);
    const auto kinematic = [](double x, double) {
      return std::pow(0.03 * 1e-4 * x / std::sqrt(0.3), 0.6);
    };
    const Values exact = sample(run.last(), kinematic);
    const double error = mean_difference(run.last().at("h"), exact) / largest(exact);
    const double first_order = scheme.flux == "llf" ? 0.065 : 0.0065;
    EXPECT_LT(figure("rain on a 30% slope, " + scheme.name(), error),
              scheme.order == 1 ? first_order : 0.0016);
    EXPECT_LT(figure("its steps", run.steps()), 1500);
    for (const char *friction : {"-physics_viscosity 1e-4 -physics_slip_length 1e-4",
                                 "-physics_manning 0.03", "-physics_viscosity 0"}) {
      const Simulation sheared(text, scheme.options() + words(friction));
      EXPECT_LT(sheared.steps(), 1000 * 25 / 0.85) << "free fall reaches 24; " << friction;
      EXPECT_LT(mass_defect(sheared), 1e-12);
      EXPECT_LT(top_speed(sheared.last()), 25) << friction;
    }
  }
}

TEST(HardCases, RainOnAHillDrawsNoWaterInOverItsTop) {
  const char *text =
      "physics: {rain: 1e-4, manning: 0.03}\ngrid: {nx: 50, ny: 1, x: [0, 50]}\nboundary: {all: "
      "outflow}\n"
      "bed: {elevation: 0.3*x}\ninitial: {h: 0}\ntime: {end: 500}";
  for (const Scheme &scheme : schemes) {
    const Words options = model("swe") + scheme.options();
    const Values open = Simulation(text, options).last().at("h"),
                 closed = Simulation(text, options + words("-boundary_east wall")).last().at("h");
    for (size_t n = 0; n < open.size(); n++)
      EXPECT_LE(open[n], closed[n] * (1 + 1e-12)) << scheme.name();
    EXPECT_GT(open[0], 0.99 * closed[0]) << "little leaves there either; " << scheme.name();
  }
}

TEST(Walls, NodataCellsHoldWaterAsTheSidesDo) {
  const Scratch files;
  std::string raster =
      "ncols 12\nnrows 5\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n";
  for (int row = 0; row < 5; row++) raster += "0 0 0.1 0 0 0 0 -9999 0 0 0 0\n";
  const char *text =
      "physics: {rain: 0.001}\nboundary: {all: wall}\nbed: {nodata: wall}\n"
      "initial: {h: 'x < 3 ? 2 : 0', u: zeta}\ntime: {end: 10}";
  for (const Scheme &scheme : schemes) {
    const Values depth =
        Simulation(text, scheme.options() + Words{"-bed_file", files.write("bed.asc", raster)})
            .last()
            .at("h");
    EXPECT_EQ(depth[7], 0);
    for (int i = 8; i < 12; i++) EXPECT_NEAR(depth[i], 0.01, 1e-15);
  }
}

}  // namespace
