// Checkpoints, stops, kills and restarts, through the program.
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <random>

#include "run/workplace.hpp"

namespace {

namespace fs = std::filesystem;

// Relative to the workplace; empty for none.
std::string newest_checkpoint(const Workplace &place, const std::string &directory) {
  fs::path newest;
  for (const std::string &name : place.list(directory, "checkpoint_"))
    if (fs::path(name).extension() == ".h5") newest = fs::path(directory) / name;
  return newest;
}

// Of the run in "flood", against one that goes straight through with `options`.
void expect_unbroken_results(const Workplace &place, const std::string &options = "") {
  place.finish("run flood.yaml -output_overwrite -output_directory unbroken " + options);
  EXPECT_TRUE(same_results(place.path("flood"), place.path("unbroken")));
  const auto newest = [&](const std::string &directory) {
    return read_datasets(place.path(newest_checkpoint(place, directory)));
  };
  EXPECT_TRUE(same_bits(newest("flood"), newest("unbroken")));
}

// A wall limit that has always passed lets each launch take one step.
const std::string one_step = "run flood.yaml -restart -time_wall_limit 1e-9 ";

TEST(Restart, GivesTheUnbrokenBitsWhileTheRankCountChanges) {
  const Workplace place;
  for (const auto &[options, ranks] :
       {std::pair{"", 2}, {"-da_processors_x 3", 3}, {"", 1}, {"-da_processors_x 2", 4}}) {
    const Outcome outcome = place.shoal(one_step + options, ranks);
    EXPECT_EQ(outcome.status, 75);
    EXPECT_EQ(count_of(outcome.err, "stopped by time.wall_limit"), 1) << outcome.err;
    EXPECT_EQ(place.summary("flood", "status"), "stopped");
    EXPECT_EQ(place.summary("flood", "launch_steps"), "1");
  }
  EXPECT_TRUE(
      mentions(place.finish("run flood.yaml -restart", 2).out, {"restarting at", "step 4"}));
  expect_unbroken_results(place);
}

TEST(Restart, GivesTheUnbrokenBitsWithAFixedStepOrAStockIntegrator) {
  for (const std::string options :
       {"-time_dt 0.01", "-ts_type ssp", "-ts_type rk -ts_adapt_type basic -ts_rtol 1e-5"}) {
    SCOPED_TRACE(options);
    const Workplace place;
    place.finish("run flood.yaml -checkpoint_steps 7 " + options);
    fs::remove(place.path(newest_checkpoint(place, "flood")));
    EXPECT_TRUE(mentions(place.finish("run flood.yaml -restart " + options).out, {"restarting"}));
    expect_unbroken_results(place, options);
  }
}

TEST(Restart, DoesNotPassOffAnUncountedInflowAsKnown) {
  const Workplace place;
  EXPECT_EQ(place.shoal(one_step + "-ts_type ssp").status, 75);
  place.finish("run flood.yaml -restart");
  EXPECT_TRUE(std::isnan(read_columns(place.path("flood/diagnostics.csv")).at("inflow").back()));
}

TEST(Checkpoints, ComeByStepsByMinutesAndAtTheEndAndTheLastTwoAreKept) {
  const Workplace place;
  for (const auto &[options, steps] : {std::pair{"", "25"},
                                       {"-checkpoint_final false", ""},
                                       {"-checkpoint_steps 5", "20 25"},
                                       {"-checkpoint_steps 6 -checkpoint_final false", "18 24"},
                                       {"-checkpoint_minutes 1e-12", "24 25"}}) {
    place.finish("run wave.yaml -time_dt 0.004 -output_overwrite " + std::string(options));
    Words names;
    for (const std::string &step : words(steps))
      names.push_back("checkpoint_00000000" + step + ".h5");
    EXPECT_EQ(place.list("wave", "checkpoint_"), names) << options;
  }
}

TEST(Restart, MayChangeTheEndAndThePlanButNotGoBack) {
  const Workplace place;
  place.finish("run flood.yaml");
  const Outcome earlier = place.shoal("run flood.yaml -restart -time_end 0.4");
  EXPECT_EQ(earlier.status, 2);
  EXPECT_TRUE(mentions(earlier.err, {"time.end", "already reached t = 0.5"}));
  place.finish("run flood.yaml -restart -time_end 0.8 -output_interval 0.2 -output_times 0.1,0.7");
  expect_unbroken_results(place, "-time_end 0.8 -output_interval 9 -output_times 0.25,0.5,0.6,0.7");
}

TEST(Restart, MayAddMaximaGaugesAndAFrameAtItsOwnTime) {
  const Workplace place;
  const std::string run = "run wave.yaml -restart -time_dt 0.02 ";
  EXPECT_EQ(place.shoal(run + "-time_wall_limit 1e-9").status, 75);
  place.finish(run + "-output_maxima -output_gauges a=0:2.5 -output_times 0.02");
  EXPECT_EQ(read_columns(place.path("wave/diagnostics.csv")).at("time"), (Values{0, 0.02, 0.1}));
  EXPECT_EQ(read_columns(place.path("wave/gauges.csv")).at("step"), (Values{1, 2, 3, 4, 5}));
  const std::string series = place.read("wave/run.xdmf");
  EXPECT_EQ(count_of(series, "snapshot_00000.h5:/max_h"), 0);
  EXPECT_EQ(count_of(series, "snapshot_00001.h5:/max_h"), 1);
}

TEST(Restart, OfAFinishedRunChangesNothing) {
  for (const std::string run :
       {"run wave.yaml -restart", "run wave.yaml -restart -checkpoint_final 0",
        "run wave.yaml -restart -time_dt 0.02 -checkpoint_final 0 -checkpoint_steps 3"}) {
    const Workplace place;
    place.finish(run);
    const Files before = read_files(place.path("wave"));
    EXPECT_TRUE(mentions(place.finish(run).out, {"already finished"}));
    EXPECT_EQ(place.shoal(run + " -time_end 0.08").status, 2);
    EXPECT_TRUE(read_files(place.path("wave")) == before);
  }
}

TEST(Restart, WithoutAnAdapterForgetsItsStep) {
  const Workplace place;
  place.finish(
      "run wave.yaml -ts_type rk -ts_adapt_type basic -ts_rtol 1e-9 -ts_atol 1e-9 -time_end 0.01");
  place.finish("run wave.yaml -restart -time_dt 0.01 -time_end 0.1");
  const Values steps = read_columns(place.path("wave/diagnostics.csv")).at("step");
  EXPECT_EQ(steps.back() - steps.at(1), 9);
}

TEST(Restart, WithNoCheckpointReplacesOnlyAnUnfinishedTryAtTheSameProblem) {
  const Workplace place;
  place.finish("run flood.yaml -checkpoint_final false");
  const Outcome longer = place.shoal("run flood.yaml -restart -time_end 1");
  EXPECT_EQ(longer.status, 2);
  EXPECT_TRUE(mentions(longer.err, {"finished without a checkpoint", "-output_overwrite"}));
  fs::remove(place.path("flood/summary.json"));
  const Outcome other = place.shoal("run flood.yaml -restart -grid_nx 20");
  EXPECT_EQ(other.status, 2);
  EXPECT_TRUE(mentions(other.err, {"grid.nx is 20 here, but was 19"}));
  EXPECT_TRUE(mentions(place.finish("run flood.yaml -restart").out, {"starting again"}));
  expect_unbroken_results(place);
}

TEST(Restart, OfAnotherProblemNamesTheDifferenceAndTouchesNothing) {
  const Workplace place;
  place.finish("run flood.yaml");
  std::string bed = place.read("bed.asc");
  place.write("moved.asc", bed);
  place.write("other.asc", bed.replace(bed.find("0.5"), 3, "0.6"));
  place.write("other.csv", "0,0.05\n2,0.1\n");
  const Files before = read_files(place.path("flood"));
  for (const auto &[change, difference] :
       {std::pair{"-grid_ny 12", "grid.ny is 12 here, but was 11"},
        {"-model_name hswme", "model.name is hswme here, but was g-hswme"},
        {"-physics_gravity 9.8", "physics.gravity is 9.8 here, but was 9.81"},
        {"-boundary_west_discharge_file other.csv", "boundary.west.discharge_file is"},
        {"-bed_file other.asc", "bed.file: this is not the bed"}}) {
    const Outcome outcome = place.shoal(
        "run flood.yaml -restart -time_end 1 " + std::string(change), change[1] == 'b' ? 2 : 1);
    EXPECT_EQ(outcome.status, 2) << change;
    EXPECT_EQ(count_of(outcome.err, difference), 1) << outcome.err;
    EXPECT_TRUE(read_files(place.path("flood")) == before) << change;
  }
  place.finish("run flood.yaml -restart -time_end 0.6 -bed_file moved.asc");
}

TEST(Restart, FallsBackFromADamagedCheckpointToTheUnbrokenBits) {
  const Workplace place;
  place.finish("run flood.yaml -checkpoint_steps 5");
  const std::string newest = newest_checkpoint(place, "flood");
  const std::string half = place.read(newest).substr(0, 9000);
  place.write(newest, half);
  const Outcome outcome = place.finish("run flood.yaml -restart", 2);
  EXPECT_EQ(count_of(outcome.out, "warning: " + newest + " is damaged"), 1) << outcome.out;
  EXPECT_EQ(outcome.err, "");
  EXPECT_TRUE(place.read(newest + ".damaged") == half);
  fs::remove(place.path(newest + ".damaged"));
  expect_unbroken_results(place);
}

TEST(Restart, WithOnlyDamagedCheckpointsFailsAndTouchesNothing) {
  const Workplace place;
  place.finish("run flood.yaml -checkpoint_steps 5");
  for (const std::string &name : place.list("flood", "checkpoint_"))
    place.write("flood/" + name, "");
  const Files before = read_files(place.path("flood"));
  const Outcome outcome = place.shoal("run flood.yaml -restart", 2);
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"no earlier checkpoint", "-output_overwrite"}));
  EXPECT_TRUE(read_files(place.path("flood")) == before);
}

