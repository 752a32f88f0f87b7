// The C interface, inside a program that has started PETSc. Every rank runs every test.
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <random>

#include "run/workplace.hpp"
#include "shoal/shoal.h"

// After Shoal's header, which prepares PETSc's for C++.
#include <petscdmda.h>

namespace {

namespace fs = std::filesystem;

int rank_in(MPI_Comm comm = MPI_COMM_WORLD) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

// All ranks work in rank 0's directory.
class Api : public testing::Test {
 protected:
  void SetUp() override {
    std::string directory = own.path();
    MPI_Bcast(directory.data(), static_cast<int>(directory.size()), MPI_CHAR, 0, MPI_COMM_WORLD);
    fs::current_path(directory);
  }
  void TearDown() override {
    fs::current_path("/");
    MPI_Barrier(MPI_COMM_WORLD);
  }
  Workplace own;
};

// A simulation from a case file and options, split at blanks.
class Handle {
 public:
  explicit Handle(const std::string &arguments, MPI_Comm comm = MPI_COMM_WORLD) {
    const Words list = words(arguments);
    std::vector<const char *> options;
    for (const std::string &word : list) options.push_back(word.c_str());
    options.push_back(nullptr);
    status = shoal_create(comm, options[0], &options[1], log_, &simulation_, &error);
  }
  ~Handle() {
    shoal_destroy(simulation_);
    fclose(log_);
    free(text_);
  }
  Handle(const Handle &) = delete;
  Handle &operator=(const Handle &) = delete;

  operator shoal_simulation *() const {
    if (!simulation_) throw std::runtime_error(error.message);
    return simulation_;
  }
  shoal_status advance(double time = INFINITY) { return shoal_advance(*this, time, &error); }
  Values get(const char *name) {
    const shoal_block block = shoal_get_block(*this);
    Values values(block.nx * block.ny);
    EXPECT_EQ(shoal_get_field(*this, name, values.data(), &error), SHOAL_OK);
    return values;
  }
  Datasets fields() {
    Datasets all;
    for (const char *name : {"h", "u", "v", "alpha1", "beta1"}) all[name] = get(name);
    return all;
  }
  std::string log() const { return fflush(log_) == 0 ? text_ : ""; }

  shoal_status status;
  shoal_error error = {};

