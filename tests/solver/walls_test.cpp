// Solid ground: walls as stairs, and walls that cut the cells.
#include <random>

#include "solver/cases.hpp"

namespace {

const Words cut = {"-scheme_walls", "cut"};

// A round pond with a bumpy bed, an island, a pier, a thin wall and a slit, none along the grid.
const char *const harbour = R"(
grid: {nx: 37, ny: 35, x: [-10, 10], y: [-10, 10]}
boundary: {all: wall}
bed:
  elevation: 1.3*exp(-((x + 4)^2 + (y - 3)^2)/4) + 0.1*sin(x + y^2/5)
  solid: >-
    x^2 + y^2 > 110 || (x - 3)^2 + (y + 2)^2 < 2 || (abs(x - 0.2*y - 4) < 0.2 && y > 3)
    || (abs(x + y + 7) < 1 && abs(x - y - 1) > 0.15 && x > -6)
initial: {surface: 1}
scheme: {walls: cut}
time: {end: 3}
output: {interval: 1}
)";

const Words flood = {"-initial_surface", "x + 0.3*y < -1 ? 1.5 : -1", "-initial_u",
                     "0.3*zeta",         "-physics_manning",          "0.01"};

// An ESRI grid of unit cells, level but for its NODATA.
std::string mask(int nx, int ny, const std::function<bool(double, double)> &is_solid) {
  std::string text = "ncols " + std::to_string(nx) + "\nnrows " + std::to_string(ny) +
                     "\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n";
  for (int j = ny - 1; j >= 0; j--)
    for (int i = 0; i < nx; i++) text += is_solid(i + 0.5, j + 0.5) ? "-9999\n" : "0\n";
  return text;
}

TEST(Walls, StairsAreTheCellsWhoseCentresAreSolid) {
  const Datasets end = Simulation(harbour, words("-scheme_walls stairs -bed_solid x>y")).last();
  const Values solid = sample(end, [](double x, double y) { return x > y; });
  for (size_t n = 0; n < solid.size(); n++) EXPECT_EQ(std::isnan(end.at("bed")[n]), solid[n] == 1);
}

TEST(Walls, KeepALakeAtRest) {
  for (const Scheme &scheme : schemes) {
    const Simulation run(harbour, scheme.options() + words("-physics_horizontal_viscosity 0.1"));
    EXPECT_LT(top_speed(run.last()), 1e-13) << scheme.name();
  }
}

TEST(Walls, ConserveMassAndAddNoEnergyInAFlood) {
  for (const Scheme &scheme : schemes) {
    for (const char *name : {"swe", "hswme", "swme"}) {
      const Simulation run(harbour, scheme.options() + model(name) + flood);
      EXPECT_LT(mass_defect(run), 1e-14) << scheme.name() << name;
      const Values energy = run.diagnostics()["energy"];
      EXPECT_TRUE(std::is_sorted(energy.rbegin(), energy.rend())) << scheme.name() << name;
    }
  }
}

TEST(Walls, BookRainAndOpenSidesByWhatIsOpen) {
  const Words more = {"-physics_rain",
                      "0.01*(2 + sin(x*t))",
                      "-boundary_west_discharge",
                      "0.3",
                      "-boundary_north",
                      "free",
                      "-boundary_east_level",
                      "0.8"};
  for (int n = 1; n <= 2; n++) EXPECT_LT(mass_defect(Simulation(harbour, order(n) + more)), 1e-13);

  // The circle leaves 2 sqrt(10) of the west side open.
  const Simulation run(harbour, words("-boundary_west_discharge 0.3"));
  EXPECT_NEAR(run.diagnostics()["inflow"].back(), 3 * 0.3 * 2 * std::sqrt(10), 1e-3);
}

TEST(Walls, GiveTheSameBitsOnAnyRanksAndLanes) {
  const Scratch files;
  const std::string bed =
      files.write("bed.asc", mask(30, 24, [](double x, double y) {
                    return std::sin(pi * x / 15 + 1) + std::cos(pi * y / 12) > 1.2;
                  }));
  const std::string text = R"(
physics: {horizontal_viscosity: 0.05, rain: 0.01, turbulence: parabolic, manning: 0.02}
bed: {file: )" + bed + R"(, nodata: wall, solid: (x - 16)^2 + (y - 11)^2 < 9}
boundary: {all: periodic}
initial: {h: "x < 12 ? 1 : 0", v: zeta}
scheme: {walls: cut}
time: {end: 10, max_steps: 25}
)";
  for (int n = 1; n <= 2; n++) {
    const Datasets alone = Simulation(text, order(n)).last();
    EXPECT_TRUE(
        same_bits(alone, Simulation(text, order(n) + words("-da_processors_x 2"), 4).last()));
    const Words sets = instruction_sets();
    if (sets.size() < 3) continue;
    EXPECT_TRUE(same_bits(alone, Simulation(text, order(n) + words("-scheme_simd avx2")).last()));
  }
}

