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

// The bounds are the errors of an independent solver for the same models, rounded up.
TEST(ResolvedFlow, SwmeConvergesToItAsNGrows) {
  for (const auto &[moments, bound] : {std::pair{2, 2.6e-4}, {8, 3.5e-6}, {16, 9e-7}}) {
    const Datasets end = Simulation(resolved_case(), model("swme", moments)).last();
    EXPECT_LT(figure("swme's error in h at N = " + std::to_string(moments), error_of(end, "h")),
              bound);
    if (moments > 2) {
      EXPECT_LT(error_of(end, "v"), 1e-5);
    }
  }
}

// The profile is smooth, so moments beyond the 24th hold nothing.
TEST(ResolvedFlow, SixtyFourMomentsChangeNothing) {
  const Words coarse = words("-grid_nx 96 -time_dt 0.004");
  EXPECT_LT(largest_difference(Simulation(resolved_case(), model("swme", 24) + coarse).last(),
                               Simulation(resolved_case(), model("swme", 64) + coarse).last()),
            1e-6);
}

// That solver found it twice as near, to one digit.
TEST(ResolvedFlow, VHswmeIsNearerToItThanHswme) {
  const double own = error_of(Simulation(resolved_case(), model("v-hswme", 6)).last(), "h");
  const double other = error_of(Simulation(resolved_case(), model("hswme", 6)).last(), "h");
  EXPECT_NEAR(figure("hswme's error in h over v-hswme's", other / own), 2, 0.5);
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
  for (const Scheme &scheme : schemes) {
    SCOPED_TRACE(scheme.name());
    // The paper's scheme amplifies the moments in the thin tip, where only h alpha2 converges.
    const bool amplifies = scheme.order == 1 && scheme.flux == "llf";
    const auto errors = [&](const char *cells) {
      const Simulation run(text, model("v-hswme", scheme.order == 1 ? 5 : 2) + scheme.options() +
                                     Words{"-grid_nx", cells});
      Datasets end = run.last();
      EXPECT_LT(mass_defect(run), 1e-13);
      EXPECT_LT(largest(end["alpha2"]), 0.5 * 1.1);
      EXPECT_TRUE(!amplifies || warns(run, "llf amplifies"));
      const Values depth = sample(end, [&](double x, double) { return exact.depth(x); });
      Values expected = depth, found = end["alpha2"];
      for (size_t n = 0; n < depth.size(); n++) {
        expected[n] *= 0.5 * (amplifies ? depth[n] : 1);
        if (amplifies) found[n] *= end["h"][n];
      }
      return Values{mean_difference(end["h"], depth), mean_difference(found, expected)};
    };
    const Values coarse = errors("650"), fine = errors("2600");
    EXPECT_LT(figure("dry dam break, h, " + scheme.name(), fine[0]), 3e-3);
    EXPECT_LT(figure("dry dam break, second moment, " + scheme.name(), fine[1]), 3e-3);
    EXPECT_GT(coarse[0] / fine[0], 2);
    EXPECT_GT(coarse[1] / fine[1], 2);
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

// With g h = 1 and u = 1, alpha1^2 / 3 equals g h + u^2 / 2 at alpha1^2 = 4.5.
TEST(Resolution, ShearThatHoldsMostOfTheEnergyDrawsAWarning) {
  for (const char *name : {"hswme", "v-hswme", "swme"}) {
    for (double square : {4.4, 4.6}) {
      const Simulation run(
          "physics: {gravity: 1}\ngrid: {nx: 4, ny: 2, x: [0, 1], y: [0, 1]}\n"
          "boundary: {all: periodic}\ntime: {end: 0.01}\n"
          "initial: {h: 1, u: '1 + (1 - 2*zeta)*sqrt(" +
              exactly(square) + ")'}",
          model(name, 2));
      EXPECT_TRUE(square > 4.5 ? warns(run, "growing without bound") : is_silent(run)) << name;
    }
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
initial: {h: 1, u: '(x < 0.5 && y < 0.6)*(1.5*(1 - 2*zeta) + 2*(6*zeta^2 - 6*zeta + 1))'}
time: {end: 0}
)";
  auto table = Simulation(text).diagnostics();
  EXPECT_LT(table["sampled_cells"][0], 200 * 200 / 5);
  EXPECT_NEAR(table["nonhyperbolic_share"][0], 0.3, 0.01);
  EXPECT_EQ(Simulation(text, {}, 3).diagnostics(), table);
}

}  // namespace
