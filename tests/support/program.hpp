// Running the shoal program as a user does, and reading what it writes.
#ifndef SHOAL_TESTS_SUPPORT_PROGRAM_HPP
#define SHOAL_TESTS_SUPPORT_PROGRAM_HPP

#include <map>
#include <string>
#include <vector>

#include "support/scratch.hpp"

using Words = std::vector<std::string>;
using Values = std::vector<double>;

Words operator+(Words first, const Words &second);

// Words from text that is split at blanks.
Words words(const std::string &text);

struct Outcome {
  int status;
  std::string out, err;
};

// Run a command in a directory, with no shell between.
Outcome execute(const Words &command, const std::string &directory);

// The words that start `shoal` on some ranks; one rank goes without a launcher.
Words shoal_command(int ranks = 1);

// The datasets of an HDF5 file, each flattened.
using Datasets = std::map<std::string, Values>;
Datasets read_datasets(const std::string &path);

// The numeric columns of a CSV file that has no quoted cells.
std::map<std::string, Values> read_columns(const std::string &path);

// One finished run of a case, given as YAML text, in a directory of its own. Throws if it fails.
class Simulation {
 public:
  explicit Simulation(const std::string &yaml, const Words &options = {}, int ranks = 1);

  std::string path(const std::string &name) const;
  Datasets snapshot(int number) const;
  Datasets last() const;
  std::map<std::string, Values> diagnostics() const;
  double steps() const;

  Outcome outcome;

 private:
  Scratch scratch_;
};

// The instruction sets that this machine can run.
Words instruction_sets();

double max_difference(const Values &a, const Values &b);
double mean_difference(const Values &a, const Values &b);

// Of every dataset, bit for bit.
bool same_bits(const Datasets &a, const Datasets &b);

#endif
