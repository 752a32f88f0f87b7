// The open sides.
#include <random>

#include "solver/cases.hpp"

namespace {

TEST(Sides, SupercriticalInflowSetsItsDepthAndItsProfile) {
  const char *text = R"(
grid: {nx: 50, ny: 1, x: [0, 5]}
boundary: {west: {discharge: 0.5, depth: 0.1, profile: 3 + zeta}, east: {level: 0.2}}
initial: {h: 0}
time: {end: 10}
)";
  for (const Scheme &scheme : schemes) {
    const Datasets end = Simulation(text, scheme.options()).last();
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
  for (const Scheme &scheme : schemes)
    EXPECT_LT(max_difference(Simulation(text, scheme.options()).last().at("h"), Values(50, 1)),
              1e-3);
}

TEST(Sides, WaveLeavesALakeOnUnevenGroundAndDoesNotDrainIt) {
  const char *text =
      "model: {name: swe}\ngrid: {nx: 37, ny: 29, x: [0, 10], y: [0, 8]}\nboundary: {all: "
      "outflow}\n"
      "bed: {elevation: 0.4*sin(x)*cos(y)}\ninitial: {surface: 0.55 + 0.01*exp(-(x-5)^2 - "
      "(y-4)^2)}\ntime: {end: 100}";
  for (const Scheme &scheme : schemes)
    EXPECT_LT(top_speed(Simulation(text, scheme.options()).last()), 1e-4);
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
  for (const Scheme &scheme : schemes) {
    const Simulation run(text, scheme.options());
    const auto lake = [](double x, double y) { return std::max(0.3 - 0.2 * y - 0.05 * x, 0.0); };
    EXPECT_LT(max_difference(run.last().at("h"), sample(run.last(), lake)), 1e-4);
    EXPECT_LT(mass_defect(run), 1e-13);
  }
}

// The largest distance of the wet surface from 0.
double highest_wave(const Datasets &snapshot) {
  Values heights;
  for (size_t n = 0; n < snapshot.at("h").size(); n++)
    if (snapshot.at("bed")[n] < -0.5)
      heights.push_back(snapshot.at("h")[n] + snapshot.at("bed")[n]);
  return largest(heights);
}

const char *const river =
    "model: {name: swe}\nphysics: {manning: 0.03}\ngrid: {nx: 100, ny: 1, x: [0, 400]}\n"
    "boundary: {west: {discharge: 0.05}, east: outflow}\nbed: {elevation: -0.015*x}\n"
    "initial: {surface: -5.5}\ntime: {end: 8000}";

// At first order the flux itself carries part of the discharge down the slope. The flow is uniform
// all the same, and h u is Manning's.
TEST(Outflow, PondDrainsToTheRiversNormalDepth) {
  const double normal = std::pow(0.03 * 0.05 / std::sqrt(0.015), 0.6);
  for (const Scheme &scheme : schemes) {
    for (const char *side : {"outflow", "free"}) {
      const Simulation run(
          river, scheme.options() + Words{"-boundary_east", side, "-output_times", "7000"});
      const Datasets end = run.last();
      const double depth = end.at("h").back();
      EXPECT_NEAR(depth, end.at("h")[50], 1e-6);
      EXPECT_NEAR(end.at("u").back(), std::pow(depth, 2.0 / 3) * std::sqrt(0.015) / 0.03, 1e-6);
      EXPECT_NEAR(depth / normal, 1,
                  scheme.order == 2       ? 1e-5
                  : scheme.flux == "hllc" ? 0.06
                                          : 0.26);
      EXPECT_NEAR(run.diagnostics()["inflow"][2], run.diagnostics()["inflow"][1], 1e-6)
          << "all of it leaves";
      EXPECT_TRUE(is_silent(run));
    }
  }
}

TEST(Outflow, NamesFreeWhereWaterPondsAndFreeDrainsIt) {
  const Words pond = words("-boundary_west wall -initial_surface -4 -scheme_order 2");
  const Simulation held(river, pond), drained(river, pond + words("-boundary_east free"));
  EXPECT_TRUE(warns(held, "boundary.east") && warns(held, "use free"));
  EXPECT_LT(largest_difference(held.snapshot(0), held.last()), 1e-12);
  EXPECT_LT(drained.diagnostics()["mass"].back(), 1e-3 * drained.diagnostics()["mass"][0]);
  EXPECT_TRUE(is_silent(drained));
}

TEST(Outflow, KeepsASeaWhateverElseTheCaseHas) {
  const char *text = R"(
model: {name: swe}
physics: {manning: 0.025}
grid: {nx: 100, ny: 1, x: [0, 5000]}
boundary: {west: outflow, east: wall}
bed: {elevation: -20 + 0.005*x}
initial: {surface: 0}
time: {end: 3600}
)";
  for (int scheme : {1, 2}) {
    const auto level = [&](const Words &options) {
      return highest_wave(Simulation(text, order(scheme) + options).last());
    };
    EXPECT_NEAR(level({"-physics_rain", "1e-3/3600"}), 1e-3, 2e-5) << "a little runs off the shore";
    EXPECT_LT(level({"-physics_rain", "t > 1e6 ? 1e-6 : 0"}), 1e-12);
    EXPECT_LT(level({"-boundary_east_discharge", "0"}), 1e-12);
  }
}