 private:
  char *text_ = nullptr;
  size_t size_ = 0;
  FILE *log_ = open_memstream(&text_, &size_);
  shoal_simulation *simulation_ = nullptr;
};

const std::string quietly = " -output_snapshots false -checkpoint_final false -output_directory ";

Vec solution_of(const Handle &simulation) {
  Vec solution = nullptr;
  EXPECT_EQ(TSGetSolution(shoal_get_ts(simulation), &solution), 0);
  return solution;
}

TEST_F(Api, AdvancesToEachTimeExactlyAndNoFurtherThanTheEnd) {
  Handle wave("wave.yaml -output_times 0.05");
  for (const auto &[asked, reached] :
       {std::pair{0.0, 0.0}, {0.03, 0.03}, {0.01, 0.03}, {0.05, 0.05}, {7.0, 0.1}, {8.0, 0.1}}) {
    EXPECT_EQ(wave.advance(asked), SHOAL_OK);
    EXPECT_EQ(shoal_get_time(wave), reached);
  }
  EXPECT_EQ(read_columns("wave/diagnostics.csv").at("time"), (Values{0, 0.05, 0.1}));
  const shoal_block block = shoal_get_block(wave);
  const Datasets last = read_datasets("wave/snapshot_00002.h5");
  EXPECT_EQ(block.x, last.at("x").at(block.i));
  EXPECT_EQ(block.y, last.at("y").at(block.j));
  for (const auto &[name, values] : wave.fields())
    for (int n = 0; n < block.nx * block.ny; n++)
      ASSERT_EQ(values[n],
                last.at(name).at((block.j + n / block.nx) * 13 + block.i + n % block.nx));
}

TEST_F(Api, SetFieldsGiveTheRunOfACaseWithThoseFields) {
  Handle given("wave.yaml -output_maxima" + quietly + "given");
  Handle set("wave.yaml -output_maxima -initial_h 3 -initial_u 1 -initial_v zeta" + quietly +
             "set");
  for (const char *name : {"u", "h", "v", "alpha1", "beta1"})
    EXPECT_EQ(shoal_set_field(set, name, given.get(name).data(), nullptr), SHOAL_OK);
  EXPECT_EQ(given.advance(), SHOAL_OK);
  EXPECT_EQ(set.advance(), SHOAL_OK);
  for (const char *name : {"h", "u", "v", "alpha1", "beta1", "max_h", "max_speed"})
    EXPECT_LT(max_difference(set.get(name), given.get(name)), 1e-14) << name;
}

// Water in the west eighth of a long box.
const std::string puddle =
    "wave.yaml -grid_nx 400 -grid_ny 20 -grid_x 0,8 -boundary_all wall -initial_h x<1 -time_end 50 "
    "-time_max_steps 150";

TEST_F(Api, BlocksChangeOnlyIfAllowedAndWhileNoOneHoldsTheDm) {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  for (const std::string use : {"default", "allowed", "dm", "ts"}) {
    Handle run(std::string(puddle).append(quietly).append(use));
    const shoal_block before = shoal_get_block(run);
    if (use != "default") shoal_allow_balancing(run);
    DM held = use == "dm" ? shoal_get_dm(run) : nullptr;
    if (use == "ts") {
      EXPECT_EQ(TSGetDM(shoal_get_ts(run), &held), 0);
    }
    EXPECT_EQ(run.advance(), SHOAL_OK);
    const shoal_block after = shoal_get_block(run);
    EXPECT_EQ(after.nx != before.nx || after.i != before.i, use == "allowed" && size > 1) << use;

    PetscInt i = 0, nx = 0, length = 0;
    EXPECT_EQ(DMDAGetCorners(held ? held : shoal_get_dm(run), &i, nullptr, nullptr, &nx, nullptr,
                             nullptr),
              0);
    EXPECT_EQ(VecGetLocalSize(solution_of(run), &length), 0);
    EXPECT_EQ(i, after.i);
    EXPECT_EQ(nx, after.nx);
    EXPECT_EQ(length % (after.nx * after.ny), 0);
  }
}

TEST_F(Api, WaterThatIsSetOnSkippedGroundFlows) {
  Datasets ends[2];
  for (int skips = 0; skips < 2; skips++) {
    const std::string choice = skips ? "skips" : "sweeps -scheme_skip_dry false";
    Handle run(std::string(puddle).append(quietly).append(choice));
    EXPECT_EQ(run.advance(0.05), SHOAL_OK);
    Values depth = run.get("h");
    depth[depth.size() - 9] += 0.5;
    EXPECT_EQ(shoal_set_field(run, "h", depth.data(), nullptr), SHOAL_OK);
    EXPECT_EQ(run.advance(), SHOAL_OK);
    ends[skips] = run.fields();
  }
  EXPECT_TRUE(same_bits(ends[0], ends[1]));
}

TEST_F(Api, ErrorsAreReturnedAlikeOnAllRanksAndSpoilNothing) {
  const Handle absent("absent.yaml"), implicit("wave.yaml -ts_type rk -ts_rk_type 9z");
  EXPECT_EQ(absent.status, SHOAL_BAD_INPUT);
  EXPECT_TRUE(mentions(absent.error.message, {"absent.yaml"}));
  EXPECT_EQ(implicit.status, SHOAL_BAD_INPUT);
  EXPECT_EQ(Handle("wave.yaml", MPI_COMM_NULL).status, SHOAL_BAD_INPUT);
  EXPECT_EQ(Handle("wave.yaml -output_directory bed.asc/run").status, SHOAL_IO_FAILED);
  EXPECT_EQ(shoal_check(MPI_COMM_WORLD, nullptr, nullptr, nullptr, nullptr), SHOAL_BAD_INPUT);
  EXPECT_EQ(shoal_check(MPI_COMM_WORLD, "flood.yaml", nullptr, nullptr, nullptr), SHOAL_OK);

  Handle wave("wave.yaml");
  const Values before = wave.get("h");
  Values depth = before;
  EXPECT_EQ(shoal_get_field(wave, "alpha2", depth.data(), &wave.error), SHOAL_BAD_INPUT);
  EXPECT_TRUE(mentions(wave.error.message, {"alpha2", "beta1"}));
  EXPECT_EQ(shoal_set_field(wave, "bed", depth.data(), nullptr), SHOAL_BAD_INPUT);
  const shoal_block block = shoal_get_block(wave);
  if (block.i + block.nx == 13 && block.j + block.ny == 10) depth.back() = -1;
  EXPECT_EQ(shoal_set_field(wave, "h", depth.data(), &wave.error), SHOAL_BAD_INPUT);
  EXPECT_TRUE(mentions(wave.error.message, {"-1", "(12, 9)"}));
  EXPECT_EQ(wave.get("h"), before);
  EXPECT_EQ(wave.advance(NAN), SHOAL_BAD_INPUT);
  EXPECT_EQ(wave.advance(), SHOAL_OK);
}

TEST_F(Api, AFailedSolutionStaysFailed) {
  Handle wave("wave.yaml -time_dt 1 -time_end 100" + quietly + "wave");
  EXPECT_EQ(wave.advance(), SHOAL_SOLUTION_FAILED);
  const long long steps = shoal_get_steps(wave);
  wave.error = {};
  EXPECT_EQ(wave.advance(), SHOAL_SOLUTION_FAILED);
  EXPECT_TRUE(mentions(wave.error.message, {"in cell ("}));
  EXPECT_EQ(shoal_get_steps(wave), steps);
}

TEST_F(Api, MonitorsSeeEveryStepAndOneRankCanStopTheRun) {
  Handle wave("wave.yaml -time_dt 0.02" + quietly + "wave");
  Values steps;
  const shoal_monitor monitor = [](shoal_simulation *simulation, void *seen) {
    static_cast<Values *>(seen)->push_back(static_cast<double>(shoal_get_steps(simulation)));
    EXPECT_EQ(shoal_advance(simulation, 1, nullptr), SHOAL_BAD_INPUT);
    if (shoal_get_steps(simulation) == 2 && shoal_get_block(simulation).j == 0)
      shoal_request_stop(simulation);
  };
  EXPECT_EQ(shoal_add_monitor(wave, monitor, &steps, nullptr), SHOAL_OK);
  EXPECT_EQ(wave.advance(), SHOAL_STOPPED);
  EXPECT_TRUE(fs::exists("wave/checkpoint_0000000003.h5"));
  EXPECT_EQ(wave.advance(), SHOAL_OK);
  EXPECT_EQ(steps, (Values{1, 2, 3, 4, 5}));
}

TEST_F(Api, ALogGetsPlainLinesOfProgress) {
  Handle wave("wave.yaml -time_dt 0.025" + quietly + "wave");
  const shoal_monitor dawdle = [](shoal_simulation *simulation, void *) {
    if (shoal_get_steps(simulation) == 2) usleep(1010000);
  };
  shoal_add_monitor(wave, dawdle, nullptr, nullptr);
  EXPECT_EQ(wave.advance(), SHOAL_OK);
  if (rank_in() != 0) {
    EXPECT_EQ(wave.log(), "");
    return;
  }
  EXPECT_TRUE(mentions(wave.log(), {"\n 50%  t = 0.05  step 2  0:00:", " left\n"}));
  EXPECT_EQ(wave.log().find_first_of("\r\033["), std::string::npos);
}

TEST_F(Api, TheDmAndTheSolutionVectorHoldTheConservedState) {
  Handle wave("wave.yaml" + quietly + "wave");
  Vec solution = solution_of(wave);
  EXPECT_EQ(wave.advance(), SHOAL_OK);
  const shoal_block block = shoal_get_block(wave);
  PetscScalar ***cells = nullptr;
  ASSERT_EQ(DMDAVecGetArrayDOFRead(shoal_get_dm(wave), solution, &cells), 0);
  Datasets fields = wave.fields();
  for (int n = 0; n < block.nx * block.ny; n++) {
    const PetscScalar *cell = cells[block.j + n / block.nx][block.i + n % block.nx];
    EXPECT_EQ(cell[0], fields["h"][n]);
    EXPECT_EQ(cell[3] / cell[0], fields["alpha1"][n]);
  }
  EXPECT_EQ(DMDAVecRestoreArrayDOFRead(shoal_get_dm(wave), solution, &cells), 0);
}

TEST_F(Api, ChangesToTheSolutionVectorAreTakenUp) {
  for (const char *type : {"shoal", "rk"}) {
    const std::string options =
        std::string("wave.yaml -output_overwrite -ts_type ") + type + quietly;
    Handle scaled(options + "scaled"), given(options + "given -initial_h 2*(1+0.1*x+0.05*y)");
    EXPECT_EQ(VecScale(solution_of(scaled), 2), 0);
    EXPECT_EQ(scaled.advance(), SHOAL_OK);
    EXPECT_EQ(given.advance(), SHOAL_OK);
    for (const auto &[name, values] : given.fields())
      EXPECT_LT(max_difference(scaled.get(name.c_str()), values), 1e-14) << type << " " << name;
  }
}

TEST_F(Api, TsMonitorsAndPostStepsSeeAndChangeEachState) {
  Handle wave("wave.yaml -time_dt 0.0125 -time_end 0.0375" + quietly + "wave");
  Values masses;
  const auto weigh = [](TS, PetscInt, PetscReal, Vec state, void *seen) {
    return VecStrideNorm(state, 0, NORM_1, &static_cast<Values *>(seen)->emplace_back());
  };
  const auto halve = [](TS ts) {
    Vec state = nullptr;
    const PetscErrorCode code = TSGetSolution(ts, &state);
    return code ? code : VecScale(state, 0.5);
  };
  EXPECT_EQ(TSMonitorSet(shoal_get_ts(wave), weigh, &masses, nullptr), 0);
  EXPECT_EQ(TSSetPostStep(shoal_get_ts(wave), halve), 0);
  EXPECT_EQ(wave.advance(), SHOAL_OK);
  const double mass = 130 * (1 + 0.1 * 0.625 + 0.05 * 2.5);  // a linear depth has its central mean
  EXPECT_LT(max_difference(masses, {mass, mass / 2, mass / 4, mass / 8}), 1e-12);
}

TEST_F(Api, AChangedTsTypeIsRefused) {
  Handle wave("wave.yaml" + quietly + "wave");
  EXPECT_EQ(TSSetType(shoal_get_ts(wave), TSRK), 0);
  EXPECT_EQ(wave.advance(), SHOAL_BAD_INPUT);
  EXPECT_TRUE(mentions(wave.error.message, {"-ts_type"}));
}

TEST_F(Api, TheHostsOptionsAndTheSimulationsStayApart) {
  static const auto host_type = [] {
    char type[32] = "";
    EXPECT_EQ(PetscOptionsGetString(nullptr, nullptr, "-ts_type", type, sizeof type, nullptr), 0);
    return std::string(type);
  };
  EXPECT_EQ(PetscOptionsSetValue(nullptr, "-ts_type", "beuler"), 0);
  for (const auto &[option, expected] : {std::pair{"", "shoal"}, {" -ts_type ssp", "ssp"}}) {
    Handle wave("wave.yaml" + quietly + expected + option);
    shoal_add_monitor(
        wave, [](shoal_simulation *, void *) { EXPECT_EQ(host_type(), "beuler"); }, nullptr,
        nullptr);
    EXPECT_EQ(wave.advance(), SHOAL_OK);
    TSType type = nullptr;
    EXPECT_EQ(TSGetType(shoal_get_ts(wave), &type), 0);
    EXPECT_STREQ(type, expected);
  }
  EXPECT_EQ(host_type(), "beuler");
  EXPECT_EQ(PetscOptionsClearValue(nullptr, "-ts_type"), 0);
}

TEST_F(Api, SimulationsOnOneAndOnSplitCommunicatorsDoNotDisturbEachOther) {
  const Words cases = {"flood.yaml -time_dt 0.01 -time_end 0.1 -output_directory flood",
                       "wave.yaml -time_dt 0.01 -ts_type ssp -output_directory wave"};
  {
    Handle first(cases[0] + "_together"), second(cases[1] + "_together");
    for (int n = 1; n <= 10; n++) {
      EXPECT_EQ(first.advance(n / 100.0), SHOAL_OK);
      EXPECT_EQ(second.advance(n / 100.0), SHOAL_OK);
    }
  }
  const int side = rank_in() % 2;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, side, 0, &half);
  Handle apart(cases[side] + "_apart", half);
  const bool leads = rank_in(half) == 0;
  MPI_Comm_free(&half);
  EXPECT_EQ(apart.advance(), SHOAL_OK);
  if (!leads) return;
  EXPECT_EQ(Handle(cases[side], MPI_COMM_SELF).advance(), SHOAL_OK);
  const std::string name = words(cases[side]).back();
  EXPECT_TRUE(same_results(name, name + "_apart"));
  for (const auto &[field, values] : read_datasets(name + "/snapshot_00001.h5"))
    EXPECT_EQ(read_datasets(name + "_together/snapshot_00001.h5").at(field), values) << field;
}

