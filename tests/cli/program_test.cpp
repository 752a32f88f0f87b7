// The command line: what it prints, the options that it passes on, and what it refuses.
#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "run/workplace.hpp"

namespace {

TEST(Program, HelpListsCommandsAndKeysOnce) {
  const Workplace place;
  for (const auto &[arguments, ranks] : {std::pair{"--help", 1}, {"run wave.yaml -help", 2}}) {
    const Outcome outcome = place.finish(arguments, ranks);
    EXPECT_TRUE(mentions(outcome.out, {"shoal run", "shoal analyze", "physics.gravity", "75"}));
    EXPECT_EQ(count_of(outcome.out, "shoal check"), 1);
  }
  EXPECT_FALSE(place.has("wave"));
}

TEST(Program, VersionNamesTheStackAndItsLauncher) {
  const Outcome outcome = Workplace().finish("--version");
  EXPECT_EQ(outcome.out.rfind("shoal " SHOAL_VERSION "\n", 0), 0U);
  EXPECT_TRUE(mentions(outcome.out, {"PETSc: 3.", "MPI: ", "launcher: " SHOAL_MPIEXEC}));
}

TEST(Program, AWrongCommandGetsTheRightOne) {
  const Workplace place;
  for (const auto &[arguments, advice] : {std::pair{"", "shoal run CASE.yaml"},
                                          {"rnu wave.yaml", "did you mean \"run\""},
                                          {"wave.yaml", "shoal run CASE.yaml"},
                                          {"run -grid_nx 4 wave.yaml", "case file comes first"}}) {
    const Outcome outcome = place.shoal(arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_TRUE(mentions(outcome.err, {advice}));
  }
}

TEST(Program, ALogGetsAnOpeningAndAClosingLineAndNoNoise) {
  const Outcome outcome = Workplace().finish("run wave.yaml -time_max_steps 1 -time_dt 0.01", 2);
  EXPECT_TRUE(mentions(outcome.out,
                       {"hswme, N = 1", "13 x 10 cells", "\nfinished at t = 0.01 after 1 steps in ",
                        " million cell updates per second\n"}));
  EXPECT_EQ(count_of(outcome.out, "\n"), 2) << outcome.out;
  EXPECT_EQ(outcome.err, "");
}

TEST(Program, ATerminalGetsABarWithTheTimeLeftAlsoUnderMpiexec) {
  for (const int ranks : {1, 2}) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    ASSERT_TRUE(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const Workplace place;
    Background run(place, "run wave.yaml -time_end 1e8", ranks, ptsname(terminal));
    std::string screen;
    wait_until([&] {
      for (char next = 0; read(terminal, &next, 1) == 1;) screen += next;
      return count_of(screen, " left\033[K\r") >= 2 || run.has_ended();
    });
    run.signal(0, SIGINT);
    EXPECT_EQ(run.wait().status, 75);
    close(terminal);
    EXPECT_TRUE(mentions(screen, {"....]   0%  t = "}));
    EXPECT_EQ(count_of(screen, "\n"), 1) << screen;
  }
}

TEST(PetscOptions, MonitorViewAndLogWorkAndLeaveNothingBehind) {
  const Outcome outcome = Workplace().finish(
      "run wave.yaml -ts_dt 0.025 -ts_monitor -ts_view -dm_view -log_view -options_left "
      "-malloc_dump",
      2);
  EXPECT_EQ(count_of(outcome.out, " TS dt 0.025 time "), 5);
  EXPECT_TRUE(mentions(
      outcome.out, {"\n4 TS dt 0.025 time 0.1\n", "type: shoal", "type: da", "ShoalStep ",
                    "ShoalSweep ", "ShoalOutput ", "ShoalSetUp ", "There are no unused options"}));
  EXPECT_EQ(count_of(outcome.out, " bytes "), 0) << outcome.out;  // as -malloc_dump lists leaks
  EXPECT_EQ(outcome.err, "");
}

TEST(PetscOptions, ComeFromAFileAndTheEnvironmentAndTheCommandLineWins) {
  const Workplace place;
  place.write("options",
              "# a remark\n-grid_nx 7\n-grid_ny 7\n-initial_h \"1 + x/9\"\n-ts_type ssp\n");
  const Outcome outcome =
      place.shoal("run wave.yaml -grid_ny 6 -options_file options -initial_u -zeta/4", 2,
                  {"env", "PETSC_OPTIONS=-model_order 3 -grid_ny 8 -ts_monitor"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(mentions(outcome.out, {"N = 3", "7 x 6 cells", "TS ssp", "0 TS dt"}));
  EXPECT_TRUE(mentions(place.read("wave/resolved_case.yaml"), {"\"1 + x/9\"", "\"-zeta/4\""}));
}

TEST(Check, PrintsACaseThatRunsWithItsCostAndWritesNothing) {
  const Workplace place;
  const Files before = read_files(place.path());
  // In still water of depth 2 with g = 2, dt = 0.9 / (2 / 0.25 + 2 / 0.1).
  const std::string check = "check wave.yaml -initial_h 2 -initial_u 0 -initial_v 0 -time_end 1";
  const Outcome outcome = place.finish(check);
  EXPECT_TRUE(mentions(outcome.out, {"gravity: 2\n", "cfl: 0.9\n", "# memory: about 1 MiB",
                                     "# steps: about 32, from a first one of 0.0321\n"}));
  EXPECT_EQ(place.finish(check, 2).out, outcome.out);
  EXPECT_TRUE(read_files(place.path()) == before);
  place.write("checked.yaml", outcome.out);
  place.finish("run checked.yaml");
  EXPECT_EQ(place.summary("wave", "steps"), "32");
}

void expect_refusal(const std::string &arguments, int ranks, const Words &parts,
                    const Words &wrapper = {}) {
  SCOPED_TRACE(arguments);
  const Workplace place;
  const Files before = read_files(place.path());
  const Outcome outcome = place.shoal(arguments, ranks, wrapper);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, parts));
  EXPECT_EQ(count_of(outcome.err, "\n"), 1) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(read_files(place.path()) == before);
}

TEST(BadInput, AnUnknownOptionGetsASuggestion) {
  expect_refusal("run wave.yaml -model_ordr 3", 2, {"did you mean \"-model_order\""});
  expect_refusal("run wave.yaml -ts_monitr", 2, {"did you mean \"-ts_monitor\"?\n"});
  expect_refusal("check wave.yaml -log_veiw", 1, {"did you mean \"-log_view\""});
  expect_refusal("run wave.yaml", 1, {"\"-dm_refine\"", "PETSC_OPTIONS"},
                 {"env", "PETSC_OPTIONS=-dm_refine 2"});
}

TEST(BadInput, PetscsOptionsAreHeldToTheSameStandard) {
  expect_refusal("run wave.yaml -ts_type beuler", 2, {"-ts_type", "beuler", "ssp"});
  expect_refusal("run wave.yaml -ts_type rk -ts_rk_type 9z", 2, {"9z"});
  expect_refusal("run wave.yaml -ts_rk_type 4", 1, {"-ts_rk_type", "no effect"});
  expect_refusal("run wave.yaml -ts_init_time 5", 1, {"-ts_init_time", "starts at 0"});
  expect_refusal("run wave.yaml -ts_type ssp -ts_adapt_type basic", 1, {"-ts_adapt_type", "rk"});
  expect_refusal("run wave.yaml -dm_view ascii:absent/dm", 2, {"-dm_view", "No such file"});
  expect_refusal("run wave.yaml -ts_view_solution binary:absent/u", 2, {"-ts_view_solution"});
  expect_refusal("run wave.yaml -da_processors_x 3", 2, {"-da_processors_x", "2 ranks"});
  expect_refusal("run wave.yaml -options_file absent", 2, {"absent", "No such file"});
  expect_refusal("run wave.yaml", 1, {"absent"}, {"env", "PETSC_OPTIONS=-options_file absent"});
}

TEST(BadInput, ThatOnlyOneRankMeetsEndsThemAll) {
  expect_refusal("run absent.yaml", 2, {"absent.yaml"});
  for (const std::string command : {"run", "check"}) {
    expect_refusal(command + " wave.yaml -initial_h 2.9-y", 2, {"initial.h", "2.95"});
    expect_refusal(command + " wave.yaml -boundary_north_level sqrt(-y)", 2, {"north.level"});
  }
}

TEST(BadInput, MoreRanksThanTheGridCanTake) {
  expect_refusal("run wave.yaml -grid_nx 2 -grid_ny 2", 3, {"among 3 ranks", "use 2 ranks"});
}

TEST(BadInput, AGridBeyondTheIndexTypeOrTheMemoryIsRefusedBeforeAllocation) {
  const bool is_narrow = count_of(Workplace().finish("--version").out, "32-bit") > 0;
  expect_refusal("run wave.yaml -grid_nx 1000000 -grid_ny 1000000", 2,
                 {"grid.nx", is_narrow ? "--with-64-bit-indices" : "GiB"});
  expect_refusal("run wave.yaml -grid_nx 20000 -grid_ny 20000", 2,
                 {"20000 x 20000 cells need", "allows 4 GiB", "more nodes"},
                 words("prlimit --as=2147483648"));
}

TEST(FailedSolution, NamesTimeAndCellOnAnyRankCountAndKeepsTheGoodCheckpoint) {
  const Workplace place;
  place.finish("run wave.yaml");
  const std::string name = "wave/" + place.list("wave", "checkpoint_").at(0),
                    good = place.read(name);
  const std::string unstable = "run wave.yaml -restart -time_end 1000 -time_dt 0.5";
  const Outcome outcome = place.shoal(unstable, 2);
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(mentions(outcome.out, {"time.dt = 0.5 is above the stable step"}));
  EXPECT_TRUE(mentions(outcome.err, {"failed at t = ", " in cell (", "smaller time.dt"}));
  EXPECT_EQ("shoal: " + place.summary("wave", "message") + "\n", outcome.err);
  EXPECT_EQ(place.summary("wave", "status"), "failed");
  EXPECT_EQ(place.shoal(unstable).err, outcome.err);
  EXPECT_EQ(place.list("wave", "checkpoint_").size(), 1U);
  EXPECT_TRUE(place.read(name) == good);

  place.finish("run wave.yaml -restart -time_end 0.2");
  place.finish("run wave.yaml -time_end 0.2 -output_times 0.1 -output_directory unbroken");
  EXPECT_TRUE(same_results(place.path("wave"), place.path("unbroken")));
}

}  // namespace
