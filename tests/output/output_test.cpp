// What a run writes: snapshots, frames, the two tables and the summary.
#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "run/workplace.hpp"

namespace {

constexpr int nx = 13, ny = 10;
double centre_x(int i) { return -1 + 0.25 * (i + 0.5); }
double centre_y(int j) { return 2 + 0.1 * (j + 0.5); }

Datasets snapshot(const Workplace &place, const std::string &directory, size_t number) {
  return read_datasets(place.path(directory + "/" + place.list(directory, "snapshot_").at(number)));
}

Values frame_times(const Workplace &place, const std::string &directory) {
  Values times;
  for (size_t n = 0; n < place.list(directory, "snapshot_").size(); n++)
    times.push_back(snapshot(place, directory, n).at("time").at(0));
  return times;
}

TEST(Snapshot, HoldsTheFieldsTheRightWayRoundFromRanksInARow) {
  const Workplace place;
  place.finish("run wave.yaml -time_end 0 -bed_elevation x*y/10 -da_processors_x 3", 3);
  EXPECT_EQ(frame_times(place, "wave"), Values{0});
  Datasets expected = {{"time", {0}}};
  for (int i = 0; i < nx; i++) expected["x"].push_back(centre_x(i));
  for (int j = 0; j < ny; j++) expected["y"].push_back(centre_y(j));
  for (const double y : expected["y"]) {
    for (const double x : expected["x"]) {
      expected["h"].push_back(1 + 0.1 * x + 0.05 * y);
      expected["u"].push_back(0.1 * y);  // zeta = 1/2 - (1 - 2 zeta) / 2
      expected["alpha1"].push_back(-0.1 * y);
      expected["v"].push_back(-0.1 * x);
      expected["beta1"].push_back(0);
      expected["bed"].push_back(x * y / 10);
    }
  }
  const Datasets found = snapshot(place, "wave", 0);
  EXPECT_EQ(found.size(), expected.size());
  for (const auto &[name, values] : expected)
    EXPECT_LT(max_difference(found.at(name), values), 1e-14) << name;
}

TEST(Snapshot, NamesItsAxesItsFormatAndACaseThatRepeatsTheRun) {
  const Workplace place;
  place.finish("run flood.yaml -time_max_steps 4 -physics_gravity 9");
  const hid_t file = H5Fopen(place.path("flood/snapshot_00001.h5").c_str(), H5F_ACC_RDONLY, 0);
  int version = 0, step = 0;
  Values range(2);
  std::string text(1 << 14, '\0');
  H5LTget_attribute_int(file, ".", "format_version", &version);
  H5LTget_attribute_int(file, ".", "step", &step);
  H5LTget_attribute_double(file, ".", "y_range", range.data());
  H5LTget_attribute_string(file, ".", "case", text.data());
  EXPECT_EQ(version, 1);
  EXPECT_EQ(step, 4);
  EXPECT_EQ(range, (Values{0, 3}));
  const hid_t depth = H5Dopen2(file, "h", 0), x = H5Dopen2(file, "x", 0),
              y = H5Dopen2(file, "y", 0);
  EXPECT_GT(H5DSis_attached(depth, y, 0), 0);
  EXPECT_GT(H5DSis_attached(depth, x, 1), 0);
  for (const hid_t dataset : {depth, x, y}) H5Dclose(dataset);
  H5Fclose(file);

  text.resize(text.find('\0'));
  EXPECT_EQ(text, place.read("flood/resolved_case.yaml"));
  place.write("elsewhere/stored.yaml", text);
  place.finish("run elsewhere/stored.yaml -output_directory again");
  EXPECT_TRUE(same_results(place.path("flood"), place.path("again")));
}

TEST(Frames, LandExactlyAndOnceWhereTimesAndIntervalMeet) {
  const Workplace place;
  place.finish("run wave.yaml -time_end 0.4 -output_interval 0.1 -output_times 0.3,0,0.25,0.4");
  const Values times = {0, 0.1, 0.2, 0.25, 0.3, 0.4};
  EXPECT_EQ(frame_times(place, "wave"), times);
  EXPECT_EQ(read_columns(place.path("wave/diagnostics.csv")).at("time"), times);
  EXPECT_EQ(count_of(place.read("wave/run.xdmf"), "<Time "), 6);
}

TEST(Frames, AtRandomTimesLeaveNoSliverOfAStep) {
  std::mt19937 random(7);
  Values times = {0};
  std::string list = "0";
  for (int n = 0, micro = 0; n < 200; n++) {
    micro += 50000 + static_cast<int>(random() % 100000);
    list += "," + std::to_string(micro) + "e-6";
    times.push_back(micro / 1e6);
  }
  // In still water of depth 1 with g = 1 the rule gives 0.9 / (1 / dx + 1 / dy).
  for (const auto &[option, full] :
       {std::pair{"-time_cfl 0.9", 0.9 / 14}, {"-time_dt 0.04", 0.04}}) {
    const Workplace place;
    place.finish(
        "run wave.yaml -physics_gravity 1 -initial_h 1 -initial_u 0 -initial_v 0 "
        "-output_snapshots false -output_diagnostics_steps 1 -output_times " +
        list + " -time_end " + list.substr(list.rfind(',') + 1) + " " + option);
    auto rows = read_columns(place.path("wave/diagnostics.csv"));
    for (const double time : times)
      EXPECT_EQ(std::count(rows["time"].begin(), rows["time"].end(), time), 1) << time;
    for (size_t n = 1; n < rows["dt"].size(); n++) {
      EXPECT_EQ(rows["step"][n], static_cast<double>(n));
      EXPECT_GE(rows["dt"][n], full / 2 * (1 - 1e-9));
      EXPECT_LE(rows["dt"][n], full * (1 + 1e-9));
      EXPECT_NEAR(rows["dt"][n], rows["time"][n] - rows["time"][n - 1], 1e-12);
    }
    EXPECT_FALSE(place.has("wave/snapshot_00000.h5") || place.has("wave/run.xdmf"));
  }
}

TEST(Frames, AFixedStepThatDividesThemIsNeverChanged) {
  const Workplace place;
  place.finish(
      "run wave.yaml -time_dt 0.001 -time_end 7 -output_interval 0.07 "
      "-output_snapshots false");
  auto rows = read_columns(place.path("wave/diagnostics.csv"));
  ASSERT_EQ(rows["step"].size(), 101U);
  for (int n = 1; n <= 100; n++) {
    EXPECT_EQ(rows["step"][n], 70 * n);
    EXPECT_EQ(rows["time"][n], 7 * n / 100.0);
    EXPECT_EQ(rows["dt"][n], 0.001);
  }
}

TEST(Frames, ALongSeriesIsListedWholeAtTheEnd) {
  const Workplace place;
  place.finish("run wave.yaml -model_name swe -time_end 0.103 -output_interval 0.001");
  EXPECT_EQ(place.list("wave", "snapshot_").size(), 104U);
  EXPECT_EQ(count_of(place.read("wave/run.xdmf"), "<Time "), 104);
}

TEST(Diagnostics, AreTheSumsOverTheSnapshots) {
  const Workplace place;
  place.finish("run flood.yaml -output_diagnostics_steps 0", 2);
  auto rows = read_columns(place.path("flood/diagnostics.csv"));
  ASSERT_EQ(rows["time"], (Values{0, 0.25, 0.5}));
  for (size_t frame = 0; frame < 3; frame++) {
    Datasets fields = snapshot(place, "flood", frame);
    std::map<std::string, double> sums;
    for (size_t n = 0; n < fields["h"].size(); n++) {
      const double h = fields["h"][n], u = fields["u"][n], v = fields["v"][n];
      const double shear = std::pow(fields["alpha1"][n], 2) + std::pow(fields["beta1"][n], 2);
      sums["mass"] += h;
      sums["momentum_x"] += h * u;
      sums["momentum_y"] += h * v;
      sums["energy"] += h / 2 * (u * u + v * v + shear / 3) + 9.81 * h * (h / 2 + fields["bed"][n]);
    }
    for (const auto &[name, sum] : sums)
      EXPECT_NEAR(rows[name][frame], sum * 12 / (19 * 11), 1e-13) << name;
    EXPECT_EQ(rows["min_depth"][frame], *std::min_element(fields["h"].begin(), fields["h"].end()));
    const double t = rows["time"][frame];
    EXPECT_NEAR(rows["rain"][frame], 0.12 * (t + t * t), 1e-14);  // of 0.01 (1 + x t) on 4 x 3
    EXPECT_NEAR(rows["mass"][frame] - rows["inflow"][frame] - rows["rain"][frame], rows["mass"][0],
                1e-13);
  }
}

TEST(Diagnostics, TheLastRowOfSwmeHasItsShareHoweverTheRunEnds) {
  const Workplace place;
  place.finish(
      "run wave.yaml -model_name swme -model_order 2 -time_max_steps 2 -time_end 9 "
      "-output_diagnostics_steps 1");
  const Values share = read_columns(place.path("wave/diagnostics.csv")).at("nonhyperbolic_share");
  ASSERT_EQ(share.size(), 3U);
  EXPECT_TRUE(std::isnan(share[1]));
  EXPECT_EQ(share[2], 0);
}

TEST(Diagnostics, ARestartKeepsTheColumnsOfAnEarlierRelease) {
  const Workplace place;
  const std::string run = "run wave.yaml -model_name swme -model_order 2 -time_end 9 ";
  place.finish(run + "-time_max_steps 2");
  const std::string header =
      "time,step,dt,mass,momentum_x,momentum_y,energy,min_depth,inflow,rain,nonhyperbolic_share\n";
  place.write("wave/diagnostics.csv", header);
  place.finish(run + "-time_max_steps 4 -restart");
  const std::string table = place.read("wave/diagnostics.csv");
  EXPECT_EQ(count_of(table, "\n"), 2);
  EXPECT_EQ(count_of(table, ","), 2 * count_of(header, ","));
}

TEST(Gauges, OnRankBordersAndEdgesAreEachRecordedOnceAStep) {
  const Workplace place;
  // Four ranks meet at the corner (0.75, 2.5) of cell (7, 5).
  place.finish(
      "run wave.yaml -time_max_steps 2 -time_end 9 -da_processors_x 2 -output_gauges "
      "middle=0.75:2.5,low=-1:2,high=2.25:3,west=-1:2.5,twin=0.75:2.5",
      4);
  const std::vector<int> cells = {5 * nx + 7, 0, nx * ny - 1, 5 * nx, 5 * nx + 7};
  auto rows = read_columns(place.path("wave/gauges.csv"));
  EXPECT_EQ(rows["step"], (Values{0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2}));
  const Datasets last = snapshot(place, "wave", 1);
  for (const char *name : {"h", "u", "v", "alpha1", "beta1", "bed"})
    for (size_t n = 0; n < cells.size(); n++)
      EXPECT_EQ(rows[name].at(10 + n), last.at(name).at(cells[n])) << name << " at gauge " << n;
}

TEST(Gauges, LoseNoRowOfAHistoryLongerThanTheirBuffer) {
  const Workplace place;
  place.finish(
      "run wave.yaml -time_max_steps 4501 -time_end 1e6 -output_gauges a=0:2.5 "
      "-output_gauge_steps 2");
  Values steps;
  for (int step = 0; step <= 4500; step += 2) steps.push_back(step);
  steps.push_back(4501);
  EXPECT_EQ(read_columns(place.path("wave/gauges.csv")).at("step"), steps);
}

TEST(Gauges, AwkwardNamesStayText) {
  const Workplace place;
  place.write("names.yaml", std::string(wave_case) + R"yaml(
time: {end: 0}
output:
  gauges: {'a, "b"': [0, 2], '=SUM(A1)': [0, 2], '$HOME %s <é>': [0, 2], '-1;2': [0, 2]}
)yaml");
  place.finish("run names.yaml");
  const std::string table = place.read("names/gauges.csv");
  EXPECT_EQ(count_of(table, "\n"), 5);
  EXPECT_TRUE(mentions(
      table, {"time,step,gauge,x,y,h,u,v,alpha1,beta1,bed\n", "\n0,0,\"a, \"\"b\"\"\",0,2,",
              "\n0,0,'=SUM(A1),0,2,", "\n0,0,$HOME %s <é>,0,2,", "\n0,0,\"'-1;2\",0,2,"}));
}

TEST(Maxima, AreTheLargestValuesOfAllSteps) {
  for (const std::string type : {"shoal", "ssp"}) {
    const Workplace place;
    place.finish(
        "run wave.yaml -output_maxima -time_dt 0.02 -output_interval 0.02 -time_end 0.3 "
        "-ts_type " +
        type);
    Values depth(nx * ny), speed(nx * ny);
    for (size_t frame = 0; frame <= 15; frame++) {
      Datasets fields = snapshot(place, "wave", frame);
      for (size_t n = 0; n < depth.size(); n++) {
        depth[n] = std::max(depth[n], fields["h"][n]);
        speed[n] = std::max(speed[n], std::hypot(fields["u"][n], fields["v"][n]));
      }
      EXPECT_EQ(fields["max_h"], depth);
      EXPECT_LT(max_difference(fields["max_speed"], speed), 1e-15);
    }
  }
}

TEST(Summary, DescribesTheRunAndItsTimingsAddUp) {
  const Workplace place;
  place.finish("run wave.yaml -time_dt 0.02 -scheme_simd portable", 2);
  const Files expected = {{"status", "finished"}, {"message", ""}, {"steps", "5"},
                          {"launch_steps", "5"},  {"time", "0.1"}, {"end_time", "0.1"},
                          {"model", "hswme"},     {"order", "1"},  {"nx", "13"},
                          {"ny", "10"},           {"ranks", "2"},  {"simd", "portable"},
                          {"ts_type", "shoal"}};
  for (const auto &[member, value] : expected) EXPECT_EQ(place.summary("wave", member), value);
  const auto number = [&](const char *member) { return std::stod(place.summary("wave", member)); };
  EXPECT_DOUBLE_EQ(number("cell_updates_per_second"), 5 * nx * ny / number("step_seconds"));
  EXPECT_GE(number("wall_seconds"),
            number("setup_seconds") + number("step_seconds") + number("output_seconds"));
  for (const char *member : {"setup_seconds", "output_seconds", "kernel_seconds", "halo_seconds",
                             "reduction_seconds", "peak_memory_bytes"})
    EXPECT_GT(number(member), 0) << member;
}

TEST(Paths, MayHoldSpacesColonsQuotesAndDollars) {
  const Workplace place;
  const std::string name = "a b: 'c' \"d\" $HOME %s <é>&\\", directory = "nfs:" + name + "/deep";
  place.write(name + "/" + name + ".yaml", place.read("wave.yaml"));
  const Words run = {"run", name + "/" + name + ".yaml", "-output_directory", directory};
  EXPECT_EQ(place.shoal(run, 2).status, 0);
  EXPECT_EQ(place.shoal(run + words("-restart -time_end 0.2"), 2).status, 0);
  place.finish("run wave.yaml -time_end 0.2 -output_times 0.1");
  EXPECT_TRUE(same_results(place.path("wave"), place.path(directory)));
}

}  // namespace
