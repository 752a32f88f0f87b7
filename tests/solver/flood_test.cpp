// Wetting and drying, rain and open sides.
#include <random>

#include "solver/cases.hpp"

namespace {

double top_speed(const Datasets &snapshot) {
  Values most;
  for (const std::string &name : field_names(snapshot))
    if (name != "h") most.push_back(largest(snapshot.at(name)));
  return largest(most);
}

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
  for (int scheme : {1, 2}) {
    Datasets end = Simulation(text, order(scheme)).last();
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
  const Words models = all_models(), sides = {"wall", "periodic", "outflow"};
  const Words frictions = {"", "-physics_manning 0.03",
                           "-physics_viscosity 1e-3 -physics_slip_length 0.01"};
  for (size_t n = 0; n < 48; n++) {
    const Words options =
        model(models[n / 2 % 8]) + order(1 + static_cast<int>(n % 2)) + words(frictions[n / 16]) +
        Words{"-boundary_all",
              sides[random() % 3],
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
    // The water's fronts reach 8.3. The film that it leaves on a step of up to 1.2 falls once more
    // for each factor of e by which it drains, 16 times over, and so may touch sqrt(2 g 1.2 16)
    // = 19.4.
    EXPECT_LT(largest(run.last().at("max_speed")), 19.4);
    EXPECT_LT(run.steps(), 3 * 2 * 8.3 / 0.18);
  }
}

TEST(DryBed, StrongStabilityPreservingIntegratorStaysPositive) {
  const Words options = words(
      "-grid_nx 75 -grid_ny 30 -ts_type ssp -physics_viscosity 0 -initial_u zeta^2 -boundary_all "
      "wall -time_end 3");
  const Values mass = Simulation(example("obstacles"), options).diagnostics()["mass"];
  EXPECT_NEAR(mass.back() / mass[0], 1, 1e-13);
}

TEST(DryBed, PuddleInAPitComesToRest) {
  const char *text =
      "grid: {nx: 5, ny: 1, x: [0, 5]}\nboundary: {all: wall}\nbed: {elevation: abs(x - 2.5)}\n"
      "initial: {surface: 0.1, u: 3}\ntime: {end: 600}";
  for (int scheme : {1, 2})
    EXPECT_LT(largest(Simulation(text, order(scheme)).last().at("u")), 1e-9);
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
  for (int scheme : {1, 2}) {
    for (int ranks : {1, 3}) {
      const Simulation run(text, order(scheme), ranks);
      const Values mass = run.diagnostics()["mass"];
      const double rain = 0.002 * 12.5 * 18 * 4, inflow = 0.02 * 12.5 * 8 + 0.01 * 6 * 5;
      errors.push_back((mass.back() - mass[0] - rain - inflow) / mass.back());
      errors.push_back(mass_defect(run));
    }
  }
  EXPECT_LT(figure("mass balance with rain and inflow", largest(errors)), 1e-12);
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
  for (int scheme : {1, 2}) {
    EXPECT_NEAR(
        Simulation(text, order(scheme) + words("-time_end 10")).diagnostics()["mass"].back(), 0.3,
        1e-13);
    const Simulation drained(text, order(scheme) + words("-time_end 300"));
    EXPECT_LT(drained.diagnostics()["mass"].back(), 0.01);
    EXPECT_LT(mass_defect(drained), 1e-14);
  }
}

TEST(Sides, SupercriticalInflowSetsItsDepthAndItsProfile) {
  const char *text = R"(
grid: {nx: 50, ny: 1, x: [0, 5]}
boundary: {west: {discharge: 0.5, depth: 0.1, profile: 3 + zeta}, east: {level: 0.2}}
initial: {h: 0}
time: {end: 10}
)";
  for (int scheme : {1, 2}) {
    const Datasets end = Simulation(text, order(scheme)).last();
    EXPECT_LT(max_difference(end.at("h"), Values(50, 0.1)), 1e-10);
    EXPECT_LT(max_difference(end.at("u"), Values(50, 5)), 1e-10);
    EXPECT_LT(max_difference(end.at("alpha1"), Values(50, -5.0 / 7)), 1e-10);
  }
}

TEST(Sides, HighTailwaterDrownsASupercriticalInflow) {
  const char *text = R"(
model: {name: swe}
physics: {manning: 0.01}
grid: {nx: 50, ny: 1, x: [0, 5]}
boundary: {west: {discharge: 0.5, depth: 0.1}, east: {level: 1}}
initial: {h: 0.1, u: 5}
time: {end: 200}
)";
  for (int scheme : {1, 2})
    EXPECT_LT(max_difference(Simulation(text, order(scheme)).last().at("h"), Values(50, 1)), 1e-3);
}

