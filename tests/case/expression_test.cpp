// Expressions, and their projection onto the moments.
#include <random>

#include "support.hpp"

extern "C" {
#include "base/number.h"
#include "expression/projection.h"
}

namespace {

struct Formula {
  explicit Formula(const std::string &text, unsigned variables = ~0U) {
    expression_create(text.c_str(), variables, "here", &expression, &error);
  }
  ~Formula() { expression_destroy(expression); }
  double operator()(double x = 0) const {
    EXPECT_TRUE(expression) << error.message;
    return expression ? expression_value(expression, {x, 2, 0.25, 10}) : NAN;
  }
  Numbers moments(int order) {
    Numbers values(order + 1);
    Projection *projection = projection_create(order);
    if (projection_apply(projection, expression, {1, 2, 0, 0}, values.data(), &error))
      values.clear();
    projection_destroy(projection);
    return values;
  }
  Expression *expression = nullptr;
  shoal_error error = {};
};

Numbers tabulate(int order, const std::function<double(int)> &moment) {
  Numbers values(order + 1);
  for (int j = 0; j <= order; j++) values[j] = moment(j);
  return values;
}

// The integral of zeta^s phi_j is the product of (k - s) / (k + s + 2) for k < j, over s + 1.
Numbers power_moments(int order, long double s) {
  long double integral = 1 / (s + 1);
  return tabulate(order, [&](int j) {
    if (j > 0) integral *= (j - 1 - s) / (j + s + 1);
    return double((2 * j + 1) * integral);
  });
}

// Of the profile that is 1 below `height`, from (2j + 1) P_j = (P_{j+1} - P_{j-1})'.
Numbers step_moments(int order, double height) {
  const long double s = 1 - 2.0L * height;
  std::vector<long double> p = {1, s};
  for (int j = 1; j <= order; j++) p.push_back(((2 * j + 1) * s * p[j] - j * p[j - 1]) / (j + 1));
  return tabulate(order, [&](int j) { return double((p[j ? j - 1 : 0] - p[j + 1]) / 2); });
}

}  // namespace

TEST(Expression, FollowsTheRulesOfArithmetic) {
  const std::pair<const char *, double> samples[] = {{"-x^2", -9},
                                                     {"-2^2", -4},
                                                     {"2^-1", 0.5},
                                                     {"2^-x*4", 0.5},
                                                     {"2^x^2", 512},
                                                     {"2*x**2/y", 9},
                                                     {"x-y-1", 0},
                                                     {"x/y/2", 0.75},
                                                     {"x*-y", -6},
                                                     {"x + y*zeta + t", 13.5},
                                                     {"0.5 && 0.25", 1},
                                                     {"1 || 0 && 0", 1},
                                                     {"x > 2 && y < 1 || t == 10", 1},
                                                     {"x < 1 && y > 1 ? 5 : 6", 6},
                                                     {"x < 1 ? 1 : x < 4 ? 2 : 3", 2},
                                                     {"x > 1 && -y < 0", 1},
                                                     {"(x > 1) * (y > 1) == 1", 1},
                                                     {"max(1, x, y) + min(x, y)", 5},
                                                     {"mod(-1, x) + sign(-y) + floor(2.5)", 3},
                                                     {"1.0d-3 + 0*X", 1e-3},
                                                     {"SQRT (ZETA)", 0.5},
                                                     {"pi", M_PI},
                                                     {"_pi", M_PI},
                                                     {"log(x)", std::log(3.0)},
                                                     {"atan2(x, y)", std::atan2(3.0, 2.0)}};
  for (const auto &[text, value] : samples) EXPECT_EQ(Formula(text)(3), value) << text;
}

TEST(Expression, IsNotRearranged) {
  const Formula far_from_the_origin("(x - 5000000.1) * 0.3 / 7");
  std::mt19937 random(2);
  for (int k = 0; k < 100; k++) {
    const double x = std::uniform_real_distribution<>(5e6, 5e6 + 1)(random);
    ASSERT_EQ(far_from_the_origin(x), (x - 5000000.1) * 0.3 / 7);
  }
}

TEST(Expression, RefusesWhatCouldBeMisread) {
  const std::pair<std::string, const char *> samples[] = {
      {"x = 1", "assign"},
      {"x += 1", "assign"},
      {"9,81", "several values"},
      {"2*(0,5)", "several values"},
      {"0 < x < 1", "do not chain"},
      {"rnd()", "rnd"},
      {"sqr(x)", "did you mean \"sqrt\""},
      {"zeta", "may use x, y, pi"},
      {"2x", "missing"},
      {"x y", "missing"},
      {"2(x)", "missing"},
      {"1 +", "incomplete"},
      {"(1", "never closed"},
      {"1)", "has no"},
      {"x < = 1", "assign"},
      {"x ? 1", "condition ? a : b"},
      {"sin(0,5)", "too many"},
      {"atan2(1)", "too few"},
      {"sin x", "is a function"},
      {"1e999", "finite"},
      {"x % 2", "no operator"},
      {"2\xC3\x97x", "not ASCII"},
      {" ", "empty"},
      {std::string(65, '(') + "1" + std::string(65, ')'), "limit of 64"},
      {std::string(4001, '1'), "limit of 4000"}};
  for (const auto &[text, cause] : samples) {
    const Formula formula(text, VARIABLE_X | VARIABLE_Y);
    EXPECT_TRUE(mentions(formula.error.message, {"here: ", cause})) << text;
  }
}

