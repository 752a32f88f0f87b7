#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <random>
#include <string>

extern "C" {
#include "base/number.h"
#include "base/suggest.h"
}

TEST(Number, ReadsDecimalsAsPeopleWriteThem) {
  const std::pair<const char *, double> samples[] = {
      {"1", 1},      {"-2.5", -2.5},   {"+.5", 0.5},    {"5.", 5},
      {"1E3", 1000}, {"1.0d-3", 1e-3}, {"2D+2", 200.0}, {"010", 10}};
  for (const auto &[text, expected] : samples) {
    double value = 0;
    EXPECT_TRUE(number_parse(text, &value)) << text;
    EXPECT_EQ(value, expected) << text;
  }
}

TEST(Number, RefusesWhatIsNotOneFiniteNumber) {
  double value = 0;
  for (const char *text : {"", ".", "-", "9,81", "0x10", "nan", "inf", " 1", "1 ", "1e", "1e999",
                           "1.2.3", "1_000", "--1", "e5"})
    EXPECT_FALSE(number_parse(text, &value)) << text;
}

TEST(Number, TextReadsBackAsTheSameBits) {
  std::mt19937_64 random(1);
  for (int k = 0; k < 20000; k++) {
    const uint64_t bits = random();
    double value = 0, back = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isfinite(value)) continue;
    ASSERT_TRUE(number_parse(number_text(value).text, &back));
    ASSERT_EQ(back, value);
  }
}

TEST(Number, TextIsShort) {
  EXPECT_STREQ(number_text(0.1).text, "0.1");
  EXPECT_STREQ(number_text(0.1 + 0.2).text, "0.30000000000000004");
  EXPECT_STREQ(number_rounded(2.0 / 3, 3).text, "0.667");
}

static std::string suggest(const std::string &word) {
  Suggestion suggestion = {word.c_str(), nullptr, 0};
  for (const char *candidate : {"gravity", "viscosity", "slip_length", "nx", "ny"})
    suggestion_offer(&suggestion, candidate);
  return suggestion.best ? suggestion.best : "";
}

TEST(Suggestion, FindsTheWordBehindASlip) {
  EXPECT_EQ(suggest("viscocity"), "viscosity");
  EXPECT_EQ(suggest("garvity"), "gravity");
  EXPECT_EQ(suggest("Slip-Length"), "slip_length");
  EXPECT_EQ(suggest("NY"), "ny");
}

TEST(Suggestion, OffersNothingForAnUnrelatedWord) {
  EXPECT_EQ(suggest("colour"), "");
  EXPECT_EQ(suggest(std::string(5000, 'n')), "");
}
