// Whole flows, segments, point sources, infiltration, outlets through NODATA, and sections.
#include <sstream>

#include "solver/cases.hpp"

namespace {

// The last discharge through a section.
double flow_through(const Simulation &run, const std::string &name) {
  const std::string text = read_file(run.path("sections.csv"));
  return std::stod(text.substr(text.rfind("," + name + ",") + name.size() + 2));
}

// An ESRI grid with its corner at the origin. NaN is NODATA.
std::string raster(int nx, int ny, double cell,
                   const std::function<double(double, double)> &value) {
  std::ostringstream text;
  text.precision(17);
  text << "ncols " << nx << "\nnrows " << ny << "\nxllcorner 0\nyllcorner 0\ncellsize " << cell
       << "\nNODATA_value -9999\n";
  for (int j = ny - 1; j >= 0; j--) {
    for (int i = 0; i < nx; i++) {
      const double z = value((i + 0.5) * cell, (j + 0.5) * cell);
      text << (std::isnan(z) ? -9999 : z) << "\n";
    }
  }
  return text.str();
}

const char *const river = R"(
model: {name: swe}
physics: {manning: 0.03}
grid: {nx: 50, ny: 20, x: [0, 2000], y: [-100, 100]}
boundary: {all: wall, west: {flow: 200}, east: free}
bed: {elevation: "min(6, max(0, (abs(y) - 30)/5)) - 0.001*x"}
initial: {h: 0}
scheme: {order: 2}
time: {end: 8000}
output:
  gauge_steps: 0
  sections:
    inlet: [[0, -100], [0, 100]]
    oblique: [[700, -100], [1500, 100]]
    back: [[1000, 100], [1200, 0], [1000, -100]]
    left: [1000, 0, 1000, 100]
)";

TEST(Flow, KeepsARiverWithinItsBanksAtTheNormalDepth) {
  const Simulation run(river);
  const Datasets end = run.last();
  const auto excess = [](double depth) {
    double flow = -200;
    for (int y = -95; y < 100; y += 10)
      flow +=
          10 *
          std::pow(std::max(depth - std::clamp((std::abs(y) - 30) / 5.0, 0.0, 6.0), 0.0), 5.0 / 3) *
          std::sqrt(0.001) / 0.03;
    return flow;
  };
  const double normal = bisect(excess, 0, 6);
  for (const int x : {0, 25}) {
    EXPECT_NEAR(end.at("h")[10 * 50 + x], normal, 0.02 * normal);
    EXPECT_EQ(end.at("h")[16 * 50 + x], 0);
  }
  EXPECT_LT(mass_defect(run), 1e-13);
  EXPECT_NEAR(flow_through(run, "inlet"), 200, 1e-11);
  EXPECT_NEAR(flow_through(run, "oblique"), 200, 1e-3);
  EXPECT_NEAR(flow_through(run, "back"), -200, 1e-3);
  EXPECT_NEAR(flow_through(run, "left"), 100, 1e-3);
}

// Two halves of equal depth carry flows in the inverse ratio of their n.
TEST(Flow, IsSharedByConveyance) {
  const Simulation run(
      river, Words{"-physics_manning", "y > 0 ? 0.06 : 0.02", "-bed_elevation", "0", "-initial_h",
                   "2", "-time_max_steps", "1", "-output_sections", "left=0:0:0:100"});
  EXPECT_NEAR(flow_through(run, "left"), 50, 1e-11);
}

TEST(Flow, DeliversAHydrographOntoDryGround) {
  const Scratch files;
  const std::string series = files.write("q.csv", "time,flow\n0,0\n100,0\n150,300\n200,0\n400,0\n");
  for (const Scheme &scheme : schemes) {
    const Simulation run(
        river, scheme.options() + Words{"-boundary_west_flow_file", series, "-boundary_east",
                                        "wall", "-time_end", "400"});
    EXPECT_NEAR(run.diagnostics()["mass"].back(), 15000, 1e-9) << scheme.name();
  }
}

const char *const basin = R"(
physics: {turbulence: parabolic, manning: 0.03, coriolis: 0.1, wind: [1e-4, 2e-4]}
grid: {nx: 22, ny: 18, x: [0, 22], y: [0, 18]}
bed: {elevation: 0.2*sin(x/3 + y/2)}
boundary:
  west: [{from: 10, to: 13, flow: 0.4 + 0.1*t, profile: zeta}, {from: 2, to: 5, discharge: 0.1}]
  south: {from: 8, to: 14, flow: -0.2}
  east: wall
  north: [{from: 0, to: 22, kind: wall}]
initial: {surface: 1}
time: {end: 4}
output: {interval: 1}
)";

