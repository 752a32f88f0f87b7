// Disks that fill up or refuse, and directories that hold something already.
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "run/workplace.hpp"

namespace {

namespace fs = std::filesystem;

// Every HDF5 file can be read to its end, and every table ends with a whole row.
void expect_whole_files(const Workplace &place, const std::string &directory) {
  for (const std::string &name : place.list(directory, "")) {
    const fs::path path = fs::path(place.path(directory)) / name;
    EXPECT_NE(path.extension(), ".partial");
    if (path.extension() == ".h5") {
      EXPECT_FALSE(read_datasets(path).empty());
    } else if (path.extension() == ".csv") {
      const auto columns = read_columns(path);
      for (const auto &column : columns) EXPECT_EQ(column.second.size(), columns.at("time").size());
      EXPECT_EQ(read_file(path).back(), '\n');
    }
  }
}

// The words that run a command with a private file system on "disk", and save its "run" as `name`.
Words on_disk(const Workplace &place, const std::string &mount_options, const std::string &name) {
  fs::create_directory(place.path("disk"));
  return {"unshare",
          "-rm",
          "sh",
          "-c",
          "mount " + mount_options + R"( none disk && "$@"; s=$?; cp -r disk/run $0; exit $s)",
          name};
}

bool can_mount(const Workplace &place, const std::string &type) {
  return execute(on_disk(place, "-t " + type, "nothing") + Words{"true"}, place.path()).status == 0;
}

// Like NFS 3, ramfs cannot set space aside.
TEST(Disk, ThatCannotReserveGetsTheSameFiles) {
  const Workplace place;
  if (!can_mount(place, "ramfs")) GTEST_SKIP() << "no private mount namespace here";
  const std::string run = "run wave.yaml -grid_nx 200 -grid_ny 200 -time_max_steps 1 ";
  place.finish(run);
  EXPECT_EQ(
      place.shoal(run + "-output_directory disk/run", 2, on_disk(place, "-t ramfs", "kept")).status,
      0);
  EXPECT_TRUE(same_results(place.path("wave"), place.path("kept")));
}

TEST(FullDisk, EndsEveryRankWithStatus4AndTheRunGoesOnWithMoreRoom) {
  const Workplace place;
  if (!can_mount(place, "tmpfs")) GTEST_SKIP() << "no private mount namespace here";
  const std::string run =
      "run flood.yaml -output_interval 0.0625 -checkpoint_steps 3 -output_directory ";
  place.finish(run + "unbroken");
  for (const auto &[size, ranks] : {std::pair{"8k", 1}, {"220k", 1}, {"330k", 2}}) {
    SCOPED_TRACE(size);
    const Outcome outcome = place.shoal(
        run + "disk/run", ranks, on_disk(place, "-t tmpfs -o size=" + std::string(size), size));
    EXPECT_EQ(outcome.status, 4);
    EXPECT_TRUE(mentions(outcome.err, {"cannot write disk/run/", "No space left on device"}));
    const int of_open_mpi = count_of(outcome.err, "mca_fbtl_posix");
    EXPECT_EQ(count_of(outcome.err, "\n"), 1 + of_open_mpi) << outcome.err;
    expect_whole_files(place, size);
    place.finish(run + size + " -restart");
    EXPECT_TRUE(same_results(place.path("unbroken"), place.path(size)));
  }
}

// The limit leaves MPI room for its shared memory.
TEST(FileSizeLimit, EndsEveryRankWithStatus4) {
  const Workplace place;
  const std::string run = "run wave.yaml -restart -grid_nx 480 -grid_ny 480 -time_max_steps ";
  place.finish(run + "0");
  const Outcome outcome = place.shoal(run + "1", 2, words("prlimit --fsize=10000000"));
  EXPECT_EQ(outcome.status, 4);
  EXPECT_EQ(outcome.err, "shoal: cannot write wave/snapshot_00001.h5: File too large\n");
  EXPECT_EQ(place.summary("wave", "status"), "failed");
  expect_whole_files(place, "wave");
}

TEST(FileSizeLimit, LeavesNoHalfRowInATable) {
  const Workplace place;
  Background run(place, "run wave.yaml -time_end 1e9 -output_diagnostics_steps 1");
  wait_until([&] { return place.has("wave/diagnostics.csv") || run.has_ended(); });
  const rlimit limit = {200000, 200000};
  ASSERT_EQ(prlimit(run.process(0), RLIMIT_FSIZE, &limit, nullptr), 0);
  const Outcome outcome = run.wait();
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"cannot write wave/diagnostics.csv: File too large"}));
  expect_whole_files(place, "wave");
}