// Damage is either noticed, or has hit a byte that nothing reads.
TEST_F(Api, NoDamageToACheckpointIsEverLoaded) {
  const std::string run = "flood.yaml -restart -time_dt 0.01 -checkpoint_steps 1 -time_max_steps ";
  const std::string newest = "flood/checkpoint_0000000003.h5";
  Datasets states[2];
  for (int n = 0; n < 2; n++) {
    Handle flood(run + std::to_string(2 + n));
    EXPECT_EQ(flood.advance(), SHOAL_OK);
    states[n] = flood.fields();
  }
  Files files = read_files("flood");
  const std::string sound = read_file(newest);
  int size = 0, noticed = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  const size_t stride = size == 1 ? 97 : 2999;
  std::mt19937 random(3);
  int trials = 0;
  for (size_t offset = 0; offset < sound.size(); offset += stride, trials++) {
    SCOPED_TRACE(offset);
    std::string bytes = sound;
    bytes[offset] = static_cast<char>(bytes[offset] ^ 1 << random() % 8);
    if (trials % 8 == 7) bytes.resize(offset);
    MPI_Barrier(MPI_COMM_WORLD);
    files[fs::path(newest).filename()] = bytes;
    for (const auto &[name, content] : rank_in() == 0 ? files : Files())
      own.write("flood/" + name, content);
    Handle flood(run + "9");
    const bool fell_back = shoal_get_steps(flood) == 2;
    noticed += fell_back;
    EXPECT_TRUE(same_bits(flood.fields(), states[!fell_back]));
    EXPECT_EQ(count_of(flood.log(), "warning"), fell_back && rank_in() == 0) << flood.log();
  }
  EXPECT_GT(noticed, trials / 2);
}

}  // namespace
