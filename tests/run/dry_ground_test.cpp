// Skipping dry ground and dividing the grid by its water change the work, but no bit of a result.
#include <random>

#include "run/workplace.hpp"
#include "solver/cases.hpp"

namespace {

const char *const full_sweep = " -scheme_skip_dry false -scheme_balance false";
const char *const moved = "the grid is divided anew";

// A few ponds, high on rough ground that is mostly dry, and some of everything that brings water.
class RandomFlood {
 public:
  explicit RandomFlood(unsigned seed) : random_(seed) {}

  std::string text() {
    const bool has_moments = whole(0, 2) > 0;
    std::string yaml =
        "model: " + (has_moments ? one_of({"{name: hswme, order: 2}", "{name: swme, order: 2}",
                                           "{name: v-hswme, order: 5}"})
                                 : "{name: swe}");
    yaml += "\ngrid: {x: [0, 200], y: [0, 150], nx: " + std::to_string(whole(170, 230)) +
            ", ny: " + std::to_string(whole(70, 130)) + "}";
    yaml += "\nphysics:\n  manning: 0.02 + 0.01*sin(x)";
    yaml += sometimes("\n  rain: \"" + disc() + " ? 0.01*(t > " + number(0, 3) + ") : 0\"");
    yaml += sometimes("\n  infiltration: 0.002");
    yaml += sometimes("\n  wind: [1e-4, -1e-4*t]\n  coriolis: 0.01");
    yaml += sometimes("\n  horizontal_viscosity: 0.01");
    if (has_moments) yaml += sometimes("\n  turbulence: parabolic");
    yaml += "\nbed:\n  elevation: " + number(-0.02, 0.02) + "*(x - 100) + " + number(-0.02, 0.02) +
            "*(y - 75) + 0.2*sin(x/3)*cos(y/4)";
    const std::string solid = sometimes("\n  solid: abs(x - y - " + number(-30, 80) + ") < 4");
    yaml += solid + "\ninitial:\n  h: 3*(" + disc() + ") + (" + disc() + ")\n  u: 1 + zeta";
    yaml += "\nboundary:" + sides("west", "east") + sides("south", "north");
    yaml += sometimes("\nsources: {well: {at: " + place() + ", flow: \"t > 1 ? 3 : 0\"}}",
                      solid.empty());
    yaml += "\nscheme: {order: " + one_of({"1", "2"}) + ", flux: " + one_of({"llf", "hllc"}) +
            (solid.empty() ? "" : one_of({"", ", walls: cut"})) + "}";
    yaml += "\ntime: {end: 100, max_steps: 140}";
    yaml += "\noutput:\n  interval: 4\n  diagnostics_steps: 50";
    yaml += sometimes("\n  maxima: true") + sometimes("\n  gauges: {a: " + place() + "}");
    return yaml + sometimes("\n  sections: {s: [" + place() + ", " + place() + "]}") + "\n";
  }

  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

 private:
  std::string number(double low, double high) {
    return std::to_string(low + (high - low) * whole(0, 1000) / 1000);
  }
  std::string one_of(const Words &choices) {
    return choices[whole(0, static_cast<int>(choices.size()) - 1)];
  }
  std::string sometimes(const std::string &text, bool may = true) {
    return whole(0, 2) == 0 && may ? text : "";
  }
  std::string place() {
    const std::string x = number(1, 199);
    return "[" + x + ", " + number(1, 149) + "]";
  }
  std::string disc() {
    const std::string x = number(0, 200);
    return "(x - " + x + ")^2 + (y - " + number(0, 150) + ")^2 < 150";
  }
  std::string sides(const std::string &low, const std::string &high) {
    const bool is_periodic = whole(0, 3) == 0;
    std::string yaml;
    for (const std::string &name : {low, high}) {
      const std::string kind =
          one_of({"wall", "free", "outflow", "{from: 40, to: 50, flow: 5*(t > 2)}", "{sea: -1.5}",
                  "{level: -3 + t/5}", "{discharge: 0.5*(abs(x + y - 210) < 5)}"});
      yaml.append("\n  ").append(name).append(": ").append(is_periodic ? "periodic" : kind);
    }
    return yaml;
  }

