// Enclosures of expressions, and their means over a step.
#include <random>

#include "support.hpp"

namespace {

class Rate {
 public:
  explicit Rate(const std::string &text) {
    if (expression_create(text.c_str(), ~0U, "here", &expression, &error))
      throw std::runtime_error(error.message);
  }
  Rate(const Rate &) = delete;
  ~Rate() { expression_destroy(expression); }

  // At x, among points from 0 to 100. NaN if refused.
  double integral(double start, double end, double x = 0) {
    quadrature_start(&quadrature_, {expression, nullptr}, {start, end, NAN}, {}, {100, 0, 0, 0});
    double mean;
    return quadrature_mean(&quadrature_, {x, 0, 0, 0}, 0, &mean, &error) ? NAN
                                                                         : mean * (end - start);
  }
  double peak(double start, double end) {
    quadrature_start_peak(&quadrature_, {expression, nullptr}, {start, end, NAN}, {}, {});
    return quadrature_peak(&quadrature_, {});
  }
  int nodes() const { return quadrature_.count; }

  Expression *expression = nullptr;
  shoal_error error = {};

 private:
  Quadrature quadrature_ = {};
};

std::mt19937 random_engine(17);

double uniform(double low, double high) {
  return std::uniform_real_distribution<>(low, high)(random_engine);
}

std::string one_of(const Words &choices) { return choices[random_engine() % choices.size()]; }

// Operators come without parentheses, so that their precedence is put to the test too.
std::string random_formula(int depth) {
  if (depth == 0) return one_of({"t", "t", "x", "y", "0.5", "2", "3", "1e-3", "pi"});
  const std::string a = random_formula(depth - 1),
                    b = random_formula(static_cast<int>(random_engine() % depth));
  return one_of({a + one_of({"+", "-", "*", "/", "^", "^-", "*-"}) + b,
                 a + one_of({"+", "-", "*"}) + b, "(-(" + a + "))",
                 "(" + a + one_of({"<", "<=", ">", ">=", "==", "!=", "&&", "||"}) + b + ")",
                 "(" + a + " > 1 || t < 0 && x > 0 ? " + b + " : y < 0 ? t : 2)",
                 one_of({"sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
                         "asinh", "acosh", "atanh"}) +
                     "(" + a + ")",
                 one_of({"exp", "log", "ln", "log2", "log10", "sqrt", "abs", "sign", "floor",
                         "ceil", "rint", "erf"}) +
                     "(" + a + ")",
                 one_of({"atan2", "hypot", "pow", "mod", "min", "max", "sum", "avg"}) + "(" + a +
                     "," + b + ")",
                 one_of({"min", "max", "sum", "avg"}) + "(" + a + "," + b + ",t)"});
}

// muParser gives the values. Those of a formula that is undefined in part need not be enclosed.
TEST(Enclosure, HoldsEveryValueAndShrinksToTheValueOfAPoint) {
  int points = 0, tight = 0;
  for (int trial = 0; trial < 1500; trial++) {
    const std::string text = "0*t + " + random_formula(1 + trial % 3);
    const Rate rate(text);
    const double reach = std::pow(10, uniform(-3, 0.5));
    const Point centre = {uniform(-3, 3), uniform(-3, 3), 0, uniform(-3, 3)};
    const Box box = {
        {centre.x - reach, centre.x}, {centre.y, centre.y}, {}, {centre.t, centre.t + reach}};
    const Interval range = expression_enclose(rate.expression, &box).range;
    for (int n = 0; n < 20; n++) {
      const Point at = {uniform(box.x.low, box.x.high), centre.y, 0,
                        uniform(box.t.low, box.t.high)};
      const double value = expression_value(rate.expression, at),
                   slack = 1e-9 * (1 + std::abs(value));
      const Box point = {{at.x, at.x}, {at.y, at.y}, {}, {at.t, at.t}};
      const Interval own = expression_enclose(rate.expression, &point).range;
      if (!std::isfinite(value)) continue;
      points++;
      if (!(std::abs(own.low - value) <= slack && std::abs(own.high - value) <= slack)) continue;
      tight++;
      ASSERT_TRUE(range.low - slack <= value && value <= range.high + slack)
          << text << " is " << value << " at x = " << at.x << ", y = " << at.y << ", t = " << at.t;
    }
  }
  EXPECT_GT(tight, 0.97 * points) << "the rest pass through a NaN or an infinity";
}

TEST(Forcing, IntegratesAnyShapeOfPulseWhereverItFallsInTheStep) {
  const double pi = std::acos(-1.0);
  const std::pair<const char *, double> shapes[] = {{"s > 0 && s <= 1", 1},
                                                    {"abs(s) < 1 ? 3 : 0", 6},
                                                    {"max(0, 1 - abs(s))", 1},
                                                    {"exp(-s^2)", std::sqrt(pi)},
                                                    {"1/cosh(s)^2", 2},
                                                    {"tanh(s + 1) - tanh(s - 1)", 4},
                                                    {"sqrt(max(0, 1 - s*s))", pi / 2},
                                                    {"floor(s) == 0", 1},
                                                    {"(sign(s) - sign(s - 2))/2", 2},
                                                    {"abs(s) < 1 ? cos(pi*s/2)^2 : 0", 1}};
  for (const auto &[shape, area] : shapes) {
    for (int trial = 0; trial < 10; trial++) {
      const std::string centre = std::to_string(uniform(300, 700)),
                        width = std::to_string(std::pow(10, uniform(-2, 1)));
      const std::string phase =
          std::string("((t - ").append(centre).append(")/").append(width).append(")");
      std::string text;
      for (const char *c = shape; *c; c++) {
        const bool is_variable =
            *c == 's' && !std::isalpha(c[1]) && (c == shape || !std::isalpha(c[-1]));
        text += is_variable ? phase : std::string(1, *c);
      }
      const double cut = uniform(0, 1000), exact = area * std::stod(width);
      Rate rate(text);
      EXPECT_NEAR(rate.integral(0, cut) + rate.integral(cut, 1000), exact, 1e-8 * exact) << text;
    }
  }
}

TEST(Forcing, IntegratesTrainsAndStormsThatMove) {
  EXPECT_NEAR(Rate("mod(t, 60) < 2").integral(0, 600), 20, 1e-8);
  EXPECT_NEAR(Rate("1 + sin(t)").integral(0, 100), 101 - std::cos(100), 1e-9);
  Rate storm("abs(x - 3*t) < 0.3 ? x : 0");
  for (double x : {1.0, 17.3, 99.0}) EXPECT_NEAR(storm.integral(0, 40, x), 0.2 * x, 1e-10);
}

TEST(Forcing, TakesOneSampleOfWhatIsLinearInTheStep) {
  Rate rate("t < 1200 ? 1e-5*t*exp(-x^2) : 0");
  EXPECT_NEAR(rate.integral(100, 200), 0.15, 1e-16);
  EXPECT_EQ(rate.nodes(), 1);
}

TEST(Forcing, FindsThePeakOfANarrowPulse) {
  EXPECT_EQ(Rate("t > 500 && t < 501 ? 7 : 1").peak(0, 1000), 7);
  EXPECT_NEAR(Rate("2*exp(-(t - 333)^2)").peak(0, 1000), 2, 0.05);
}

TEST(Forcing, RefusesABadValueAnywhereInTheStep) {
  Rate rate("abs(t - 40) < 0.1 ? -1 : 0");
  EXPECT_TRUE(std::isnan(rate.integral(0, 100)));
  EXPECT_TRUE(mentions(rate.error.message, {"negative", "t = "}));
}

TEST_F(CaseTest, AWaveGoesWithASea) {
  const Loaded sea =
      load(plain_case, {"-boundary_west", "{sea: 2, wave: 0.1*t}", "-boundary_east", "free"});
  EXPECT_EQ(sea->sides[WEST].kind, SIDE_SEA);
  EXPECT_EQ(expression_value(sea->sides[WEST].wave.expression, {0, 0, 0, 5}), 0.5);
  EXPECT_EQ(sea->sides[EAST].kind, SIDE_FREE);
  EXPECT_TRUE(mentions(load(plain_case, {"-boundary_west", "{level: 2, wave: 1}"}).message,
                       {"boundary.west.wave", "goes with a sea"}));
  EXPECT_TRUE(
      mentions(load(plain_case, {"-boundary_west", "{level: 2, sea: 1}"}).message, {"excludes"}));
}

}  // namespace
