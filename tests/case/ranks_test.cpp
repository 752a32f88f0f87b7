// Several ranks must reach what one reaches alone, refusals included.
#include <random>

#include "support.hpp"

extern "C" {
#include "formats/esri_locate.h"
}

namespace {

double rough(double x, double y) { return std::round(1e3 * std::sin(37 * x + 11 * y * y)) / 8; }

class Ranks : public testing::Test {
 protected:
  void SetUp() override {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    folder = scratch.path();
    folder.resize(4096);
    MPI_Bcast(folder.data(), int(folder.size()), MPI_CHAR, 0, MPI_COMM_WORLD);
    folder.resize(folder.find('\0'));
  }
  void TearDown() override { MPI_Barrier(MPI_COMM_WORLD); }

  std::string share(const std::string &name, const std::string &bytes) const {
    if (rank == 0) scratch.write(name, bytes);
    MPI_Barrier(MPI_COMM_WORLD);
    return folder + "/" + name;
  }

  // The lowest rank gets the last columns, so that its failure is not the first. Returns the
  // refusal.
  std::string compare(const std::string &path, const Words &options) const {
    Loaded alone(path, options), together(path, options, MPI_COMM_WORLD);
    if (together.message.empty()) {
      const int nx = together->grid.cells[0], first = nx * (ranks - 1 - rank) / ranks;
      const Block block = {{first, 0},
                           {nx * (ranks - rank) / ranks - first, together->grid.cells[1]}};
      const auto fields = together.initial(block);
      if (together.message.empty()) {
        EXPECT_EQ(fields, alone.initial(block));
      }
    }
    EXPECT_EQ(together.message, alone.refusal());
    return together.message;
  }

  Scratch scratch;
  std::string folder;
  int rank = 0, ranks = 1;
};

}  // namespace

TEST_F(Ranks, AgreeOnCasesAndOnTheFirstBadCell) {
  const std::string path = share("a.yaml", plain_case);
  EXPECT_EQ(compare(path, {"-initial_u", "x*zeta", "-grid_nx", "2", "-boundary_west_level",
                           share("q.csv", "0,1\n")}),
            "");
  EXPECT_NE(compare(path, {"-initial_h", "y - x", "-initial_u", "log(x - 0.2)"}), "");
  EXPECT_NE(compare(path, {"-boundary_west_level", share("bad.csv", "0,x\n")}), "");
  EXPECT_NE(compare(folder + "/absent.yaml", {}), "");
}

TEST_F(Ranks, AgreeOnARasterWhereverItIsDamaged) {
  const std::string path = share("a.yaml", gridless_case);
  const std::string damages[] = {"", "x", " 1 ", "\n", "        ", " -9999 "};
  std::mt19937 random(6);
  int refused = 0;
  for (int trial = 0; trial < 18; trial++) {
    std::string text = replaced(esri_grid(11, 9, 1, rough, trial < 12 ? 0 : 4), "\n", "\r\n");
    const std::string &damage = damages[trial % 6];
    text.replace(80 + random() % (text.size() - 90), damage.size(), damage);
    const std::string name = std::to_string(trial) + ".asc";
    const std::string refusal =
        compare(path, {"-bed_file", share(name, trial % 4 ? text : as_utf16(text)), "-grid_nx",
                       "17", "-initial_surface", "200"});
    if (damage.empty()) {
      EXPECT_EQ(refusal, "");
    }
    refused += !refusal.empty();
  }
  EXPECT_GE(refused, 9);
}

// So that no rank reads through the columns of the others. The file has more values than marks.
TEST_F(Ranks, FindWhereTheirPiecesOfARasterStart) {
  const int columns = 300, rows = 200, column = 100 * rank + 7;
  const std::string text = esri_grid(columns, rows, 1, rough, 17);
  Loaded loaded(share("a.yaml", gridless_case), {"-bed_file", share("wide.asc", text)},
                MPI_COMM_WORLD);
  ASSERT_EQ(loaded.bed({{column, 0}, {50, rows}}).size(), 50U * rows);

  std::vector<long long> word_ends;
  for (size_t n = 1; n < text.size(); n++)
    if (text[n - 1] > ' ' && text[n] <= ' ') word_ends.push_back(static_cast<long long>(n));
  const size_t header = word_ends.size() - size_t{columns} * rows;
  const int count = rank == 1 ? 0 : rows;
  Mark *marks = nullptr;
  shoal_error error;
  EXPECT_EQ(esri_locate(loaded->bed.raster, MPI_COMM_WORLD, column, columns, count, &marks, &error),
            SHOAL_OK);
  for (int row = 0; row < count; row++)
    EXPECT_EQ(marks[row].offset, word_ends[header + size_t{columns} * row + column - 1]);
  free(marks);
}

TEST_F(Ranks, AgreeOnAStartFromASnapshotOverItsBed) {
  const Shape depth = [](double x, double y) { return std::max(rough(y, x), 0.0); };
  if (rank == 0)
    write_hdf5(folder + "/old.h5", centres(9, 0, 1), centres(7, 0, 1),
               {{"h", depth}, {"u", rough}, {"v", depth}, {"bed", rough}}, 1);
  EXPECT_EQ(compare(share("a.yaml", gridless_case),
                    {"-initial_snapshot", "old.h5", "-bed_file", "old.h5", "-grid_nx", "20"}),
            "");
}
