// Bores and shear layers: what hllc keeps, and what llf warns of.
#include <random>

#include "solver/cases.hpp"

namespace {

const char *const dam = R"(
physics: {viscosity: 1e-6, slip_length: 1000}
grid: {nx: 1000, ny: 1, x: [-50, 50]}
boundary: {all: wall}
initial: {h: "x < 0 ? 1 : 0.02"}
scheme: {order: 2}
time: {end: 10}
)";

// The speed at which water of depth `low` enters a bore that raises it to `high`.
double entry_speed(double low, double high) {
  return std::sqrt(g * high * (high + low) / (2 * low));
}

// Friction is too weak to matter here, but seeds the moments.
TEST(StrongBore, HasStokersDepthInEveryModel) {
  const double stoker = bisect(
      [](double h) {
        return 2 * (std::sqrt(g) - std::sqrt(g * h)) - entry_speed(0.02, h) * (1 - 0.02 / h);
      },
      0.021, 1);
  for (const std::string &name : all_models()) {
    const Simulation run(dam, model(name));
    const Datasets end = run.last();
    EXPECT_NEAR(end.at("h")[834], stoker, 1e-3 * stoker) << name;
    const Values &depth = end.at("h");
    const auto front = std::find_if(depth.begin(), depth.end(), [](double h) { return h < 0.1; });
    EXPECT_NEAR(end.at("x")[front - depth.begin()], 10 * entry_speed(0.02, stoker), 0.1) << name;
    if (name != "swe") {
      EXPECT_LT(largest(end.at("alpha1")), 1e-6) << name;
    }
    EXPECT_TRUE(is_silent(run));
  }
}

// A bore from the depth 1 down to 1 / ratio, which faces east and moves at `speed`. The shear is
// that of a uniform vorticity, and so should stay `shear` times the depth.
struct Bore {
  double ratio, speed, shear;

  double ahead() const { return speed - entry_speed(1 / ratio, 1); }
  double behind() const { return speed - entry_speed(1 / ratio, 1) / ratio; }
  // `place` is negative behind the bore. With no comparison, the profile is quick to project.
  static std::string either(const std::string &place, double behind, double ahead) {
    return "(" + exactly(ahead) + " + " + exactly(behind - ahead) + "*max(0, -sign(" + place +
           ")))";
  }
  std::string depth(const std::string &place) const { return either(place, 1, 1 / ratio); }
  std::string velocity(const std::string &place) const {
    return "(" + either(place, behind(), ahead()) + " + " + exactly(shear) + "*" + depth(place) +
           "*(1 - 2*zeta + zeta*(zeta - 1)))";
  }
  Words in_a_channel(int cells) const {
    const double time = 0.25 / std::max(std::abs(speed), 1.0);
    const std::string place = "x - " + exactly(0.5 - speed * time / 2);
    return {"-grid_nx",   std::to_string(cells), "-initial_h", depth(place),
            "-initial_u", velocity(place),       "-initial_v", exactly(shear) + "*zeta",
            "-time_end",  std::to_string(time)};
  }
};

const char *const channel = "grid: {ny: 1, x: [0, 1]}\nboundary: {all: outflow}";

double largest_relative_difference(const Values &found, const Values &expected) {
  Values shares;
  for (size_t n = 0; n < found.size(); n++) shares.push_back(found[n] / expected[n] - 1);
  return largest(shares);
}

Words model_of_order(const std::string &name, int moments) {
  return name == "custom" ? model(name)
                          : Words{"-model_name", name, "-model_order", std::to_string(moments)};
}

