#include <random>

#include "support.hpp"

namespace {

const char *const header = "ncols 4\nnrows 3\nxllcorner 10\nyllcorner 20\ncellsize 2\n";
const char *const rows = "1.5 2 3 4\n5 6 7 8\n9 10 11 12\n";

double saddle(double x, double y) { return 3 + 0.5 * x - 2 * y + 0.25 * x * y; }
double rough(double x, double y) { return 1000 + std::sin(37 * x + 11 * y * y); }

}  // namespace

TEST_F(CaseTest, ARasterSuppliesTheGridAndItsFirstRowIsNorth) {
  Loaded loaded = load_raster(std::string(header) + rows);
  EXPECT_EQ(loaded->grid.high[0], 18);
  EXPECT_EQ(loaded->grid.low[1], 20);
  EXPECT_EQ(loaded.bed(), (Numbers{9, 10, 11, 12, 5, 6, 7, 8, 1.5, 2, 3, 4}));
  EXPECT_EQ(load_raster(std::string(header) + rows, {"-grid_x", "12,16", "-grid_ny", "1"}).bed(),
            (Numbers{6, 7}));
}

TEST_F(CaseTest, ARasterOnTheSameGridIsCopiedExactly) {
  const std::string text = esri_grid(37, 23, 0.1, rough);
  const Numbers expected = sampled(centres(37, 0, 37 * 0.1), centres(23, 23 * 0.1, 0), rough);
  const Numbers bed = load_raster(replaced(text, "llcorner 0", "llcorner 5000000.3")).bed();
  ASSERT_EQ(bed.size(), expected.size());
  for (size_t k = 0; k < bed.size(); k++) ASSERT_EQ(bed[k], expected[(22 - k / 37) * 37 + k % 37]);
}

TEST_F(CaseTest, ARasterAsPeopleSaveItGivesTheCleanResult) {
  const std::string head = header, clean = head + rows;
  const Numbers expected = load_raster(clean).bed();
  for (const std::string &bytes :
       {"\xEF\xBB\xBF" + replaced(clean, "\n", " \r\n"), replaced(clean, "\n", "\r"),
        replaced(clean, " ", "\t"), replaced(clean, "\n", "\n\n") + "\x1A", as_utf16(clean),
        as_utf16(clean, true), replaced(clean, "1.5", "1,5"), replaced(clean, "1.5", "0.15D1"),
        "CELLSIZE 2\nYllCenter 21\nNROWS 3\nxllcenter 11\nNCOLS 4\n" + std::string(rows),
        replaced(clean, "cellsize 2", "dx 2\ndy 2"), head + "1.5 2 3\n4\n5 6 7\n8\n9 10 11\n12",
        head + "1.5 2 3 4 5 6 7\n8 9 10 11 12\n", head + replaced(rows, "\n", " ")}) {
    Loaded loaded = load_raster(bytes);
    EXPECT_EQ(loaded.bed(), expected) << bytes << loaded.message;
    EXPECT_EQ(loaded->grid.low[0], 10);
  }
}

TEST_F(CaseTest, ABadRasterIsRefusedWithItsLine) {
  const std::string head = header, clean = head + rows;
  const Words samples[] = {
      {replaced(clean, "6 7", "6.25"), "bed.asc:7:", "3 values"},
      {replaced(clean, "6 7", "6 7 7"), "bed.asc:7:", "5 values"},
      {replaced(clean, "8\n9", "\n8 9"), "bed.asc:7:", "3 values"},
      {replaced(clean, "4\n5", "4 5\n"), "bed.asc:6:", "5 values"},
      {head + "1.25 2.25 3.25 4.25\n5.25 6.25 7.25 8.25\n", "bed.asc:7:", "ends after 8 values"},
      {clean + "1 2 3 4\n", "bed.asc:9:", "promises 12"},
      {replaced(clean, "7", "seven"), "bed.asc:7:", "\"seven\""},
      {replaced(clean, "7", "nan"), "bed.asc:7:", "NODATA"},
      {replaced(clean, "11", "1,100"), "bed.asc:8:", "thousands"},
      {replaced(clean, "4\nnrows 3", "3\nnrows 4"), "bed.asc:6:", "exchange"},
      {replaced(clean, "4\nnrows 3", "900000000\nnrows 900000000"), "bed.asc:2:", "too short"},
      {replaced(clean, "ncols 4", "ncols 4.5"), "bed.asc:1:", "whole number"},
      {replaced(clean, "size 2", "size -2"), "bed.asc:5:", "above 0"},
      {replaced(clean, "size 2", "size 2 2"), "bed.asc:5:", "two values"},
      {replaced(clean, "size 2", "size 1e308"), "told apart"},
      {replaced(clean, "cellsize", "celsize"), "bed.asc:5:", "did you mean \"cellsize\""},
      {replaced(clean, "yllcorner 20\n", ""), "bed.asc:4:", "without yllcorner"},
      {"xllcenter 1\n" + clean, "bed.asc:4:", "repeats"},
      {rows, "bed.asc:1:", "ESRI ASCII"},
      {"\x89HDF and no more", "damaged"}};
  for (const Words &sample : samples)
    EXPECT_TRUE(mentions(load_raster(sample[0]).refusal(), {sample.begin() + 1, sample.end()}))
        << sample[0];
  EXPECT_TRUE(mentions(load_raster(clean, {"-grid_y", "20,26.1"}).message, {"cover", "[20, 26]"}));
}