TEST(Segments, LetInWhatTheyAreGivenAndNothingBetweenThem) {
  for (const Scheme &scheme : schemes) {
    const Simulation run(basin, scheme.options());
    auto table = run.diagnostics();
    EXPECT_NEAR(table["mass"].back() - table["mass"][0], 4 * (0.4 + 0.3 - 0.2) + 0.8, 1e-12)
        << scheme.name();
    EXPECT_LT(mass_defect(run), 1e-14);
  }
}

TEST(Segments, ThatSpanASideAreThatSide) {
  const Words still =
      words("-boundary_south wall -physics_coriolis 0 -physics_wind 0,0 -initial_u 0.2*zeta");
  const std::map<std::string, std::string> kinds = {
      {"wall", "kind: wall"},
      {"free", "kind: free"},
      {"outflow", "kind: outflow"},
      {"{level: 0.9}", "level: 0.9"},
      {"{sea: 1, wave: 0.1*sin(t)}", "sea: 1, wave: 0.1*sin(t)"}};
  for (const auto &[side, segment] : kinds) {
    std::string halves = "[{from: 0, to: 7, " + segment;
    halves.append("}, {from: 7, to: 30, ").append(segment).append("}]");
    const Datasets whole =
        Simulation(basin, order(2) + still + Words{"-boundary_east", side, "-boundary_north", side})
            .last();
    const Datasets parts =
        Simulation(basin,
                   order(2) + still + Words{"-boundary_east", halves, "-boundary_north", halves})
            .last();
    EXPECT_LT(largest_difference(whole, parts), 1e-12) << side;
  }
}

TEST(Segments, KeepALakeAtRest) {
  const Words still = {"-physics_wind",   "0,0",
                       "-boundary_south", "[{from: 3, to: 9, level: 1}]",
                       "-boundary_west",  "[{from: 3, to: 9, flow: 0}, {from: 9, to: 12, sea: 1}]"};
  for (int n = 1; n <= 2; n++)
    EXPECT_LT(top_speed(Simulation(basin, order(n) + still).last()), 1e-13);
}

const char *const plain = R"(
physics: {manning: 0.03, viscosity: 0.01}
grid: {nx: 21, ny: 21, x: [0, 210], y: [0, 210]}
boundary: {all: wall}
initial: {h: 0}
time: {end: 60}
output: {maxima: true}
)";

TEST(Sources, AddTheirVolumeToDryGroundWithoutPilingItUp) {
  for (int n = 1; n <= 2; n++) {
    const Simulation run(
        plain,
        order(n) +
            Words{"-sources",
                  "{a: {at: [105, 105], flow: 100*(t > 10)}, b: {at: [101, 101], flow: t/3}}"});
    auto table = run.diagnostics();
    EXPECT_NEAR(table["mass"].back(), 5000 + 600, 1e-6);
    EXPECT_NEAR(table["sources"].back(), table["mass"].back(), 1e-10);
    EXPECT_LT(mass_defect(run), 1e-14);
    // The flow of 120 is critical at a depth of 0.97 in the cell's four faces.
    EXPECT_LT(largest(run.last()["max_h"]), 3 * 0.97);
  }
}

TEST(Sources, DrawNoMoreThanThereIs) {
  const Simulation run(plain,
                       words("-initial_h 0.01 -sources_pump_at 55,55 -sources_pump_flow -1000"));
  auto table = run.diagnostics();
  EXPECT_LT(table["sources"].back(), -1);
  EXPECT_EQ(table["min_depth"].back(), 0);
  EXPECT_LT(mass_defect(run), 1e-14);
}

TEST(Infiltration, TakesWaterWithItsVelocityUntilThereIsNone) {
  const char *text = R"(
physics: {infiltration: 0.02*t}
grid: {nx: 4, ny: 1, x: [0, 400]}
boundary: {all: periodic}
initial: {h: 1, u: zeta}
time: {end: 12}
output: {times: [5]}
)";
  for (const char *options : {"", "-scheme_order 2", "-ts_type ssp"}) {
    const Simulation run(text, words(options));
    EXPECT_NEAR(run.snapshot(1)["h"][0], 0.75, 1e-14) << options;
    EXPECT_NEAR(run.snapshot(1)["alpha1"][0], -0.5, 1e-12) << options;
    EXPECT_EQ(run.last()["h"][0], 0);
  }
  EXPECT_NEAR(Simulation(text).diagnostics()["infiltration"].back(), -400, 1e-12);
}

