// The initial state, from expressions and from a snapshot.
#include "support.hpp"

namespace {

double zero(double, double) { return 0; }
double hill(double x, double y) { return 1000 + 3 * std::exp(-9 * (x * x + y * y)); }
const char *const hill_text = "1000 + 3*exp(-9*(x*x + y*y))";

Shape plane(double level) {
  return [=](double x, double y) { return level + 0.25 * x - 0.5 * y; };
}

class SnapshotStart : public CaseTest {
 protected:
  // On 12 x 8 cells of [-1, 1]^2.
  void write(std::map<std::string, Shape> fields, int version = 1) const {
    fields.insert({{"u", zero}, {"v", zero}, {"bed", zero}});
    write_hdf5(scratch.path("old.h5"), centres(12, -1, 1), centres(8, -1, 1), fields, version);
  }
  Loaded start(int nx, int ny, Words options = {}) const {
    options.insert(options.begin(),
                   {"-initial_snapshot", scratch.path("old.h5"), "-grid_x", "-1,1", "-grid_y",
                    "-1,1", "-grid_nx", std::to_string(nx), "-grid_ny", std::to_string(ny)});
    return load(plain_case, options);
  }
  static Numbers on_grid(int nx, int ny, const Shape &shape) {
    return sampled(centres(nx, -1, 1), centres(ny, -1, 1), shape);
  }
};

}  // namespace

TEST_F(CaseTest, FieldsAreSampledAtCentresWhateverTheyDependOn) {
  const std::pair<std::string, Shape> factors[] = {
      {"2", [](double, double) { return 2; }},
      {"x", [](double x, double) { return x; }},
      {"y", [](double, double y) { return y; }},
      {"x*y", [](double x, double y) { return x * y; }}};
  for (const auto &[text, shape] : factors) {
    const auto fields = load(plain_case, {"-initial_h", text, "-initial_u", text + "*(1 - 2*zeta)",
                                          "-initial_v", text})
                            .initial();
    const Numbers expected = sampled(centres(4, 0, 1), centres(2, 0, 1), shape);
    for (const int field : {0, 2, 3}) EXPECT_TRUE(agree_within(fields.at(field), expected, 1e-15));
    for (const int field : {1, 4, 5, 6}) EXPECT_EQ(fields.at(field), Numbers(8, 0));
  }
}

TEST_F(CaseTest, ASurfaceBelowTheBedIsDryAndNeedsNoVelocity) {
  const auto fields = load(plain_case, {"-grid_ny", "1", "-bed_elevation", "x", "-initial_surface",
                                        "0.625", "-initial_u", "1/(0.625 - x)"})
                          .initial();
  EXPECT_EQ(fields.at(0), (Numbers{0.5, 0.25, 0, 0}));
  EXPECT_EQ(fields.at(1), (Numbers{2, 4, 0, 0}));
}

TEST_F(CaseTest, TheFirstBadCellIsNamed) {
  EXPECT_TRUE(mentions(load(replaced(plain_case, "h: 1", "h: 1 - x - y")).refusal(),
                       {"case.yaml:3: initial.h", "x = 0.875, y = 0.25", "negative, -0.125"}));
  EXPECT_TRUE(mentions(load(plain_case, {"-initial_v", "sqrt(0.5 - y)"}).refusal(),
                       {"initial.v", "y = 0.75", "NaN"}));
  EXPECT_TRUE(mentions(load(plain_case, {"-bed_elevation", "1/(x - 0.375)"}).refusal(),
                       {"bed.elevation", "x = 0.375", "infinite"}));
}

TEST_F(SnapshotStart, CopiesExactlyAndTruncatesOrPadsTheMoments) {
  const Shape depth = [](double x, double y) { return std::exp(20 * (x - 1) + y); };
  write({{"h", depth}, {"u", hill}, {"alpha1", plane(1)}, {"beta1", plane(2)}, {"bed", hill}});
  const auto padded = start(12, 8, {"-bed_elevation", hill_text}).initial();
  EXPECT_EQ(padded.at(0), on_grid(12, 8, depth));
  EXPECT_EQ(padded.at(1), on_grid(12, 8, hill));
  EXPECT_EQ(padded.at(4), on_grid(12, 8, plane(2)));
  EXPECT_EQ(padded.at(5), Numbers(96, 0));
  EXPECT_EQ(start(12, 8, {"-bed_elevation", hill_text, "-model_name", "swe"}).initial(),
            std::vector<Numbers>(padded.begin(), padded.begin() + 3));
}

TEST_F(SnapshotStart, ReproducesLinearFieldsAtAnyResolution) {
  write({{"h", plane(2)}, {"v", plane(-1)}});
  for (const auto &[nx, ny] : {std::pair{29, 24}, {5, 4}}) {
    const auto fields = start(nx, ny).initial();
    EXPECT_TRUE(agree_within(fields.at(0), on_grid(nx, ny, plane(2)), 1e-15));
    EXPECT_TRUE(agree_within(fields.at(2), on_grid(nx, ny, plane(-1)), 1e-15));
  }
}

TEST_F(SnapshotStart, KeepsALakeAtRestAroundAnIsland) {
  const Shape lake = [](double x, double y) { return std::max(1001 - hill(x, y), 0.0); };
  write({{"h", lake}, {"bed", hill}});
  for (const auto &[nx, ny] : {std::pair{41, 36}, {7, 5}})
    EXPECT_TRUE(agree_within(start(nx, ny, {"-bed_elevation", hill_text}).initial().at(0),
                             on_grid(nx, ny, lake), 3e-13));
}

TEST_F(SnapshotStart, KeepsTheMassAndSpeedOfAFrontOnDryGround) {
  write({{"h", [](double x, double) { return x < 0; }},
         {"u", [](double x, double) { return x < 0 ? 3 : 0; }}});
  const auto fields = start(48, 1).initial();
  double mass = 0;
  for (int i = 0; i < 48; i++) {
    mass += fields.at(0)[i] / 24;
    EXPECT_EQ(fields[1][i], fields[0][i] > 0 ? 3 : 0);
  }
  EXPECT_NEAR(mass, 1, 1e-14);
}

TEST_F(SnapshotStart, RefusesWhatIsNoUsableSnapshot) {
  EXPECT_EQ(start(4, 4).message, "") << "a restart does not need the file";
  EXPECT_TRUE(mentions(start(4, 4).refusal(), {"initial.snapshot", "No such file"}));
  write({{"h", hill}}, 0);
  EXPECT_TRUE(mentions(start(4, 4).refusal(), {"no format_version"}));
  write({{"h", hill}}, 2);
  EXPECT_TRUE(mentions(start(4, 4).refusal(), {"format_version is 2"}));
  write({{"h", plane(0)}});
  EXPECT_TRUE(mentions(start(4, 4).refusal(), {"/h is negative"}));
  write({{"h", hill}, {"v", [](double x, double) { return std::sqrt(x); }}});
  EXPECT_TRUE(mentions(start(4, 4).refusal(), {"/v is not finite"}));
  EXPECT_TRUE(mentions(start(4, 4, {"-grid_x", "0,2"}).refusal(), {"does not cover"}));
}