TEST(StrongBore, KeepsTheDepthOfSweAndItsVorticityUnderRefinement) {
  std::mt19937 random(5);
  const auto number = [&](double low, double high) {
    return std::uniform_real_distribution<>(low, high)(random);
  };
  const Words models = moment_models + Words{"custom"};
  Values depths, vorticities;
  for (size_t n = 0; n < 21; n++) {
    const double ratio = n < 3 ? 1000 : n == 3 ? 1.5 : 1.5 * std::pow(1000 / 1.5, number(0, 1));
    const Values speeds = {0, entry_speed(1 / ratio, 1), number(-4, 4)};
    const Bore bore = {ratio, speeds[n % 3], 1e-6};
    const Words chosen = model_of_order(models[n % 7], 1 + static_cast<int>(random() % 6));
    for (int cells : {100, 400}) {
      const Words options = bore.in_a_channel(cells) + hllc_schemes[n % 2].options();
      SCOPED_TRACE(testing::PrintToString(chosen + options));
      const Datasets end = Simulation(channel, chosen + options).last();
      depths.push_back(largest_relative_difference(
          end.at("h"), Simulation(channel, model("swe") + options).last().at("h")));
      EXPECT_LT(depths.back(), 0.02);
      Values shear = end.at("h");
      for (double &value : shear) value *= bore.shear;
      vorticities.push_back(mean_difference(end.at("alpha1"), shear) /
                            mean_difference(shear, Values(cells)));
      EXPECT_LT(vorticities.back(), 0.01);
      EXPECT_LT(largest(end.at("beta1")), 0.51 * bore.shear);
    }
  }
  figure("bores of ratio 1.5 to 1000, largest relative difference from swe", largest(depths));
  figure("their mean error of alpha1 / h", largest(vorticities));
}

// Stripes k x + l y in a periodic box: one edge of each is the bore, and the other a Riemann
// problem.
TEST(StrongBore, KeepsThemAtAnyAngleAndOnTerrain) {
  struct Trial {
    const char *name;
    int moments, k, l;
    double ratio;
    bool stands;
    const char *bed;
  };
  const std::vector<Trial> trials = {{"hswme", 2, 1, 1, 50, true, "0"},
                                     {"swme", 3, 1, 2, 1000, false, "0"},
                                     {"swlme", 1, 2, 1, 8, true, "0"},
                                     {"v-hswme", 5, 2, 1, 100, false, "0.002*sin(2*pi*x)"},
                                     {"g-hswme", 4, 1, 3, 200, false, "0.002*sin(2*pi*x)"},
                                     {"swme", 2, 1, 1, 20, false, "0.02*sin(2*pi*x)*cos(4*pi*y)"},
                                     {"lobatto-hswme", 3, 3, 2, 1000, true, "0"}};
  Values depths, shears;
  for (size_t n = 0; n < 2 * trials.size(); n++) {
    const Trial &trial = trials[n / 2];
    const Bore bore = {trial.ratio, trial.stands ? 0 : entry_speed(1 / trial.ratio, 1), 1e-6};
    const double size = std::hypot(trial.k, trial.l);
    const std::string place =
        "mod(" + std::to_string(trial.k) + "*x + " + std::to_string(trial.l) + "*y, 1) - 0.5";
    const double time = 0.2 / size / (entry_speed(1 / trial.ratio, 1) + 3);
    const Words options =
        square(96) + hllc_schemes[n % 2].options() +
        Words{"-initial_h",     bore.depth(place),
              "-bed_elevation", trial.bed,
              "-time_end",      std::to_string(time),
              "-initial_u",     exactly(trial.k / size) + "*" + bore.velocity(place),
              "-initial_v",     exactly(trial.l / size) + "*" + bore.velocity(place)};
    SCOPED_TRACE(testing::PrintToString(options));
    const char *text = "grid: {x: [0, 1], y: [0, 1]}\nboundary: {all: periodic}";
    const Datasets end =
        Simulation(text, model_of_order(trial.name, trial.moments) + options).last();
    depths.push_back(largest_relative_difference(
        end.at("h"), Simulation(text, model("swe") + options).last().at("h")));
    Values shear;
    for (size_t cell = 0; cell < end.at("h").size(); cell++)
      shear.push_back(std::hypot(end.at("alpha1")[cell], end.at("beta1")[cell]));
    shears.push_back(largest(shear) / (bore.shear * largest(end.at("h"))));
    EXPECT_LT(depths.back(), 0.02);
    EXPECT_NEAR(shears.back(), 1, 0.1);
  }
  figure("oblique bores, largest relative difference from swe", largest(depths));
  figure("their largest shear, over that of their vorticity", largest(shears));
}