// Random discs leave slivers, gaps and divided cells of every kind.
TEST(Walls, TakeAtMostTwiceTheStepsAndStayStable) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> place(-10, 10), size(0.1, 6);
  for (int trial = 0; trial < 6; trial++) {
    std::string solid = "0";
    for (int n = 0; n < 14; n++) {
      solid += " || (x - " + exactly(place(random));
      solid += ")^2 + (y - " + exactly(place(random));
      solid += ")^2 < " + exactly(size(random));
    }
    const Words options =
        schemes[3 - trial % 4].options() + model(trial % 3 ? "swme" : "swe") +
        Words{"-bed_solid",        solid,        "-bed_elevation", "0",         "-initial_surface",
              "1 + 0.02*sin(x*y)", "-initial_u", "0.1*zeta",       "-time_end", "40",
              "-output_interval",  "10",         "-time_cfl",      "1"};
    const Simulation run(harbour, options);
    EXPECT_LT(run.steps(),
              2 * Simulation(harbour, options + words("-scheme_walls stairs")).steps());
    const Values energy = run.diagnostics()["energy"];
    EXPECT_TRUE(std::is_sorted(energy.rbegin(), energy.rend())) << trial;
    EXPECT_LT(top_speed(run.last()), 0.15) << trial;
  }
}

TEST(Walls, LetNothingThroughAWallThinnerThanACell) {
  for (const char *slope : {"0", "0.13", "0.6", "1"}) {
    const std::string side = std::string("(x - 0.21 - ") + slope + "*y)";
    const Datasets end =
        Simulation(harbour, Words{"-bed_solid", "abs" + side + " < 0.11", "-bed_elevation", "0",
                                  "-initial_surface", side + " < -1 ? 1 : 0"})
            .last();
    const double m = std::stod(slope);
    const Values beyond = sample(end, [&](double x, double y) { return x - m * y > 1; });
    for (size_t n = 0; n < beyond.size(); n++) ASSERT_EQ(beyond[n] * end.at("h")[n], 0) << slope;
  }
}

TEST(Walls, LeaveTheRightAnglesOfNodataAsTheyAre) {
  const Scratch files;
  const auto is_solid = [](double x, double y) {
    return (x > 4 && x < 9 && y > 3 && y < 8) || (x == 12.5 && y > 5) || (x == 3.5 && y == 10.5);
  };
  const std::string text =
      "bed: {file: " + files.write("bed.asc", mask(16, 13, is_solid)) +
      ", nodata: wall}\nboundary: {all: wall}\ninitial: {h: 1}\ntime: {end: 1}\n";
  const Simulation run(text, cut);
  EXPECT_NEAR(run.diagnostics()["mass"][0], 16 * 13 - 25 - 8 - 1, 1e-12);
  EXPECT_EQ(run.steps(), Simulation(text).steps());
}

// The slowest mode of a round basin has the frequency 1.8412 sqrt(g h) / R, and the shape
// J_1(1.8412 r / R) cos(theta), which a polynomial gives to 1e-4.
TEST(Walls, GiveARoundBasinItsVolumeAndItsPeriod) {
  const char *text = R"(
model: {name: swe}
grid: {nx: 43, ny: 43, x: [-21.5, 21.5], y: [-21.5, 21.5]}
boundary: {all: wall}
bed: {solid: x^2 + y^2 > 400}
initial:
  h: 1 + 1e-5*x*(1 - 1.05937e-3*(x^2 + y^2) + 3.7409e-7*(x^2 + y^2)^2 - 6.6e-11*(x^2 + y^2)^3)
scheme: {order: 2, walls: cut}
)";
  // After 2 1/4 periods the surface is level, and what is left of the wave is its error of phase.
  const double phase = 4.5 * pi, time = phase * 20 / (1.841184 * std::sqrt(g));
  const Simulation run(text, {"-time_end", std::to_string(time)});
  const size_t cell = 21 * 43 + 36;
  const double left = (run.last()["h"][cell] - 1) / (run.snapshot(0)["h"][cell] - 1);
  EXPECT_LT(figure("period of a round basin", std::abs(std::asin(left)) / phase), 5e-3);
  EXPECT_LT(
      figure("volume of a round basin", std::abs(run.diagnostics()["mass"][0] / (400 * pi) - 1)),
      3e-3);
}