// On falling ground the tail of a flood is the kinematic wave h = (3 n x / (5 t sqrt(S)))^(3/2).
TEST(Outflow, LetsAFloodLeaveDownTheSlope) {
  const char *text = R"(
model: {name: swe}
physics: {manning: 0.03}
grid: {nx: 100, ny: 1, x: [0, 2000]}
boundary: {west: wall, east: outflow}
bed: {elevation: -0.001*x}
initial: {surface: "x < 400 ? 2 : -10"}
time: {end: 40000}
)";
  const double tail = 2000 / 2.5 * std::pow(3 * 0.03 * 2000 / (5 * 40000 * std::sqrt(0.001)), 1.5);
  for (const Scheme &scheme : schemes) {
    for (const char *side : {"outflow", "free"}) {
      const Simulation run(text, scheme.options() + Words{"-boundary_east", side});
      EXPECT_LT(run.diagnostics()["mass"].back(), 1.15 * tail) << side << ", " << scheme.name();
      EXPECT_TRUE(is_silent(run));
    }
  }
}

// The hump is 0.5 high.
TEST(Outflow, LetsAWaveLeaveOverUnevenGround) {
  const char *text = R"yaml(
model: {name: swe}
grid: {nx: 200, ny: 1, x: [0, 20000]}
boundary: {west: outflow, east: wall}
initial: {surface: "0.5*exp(-((x-12000)/2000)^2)"}
time: {end: 14400}
)yaml";
  for (const Scheme &scheme : schemes) {
    for (const char *bed : {"x < 100 ? -51 : -50", "-50 + 0.002*x"}) {
      const Words options = scheme.options() + Words{"-bed_elevation", bed};
      EXPECT_LT(figure("level left by outflow, " + scheme.name(),
                       highest_wave(Simulation(text, options).last())),
                1.2e-3);
      EXPECT_LT(highest_wave(Simulation(text, options + words("-boundary_west_sea 0")).last()),
                1e-7);
    }
  }
}

// Until the wave returns from the wall, Ritter's solution holds: the brink has 4/9 of the depth.
TEST(Free, IsABrinkOnLevelOrRisingGround) {
  const char *text =
      "grid: {nx: 400, ny: 1, x: [0, 10]}\nboundary: {west: wall, east: free}\ninitial: {surface: "
      "1}\n"
      "time: {end: 3}\noutput: {times: [1]}";
  for (const Scheme &scheme : schemes) {
    for (const char *bed : {"0", "1e-6*x"}) {
      const Values inflow =
          Simulation(text, scheme.options() + Words{"-bed_elevation", bed}).diagnostics()["inflow"];
      EXPECT_NEAR((inflow[1] - inflow[2]) / 2 / (8.0 / 27 * std::sqrt(g)), 1,
                  scheme.order == 1 ? 3e-3 : 3e-4);
    }
  }
}

TEST(Free, NeverLetsWaterIn) {
  std::mt19937 random(9);
  const auto number = [&](double low, double high) {
    return exactly(std::uniform_real_distribution<>(low, high)(random));
  };
  const char *text =
      "grid: {nx: 19, ny: 14, x: [-2, 2], y: [-2, 2]}\nboundary: {all: free}\ntime: {end: 1.5}\n"
      "output: {diagnostics_steps: 1}";
  for (size_t n = 0; n < 12; n++) {
    const std::string inward = "-" + number(1, 6) + "*(1 + zeta)*";
    const Simulation run(
        text, schemes[n % 4].options() +
                  Words{"-bed_elevation",
                        number(-0.1, 0.1) + "*(x^2 + y^2) + " + number(0, 0.02) + "*sin(977*x*y)",
                        "-initial_h", number(0.1, 1), "-initial_u", inward + "x/2", "-initial_v",
                        inward + "y/2"});
    const Values inflow = run.diagnostics()["inflow"];
    EXPECT_TRUE(std::is_sorted(inflow.rbegin(), inflow.rend()));
    EXPECT_LT(inflow.back(), 0);
    EXPECT_LT(mass_defect(run), 1e-14);
  }
}