TEST(Infiltration, LeavesOnlyTheExcessOfARainSeries) {
  const Scratch files;
  const std::string rain = files.write("rain.csv", "time,rain\n0,0\n30,3e-3\n60,3e-3\n");
  auto table = Simulation(plain, {"-physics_rain_file", rain, "-physics_infiltration", "1e-3",
                                  "-time_dt", "1"})
                   .diagnostics();
  EXPECT_NEAR(table["rain"].back(), 210 * 210 * 0.135, 1e-9);
  EXPECT_NEAR(table["mass"].back(), 210 * 210 * (0.02 + 0.06), 1e-9);
}

// A tilted valley that is clipped to a disc.
std::string catchment(const Scratch &files) {
  const std::string bed = raster(30, 24, 5, [](double x, double y) {
    return std::hypot(x - 75, y - 60) > 55 ? NAN : 0.02 * x + 0.05 * std::abs(y - 60);
  });
  return "bed: {file: " + files.write("bed.asc", bed) + R"(, nodata: free}
model: {name: swe}
physics: {manning: 0.03, rain: 50e-3/3600}
boundary: {all: wall}
initial: {h: 0}
time: {end: 3600}
output: {interval: 600}
)";
}

TEST(Nodata, LetsTheRainOutOfAClippedCatchment) {
  const Scratch files;
  for (const Scheme &scheme : schemes) {
    const Simulation run(catchment(files), scheme.options());
    auto table = run.diagnostics();
    EXPECT_NEAR(table["rain"].back(), 0.05 * pi * 55 * 55, 10);
    EXPECT_NEAR((table["inflow"][6] - table["inflow"][5]) / (table["rain"][6] - table["rain"][5]),
                -1, 1e-3);
    EXPECT_LT(largest(run.last()["h"]), 0.05);
    EXPECT_LT(mass_defect(run), 1e-12);
    EXPECT_TRUE(is_silent(run));
  }
}

TEST(Nodata, DoesNotDrainThroughSolidGround) {
  const Scratch files;
  for (const char *walls : {"stairs", "cut"}) {
    const Words ring = {
        "-bed_solid", "(x - 75)^2 + (y - 60)^2 > 44^2", "-scheme_walls", walls, "-time_end", "300"};
    EXPECT_EQ(Simulation(catchment(files), ring).diagnostics()["inflow"].back(), 0);
  }
}

TEST(Rasters, GiveTheRoughnessAndTheWaterThatTheirFormulasGive) {
  const Scratch files;
  const auto file = [&](const char *name, const std::function<double(double, double)> &value) {
    return files.write(name, raster(21, 21, 10, value));
  };
  const std::string rough = file("n.asc", [](double x, double y) { return (x + 2 * y) / 8192; });
  const std::string water =
      file("h.asc", [](double x, double y) { return x < 100 ? 1 + y / 256 : NAN; });
  const Words common =
      order(2) + words("-physics_turbulence parabolic -bed_elevation x/512 -time_end 10");
  for (const auto &[law, start] :
       {std::pair{"-physics_manning", "-initial_h"}, {"-physics_roughness", "-initial_surface"}}) {
    const Datasets formulas =
        Simulation(plain, common + Words{law, "(x + 2*y)/8192", start, "x < 100 ? 1 + y/256 : 0"})
            .last();
    const Words rasters = {law + std::string("_file"), rough, start + std::string("_file"), water};
    EXPECT_TRUE(same_bits(formulas, Simulation(plain, common + rasters).last())) << law;
  }
}

// All of it at once, with segments and sections across the ranks' borders.
TEST(Inflows, GiveTheSameBitsOnAnyRanksAndAcrossARestart) {
  const Scratch files;
  const std::string bed =
      files.write("bed.asc", raster(22, 18, 1, [](double x, double y) {
                    return std::hypot(x - 11, y - 9) < 2 ? NAN : 0.2 * std::sin(x / 3 + y / 2);
                  }));
  const std::string rough =
      files.write("n.asc", raster(11, 9, 2, [](double x, double y) { return 0.02 + x * y / 1e4; }));
  const Words all = Words{"-bed_file",
                          bed,
                          "-physics_manning_file",
                          rough,
                          "-boundary_west",
                          "[{from: 6, to: 13, flow: 9 + t}, {from: 13, to: 15, kind: outflow}]"} +
                    words(
                        "-bed_nodata free -physics_infiltration 1e-3*(x+t) -sources_a_at 11,3 "
                        "-sources_a_flow sin(9*t) "
                        "-output_sections a=0:0:22:18,b=22:1:22:9:3:17 -time_max_steps 24");
  for (int n = 1; n <= 2; n++) {
    const Simulation alone(basin, order(n) + all),
        four(basin, order(n) + all + words("-da_processors_x 2"), 4);
    const Words place = {"-output_directory", files.path("run" + std::to_string(n))};
    const std::string case_file = files.write("case.yaml", basin);
    const Words command =
        Words{"run", case_file} + order(n) + all + place + words("-checkpoint_steps 10");
    ASSERT_EQ(execute(shoal_command() + command, files.path()).status, 0);
    for (const char *name : {"/checkpoint_0000000024.h5", "/summary.json"})
      std::remove((place[1] + name).c_str());
    const Outcome again =
        execute(shoal_command(2) + Words{"run", place[1] + "/resolved_case.yaml", "-restart"},
                files.path());
    EXPECT_NE(again.out.find("step 20"), std::string::npos) << again.out << again.err;

    EXPECT_TRUE(same_bits(alone.last(), four.last()));
    EXPECT_LT(mass_defect(alone), 1e-14);
    for (const std::string table : {"diagnostics.csv", "sections.csv"}) {
      EXPECT_EQ(read_file(alone.path(table)), read_file(four.path(table)));
      EXPECT_EQ(read_file(alone.path(table)), read_file(place[1] + "/" + table));
    }
  }
}

