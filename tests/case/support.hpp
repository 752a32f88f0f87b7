// Loading cases from text, and writing the files that they name.
#ifndef SHOAL_TESTS_CASE_SUPPORT_HPP
#define SHOAL_TESTS_CASE_SUPPORT_HPP

#include <gtest/gtest.h>
#include <mpi.h>

#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "support/scratch.hpp"

extern "C" {
#include "case/describe.h"
#include "case/load.h"
#include "case/options.h"
#include "grid/initial.h"
}

using Words = std::vector<std::string>;
using Numbers = std::vector<double>;
using Shape = std::function<double(double x, double y)>;

// Four lines that make a valid case.
inline const char *const plain_case =
    "grid: {nx: 4, ny: 2, x: [0, 1], y: [0, 1]}\n"
    "boundary: {all: wall}\n"
    "initial: {h: 1}\n"
    "time: {end: 1}\n";

// A case that lacks only its grid or its raster.
inline const char *const gridless_case = "boundary: {all: wall}\ninitial: {h: 1}\ntime: {end: 1}\n";

// A case, or the reason why it or one of its fields was refused.
class Loaded {
 public:
  Loaded(const std::string &path, const Words &options = {}, MPI_Comm comm = MPI_COMM_SELF);
  // Throws the message if the case was refused.
  const Case *operator->() const;
  Block whole() const;
  // Empty if refused.
  Numbers bed(Block block);
  Numbers bed() { return bed(whole()); }
  std::vector<Numbers> initial(Block block);
  std::vector<Numbers> initial() { return initial(whole()); }
  // The first refusal on the way to the initial state of the whole grid; "" for none.
  std::string refusal();

  std::string message;

 private:
  bool accept(shoal_status status);
  MPI_Comm comm_;
  shoal_error error_ = {};
  std::shared_ptr<Case> case_;
};

class CaseTest : public testing::Test {
 protected:
  Loaded load(const std::string &yaml, const Words &options = {}) const;
  // Write `bytes` as bed.asc and name it as the bed.
  Loaded load_raster(const std::string &bytes, Words options = {}) const;
  Scratch scratch;
};

testing::AssertionResult mentions(const std::string &message, const Words &parts);

// Equal values, with NaN equal to NaN, to within `tolerance`.
testing::AssertionResult agree_within(const Numbers &a, const Numbers &b, double tolerance = 0);

std::string replaced(std::string text, const std::string &from, const std::string &to);
std::string as_utf16(const std::string &ascii, bool big_endian = false);

Numbers centres(int count, double low, double high);
Numbers sampled(const Numbers &x, const Numbers &y, const Shape &shape);

// Square cells of width `size`, from (0, 0), `per_line` values to a line.
std::string esri_grid(int columns, int rows, double size, const Shape &shape, int per_line = 0);

void write_hdf5(const std::string &path, const Numbers &x, const Numbers &y,
                const std::map<std::string, Shape> &fields, int format_version = 0);
void write_attribute(const std::string &path, const char *object, const char *name,
                     const Numbers &values);

#endif