TEST_F(CaseTest, ResamplingReproducesABilinearBedUpToTheEdges) {
  for (const auto &[nx, ny] : {std::pair{31, 17}, {3, 2}, {21, 5}}) {
    const Words grid = {"-grid_nx", std::to_string(nx), "-grid_ny", std::to_string(ny)};
    EXPECT_TRUE(agree_within(load_raster(esri_grid(7, 5, 0.5, saddle), grid).bed(),
                             sampled(centres(nx, 0, 3.5), centres(ny, 0, 2.5), saddle), 1e-14));
  }
}

TEST_F(CaseTest, NodataIsAWallOrAnErrorButNeverAnElevation) {
  const Shape holed = [](double x, double y) { return x > 2 && x < 3 && y < 1 ? NAN : 7.3; };
  const std::string text = esri_grid(4, 3, 1, holed);
  const Numbers expected = sampled(centres(12, 0, 4), centres(15, 0, 3), holed);
  for (const std::string &bytes :
       {text, replaced(text, "NODATA_value -9999\n", ""), replaced(text, "-9999", "nan"),
        replaced(replaced(text, "value -9999", "value -3.4028235e38"), "-9999", "-3.40282e38")})
    EXPECT_TRUE(agree_within(
        load_raster(bytes, {"-bed_nodata", "wall", "-grid_nx", "12", "-grid_ny", "15"}).bed(),
        expected));
  EXPECT_TRUE(mentions(load_raster(text).refusal(), {"bed.asc:9:", "x = 2.5, y = 0.5", "nodata"}));
  EXPECT_EQ(load_raster(text, {"-grid_x", "0,2", "-grid_nx", "8"}).bed(), Numbers(24, 7.3));
  EXPECT_EQ(load_raster(text, {"-bed_nodata", "wall"}).initial().at(0).at(2), 0);
}

TEST_F(CaseTest, AnyBlockOfARasterHasTheBitsOfTheWhole) {
  const Shape holed = [](double x, double y) { return rough(x, y) < 999.1 ? NAN : rough(x, y); };
  std::mt19937 random(5);
  for (const auto &[nx, ny] : {std::pair{120, 47}, {13, 9}}) {
    Loaded loaded = load_raster(
        esri_grid(40, 30, 0.1, holed, 7),
        {"-bed_nodata", "wall", "-grid_nx", std::to_string(nx), "-grid_ny", std::to_string(ny)});
    const Numbers whole = loaded.bed();
    for (int trial = 0; trial < 60; trial++) {
      const int i = trial < 3 ? trial : int(random() % nx), j = int(random() % ny);
      const Block block = {{i, j}, {1 + int(random() % (nx - i)), int(random() % (ny - j + 1))}};
      Numbers expected(size_t(block.cells[0]) * block.cells[1]);
      for (size_t k = 0; k < expected.size(); k++)
        expected[k] = whole.at((j + k / block.cells[0]) * nx + i + k % block.cells[0]);
      ASSERT_TRUE(agree_within(loaded.bed(block), expected));
    }
  }
}

TEST_F(CaseTest, AnHdf5RasterMayRunEitherWay) {
  const std::string path = scratch.path("bed.h5");
  const Numbers expected = sampled(centres(5, 2, 3.5), centres(9, -1, 1), saddle);
  for (const Numbers &x : {centres(6, 1, 4), centres(6, 4, 1)})
    for (const Numbers &y : {centres(4, -1, 1), centres(4, 1, -1)}) {
      write_hdf5(path, x, y, {{"height", saddle}});
      Loaded loaded = load(
          gridless_case, {"-bed_file", path, "-grid_x", "2,3.5", "-grid_nx", "5", "-grid_ny", "9"});
      EXPECT_TRUE(agree_within(loaded.bed(), expected, 1e-14));
    }
}

TEST_F(CaseTest, AnHdf5RastersAttributesGiveGapsPackingAndEdges) {
  const std::string path = scratch.path("bed.h5");
  write_hdf5(path, {0, 1, 2}, {5}, {{"bed", [](double x, double) { return x; }}});
  write_attribute(path, "bed", "_FillValue", {1});
  write_attribute(path, "bed", "scale_factor", {0.25});
  write_attribute(path, "bed", "add_offset", {10});
  write_attribute(path, "/", "y_range", {3, 7});
  write_attribute(path, "/", "x_range", {-0.5, 99});  // from before the file was cropped
  Loaded loaded = load(gridless_case, {"-bed_file", path, "-bed_nodata", "wall"});
  EXPECT_TRUE(agree_within(loaded.bed(), {10, NAN, 10.5}));
  EXPECT_EQ(loaded->grid.spacing[0], 1);
  EXPECT_EQ(loaded->grid.spacing[1], 4);
}

TEST_F(CaseTest, ABadHdf5RasterIsRefusedWithWhatItHolds) {
  const std::string path = scratch.path("bed.h5");
  const Shape gap = [](double, double) { return NAN; };
  write_hdf5(path, {0, 1, 2}, {0, 1}, {{"a", saddle}, {"b", gap}});
  const auto refusal = [&](Words options) {
    options.insert(options.end(), {"-bed_file", path});
    return load(gridless_case, options).refusal();
  };
  EXPECT_EQ(refusal({"-bed_dataset", "a"}), "");
  EXPECT_TRUE(mentions(refusal({}), {"a, b", "bed.dataset"}));
  EXPECT_TRUE(mentions(refusal({"-bed_dataset", "c"}), {"\"c\"", "a, b"}));
  EXPECT_TRUE(mentions(refusal({"-bed_dataset", "b"}), {"NODATA", "x = 0, y = 0"}));
  write_hdf5(path, {0, 1, 3}, {0, 1}, {{"bed", saddle}});
  EXPECT_TRUE(mentions(refusal({}), {"/x", "evenly"}));
}
