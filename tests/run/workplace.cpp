#include "run/workplace.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <set>
#include <sstream>

namespace fs = std::filesystem;

const char *const wave_case = R"yaml(
model: {name: hswme, order: 1}
physics: {gravity: 2}
grid: {nx: 13, ny: 10, x: [-1, 2.25], y: [2, 3]}
boundary: {all: wall}
initial:
  h: 1 + 0.1*x + 0.05*y
  u: 0.2*y*zeta
  v: -0.1*x
)yaml";

const char *const flood_case = R"yaml(
model: {name: g-hswme, order: 1}
physics: {viscosity: 0.001, slip_length: 0.1, manning: 0.02, rain: 0.01*(1 + x*t)}
grid: {nx: 19, ny: 11}
boundary:
  all: wall
  west: {discharge_file: inflow.csv, profile: 1 + zeta}
  east: {level: 0.3}
bed: {file: bed.asc}
initial: {surface: 0.3}
scheme: {order: 2}
time: {end: 0.5}
output:
  interval: 0.25
  maxima: true
  diagnostics_steps: 3
  gauges: {inlet: [0, 1], island: [2.5, 1.5], corner: [4, 3]}
)yaml";

Files read_files(const std::string &directory) {
  Files files;
  for (const auto &entry : fs::directory_iterator(directory))
    files[entry.path().filename()] = entry.is_directory() ? "" : read_file(entry.path());
  return files;
}

int count_of(const std::string &text, const std::string &part) {
  int count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; at++) count++;
  return count;
}

testing::AssertionResult mentions(const std::string &text, const Words &parts) {
  for (const std::string &part : parts)
    if (count_of(text, part) == 0)
      return testing::AssertionFailure() << "no \"" << part << "\" in:\n" << text;
  return testing::AssertionSuccess();
}

testing::AssertionResult same_results(const std::string &first, const std::string &second) {
  std::set<std::string> names = {"diagnostics.csv"};
  for (const std::string &directory : {first, second})
    for (const auto &entry : fs::directory_iterator(directory))
      names.insert(entry.path().filename());
  for (const std::string &name : names) {
    const fs::path a = fs::path(first) / name, b = fs::path(second) / name;
    const bool is_snapshot = name.rfind("snapshot_", 0) == 0;
    if (a.extension() == ".partial") return testing::AssertionFailure() << name << " was left";
    if (!is_snapshot && a.extension() != ".csv" && a.extension() != ".xdmf") continue;
    if (!fs::exists(a) || !fs::exists(b))
      return testing::AssertionFailure() << "only one run has " << name;
    if (is_snapshot ? !same_bits(read_datasets(a), read_datasets(b)) : read_file(a) != read_file(b))
      return testing::AssertionFailure() << name << " differs";
  }
  return testing::AssertionSuccess();
}

void wait_until(const std::function<bool()> &condition) {
  for (const time_t start = time(nullptr); !condition(); usleep(100))
    if (time(nullptr) > start + 60) throw std::runtime_error("waited in vain");
}

Workplace::Workplace() {
  write("wave.yaml", std::string(wave_case) + "time: {end: 0.1}\n");
  write("flood.yaml", flood_case);
  write("inflow.csv", "time,discharge\n0,0.05\n0.2,0.2\n2,0.1\n");
  write("bed.asc",
        "ncols 4\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
        "0.1 0.1 0.05 0\n0.1 0.1 0.5 0\n0.1 0.05 0 0\n");
}

Outcome Workplace::shoal(const std::string &arguments, int ranks, const Words &wrapper) const {
  return shoal(words(arguments), ranks, wrapper);
}

Outcome Workplace::shoal(const Words &arguments, int ranks, const Words &wrapper) const {
  const Scratch notes;
  Words command = shoal_command(ranks);
  if (ranks == 1) return execute(wrapper + command + arguments, path());
  const std::string file = notes.write("statuses", "");
  command.insert(command.end() - 1, {"sh", "-c", R"("$@"; echo $? >> "$0")", file});
  Outcome outcome = execute(wrapper + command + arguments, path());
  const Words statuses = words(read_file(file));
  if (statuses.empty() || statuses != Words(ranks, statuses[0]))
    throw std::runtime_error("the ranks did not exit alike: " + outcome.out + outcome.err);
  outcome.status = std::stoi(statuses[0]);
  return outcome;
}

Outcome Workplace::finish(const std::string &arguments, int ranks) const {
  Outcome outcome = shoal(arguments, ranks);
  if (outcome.status != 0)
    throw std::runtime_error("exit " + std::to_string(outcome.status) + ": " + outcome.err);
  return outcome;
}

std::string Workplace::read(const std::string &name) const { return read_file(path(name)); }

bool Workplace::has(const std::string &name) const { return fs::exists(path(name)); }

Words Workplace::list(const std::string &directory, const std::string &prefix) const {
  std::set<std::string> names;
  std::error_code absent;
  for (const auto &entry : fs::directory_iterator(path(directory), absent))
    if (entry.path().filename().string().rfind(prefix, 0) == 0)
      names.insert(entry.path().filename());
  return {names.begin(), names.end()};
}

std::string Workplace::summary(const std::string &directory, const std::string &member) const {
  const std::string text = read(directory + "/summary.json"), label = '"' + member + "\": ";
  if (count_of(text, label) != 1) throw std::runtime_error("no " + member + " in " + text);
  const size_t start = text.find(label) + label.size();
  if (text[start] == '"') return text.substr(start + 1, text.find('"', start + 1) - start - 1);
  return text.substr(start, text.find_first_of(",\n", start) - start);
}

// Each rank notes its process id, and then becomes shoal.
Background::Background(const Workplace &place, const std::string &arguments, int ranks,
                       const std::string &terminal)
    : ranks_(ranks) {
  const std::string out = logs_.write("out", "");
  Words command = shoal_command(ranks);
  command.insert(
      command.end() - 1,
      {"sh", "-c", R"(echo $$ > "$0/${PMI_RANK:-${OMPI_COMM_WORLD_RANK:-0}}"; exec "$@")",
       logs_.path()});
  command = Words{"sh", "-c", R"(o=$1; shift; exec "$@" < /dev/null > "$o" 2> "$0")",
                  logs_.path("err"), terminal.empty() ? out : terminal} +
            command + words(arguments);
  std::vector<char *> list;
  for (std::string &word : command) list.push_back(word.data());
  list.push_back(nullptr);
  child_ = fork();
  if (child_ < 0) throw std::runtime_error("cannot fork");
  if (child_ > 0) return;
  if (chdir(place.path().c_str()) == 0) execvp(list[0], list.data());
  _exit(127);
}

Background::~Background() {
  if (has_ended()) return;
  kill(child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

pid_t Background::process(int rank) const {
  return ranks_ > 1 ? std::stoi(read_file(logs_.path(std::to_string(rank)))) : child_;
}

void Background::signal(int rank, int number) {
  if (!has_ended()) kill(process(rank), number);
}

bool Background::has_ended() {
  int status = 0;
  if (status_ < 0 && waitpid(child_, &status, WNOHANG) == child_)
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return status_ >= 0;
}

Outcome Background::wait() {
  wait_until([this] { return has_ended(); });
  return {status_, read_file(logs_.path("out")), read_file(logs_.path("err"))};
}
