#include "support/program.hpp"

#include <fcntl.h>
#include <hdf5.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <filesystem>
#include <sstream>
#include <stdexcept>

Words operator+(Words first, const Words &second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Words words(const std::string &text) {
  Words list;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) list.push_back(word);
  return list;
}

Outcome execute(const Words &command, const std::string &directory) {
  const Scratch logs;
  const std::string out = logs.write("out", ""), err = logs.write("err", "");
  std::vector<char *> arguments;
  for (const std::string &word : command) arguments.push_back(const_cast<char *>(word.c_str()));
  arguments.push_back(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    dup2(open("/dev/null", O_RDONLY), 0);
    dup2(open(out.c_str(), O_WRONLY), 1);
    dup2(open(err.c_str(), O_WRONLY), 2);
    if (chdir(directory.c_str()) == 0) execvp(arguments[0], arguments.data());
    _exit(127);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(out),
          read_file(err)};
}

Words shoal_command(int ranks) {
  if (ranks == 1) return {SHOAL_PROGRAM};
  return {SHOAL_MPIEXEC, "-n", std::to_string(ranks), "env", SHOAL_YIELDING, SHOAL_PROGRAM};
}

Datasets read_datasets(const std::string &path) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  H5G_info_t group;
  if (file < 0 || H5Gget_info(file, &group) < 0) throw std::runtime_error("cannot open " + path);
  Datasets datasets;
  bool is_read = true;
  for (hsize_t n = 0; n < group.nlinks; n++) {
    char name[64];
    H5Lget_name_by_idx(file, ".", H5_INDEX_NAME, H5_ITER_INC, n, name, sizeof name, H5P_DEFAULT);
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT), space = H5Dget_space(dataset);
    Values &values = datasets[name] = Values(H5Sget_simple_extent_npoints(space));
    is_read = is_read && H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                 values.data()) >= 0;
    H5Sclose(space);
    H5Dclose(dataset);
  }
  H5Fclose(file);
  if (!is_read) throw std::runtime_error("cannot read " + path);
  return datasets;
}

std::map<std::string, Values> read_columns(const std::string &path) {
  std::istringstream lines(read_file(path));
  std::map<std::string, Values> columns;
  Words names;
  for (std::string line, cell; std::getline(lines, line);) {
    std::istringstream cells(line);
    const bool is_header = names.empty();
    for (size_t n = 0; std::getline(cells, cell, ','); n++) {
      if (is_header) {
        names.push_back(cell);
      } else {
        columns[names.at(n)].push_back(std::strtod(cell.c_str(), nullptr));
      }
    }
  }
  return columns;
}

Simulation::Simulation(const std::string &yaml, const Words &options, int ranks) {
  scratch_.write("case.yaml", yaml);
  outcome =
      execute(shoal_command(ranks) +
                  words("run case.yaml -output_directory out -checkpoint_final false") + options,
              scratch_.path());
  if (outcome.status != 0)
    throw std::runtime_error("exit " + std::to_string(outcome.status) + ": " + outcome.err);
}

std::string Simulation::path(const std::string &name) const { return scratch_.path("out/" + name); }

static std::string snapshot_name(int number) {
  const std::string digits = std::to_string(number);
  return "snapshot_" + std::string(5 - digits.size(), '0') + digits + ".h5";
}

Datasets Simulation::snapshot(int number) const {
  return read_datasets(path(snapshot_name(number)));
}

Datasets Simulation::last() const {
  int number = 0;
  while (std::filesystem::exists(path(snapshot_name(number + 1)))) number++;
  return snapshot(number);
}

std::map<std::string, Values> Simulation::diagnostics() const {
  return read_columns(path("diagnostics.csv"));
}

double Simulation::steps() const { return diagnostics().at("step").back(); }

Words instruction_sets() {
  Words sets = {"portable"};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.emplace_back("avx2");
  if (__builtin_cpu_supports("avx512dq")) sets.emplace_back("avx512");
#endif
  return sets;
}

// A NaN on either side makes the difference NaN, which fails every comparison.
double max_difference(const Values &a, const Values &b) {
  double most = a.empty() || a.size() != b.size() ? NAN : 0;
  for (size_t n = 0; n < a.size() && !std::isnan(most); n++)
    if (!(std::abs(a[n] - b[n]) <= most)) most = std::abs(a[n] - b[n]);
  return most;
}

double mean_difference(const Values &a, const Values &b) {
  double sum = a.size() == b.size() ? 0 : NAN;
  for (size_t n = 0; n < a.size() && n < b.size(); n++) sum += std::abs(a[n] - b[n]);
  return sum / static_cast<double>(a.size());
}

bool same_bits(const Datasets &a, const Datasets &b) {
  for (const auto &[name, values] : a) {
    const auto other = b.find(name);
    if (other == b.end() || other->second.size() != values.size() ||
        std::memcmp(values.data(), other->second.data(), values.size() * sizeof(double)) != 0)
      return false;
  }
  return !a.empty() && a.size() == b.size();
}
