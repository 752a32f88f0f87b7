// Averaging a raster, keeping its crests, and reading its coordinate system.
#include <algorithm>
#include <array>
#include <random>

#include "case/support.hpp"

namespace {

Words sampling(const char *kind, int nx, int ny) {
  return {"-bed_sampling",    kind,       "-bed_nodata",     "wall", "-grid_nx",
          std::to_string(nx), "-grid_ny", std::to_string(ny)};
}

double rough(double x, double y) { return std::round(64 * std::sin(37 * x + 11 * y * y)) / 8; }

// Whether water at `level` passes, across faces, from the first cell to the last.
bool floods(const Numbers &bed, int nx, double level) {
  std::vector<bool> is_wet(bed.size());
  for (std::vector<int> front = {0}; !front.empty();) {
    const int cell = front.back();
    front.pop_back();
    if (cell < 0 || cell >= int(bed.size()) || is_wet[cell] || !(bed[cell] < level)) continue;
    is_wet[cell] = true;
    front.insert(front.end(), {cell - nx, cell + nx});
    if (cell % nx > 0) front.push_back(cell - 1);
    if (cell % nx < nx - 1) front.push_back(cell + 1);
  }
  return is_wet.back();
}

}  // namespace

TEST_F(CaseTest, AMeanWeighsTheRastersCellsByTheirOverlap) {
  const std::string text = esri_grid(12, 10, 1, rough);
  for (const auto &[nx, ny] : {std::pair{4, 5}, {5, 3}, {12, 10}, {1, 1}, {11, 7}}) {
    // Cut each of the raster's cells into nx by ny parts, of which each lies in one of the grid's.
    Numbers expected(size_t(nx) * ny);
    for (int j = 0; j < 10 * ny; j++)
      for (int i = 0; i < 12 * nx; i++)
        expected[j / 10 * nx + i / 12] +=
            rough(std::floor(1.0 * i / nx) + 0.5, std::floor(1.0 * j / ny) + 0.5) / 120;
    EXPECT_TRUE(agree_within(load_raster(text, sampling("mean", nx, ny)).bed(), expected, 1e-12));
  }
}

TEST_F(CaseTest, AMeanLeavesOutNodataAndIsAGapWhereTheCentreIs) {
  const Shape holed = [](double x, double y) { return y > 1 && y < 2 && x < 4 ? NAN : 7.3; };
  EXPECT_TRUE(agree_within(load_raster(esri_grid(6, 3, 1, holed), sampling("mean", 2, 1)).bed(),
                           {NAN, 7.3}));
}

TEST_F(CaseTest, AFinerGridIsInterpolatedWhateverTheSampling) {
  const std::string text = esri_grid(7, 5, 1, rough);
  EXPECT_EQ(load_raster(text, sampling("mean", 20, 11)).bed(),
            load_raster(text, sampling("centre", 20, 11)).bed());
  EXPECT_EQ(load_raster(text, sampling("crests", 7, 5)).bed(), load_raster(text).bed());
}

TEST_F(CaseTest, SlopesAndLonePostsAreNoCrests) {
  const Shape ground = [](double x, double y) {
    return 0.5 * x - 0.25 * y + (x == 12.5 && y == 7.5 ? 25 : 0);
  };
  const std::string text = esri_grid(30, 20, 1, ground);
  for (const auto &[nx, ny] : {std::pair{6, 4}, {5, 5}, {7, 3}})
    EXPECT_EQ(load_raster(text, sampling("crests", nx, ny)).bed(),
              load_raster(text, sampling("mean", nx, ny)).bed());
}

TEST_F(CaseTest, ADikeAtAnyAngleHoldsWaterUpToItsCrestAndNoHigher) {
  std::mt19937 random(7);
  const auto uniform = [&] { return double(random() % 10000) / 10000; };
  int lost_by_a_mean = 0;
  for (int trial = 0; trial < 48; trial++) {
    // One cell thick, so that its cells may meet only at corners; every fourth is of NODATA.
    const double angle = (trial < 3 ? trial / 2.0 : uniform()) * M_PI / 2,
                 shift = 8 * uniform() - 4;
    const double c = std::cos(angle), s = std::sin(angle), crest = trial % 4 == 3 ? NAN : 3;
    const Shape ground = [=](double x, double y) {
      const double across = ((x - 24) * c + (y - 24) * s - shift) / std::max(c, s);
      return across >= 0 && across < 1 ? crest : rough(x, y) / 16;
    };
    const int nx = 4 + int(random() % (trial % 2 ? 12 : 70)), ny = 4 + int(random() % 50);
    const std::string text = esri_grid(48, 48, 1, ground);
    ASSERT_FALSE(floods(load_raster(text, {"-bed_nodata", "wall"}).bed(), 48, 3));
    const Numbers bed = load_raster(text, sampling("crests", nx, ny)).bed();
    EXPECT_FALSE(floods(bed, nx, 3)) << trial;
    EXPECT_EQ(floods(bed, nx, 3.001), crest == 3) << trial;
    // The dike stays thin.
    EXPECT_LE(std::count_if(bed.begin(), bed.end(), [](double z) { return !(z < 3); }),
              2 * (nx + ny));
    lost_by_a_mean += floods(load_raster(text, sampling("mean", nx, ny)).bed(), nx, 3);
  }
  EXPECT_GT(lost_by_a_mean, 36);
}