TEST(Flow, ThatOverflowsEndsTheRun) {
  const Scratch files;
  const Words run = {"run", files.write("case.yaml", basin), "-boundary_east_flow", "1e300"};
  EXPECT_EQ(execute(shoal_command() + run, files.path()).status, 3);
}

TEST(Inflows, AreRefusedWithTheirPlaceAndCause) {
  const Scratch files;
  const std::string gap = files.write(
      "gap.asc", raster(22, 18, 1, [](double x, double) { return x < 3 ? NAN : 0.03; }));
  const std::string below =
      files.write("below.asc", raster(22, 18, 1, [](double x, double) { return 5 - x; }));
  const std::vector<std::pair<Words, std::string>> faults = {
      {{"-boundary_east", "[{from: 1, to: 5, flow: 1}, {from: 4, to: 9, level: 1}]"},
       "overlaps number 1"},
      {{"-boundary_east", "[{from: 5, to: 1, flow: 1}]"}, "give the lower end first"},
      {{"-boundary_east", "[{from: 500, to: 600, flow: 1}]"}, "y runs from 0 to 18"},
      {{"-boundary_east", "[{from: 1, flow: 1}]"}, "needs both"},
      {{"-boundary_east", "[{from: 1, to: 5}]"}, "a segment needs a discharge"},
      {{"-boundary_east", "[{from: 1, to: 5, flwo: 1}]"}, "in a segment; did you mean \"flow\""},
      {{"-boundary_east", "[{from: 1, to: 5, type: free}]"}, "from, to, flow and kind"},
      {{"-boundary_east", "[{from: 1, to: 5, kind: {flow: 1}}]"}, "a segment's kind is wall"},
      {{"-sources", "{a: {at: [1, 1], flo: 1}}"}, "\"flo\" in the source a; did you mean"},
      {{"-boundary_east", "[{from: 1, to: 5, flow: 1, level: 2}]"}, "excludes"},
      {{"-boundary_east", "[{from: 1, to: 5, kind: periodic}]"}, "only a whole side"},
      {{"-boundary_east", "[free]"}, "each entry must be a map"},
      {{"-boundary_east_flow", "y"}, "boundary.east.flow"},
      {{"-bed_solid", "x < 1 && y > 9"}, "all the ground is a wall"},
      {{"-sources", "{a: {at: [1, 1]}}"}, "\"a\" needs at"},
      {{"-sources", "{a: {at: [1, 99], flow: 1}}"}, "sources.a.at: \"a\" has y = 99, outside"},
      {{"-sources", "{a: {at: [9, 9], flow: 1}}", "-bed_solid", "abs(x - 9) < 2"},
       "sources.a.at: its cell is a wall"},
      {{"-sources", "[1, 2]"}, "a map of name"},
      {{"-output_sections", "{a: [[1, 1]]}"}, "found 2 numbers"},
      {{"-output_sections", "{a: [[1, 1], [1, 30]]}"}, "y = 30, outside"},
      {{"-output_sections", "{a: [[1, 1], [1, 1.1]]}"}, "too short"},
      {{"-physics_manning_file", gap}, "has NODATA at x = 0.5, y = 0.5"},
      {{"-initial_h_file", below}, "has -0.5 at x = 5.5, y = 0.5"}};
  const std::string case_file = files.write("case.yaml", basin);
  for (const auto &[options, complaint] : faults) {
    for (const char *verb : {"check", "run"}) {
      const Outcome outcome =
          execute(shoal_command() + Words{verb, case_file} + options, files.path());
      EXPECT_EQ(outcome.status, 2) << verb << " " << complaint;
      EXPECT_NE(outcome.err.find(complaint), std::string::npos) << outcome.err;
    }
  }
}

}  // namespace
