// The models against the vertically resolved flow, and v-hswme against its exact solutions.
#include "solver/cases.hpp"

namespace {

Words model(const std::string &name, int moments) {
  return {"-model_name", name, "-model_order", std::to_string(moments)};
}

std::string resolved_case() { return read_file(source_path("tests/golden/resolved.yaml")); }

// The resolved flow is given at the centres of every ninth cell.
double error_of(const Datasets &end, const std::string &field) {
  static const Datasets resolved = read_columns(source_path("tests/golden/resolved.csv"));
  Values found;
  for (size_t n = 0; n < 64; n++) found.push_back(end.at(field)[9 * n + 4]);
  return mean_difference(found, resolved.at(field));
}

TEST(ResolvedFlow, SwmeConvergesToItAsNGrows) {
  double last = INFINITY;
  for (int moments : {1, 2, 4, 8}) {
    const double error = error_of(Simulation(resolved_case(), model("swme", moments)).last(), "h");
    EXPECT_LT(figure("swme's error in h at N = " + std::to_string(moments), error), last / 3);
    last = error;
  }
  for (int moments : {16, 64}) {
    const Datasets end = Simulation(resolved_case(), model("swme", moments)).last();
    EXPECT_LT(figure("swme's error in h at N = " + std::to_string(moments), error_of(end, "h")),
              2e-6);
    EXPECT_LT(error_of(end, "v"), 1e-5);
  }
}

TEST(ResolvedFlow, VHswmeIsNearerToItThanHswme) {
  const double own = error_of(Simulation(resolved_case(), model("v-hswme", 6)).last(), "h");
  const double other = error_of(Simulation(resolved_case(), model("hswme", 6)).last(), "h");
  EXPECT_GT(figure("hswme's error in h over v-hswme's", other / own), 2);
}

// Where gamma_i = alpha_i / h is uniform it stays so, and the water is a gas with
// c^2 = g h + k h^2, k = 3 sum gamma_i^2 / (2i + 1). The dam holds h = 1 and u = 0.
struct Rarefaction {
  double k;
  double celerity(double h) const { return std::sqrt(g * h + k * h * h); }
  // The integral of c / h.
  double invariant(double h) const {
    return celerity(h) + g / std::sqrt(k) * std::asinh(std::sqrt(k * h / g));
  }
  double depth(double speed) const {
    if (speed <= -celerity(1)) return 1;
    if (speed >= invariant(1)) return 0;
    return bisect([&](double h) { return invariant(1) - invariant(h) - celerity(h) - speed; }, 0,
                  1);
  }
};

// alpha1 = -1.5 and alpha2 = 0.5, in water that is at rest on average.
TEST(DryBed, VHswmeThinsACurvedProfileOutWithTheDepth) {
  const char *text =
      "grid: {ny: 1, x: [-5, 8]}\nboundary: {all: outflow}\n"
      "initial: {h: 'x < 0 ? 1 : 0', u: 3*zeta^2 - 1}\ntime: {end: 1}";
  const Rarefaction exact = {3 * (2.25 / 3 + 0.25 / 5)};
  for (int moments : {2, 6}) {
    for (const Scheme &scheme : schemes) {
      SCOPED_TRACE(scheme.name() + ", N = " + std::to_string(moments));
      Values depth_errors, moment_errors;
      for (const char *cells : {"650", "2600"}) {
        const Simulation run(
            text, model("v-hswme", moments) + scheme.options() + Words{"-grid_nx", cells});
        Datasets end = run.last();
        const Values depth = sample(end, [&](double x, double) { return exact.depth(x); });
        Values second = depth;
        for (double &value : second) value *= 0.5;
        depth_errors.push_back(mean_difference(end["h"], depth));
        moment_errors.push_back(mean_difference(end["alpha2"], second));
        EXPECT_LT(mass_defect(run), 1e-13);
        EXPECT_LT(largest(end["alpha2"]), 0.5 * 1.1);
      }
      EXPECT_LT(figure("dry dam break, h, " + scheme.name(), depth_errors[1]), 3e-3);
      EXPECT_LT(figure("dry dam break, alpha2, " + scheme.name(), moment_errors[1]), 3e-3);
      EXPECT_GT(depth_errors[0] / depth_errors[1], 2);
      EXPECT_GT(moment_errors[0] / moment_errors[1], 2);
    }
  }
}

// A uniform flow, whose moments the test gives: phi_1 = 1 - 2 zeta, and phi_4 in x = 1 - 2 zeta.
std::string with_fourth_moment(double size) {
  return "model: {name: swme, order: 4}\ngrid: {nx: 8, ny: 1, x: [0, 1]}\nboundary: {all: "
         "periodic}\n"
         "time: {end: 0.01}\ninitial: {h: 2, u: 1 - 2*zeta, v: " +
         exactly(size) + "*(35*(1 - 2*zeta)^4 - 30*(1 - 2*zeta)^2 + 3)/8}";
}

TEST(Resolution, TheTailIsTheShareOfTheShearsEnergyInTheLastMoments) {
  for (double size : {0.1, 1.0}) {
    const Simulation run(with_fourth_moment(size));
    const double tail = size * size / 9;
    EXPECT_NEAR(run.diagnostics()["tail_share"].back(), tail / (1.0 / 3 + tail), 1e-13);
    EXPECT_EQ(run.diagnostics()["sampled_cells"].back(), 8);
    EXPECT_TRUE(size == 1 ? warns(run, "do not resolve the profile") : is_silent(run));
  }
}

TEST(Resolution, ARunThatIsRightDrawsNoWarningForItsComplexSpeeds) {
  const Simulation run(resolved_case(), model("swme", 8));
  EXPECT_GT(run.diagnostics()["nonhyperbolic_share"].back(), 0.1);
  EXPECT_TRUE(is_silent(run));
}

// At N = 2 and g h = 1, alpha1 = 1.5 and alpha2 = 2 have complex speeds. They fill 30% of the grid.
TEST(Resolution, ASampleFindsTheShareOfComplexSpeedsOnAnyRanks) {
  const char *text = R"(
model: {name: swme, order: 2}
physics: {gravity: 1}
grid: {nx: 200, ny: 200, x: [0, 1], y: [0, 1]}
boundary: {all: wall}
initial: {h: 1, u: "(x < 0.5 && y < 0.6)*(1.5*(1 - 2*zeta) + 2*(6*zeta^2 - 6*zeta + 1))"}
time: {end: 0}
)";
  auto table = Simulation(text).diagnostics();
EXPECT_LT(table["sampled_cells"][0], 200 * 200 / 5);
EXPECT_NEAR(table["nonhyperbolic_share"][0], 0.3, 0.01);
EXPECT_EQ(Simulation(text, {}, 3).diagnostics(), table);
}

}  // namespace