TEST_F(CaseTest, ABreachInADikeStaysOpenDownToTheMeanOfItsCell) {
  const Shape dike = [](double x, double y) { return x == 12.5 && y != 7.5 ? 3 : 0; };
  const Numbers bed = load_raster(esri_grid(30, 15, 1, dike), sampling("crests", 6, 3)).bed();
  EXPECT_TRUE(agree_within({bed.at(2), bed.at(8), bed.at(14)}, {3, 3.0 * 4 / 25, 3}, 1e-15));
}

TEST_F(CaseTest, AnyBlockOfAnAveragedRasterHasTheBitsOfTheWhole) {
  const Shape holed = [](double x, double y) { return rough(x, y) < -7.8 ? NAN : rough(x, y); };
  std::mt19937 random(5);
  for (const char *kind : {"centre", "mean", "crests"})
    for (const auto &[nx, ny] : {std::pair{13, 9}, {50, 7}, {33, 29}, {9, 64}}) {
      Loaded loaded = load_raster(esri_grid(40, 30, 0.1, holed), sampling(kind, nx, ny));
      const Numbers whole = loaded.bed();
      for (int trial = 0; trial < 20; trial++) {
        const int i = int(random() % nx), j = int(random() % ny);
        const Block block = {{i, j}, {1 + int(random() % (nx - i)), int(random() % (ny - j + 1))}};
        Numbers expected(size_t(block.cells[0]) * block.cells[1]);
        for (size_t k = 0; k < expected.size(); k++)
          expected[k] = whole.at((j + k / block.cells[0]) * nx + i + k % block.cells[0]);
        ASSERT_TRUE(agree_within(loaded.bed(block), expected)) << kind << nx;
      }
    }
}

TEST_F(CaseTest, AProjectionFileGivesTheCoordinateSystemAndItsUnits) {
  const std::string text = esri_grid(1, 1, 1, [](double, double) { return 10; });
  const std::string plane =
      R"(PROJCS["a ""b"" [c]",GEOGCS["d",UNIT["Degree",0.01745]],PARAMETER["e",1],UNIT["Meter",1.0]])";
  EXPECT_EQ(raster_coordinate_system(load_raster(text)->bed.raster), nullptr);
  for (const std::string &bytes : {plane, "\xEF\xBB\xBF" + plane + "\r\n", as_utf16(plane)}) {
    scratch.write("bed.prj", bytes);
    EXPECT_STREQ(raster_coordinate_system(load_raster(text)->bed.raster), plane.c_str());
  }
  scratch.write("bed.prj",
                plane + R"(,VERTCS["f",PARAMETER["Direction",-1.0],UNIT["Foot",0.3048]])");
  EXPECT_EQ(load_raster(text).bed(), Numbers{-3.048});
  for (const std::string &feet : {replaced(plane, "\"Meter\",1.0", "\"Foot\",0.3048"),
                                  std::string("Projection STATEPLANE\nUnits FEET\nZunits NO\n")}) {
    scratch.write("bed.prj", feet);
    EXPECT_TRUE(mentions(load_raster(text).refusal(), {"0.3048", "physics.gravity: 32.1", "utm"}));
    EXPECT_EQ(load_raster(text, {"-physics_gravity", "32.2"}).bed(), Numbers{10});
  }
  for (const char *degrees :
       {"Projection    GEOGRAPHIC\nUnits DD\n", "EPSG:4326",
        R"(COMPOUNDCRS["a", GEOGCRS["b", CS[ellipsoidal, 2]], VERTCRS["c"]])"}) {
    scratch.write("bed.prj", degrees);
    EXPECT_TRUE(mentions(load_raster(text).refusal(), {"degrees", "--crs utm"}));
  }
}
