// The bend of input/bend.yaml against the theory of developed flow (Rozovskii).
#include "solver/cases.hpp"

namespace {

const double radius = 100, discharge = 0.8, manning = 0.025, karman = 0.41;

struct Theory {
  double fall_along, rise_across, secondary;  // the last is the radial velocity's first moment
};

// The log law along the river, and across it (nu v')' = g d(surface)/dr - u^2 / r with no net flow,
// no stress at the surface and v = 0 at the roughness length.
Theory developed_flow(double h) {
  const int levels = 100000;
  const double mean = discharge / h,
               friction = mean * manning * std::sqrt(g) / std::pow(h, 1.0 / 6),
               lowest = std::exp(-1 - karman * mean / friction);
  const auto moments = [&](double push) {
    Values stress(levels + 1);
    for (int k = levels - 1; k >= 0; k--) {
      const double u = mean + friction / karman * (1 + std::log((k + 0.5) / levels));
      stress[k] = stress[k + 1] - h * (push - u * u / radius) / levels;
    }
    double v = 0;
    std::pair<double, double> sums;
    for (int k = 1; k < levels; k++) {
      const double zeta = static_cast<double>(k) / levels;
      if (zeta > lowest) v += stress[k] / (karman * friction * zeta * (1 - zeta)) / levels;
      sums.first += v / levels;
      sums.second += 3 * v * (1 - 2 * zeta) / levels;
    }
    return sums;
  };
  const double free = moments(0).first, push = free / (free - moments(1).first);
  return {friction * friction / (g * h), push / g, moments(push).second};
}

// The slope of a straight line through points, by least squares.
struct Fit {
  double n = 0, x = 0, y = 0, xx = 0, xy = 0;
  void add(double at, double value) {
    *this = {n + 1, x + at, y + value, xx + at * at, xy + at * value};
  }
  double slope() const { return (n * xy - x * y) / (n * xx - x * x); }
  double mean() const { return y / n; }
};

// The middle two thirds of the bend are symmetric about y = 0, so the two slopes fit apart.
TEST(Bend, HasTheFallsAndTheSecondaryFlowOfTheory) {
  const Datasets end = Simulation(example("bend")).last();
  const Values radii = sample(end, [](double x, double y) { return std::hypot(x, y); }),
               angles = sample(end, [](double x, double y) { return std::atan2(y, x); });
  Fit along, across, depth, secondary;
  for (size_t n = 0; n < radii.size(); n++) {
    const double h = end.at("h")[n], angle = angles[n];
    if (h == 0 || std::abs(angle) > pi / 3) continue;
    along.add(radius * angle, h + end.at("bed")[n]);
    across.add(radii[n], h + end.at("bed")[n]);
    depth.add(0, h);
    if (std::abs(radii[n] - radius) < 4)
      secondary.add(0,
                    end.at("alpha1")[n] * std::cos(angle) + end.at("beta1")[n] * std::sin(angle));
  }
  const Theory theory = developed_flow(depth.mean());
  EXPECT_NEAR(figure("bend, fall along", -along.slope() / theory.fall_along), 1, 0.1);
  EXPECT_NEAR(figure("bend, rise across", across.slope() / theory.rise_across), 1, 0.1);
  EXPECT_NEAR(figure("bend, secondary flow", secondary.mean() / theory.secondary), 1, 0.1);
}

}  // namespace