// Stop and resume the run until it is caught with a half-written file.
void catch_writing(const Workplace &place, Background &run, const std::string &prefix) {
  wait_until([&] {
    run.signal(0, SIGSTOP);
    siginfo_t stopped;
    waitid(P_PID, run.process(0), &stopped, WSTOPPED | WEXITED | WNOWAIT);
    for (const std::string &name : place.list("flood", prefix))
      if (fs::path(name).extension() == ".partial") return true;
    run.signal(0, SIGCONT);
    return run.has_ended();
  });
}

// The killed launches have no end in reach, so the test holds on a machine of any speed.
TEST(Restart, AfterKillsAtRandomMomentsGivesTheUnbrokenBits) {
  const Workplace place;
  std::mt19937 random(5);
  const std::string plan = "-output_interval 0.125 -checkpoint_steps 3 ";
  const Words targets = {"snapshot_", "", "checkpoint_", "", "", ""};
  for (size_t round = 0; round < 2 * targets.size(); round++) {
    const int ranks = round % 6 == 4 ? 2 : 1;
    fs::remove(place.path("flood/summary.json"));
    Background run(place, "run flood.yaml -restart -time_end 1000 " + plan, ranks);
    wait_until([&] { return place.has("flood/summary.json") || run.has_ended(); });
    const std::string found = newest_checkpoint(place, "flood");
    if (round % 3 == 1)
      wait_until([&] { return newest_checkpoint(place, "flood") != found || run.has_ended(); });
    usleep(round == 0 ? 0 : random() % 40000);
    if (!targets[round % 6].empty()) catch_writing(place, run, targets[round % 6]);
    run.signal(static_cast<int>(round / 6) % ranks, SIGKILL);
    const Outcome outcome = run.wait();
    // That end lies far beyond the inflow's series, which rightly draws a warning.
    EXPECT_EQ(count_of(outcome.out, "warning") + count_of(outcome.err, "shoal: "),
              count_of(outcome.out, "the series spans"))
        << outcome.out << outcome.err;
  }
  const double frames = static_cast<double>(place.list("flood", "snapshot_").size());
  const std::string end = "-time_end " + std::to_string(0.125 * (frames + 1));
  EXPECT_TRUE(mentions(place.finish("run flood.yaml -restart " + plan + end).out, {"restarting"}));
  expect_unbroken_results(place, "-output_interval 0.125 " + end);
}

