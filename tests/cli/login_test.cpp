// shoal where MPI cannot start, and among the variables of a launcher that is not meant for it.
#include <future>

#include "run/workplace.hpp"

namespace {

using namespace std::string_literals;

Words without_mpi() { return {"env", "LD_PRELOAD=" SHOAL_NO_MPI}; }

// What Python's subprocess leaves of srun --mpi=pmi2: the variables, but not the socket.
Words cut_off() {
  return words("env PMI_FD=97 PMI_SIZE=4 PMI_RANK=0 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0");
}

TEST(LoginNode, EverythingButARunAnswersAsItDoesUnderMpi) {
  const Workplace place;
  for (const char *command : {"check flood.yaml", "analyze", "--help", "--version"}) {
    const Outcome outcome = place.shoal(command, 1, without_mpi() + cut_off());
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.err, "");
    EXPECT_EQ(outcome.out, place.finish(command, 2).out);
  }
  EXPECT_EQ(place.shoal("run wave.yaml", 1, without_mpi()).status, 99);
}

TEST(LoginNode, PetscsOptionsAreJudgedWithoutAFabricOrALauncher) {
  const Workplace place;
  const Words node = cut_off() + words("UCX_TLS=rc");
  const Outcome good = place.shoal("check wave.yaml -ts_type rk -ts_rk_type 4", 1, node),
                bad = place.shoal("check wave.yaml -ts_type rk -ts_rk_type 9z", 1, node);
  EXPECT_EQ(good.status, 0);
  EXPECT_EQ(good.err, "");
  EXPECT_EQ(bad.status, 2);
  EXPECT_TRUE(mentions(bad.err, {"9z"}));
  place.write(".petscrc", "-grid_nx 7\n");
  EXPECT_TRUE(mentions(place.shoal("check wave.yaml", 1, node).out, {"nx: 7\n"}));
}

TEST(LoginNode, WhereMpiCannotStartPetscsOptionsAreSaidToBeUnchecked) {
  const Workplace place;
  const Outcome outcome = place.shoal("check wave.yaml -ts_type ssp -grid_nx 7", 1, without_mpi());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions(outcome.out, {"nx: 7\n", "# warning: -ts_type is no key"}));
  EXPECT_TRUE(mentions(outcome.err, {"MPI does not start here"}));
  EXPECT_EQ(count_of(outcome.err, "\n"), 1) << outcome.err;
  EXPECT_EQ(place.shoal("check wave.yaml -ts_type ssp -grid_nx 0", 1, without_mpi()).status, 2);
}

TEST(LoginNode, EachSetOfOptionsGetsTheAnswerOfItsOwnCheck) {
  const Workplace place;
  std::string sets, out, err;
  for (const char *options :
       {"-grid_nx 7", "-grid_nx 0", "", "-ts_type beuler", "-ts_type beuler"}) {
    for (const std::string &word : words(options)) sets += word + '\0';
    sets += '\0';
    const Outcome alone = place.shoal("check wave.yaml "s + options);
    out += alone.out + '\0' + std::to_string(alone.status) + '\0';
    err += alone.err + '\0';
  }
  place.write("sets", sets);
  const Words piped = {"sh", "-c", R"(exec "$@" < sets)", "sh"};
  const Outcome outcome = place.shoal("check wave.yaml --each", 1, piped);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, out);
  EXPECT_EQ(outcome.err, err);
  place.write("sets", "-grid_nx 7\n");
  EXPECT_TRUE(mentions(place.shoal("check wave.yaml --each", 1, piped).err, {"not ended"}));
}

// The tasks of a launcher that sets its variables, but does not speak to this MPI.
std::vector<Outcome> launch(const Workplace &place, const Words &commands, const Words &wrapper) {
  std::vector<std::future<Outcome>> tasks;
  for (const std::string &command : commands) {
    const Words variables = {"env", "SLURM_STEP_NUM_TASKS=" + std::to_string(commands.size()),
                             "SLURM_PROCID=" + std::to_string(tasks.size())};
    tasks.push_back(std::async(
        std::launch::async, [=, &place] { return place.shoal(command, 1, variables + wrapper); }));
  }
  std::vector<Outcome> outcomes;
  outcomes.reserve(tasks.size());
  for (auto &task : tasks) outcomes.push_back(task.get());
  return outcomes;
}

TEST(Launcher, TheWrongOneIsExplainedOnceAndStopsAllCopies) {
  const Workplace place;
  const Words before = place.list(".", "");
  std::string messages;
  for (const Outcome &outcome : launch(place, Words(3, "run wave.yaml"), {})) {
    EXPECT_EQ(outcome.status, 2);
    messages += outcome.out + outcome.err;
  }
  EXPECT_TRUE(
      mentions(messages, {"srun started 3 copies", SHOAL_MPIEXEC, "--mpi=pmi2", "SHOAL_SERIAL=1"}));
  EXPECT_EQ(count_of(messages, "\n"), 1) << messages;
  EXPECT_EQ(place.list(".", ""), before);
}

TEST(Launcher, EachTaskOfAFarmRunsItsOwnCase) {
  const Workplace place;
  for (const Outcome &outcome : launch(
           place, {"run wave.yaml", "run wave.yaml -output_directory other"}, words("PMI_FD=97")))
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(place.summary("wave", "status"), "finished");
  EXPECT_TRUE(same_results(place.path("wave"), place.path("other")));
  EXPECT_EQ(place.list(".", ".shoal"), Words{});
}

TEST(Launcher, AFarmUnderTheRightOneNeedsTheOverride) {
  const Workplace place;
  Words farm = shoal_command(2);
  farm.insert(farm.end() - 1,
              {"sh", "-c",
               R"(exec "$0" run wave.yaml -output_directory task$PMI_RANK$OMPI_COMM_WORLD_RANK)"});
  const Outcome refused = execute(farm, place.path());
  EXPECT_EQ(refused.status, 2);
  EXPECT_EQ(count_of(refused.err, "different cases or options"), 1) << refused.err;
  EXPECT_EQ(place.list(".", "task"), Words{});

  const Outcome outcome = execute(words("env SHOAL_SERIAL=1") + farm, place.path());
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  for (const char *task : {"task0", "task1"}) EXPECT_EQ(place.summary(task, "ranks"), "1");
  EXPECT_TRUE(mentions(place.shoal("run wave.yaml", 1, words("env SHOAL_SERIAL=no")).err,
                       {"SHOAL_SERIAL is \"no\""}));
}

}  // namespace