// A flux that leaves the transverse velocity undamped breaks this jump up into jets.
TEST(StrongBore, StandsStraightAlongTheGrid) {
  const char *text =
      "model: {name: swe}\ngrid: {nx: 48, ny: 24, x: [0, 2], y: [0, 1]}\n"
      "boundary: {all: periodic, west: {level: 1}, east: outflow}\ntime: {end: 8}";
  const Bore bore = {20, 0, 0};
  for (const Scheme &scheme : hllc_schemes) {
    const Words rippled = {"-initial_h", bore.depth("x - 1") + "*(1 + 1e-4*(x < 1.5)*sin(977*x*y))",
                           "-initial_u", bore.velocity("x - 1")};
    EXPECT_LT(largest(Simulation(text, scheme.options() + rippled).last().at("v")), 1e-4)
        << scheme.name();
  }
}

TEST(StrongBore, LlfIsRightOrSaysSo) {
  for (int scheme : {1, 2}) {
    const Words llf = Scheme{scheme, "llf"}.options();
    EXPECT_TRUE(warns(Simulation(dam, llf), "scheme.flux: hllc"));
    EXPECT_TRUE(is_silent(Simulation(dam, llf + words("-physics_viscosity 0"))))
        << "it has no shear";
    for (double ratio : {1.5, 2.0, 3.0, 4.5, 30.0}) {
      for (double speed : {0.0, entry_speed(1 / ratio, 1), -10.0}) {
        const Bore bore = {ratio, speed, 0.02};
        const Simulation run(channel, llf + bore.in_a_channel(600) + words("-model_order 1"));
        SCOPED_TRACE(testing::Message()
                     << "ratio " << ratio << " at " << speed << ", order " << scheme);
        const bool is_right = largest(run.last().at("alpha1")) < 1.25 * bore.shear;
        EXPECT_TRUE(is_right || warns(run, "scheme.flux: hllc"));
        EXPECT_TRUE(is_silent(run) || ratio > 2 || speed < 0) << "it is weak, in subcritical flow";
      }
    }
  }
}

TEST(StrongBore, ThePapersExamplesDrawNoWarning) {
  for (const char *name : {"dam_break", "smooth_wave"})
    EXPECT_TRUE(is_silent(Simulation(example(name), square(128))));
}

// Every velocity is along the layer, so the exact flow is steady.
TEST(ShearLayer, StaysSharpWhereItStands) {
  const char *text = R"(
grid: {nx: 20, ny: 4, x: [0, 1], y: [0, 1]}
boundary: {all: periodic}
initial: {h: 2, v: "x < 0.5 ? 0.3*zeta^2 : -0.1 - zeta"}
time: {end: 5}
)";
  for (const Scheme &scheme : hllc_schemes) {
    for (const std::string &name : all_models()) {
      const Simulation run(text, scheme.options() + model(name));
      EXPECT_LT(largest_difference(run.snapshot(0), run.last()), 1e-13) << name;
    }
  }
}

// Upwinding at the speed u spreads a step as the diffusivity u dx (1 - u dt / dx) / 2 does.
TEST(ShearLayer, SpreadsAtTheSpeedOfASlowRiver) {
  const char *text = R"(
grid: {nx: 200, ny: 1, x: [0, 200]}
boundary: {all: outflow}
initial: {h: 2, u: 0.1, v: "x < 50 ? 1 - zeta : 0"}
scheme: {flux: hllc}
time: {end: 1000, dt: 0.2}
)";
  const Datasets end = Simulation(text).last();
  const Values exact = sample(end, [](double x, double) {
    return std::erfc((x - 150) / std::sqrt(4 * 0.05 * 0.98 * 1000)) / 4;
  });
  EXPECT_LT(max_difference(end.at("v"), exact), 0.005);
  EXPECT_LT(max_difference(end.at("beta1"), exact), 0.005);
}

}  // namespace