TEST(UnwritableDirectory, EndsEveryRankWithStatus4AndKeepsItsFiles) {
  const Workplace place;
  place.finish("run wave.yaml");
  const Files before = read_files(place.path("wave"));
  fs::permissions(place.path("wave"), fs::perms::owner_read | fs::perms::owner_exec);
  const Words unprivileged =
      words(geteuid() == 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-all" : "");
  if (execute(unprivileged + words("test ! -w wave"), place.path()).status != 0)
    GTEST_SKIP() << "this user can write anywhere";
  for (const auto &[options, ranks] : {std::pair{"-restart -time_end 1", 2},
                                       {"-output_overwrite", 1},
                                       {"-output_directory wave/inner", 2}}) {
    const Outcome outcome =
        place.shoal("run wave.yaml " + std::string(options), ranks, unprivileged);
    EXPECT_EQ(outcome.status, 4) << options;
    EXPECT_TRUE(mentions(outcome.err, {"wave/", "Permission denied"}));
    EXPECT_EQ(count_of(outcome.err, "\n"), 1) << outcome.err;
    EXPECT_TRUE(read_files(place.path("wave")) == before);
  }
  fs::permissions(place.path("wave"), fs::perms::owner_all);
}

TEST(Directory, ThatIsAFileIsAnOutputFailure) {
  const Workplace place;
  const Outcome outcome = place.shoal("run wave.yaml -output_directory bed.asc");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"bed.asc", "Not a directory"}));
}

TEST(Directory, WithARunIsReplacedOnlyWhenAskedAndKeepsOtherFiles) {
  const Workplace place;
  place.finish("run flood.yaml -output_directory out -checkpoint_steps 5");
  for (const char *name :
       {"notes.txt", "snapshot_00001.png", "snapshot_1.h5", "checkpoint_best.h5"})
    place.write(std::string("out/") + name, "mine");
  const Files before = read_files(place.path("out"));
  const std::string run = "run wave.yaml -output_directory out -time_dt 0.02 ";
  const Outcome refused = place.shoal(run, 2);
  EXPECT_EQ(refused.status, 2);
  EXPECT_TRUE(mentions(refused.err, {"out already holds a run", "-restart", "-output_overwrite"}));
  EXPECT_EQ(place.shoal(run + "-output_overwrite -initial_h x").status, 2);
  EXPECT_TRUE(read_files(place.path("out")) == before);

  place.finish(run + "-output_overwrite");
  EXPECT_EQ(place.list("out", ""),
            words(".lock checkpoint_0000000005.h5 checkpoint_best.h5 diagnostics.csv notes.txt "
                  "resolved_case.yaml run.xdmf run_mesh.h5 snapshot_00000.h5 snapshot_00001.h5 "
                  "snapshot_00001.png snapshot_1.h5 summary.json"));
}

TEST(Directory, WithResultsOfUnknownOriginIsNotClearedByARestart) {
  const Workplace place;
  place.write("wave/gauges.csv", "measured in the flume\n");
  const Outcome outcome = place.shoal("run wave.yaml -restart");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, {"no checkpoint", "-output_overwrite"}));
  EXPECT_EQ(place.read("wave/gauges.csv"), "measured in the flume\n");
}

TEST(Directory, CannotBeSharedByTwoRuns) {
  const Workplace place;
  Background first(place, "run wave.yaml -time_end 1e9");
  wait_until([&] { return place.has("wave/diagnostics.csv") || first.has_ended(); });
  first.signal(0, SIGSTOP);
  for (const auto &[option, ranks] : {std::pair{"-restart", 2}, {"-output_overwrite", 1}}) {
    const Outcome second = place.shoal(Words{"run", "wave.yaml", option}, ranks);
    EXPECT_EQ(second.status, 2);
    EXPECT_EQ(count_of(second.err, "wave is in use by another run"), 1) << second.err;
  }
  first.signal(0, SIGCONT);
  first.signal(0, SIGTERM);
  EXPECT_EQ(first.wait().status, 75);
  EXPECT_TRUE(place.has("wave/snapshot_00000.h5"));
}

}  // namespace