TEST(Signal, ToAnyOneRankStopsTheRunWithACheckpoint) {
  const Workplace place;
  const std::string plan = "-time_end 1e6 -output_interval 1e6 ";
  for (const auto &[number, rank] : {std::pair{SIGTERM, 1}, {SIGUSR1, 0}, {SIGINT, 1}}) {
    fs::remove(place.path("flood/summary.json"));
    Background run(place, "run flood.yaml -restart " + plan, 2);
    wait_until([&] { return place.has("flood/summary.json") || run.has_ended(); });
    run.signal(rank, number);
    const Outcome outcome = run.wait();
    EXPECT_EQ(outcome.status, 75);
    EXPECT_EQ(count_of(outcome.err, "stopped on request"), 1) << outcome.err;
  }
  const int steps = std::stoi(place.summary("flood", "steps"));
  const std::string end = plan + "-time_max_steps " + std::to_string(steps + 2);
  EXPECT_TRUE(mentions(place.finish("run flood.yaml -restart " + end).out,
                       {"step " + std::to_string(steps) + "\n"}));
  expect_unbroken_results(place, end);
}

TEST(Warnings, OutliveARestart) {
  const Workplace place;
  place.write("bore.yaml",
              "grid: {nx: 200, ny: 1, x: [0, 1]}\nboundary: {all: wall}\n"
              "initial: {h: 'x < 0.5 ? 1 : 0.05', u: 0.01*zeta}\ntime: {end: 1}");
  EXPECT_EQ(count_of(place.finish("run bore.yaml -time_max_steps 70", 2).out, "scheme.flux: hllc"),
            1);
  EXPECT_EQ(count_of(place.finish("run bore.yaml -restart -time_max_steps 71").out, "warning"), 0);
  EXPECT_EQ(count_of(place.read("bore/summary.json"), "scheme.flux: hllc"), 1);
}

// Bilinear interpolation is exact for the wave's linear fields.
TEST(SnapshotStart, WorksAtAnotherOrderAndResolution) {
  const Workplace place;
  place.finish("run wave.yaml -time_end 0");
  const std::string finer =
      "run wave.yaml -model_order 3 -grid_nx 20 -grid_ny 17 -grid_x -0.5,2 "
      "-grid_y 2.1,2.9 -output_directory ";
  place.finish(finer + "direct");
  place.finish(finer + "resumed -initial_snapshot wave/snapshot_00000.h5", 2);
  const Datasets resumed = read_datasets(place.path("resumed/snapshot_00001.h5"));
  for (const auto &[name, values] : read_datasets(place.path("direct/snapshot_00001.h5")))
    EXPECT_LT(max_difference(resumed.at(name), values), 1e-13) << name;
}

}  // namespace
