#include <random>

#include "support.hpp"

namespace {

struct Series {
  explicit Series(const std::string &bytes) {
    hydrograph_parse("q.csv", bytes.data(), bytes.size(), &hydrograph, &error);
  }
  ~Series() { hydrograph_destroy(hydrograph); }
  double mean(double start, double end) const { return hydrograph_mean(hydrograph, start, end); }
  Hydrograph *hydrograph = nullptr;
  shoal_error error = {};
};

const char *const clean = "0,0.5\n10,2.5\n30,-1.5\n";

}  // namespace

TEST(Hydrograph, IsLinearBetweenRowsAndConstantBeyond) {
  const Series series(clean);
  EXPECT_EQ(series.mean(-5, -5), 0.5);
  EXPECT_EQ(series.mean(5, 5), 1.5);
  EXPECT_EQ(series.mean(10, 10), 2.5);
  EXPECT_EQ(series.mean(99, 99), -1.5);
  EXPECT_DOUBLE_EQ(series.mean(-10, 40), (5 + 15 + 10 - 15) / 50.0);
}

TEST(Hydrograph, GivesTheSameVolumeOverAnySteps) {
  const Series series(clean);
  std::mt19937 random(4);
  double volume = 0;
  for (double time = 0; time < 30;) {
    const double next = std::min(30.0, time + std::uniform_real_distribution<>(0, 3)(random));
    volume += (next - time) * series.mean(time, next);
    time = next;
  }
  EXPECT_NEAR(volume, 25, 1e-13);
}

TEST(Hydrograph, ReadsAsPeopleSaveIt) {
  const std::string forms[] = {
      "\xEF\xBB\xBF" + replaced(clean, "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      as_utf16(replaced(clean, ",", "\t")),
      as_utf16(clean, true),
      "Flood of 2021\n\ntime (s),Q (m\xB2/s)\n0,0.5\n\n,\n10,2.5,\n30,-1.5",
      "2021 flood, upper gauge\nt q\n  0   0.5\n 10   2.5 # peak\n# falling\n 30  -1.5\n",
      "sep=;\nt;q\n0;0,5\n10;2,500\n30;-1,5\n;\n",
      "0\t0,5\n10\t2,5\n30\t-1,5\n",
      "\"t\",\"q\"\n\"0\",\"0,5\"\n\"10\",\"2,5\"\n\"30\",\"-1,5\"\n",
      "0 , 5.0d-1\n1E1 , +2.5\n30. , \u22121.5\n",
      "Q,Time (s)\n0.5,0\n2.5,10\n-1.5,30\n",
      "t,q,remark\n0,0.5,low\n10,2.5\n30,-1.5,ebb\n"};
  const uint64_t expected = hydrograph_hash(Series(clean).hydrograph);
  for (const std::string &bytes : forms) {
    const Series series(bytes);
    ASSERT_TRUE(series.hydrograph) << bytes << series.error.message;
    EXPECT_EQ(hydrograph_hash(series.hydrograph), expected) << bytes;
  }
  EXPECT_NE(hydrograph_hash(Series(replaced(clean, "2.5", "2.6")).hydrograph), expected);
}

TEST(Hydrograph, RefusesWhatIsAmbiguousOrDamagedWithItsLine) {
  const Words samples[] = {{"0,0,5\n10,2,5\n", "q.csv:1:", "3 columns"},
                           {"0;1,250\n10;2,500\n", "q.csv:1:", "thousands"},
                           {"0;0,5\n1.200;2\n", "q.csv:1:", "line 2 a point"},
                           {"0,1\n10,2\n10,3\n", "q.csv:3:", "must rise"},
                           {"t,q\n0,1\n10,\n20,1\n", "q.csv:3:", "1 column"},
                           {"t,q\nO,1\n10,2\n", "q.csv:2:", "\"O\""},
                           {"t,q\n0,1\n#DIV/0!,2\n20,1\n", "q.csv:3:", "#DIV/0!"},
                           {"0,1\n10,nan\n", "q.csv:2:", "nan"},
                           {"t,q\n00:00,1\n00:70,2\n", "q.csv:3:", "00:70"},
                           {"t,q\n", "no row"},
                           {"PK\x03\x04", "q.csv:1:", "plain text"}};
  for (const Words &sample : samples)
    EXPECT_TRUE(mentions(Series(sample[0]).error.message, {sample.begin() + 1, sample.end()}));
}