// Ritter's dam break, in a flume at 30 degrees to the grid.
TEST(Walls, LetAFrontRunAlongThem) {
  const char *text = R"(
model: {name: swe}
grid: {nx: 130, ny: 90, x: [-60, 70], y: [-40, 50]}
boundary: {all: wall}
bed: {solid: abs(0.8660254*y - 0.5*x) > 6}
initial: {h: "0.8660254*x + 0.5*y < 0 ? 1 : 0"}
scheme: {order: 2, walls: cut}
time: {end: 10}
)";
  const Datasets end = Simulation(text).last();
  const Values exact = sample(end, [](double x, double y) {
    const double speed = (0.8660254 * x + 0.5 * y) / 10 / std::sqrt(g);
    return std::pow(std::clamp((2 - speed) / 3, 0.0, 1.0), 2);
  });
  double error = 0, cells = 0;
  for (size_t n = 0; n < exact.size(); n++) {
    if (std::isnan(end.at("bed")[n])) continue;
    error += std::abs(end.at("h")[n] - exact[n]);
    cells++;
  }
  EXPECT_LT(figure("oblique dam break", error / cells), 3e-3);
}

// An endless channel 20 cells wide, which over its length rises by the domain's height, or not at
// all.
struct Channel {
  int nx;
  double rise = 33;
  double slope() const { return rise / nx; }
  double angle() const { return std::atan(slope()); }
  double span() const { return 20 / std::cos(angle()); }
  std::string across() const { return "mod(y - x*" + exactly(slope()) + " + 0.23, 33)"; }

  // The discharge over Manning's for the same depths.
  double carried(const Words &options) const {
    const std::string size = std::to_string(nx);
    const Datasets end =
        Simulation(
            "model: {name: swe}\nphysics: {manning: 0.03}\nboundary: {all: periodic}\n"
            "initial: {surface: 0.5}\ntime: {end: 300}\nscheme: {order: 2, walls: cut}\n"
            "grid: {nx: " +
                size + ", ny: 33, x: [0, " + size + "], y: [0, 33]}\n",
            options + Words{"-physics_tilt", std::to_string(1e-3 * std::cos(angle())) + "," +
                                                 std::to_string(1e-3 * std::sin(angle()))})
            .last();
    double found = 0, exact = 0;
    for (size_t n = 0; n < end.at("h").size(); n++) {
      const double h = end.at("h")[n];
      found += h * (end.at("u")[n] * std::cos(angle()) + end.at("v")[n] * std::sin(angle()));
      exact += std::pow(h, 5.0 / 3) * std::sqrt(1e-3) / 0.03;
    }
    return found / exact;
  }
};

TEST(Walls, CarryAnObliqueChannelWithoutDrag) {
  for (const Channel channel : {Channel{8, 0}, {200}, {66}, {38}, {33}}) {
    const int nx = channel.nx;
    const auto shortfall = [&](const std::string &what, const Words &options) {
      return figure(what + " at " + std::to_string(std::lround(channel.angle() * 180 / pi)),
                    std::abs(1 - channel.carried(options)));
    };
    const Words solid = {"-bed_solid", channel.across() + " > " + exactly(channel.span())};
    const Scratch files;
    const std::string bed =
        files.write("bed.asc", mask(nx, 33, [&](double x, double y) {
                      return std::fmod(y - x * channel.slope() + 33.23, 33) > channel.span();
                    }));
    EXPECT_LT(shortfall("cut", solid), 1e-3);
    EXPECT_LT(shortfall("cut, first order", solid + order(1)), 0.02);
    EXPECT_LT(shortfall("NODATA", {"-bed_file", bed, "-bed_nodata", "wall"}), 2e-3);
    if (nx != 66) continue;
    EXPECT_LT(shortfall("moments", solid + model("swme") + words("-physics_turbulence parabolic")),
              5e-3);
    EXPECT_GT(shortfall("stairs", solid + words("-scheme_walls stairs")), 0.1);
  }
}

// Each bank rises by the depth over three of the twenty cells. Without friction between them, each
// column has Manning's speed.
TEST(Walls, AreNotNeededForSlopingBanks) {
  for (const int nx : {200, 66, 33}) {
    const Channel channel{nx};
    const Words banks = {"-scheme_walls", "stairs", "-bed_elevation",
                         "max(abs(" + channel.across() + " - 16.5)*" +
                             exactly(std::cos(channel.angle())) + " - 7, 0)/6"};
    const std::string name = "banks at " + std::to_string(std::lround(channel.angle() * 180 / pi));
    EXPECT_LT(figure(name, std::abs(1 - channel.carried(banks))), 0.05);
    figure(name + ", first order", 1 - channel.carried(banks + order(1)));
    figure(name + ", first order, hllc", 1 - channel.carried(banks + Scheme{1, "hllc"}.options()));
  }
}

}  // namespace
