// A directory in which a test runs shoal several times, watches it and interrupts it.
#ifndef SHOAL_TESTS_RUN_WORKPLACE_HPP
#define SHOAL_TESTS_RUN_WORKPLACE_HPP

#include <gtest/gtest.h>
#include <sys/types.h>

#include <functional>

#include "support/program.hpp"

// A smooth sheared wave on 13 x 10 cells of 0.25 x 0.1, with no end time.
extern const char *const wave_case;

// Every kind of state at once: a dry island, rain, a hydrograph, friction, second order, gauges and
// maxima. It needs the files that Workplace writes.
extern const char *const flood_case;

// The bytes of the files in a directory, by name.
using Files = std::map<std::string, std::string>;
Files read_files(const std::string &directory);

int count_of(const std::string &text, const std::string &part);
testing::AssertionResult mentions(const std::string &text, const Words &parts);

// Whether two directories hold the same snapshots, CSV files and run.xdmf.
testing::AssertionResult same_results(const std::string &first, const std::string &second);

// Throws after a minute.
void wait_until(const std::function<bool()> &condition);

// Holds wave.yaml and flood.yaml.
class Workplace : public Scratch {
 public:
  Workplace();

  // The arguments are split at blanks. On several ranks, throws unless all exit alike.
  Outcome shoal(const std::string &arguments, int ranks = 1, const Words &wrapper = {}) const;
  Outcome shoal(const Words &arguments, int ranks = 1, const Words &wrapper = {}) const;
  // Throws unless the status is 0.
  Outcome finish(const std::string &arguments, int ranks = 1) const;

  std::string read(const std::string &name) const;
  bool has(const std::string &name) const;
  // The names in a directory that start with `prefix`, in order.
  Words list(const std::string &directory, const std::string &prefix) const;
  // A member of summary.json, as text with no quotes.
  std::string summary(const std::string &directory, const std::string &member) const;
};

// shoal, running beside the test. It is killed with this object.
class Background {
 public:
  Background(const Workplace &place, const std::string &arguments, int ranks = 1,
             const std::string &terminal = "");
  ~Background();
  Background(const Background &) = delete;
  Background &operator=(const Background &) = delete;

  pid_t process(int rank) const;
  void signal(int rank, int number);
  bool has_ended();
  Outcome wait();

 private:
  Scratch logs_;
  int ranks_, status_ = -1;
  pid_t child_;
};

#endif