  std::mt19937 random_;
};

double swept(const Workplace &place, const std::string &directory) {
  return std::stod(place.summary(directory, "swept_cells"));
}

// Each --gtest_repeat takes new seeds.
TEST(DryGround, RandomFloodsHaveTheBitsOfAFullSweepOnAnyRanks) {
  static unsigned seed = 0;
  int skipping = 0, moving = 0;
  for (int n = 0; n < 14; n++) {
    RandomFlood flood(seed++);
    const std::string text = flood.text();
    const int ranks = flood.whole(2, 4);
    SCOPED_TRACE(text + "on " + std::to_string(ranks) + " ranks");
    const Workplace place;
    place.write("case.yaml", text);
    place.finish(std::string("run case.yaml -output_directory full") + full_sweep);
    place.finish("run case.yaml -output_directory one");
    moving += count_of(place.finish("run case.yaml -output_directory many", ranks).out, moved) > 0;
    skipping += swept(place, "one") < swept(place, "full") / 2;
    for (const char *other : {"one", "many"}) {
      EXPECT_TRUE(same_results(place.path("full"), place.path(other))) << other;
      EXPECT_EQ(place.summary("full", "warnings"), place.summary(other, "warnings")) << other;
    }
  }
  EXPECT_GT(figure("floods that skip over half their cells", skipping), 0);
  EXPECT_GT(figure("floods whose grid is divided anew", moving), 0);
}

// A pond of 20 x 20 cells in a pit, which it cannot leave.
const char *const pond = R"(
model: {name: hswme, order: 2}
grid: {nx: 512, ny: 256, x: [0, 512], y: [0, 256]}
boundary: {all: wall}
bed: {elevation: "max(abs(x - 100), abs(y - 80)) < 10 ? 0 : 5"}
initial: {surface: "1 + min(x, 200)/100", u: zeta}
time: {end: 1000, max_steps: 200}
output: {maxima: true}
)";

TEST(DryGround, TheWorkFollowsTheWaterAndNotTheGrid) {
  const Workplace place;
  place.write("pond.yaml", pond);
  place.finish("run pond.yaml");
  place.finish(std::string("run pond.yaml -time_max_steps 3 -output_directory full") + full_sweep);
  EXPECT_EQ(swept(place, "full"), 3 * 512 * 256);
  place.finish(
      "run pond.yaml -output_directory walled -physics_rain 1e-3 "
      "-bed_solid max(abs(x-100),abs(y-80))>10");
  // One whole sweep, and then the pond with a margin.
  for (const char *run : {"pond", "walled"}) {
    EXPECT_GE(swept(place, run), 512 * 256 + 199 * 20 * 20) << run;
    EXPECT_LE(swept(place, run), 512 * 256 + 199 * 40 * 64) << run;
  }
}

// A slug of water runs down a long slope, from the first rank's part into the last one's.
const char *const slide = R"(
model: {name: hswme, order: 1}
physics: {manning: 0.01, infiltration: 0.02}
grid: {nx: 600, ny: 40, x: [0, 600], y: [0, 40]}
boundary: {all: wall, east: free}
bed: {elevation: -x/5 + 0.1*sin(y)}
initial: {h: "x < 100 ? 2 : 0"}
time: {end: 1000, max_steps: 900}
output: {maxima: true, interval: 5, gauges: {a: [150, 20]}, sections: {s: [[200, 0], [210, 40]]}}
)";

TEST(Balance, TheDivisionFollowsAFloodAndARestartKeepsTheBits) {
  const Workplace place;
  place.write("slide.yaml", slide);
  place.finish(std::string("run slide.yaml -output_directory full") + full_sweep);
  EXPECT_GE(count_of(place.finish("run slide.yaml -da_processors_x 3", 3).out, moved), 2);
  EXPECT_TRUE(same_results(place.path("full"), place.path("slide")));

  const std::string in_parts = "run slide.yaml -output_directory parts -da_processors_y 1";
  place.finish(in_parts + " -time_max_steps 100", 4);
  EXPECT_GE(count_of(place.finish(in_parts + " -restart", 2).out, moved), 1);
  EXPECT_TRUE(
      same_bits(read_datasets(place.path("full/" + place.list("full", "snapshot").back())),
                read_datasets(place.path("parts/" + place.list("parts", "snapshot").back()))));
}

TEST(Balance, AWetGridAndTheKeyKeepTheDivision) {
  const Workplace place;
  place.write("slide.yaml", slide);
  const std::string run = "run slide.yaml -time_max_steps 200 -output_overwrite ";
  EXPECT_GE(count_of(place.finish(run, 2).out, moved), 1);
  EXPECT_EQ(count_of(place.finish(run + "-scheme_balance false", 2).out, moved), 0);
  EXPECT_EQ(count_of(place.finish(run + "-initial_h 2", 2).out, moved), 0);
}

}  // namespace