TEST(Sides, PondAtAnOutflowSideDrainsToTheRiversNormalDepth) {
  const char *text =
      "model: {name: swe}\nphysics: {manning: 0.03}\ngrid: {nx: 100, ny: 1, x: [0, 400]}\n"
      "boundary: {west: {discharge: 0.05}, east: outflow}\nbed: {elevation: -0.015*x}\n"
      "initial: {surface: -5.5}\ntime: {end: 8000}";
  for (int scheme : {1, 2}) {
    const Values depth = Simulation(text, order(scheme)).last().at("h");
    EXPECT_NEAR(depth.back(), depth[50], 1e-6);
    EXPECT_LT(depth.back(), 1.001 * std::pow(0.03 * 0.05 / std::sqrt(0.015), 0.6));
  }
}

TEST(Sides, WaveLeavesALakeOnUnevenGroundAndDoesNotDrainIt) {
  const char *text =
      "model: {name: swe}\ngrid: {nx: 37, ny: 29, x: [0, 10], y: [0, 8]}\nboundary: {all: "
      "outflow}\n"
      "bed: {elevation: 0.4*sin(x)*cos(y)}\ninitial: {surface: 0.55 + 0.01*exp(-(x-5)^2 - "
      "(y-4)^2)}\ntime: {end: 100}";
  for (int scheme : {1, 2}) EXPECT_LT(top_speed(Simulation(text, order(scheme)).last()), 1e-4);
}

TEST(Sides, RisingLevelFillsADryBasin) {
  const char *text = R"(
physics: {viscosity: 0.02, slip_length: 0.01}
grid: {nx: 6, ny: 20, x: [0, 1], y: [0, 2]}
boundary: {all: wall, south: {level: 'min(0.01*t, 0.3)'}}
bed: {elevation: 0.2*y + 0.05*x}
initial: {h: 0}
time: {end: 150}
)";
  for (int scheme : {1, 2}) {
    const Simulation run(text, order(scheme));
    const auto lake = [](double x, double y) { return std::max(0.3 - 0.2 * y - 0.05 * x, 0.0); };
    EXPECT_LT(max_difference(run.last().at("h"), sample(run.last(), lake)), 1e-4);
    EXPECT_LT(mass_defect(run), 1e-13);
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
  for (int scheme : {1, 2}) {
    const Simulation run(text, model("swe") + order(scheme) + words("-physics_manning 0.03"));
    const Values inflow = run.diagnostics()["inflow"];
    EXPECT_NEAR(inflow[2] - inflow[1], -5, 5e-3);
    const auto kinematic = [](double x, double) {
      return std::pow(0.03 * 1e-4 * x / std::sqrt(0.3), 0.6);
    };
    const Values exact = sample(run.last(), kinematic);
    const double error = mean_difference(run.last().at("h"), exact) / largest(exact);
    EXPECT_LT(figure("rain on a 30% slope, order " + std::to_string(scheme), error),
              scheme == 1 ? 0.2 : 0.01);
    EXPECT_LT(figure("its steps", run.steps()), 2000);
    for (const char *friction : {"-physics_viscosity 1e-4 -physics_slip_length 1e-4",
                                 "-physics_manning 0.03", "-physics_viscosity 0"}) {
      const Simulation sheared(text, order(scheme) + words(friction));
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
  for (int scheme : {1, 2}) {
    const Words options = model("swe") + order(scheme);
    const Datasets open = Simulation(text, options).last(),
                   closed = Simulation(text, options + words("-boundary_east wall")).last();
    EXPECT_LT(max_difference(open.at("h"), closed.at("h")), 0.01 * largest(closed.at("h")));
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
  for (int scheme : {1, 2}) {
    const Values depth =
        Simulation(text, order(scheme) + Words{"-bed_file", files.write("bed.asc", raster)})
            .last()
            .at("h");
    EXPECT_EQ(depth[7], 0);
    for (int i = 8; i < 12; i++) EXPECT_NEAR(depth[i], 0.01, 1e-15);
  }
}

}  // namespace