TEST(Expression, WorksUpToItsLengthLimit) {
  for (const std::string term : {"^1", "^x", "*x"})
    EXPECT_EQ(Formula("1" + replaced(std::string(1999, '.'), ".", term))(1), 1) << term;
}

TEST(Projection, IsExactForALinearProfileAndForNone) {
  EXPECT_TRUE(agree_within(Formula("zeta/4").moments(3), {0.125, -0.125, 0, 0}, 5e-17));
  EXPECT_EQ(Formula("zeta/4").moments(30)[9], 0);
  EXPECT_EQ(Formula("0.1*x").moments(2), (Numbers{0.1, 0, 0}));
}

TEST(Projection, ResolvesPowersAndLogarithms) {
  for (const int order : {0, 2, 17, int(MAX_ORDER)}) {
    for (const double s : {0.5, 1.0 / 7, 5.0, 40.0, -0.5})
      EXPECT_TRUE(agree_within(Formula(std::string("zeta^") + number_text(s).text).moments(order),
                               power_moments(order, s), s < 0 ? 2e-11 : 1e-12))
          << s << " at N = " << order;
    const auto at_bed = [](int j) { return j ? -(2.0 * j + 1) / (j * (j + 1)) : -1; };
    const auto at_surface = [&](int j) { return j % 2 ? -at_bed(j) : at_bed(j); };
    EXPECT_TRUE(agree_within(Formula("log(zeta)").moments(order), tabulate(order, at_bed), 2e-12));
    EXPECT_TRUE(
        agree_within(Formula("log(1-zeta)").moments(order), tabulate(order, at_surface), 2e-12));
  }
}

TEST(Projection, DoesNotDependOnWhetherTheProfileIsWrittenAsAProduct) {
  for (const std::string text :
       {"-y^2*sqrt(zeta)/3", "y/(1+zeta)*-2.5e-7/(x+y)*zeta^-0.1*1e7", "y*zeta-1", "y*zeta^2+x",
        "y*zeta<1", "y*zeta^y", "x<2?zeta:y*zeta", "y*exp(zeta*y)"}) {
    const Numbers whole = Formula("(" + text + ")").moments(6);
    ASSERT_FALSE(whole.empty()) << text;
    EXPECT_TRUE(agree_within(Formula(text).moments(6), whole, 1e-12)) << text;
  }
}

TEST(Projection, FindsAStepAnywhere) {
  Numbers heights = {0.5, 0.501, 1e-6, 1 - 1e-6};
  std::mt19937 random(3);
  while (heights.size() < 20) heights.push_back(std::uniform_real_distribution<>()(random));
  for (const double height : heights)
    EXPECT_TRUE(
        agree_within(Formula(std::string("zeta < ") + number_text(height).text).moments(MAX_ORDER),
                     step_moments(MAX_ORDER, height), 1e-12))
        << height;
}

TEST(Projection, FindsAThinJetBetweenItsSamples) {
  EXPECT_NEAR(Formula("zeta > 0.53 && zeta < 0.532").moments(2).at(0), 0.002, 1e-13);
  EXPECT_NEAR(Formula("x + exp(-((zeta - 0.55)/0.004)^2)").moments(2).at(0),
              1 + 0.004 * std::sqrt(M_PI), 1e-13);
}

TEST(Projection, ToleratesAFormulasOwnRoundOff) {
  EXPECT_NEAR(Formula("sin(5e6 + zeta)").moments(2).at(0), std::cos(5e6) - std::cos(5e6 + 1), 1e-9);
}

TEST(Projection, RefusesAProfileWithNoIntegral) {
  for (const auto &[text, cause] : {std::pair{"1/zeta", "pole"},
                                    {"1/(zeta - 0.3)^2", "pole"},
                                    {"sin(1e9*zeta)", "too fast"},
                                    {"sqrt(zeta - 0.5)", "NaN"},
                                    {"sqrt(-x)*zeta", "NaN"}}) {
    Formula formula(text);
    EXPECT_TRUE(formula.moments(2).empty()) << text;
    EXPECT_TRUE(mentions(formula.error.message, {text, cause}));
  }
}
