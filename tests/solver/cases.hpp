// What the tests of the numerics share.
#ifndef SHOAL_TESTS_SOLVER_CASES_HPP
#define SHOAL_TESTS_SOLVER_CASES_HPP

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>

#include "support/program.hpp"

inline std::string example(const std::string &name) {
  return read_file(source_path("input/" + name + ".yaml"));
}

inline Words square(int cells) {
  return {"-grid_nx", std::to_string(cells), "-grid_ny", std::to_string(cells)};
}

inline Words order(int scheme_order) { return {"-scheme_order", std::to_string(scheme_order)}; }

struct Scheme {
  int order;
  std::string flux;
  Words options() const { return ::order(order) + Words{"-scheme_flux", flux}; }
  std::string name() const { return flux + ", order " + std::to_string(order); }
};

inline const std::vector<Scheme> schemes = {{1, "llf"}, {1, "hllc"}, {2, "llf"}, {2, "hllc"}};
inline const std::vector<Scheme> hllc_schemes = {{1, "hllc"}, {2, "hllc"}};

inline const double g = 9.81, pi = std::acos(-1.0);

// Text that reads back as the same number, and can stand anywhere in an expression.
inline std::string exactly(double value) {
  char text[32];
  std::snprintf(text, sizeof text, "(%.17g)", value);
  return text;
}

// The root of a function that changes sign between the two ends.
inline double bisect(const std::function<double(double)> &f, double low, double high) {
  for (int n = 0; n < 100; n++) {
    const double middle = (low + high) / 2;
    ((f(middle) > 0) == (f(high) > 0) ? high : low) = middle;
  }
  return low;
}

inline const Words moment_models = {"hswme", "beta-hswme", "lobatto-hswme", "g-hswme",
                                    "swme",  "swlme",      "v-hswme"};

// The options for a model of order 2, or for swe.
inline Words model(const std::string &name) {
  Words chosen = {"-model_name", name, "-model_order", name == "swe" ? "0" : "2"};
  if (name != "custom") return chosen;
  return chosen + words("-model_normal_speeds -0.5,0.4 -model_transverse_speeds -0.8,0.1,0.7");
}

inline Words all_models() { return Words{"swe", "custom"} + moment_models; }

// The names of the depth, the velocities and the moments.
inline Words field_names(const Datasets &snapshot) {
  Words names = {"h", "u", "v"};
  for (int i = 1; snapshot.count("alpha" + std::to_string(i)); i++)
    names = names + Words{"alpha" + std::to_string(i), "beta" + std::to_string(i)};
  return names;
}

inline Values sample(const Datasets &snapshot, const std::function<double(double, double)> &exact) {
  Values values;
  for (double y : snapshot.at("y"))
    for (double x : snapshot.at("x")) values.push_back(exact(x, y));
  return values;
}

inline double largest(const Values &values) {
  return max_difference(values, Values(values.size()));
}

inline double largest_difference(const Datasets &a, const Datasets &b) {
  Values most;
  for (const std::string &name : field_names(a))
    most.push_back(max_difference(a.at(name), b.at(name)));
  return largest(most);
}

inline double top_speed(const Datasets &snapshot) {
  Values most;
  for (const std::string &name : field_names(snapshot))
    if (name != "h") most.push_back(largest(snapshot.at(name)));
  return largest(most);
}

// The means over blocks of 2 x 2 cells of a square grid.
inline Values coarsen(const Values &fine) {
  const auto n = static_cast<size_t>(std::lround(std::sqrt(fine.size())));
  Values coarse(n * n / 4);
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < n; i++) coarse[j / 2 * (n / 2) + i / 2] += fine[j * n + i] / 4;
  return coarse;
}

// The order of convergence that three grids show, each twice as fine as the last.
inline double observed_order(const std::vector<Datasets> &runs, const std::string &field) {
  return std::log2(mean_difference(runs[0].at(field), coarsen(runs[1].at(field))) /
                   mean_difference(runs[1].at(field), coarsen(runs[2].at(field))));
}

// Print a value that the verification page quotes, and pass it on.
inline double figure(const std::string &what, double value) {
  std::printf("figure: %s: %.3g\n", what.c_str(), value);
  return value;
}

// The largest share of the mass that the budget of diagnostics.csv leaves unexplained.
inline double mass_defect(const Simulation &run) {
  auto table = run.diagnostics();
  Values defects;
  for (size_t n = 0; n < table["mass"].size(); n++)
    defects.push_back(table["mass"][n] - table["mass"][0] - table["inflow"][n] - table["rain"][n]);
  return largest(defects) / largest(table["mass"]);
}

// Whether a warning with these words is both in the log and in summary.json.
inline bool warns(const Simulation &run, const std::string &part) {
  const std::string summary = read_file(run.path("summary.json")), &log = run.outcome.out;
  return summary.find(part, summary.find("\"warnings\": [\"")) != std::string::npos &&
         log.find(part, log.find("warning: ")) != std::string::npos;
}

inline bool is_silent(const Simulation &run) {
  return read_file(run.path("summary.json")).find("\"warnings\": []") != std::string::npos &&
         run.outcome.out.find("warning") == std::string::npos;
}

#endif