TEST(Sea, SendsAWaveInAndLetsItOut) {
  const char *text = R"yaml(
model: {name: swe}
grid: {nx: 400, ny: 1, x: [0, 2000]}
boundary: {west: {sea: 0, wave: "0.05*exp(-((t-60)/15)^2)"}, east: wall}
bed: {elevation: -10}
initial: {surface: 0}
time: {end: 600}
output: {times: [150]}
)yaml";
  for (const Scheme &scheme : schemes) {
    const Simulation run(text, scheme.options());
    // A simple wave moves at 3 sqrt(g h) - 2 sqrt(g h0).
    const Values exact = sample(run.last(), [](double x, double) {
      double height = 0;
      for (int n = 0; n < 20; n++) {
        const double start = 150 - x / (3 * std::sqrt(g * (10 + height)) - 2 * std::sqrt(g * 10));
        height = 0.05 * std::exp(-std::pow((start - 60) / 15, 2));
      }
      return 10 + height;
    });
    EXPECT_LT(max_difference(run.snapshot(1).at("h"), exact),
              0.05 * (scheme.order == 1 ? 0.025 : 0.005));
    EXPECT_LT(highest_wave(run.last()), 0.05 * 1e-4);
  }
}

TEST(Sea, TakesItsWaveFromAFileAndFloodsADryShore) {
  const Scratch files;
  const char *text =
      "physics: {manning: 0.03, viscosity: 0.01, slip_length: 1}\ngrid: {nx: 3, ny: 40, x: [0, 1], "
      "y: [0, 20]}\n"
      "boundary: {all: wall, north: {sea: -0.1}}\nbed: {elevation: 1 - y/20}\ninitial: {h: "
      "0}\ntime: {end: 400}";
  for (const Scheme &scheme : hllc_schemes) {
    const Words tide = {"-boundary_north_sea", "-0.1", "-boundary_north_wave",
                        files.write("tide.csv", "t,wave\n0,0\n20,0.3\n40,0\n")};
    const Values mass =
        Simulation(text, scheme.options() + tide + words("-output_times 25")).diagnostics()["mass"];
    EXPECT_GT(mass[1], 0.2 * 4 / 2) << "the shore holds that much below the crest";
    EXPECT_LT(mass[2], 0.01 * mass[1]);
    const Simulation risen(text, scheme.options() + words("-boundary_north_sea 0.5"));
    const auto lake = [](double, double y) { return std::max(y / 20 - 0.5, 0.0); };
    EXPECT_LT(max_difference(risen.last().at("h"), sample(risen.last(), lake)), 1e-3);
  }
}

// What differs from a run whose grid goes on to the west has come back from the side.
Values reflection(const std::string &text, const Words &options, const Words &longer) {
  const Datasets near = Simulation(text, options).last(),
                 far = Simulation(text, options + longer).last();
  const size_t nx = near.at("x").size(), more = far.at("x").size() - nx;
  Values returned;
  for (size_t n = 0; n < near.at("h").size(); n++)
    returned.push_back(near.at("h")[n] - far.at("h")[n + more * (n / nx + 1)]);
  return returned;
}

TEST(Sea, ReflectsLittleOfAWaveThatMeetsItHeadOn) {
  const char *text = R"yaml(
model: {name: swe}
grid: {nx: 200, ny: 1, x: [0, 2000]}
boundary: {all: {sea: 0}}
initial: {surface: "0.4*exp(-((x - 600)/100)^2)"}
time: {end: 100}
)yaml";
  for (const Scheme &scheme : schemes) {
    for (const char *bed : {"-10", "-10 + 0.004*max(x, 0)", "-10 - 0.01*max(x, 0)"}) {
      const double share = largest(reflection(text, scheme.options() + Words{"-bed_elevation", bed},
                                              words("-grid_nx 400 -grid_x -2000,2000"))) /
                           0.2;
      EXPECT_LT(figure("reflection head on, bed " + std::string(bed) + ", " + scheme.name(), share),
                0.03);
    }
  }
}

// A condition on the normal wave alone reflects (1 - cos a) / (1 + cos a) of a plane wave.
TEST(Sea, ReflectsAWaveAt45DegreesAsTheoryHasIt) {
  const char *text = R"yaml(
model: {name: swe}
physics: {gravity: 1}
grid: {nx: 240, ny: 40, x: [0, 6], y: [0, 1]}
boundary: {all: periodic, west: {sea: 1}, east: {sea: 1}}
initial:
  h: 1 + 1e-4*exp(-((x - 3)/1.2)^4)*sin(2*pi*(x + y))
  u: -1e-4*exp(-((x - 3)/1.2)^4)*sin(2*pi*(x + y))/sqrt(2)
  v: -1e-4*exp(-((x - 3)/1.2)^4)*sin(2*pi*(x + y))/sqrt(2)
scheme: {order: 2}
time: {end: 7}
)yaml";
  const auto size = [](const Values &heights, double level) {
    double sum = 0;
    for (double height : heights) sum += (height - level) * (height - level);
    return std::sqrt(sum);
  };
  const double share = size(reflection(text, {}, words("-grid_nx 480 -grid_x -6,6")), 0) /
                       size(Simulation(text, words("-time_end 0")).last().at("h"), 1);
  EXPECT_NEAR(figure("reflection at 45 degrees", share), 3 - 2 * std::sqrt(2), 0.02);
}

}  // namespace
