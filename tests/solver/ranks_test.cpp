// Results do not depend on the number of ranks or on how they divide the grid.
#include "solver/cases.hpp"

namespace {

// Ranks, and how many of them lie along x.
using Divisions = std::vector<std::pair<int, int>>;

std::string warnings_of(const Simulation &run) {
  const std::string summary = read_file(run.path("summary.json"));
  const size_t start = summary.find("\"warnings\"");
  return summary.substr(start, summary.find('\n', start) - start);
}

void expect_same_bits(const std::string &text, const Words &options, const Divisions &divisions) {
  const Simulation serial(text, options);
  for (const auto &[ranks, along_x] : divisions) {
    SCOPED_TRACE(testing::PrintToString(options) + " on " + std::to_string(ranks) + " ranks, " +
                 std::to_string(along_x) + " along x");
    const Simulation parallel(text, options + Words{"-da_processors_x", std::to_string(along_x)},
                              ranks);
    EXPECT_TRUE(same_bits(serial.last(), parallel.last()))
        << largest_difference(serial.last(), parallel.last());
    EXPECT_EQ(read_file(serial.path("diagnostics.csv")),
              read_file(parallel.path("diagnostics.csv")));
    EXPECT_EQ(warnings_of(serial), warnings_of(parallel));
  }
}

const Words odd_size = words("-grid_nx 37 -grid_ny 43 -time_max_steps 25 -output_times 1");

TEST(SameBits, OnThePapersExamples) {
  expect_same_bits(example("dam_break"), odd_size, {{2, 1}, {3, 3}, {4, 2}});
  expect_same_bits(example("smooth_wave"), odd_size, {{2, 2}, {3, 1}, {4, 2}});
  expect_same_bits(example("smooth_wave"),
                   odd_size + words("-scheme_order 2 -model_name swme -model_order 4"),
                   {{2, 2}, {2, 1}, {4, 2}});
}

const char *const flood = R"(
physics:
  viscosity: 0.001
  slip_length: 0.01
  manning: 0.02 + 0.01*sin(x*y)
  rain: 0.01*t*(x + y)
  tilt: [0.05, -0.02]
grid: {x: [0, 5], y: [0, 4]}
bed: {elevation: 0.4*sin(2*x)*cos(3*y) + 0.05*sin(300*x*y)}
initial: {surface: "x + y < 4 ? 0.6 : 0", u: zeta*y/4, v: -zeta^2}
time: {end: 1}
output: {maxima: true}
)";

const Words every_kind = words(
    "-boundary_west_discharge 0.2*y+t -boundary_west_profile 1+y*zeta -boundary_east outflow "
    "-boundary_south_level 0.3+0.1*t*x -boundary_north wall");

TEST(SameBits, InAFloodWithEveryKindOfSide) {
  const Words turned = words(
      "-boundary_north_discharge 0.1*x -boundary_south outflow -boundary_west wall "
      "-boundary_east_level 0.2");
  const Words channel =
      words("-boundary_all periodic -boundary_west_discharge 0.2*y -boundary_east outflow");
  for (int scheme : {1, 2}) {
    expect_same_bits(flood, odd_size + order(scheme) + every_kind, {{3, 1}, {4, 2}});
    expect_same_bits(flood, odd_size + order(scheme) + turned + words("-scheme_simd portable"),
                     {{3, 3}, {4, 2}});
    expect_same_bits(flood, odd_size + order(scheme) + channel, {{2, 2}, {2, 1}});
  }
}

TEST(SameBits, WithEitherFluxBetweenASeaAndAFreeSide) {
  const Words open = words(
      "-boundary_all free -boundary_south outflow -boundary_west_sea 0.3 "
      "-boundary_west_wave 0.1*exp(-((t-0.05-y/50)/0.01)^2)");
  for (const Scheme &scheme : schemes)
    expect_same_bits(flood, odd_size + scheme.options() + open, {{3, 3}, {4, 2}});
}

TEST(SameBits, WhereBlocksAreAsNarrowAsTheStencil) {
  expect_same_bits(flood, every_kind + words("-grid_nx 3 -grid_ny 2"), {{3, 3}, {4, 2}});
  expect_same_bits(flood, every_kind + words("-grid_nx 4 -grid_ny 5 -scheme_order 2"), {{4, 2}});
  expect_same_bits(flood, words("-boundary_all periodic -grid_nx 9 -grid_ny 1 -scheme_order 2"),
                   {{4, 4}});
  expect_same_bits(flood, words("-boundary_all outflow -grid_nx 1 -grid_ny 70 -scheme_order 2"),
                   {{3, 1}});
}

// Rows of more than 192 kB go in bands and stretches, which those of the narrower blocks do not.
TEST(SameBits, WhereLongRowsAreSweptInStretches) {
  const Words size = words("-grid_ny 71 -time_max_steps 6 -output_times 1");
  expect_same_bits(example("dam_break"), size + words("-grid_nx 3601"), {{2, 2}, {2, 1}});
  const Words tall = size + words("-grid_nx 603 -model_order 40");
  expect_same_bits(example("smooth_wave"), tall, {{4, 4}, {4, 2}});
  expect_same_bits(flood, tall + every_kind, {{4, 4}, {2, 1}});
  expect_same_bits(flood, tall + every_kind + words("-scheme_flux hllc"), {{4, 4}});
  expect_same_bits(example("smooth_wave"), tall + words("-scheme_flux hllc"), {{4, 4}});
}

TEST(SameBits, UnderAStockIntegrator) {
  expect_same_bits(example("smooth_wave"),
                   odd_size + words("-ts_type rk -ts_adapt_type basic -ts_rtol 1e-7 -ts_atol 1e-7"),
                   {{2, 1}});
  expect_same_bits(flood,
                   odd_size + every_kind + words("-scheme_order 2 -ts_type ssp -time_max_steps 6"),
                   {{4, 2}});
}

double peak_memory(const Simulation &run) {
  const std::string summary = read_file(run.path("summary.json")), key = "\"peak_memory_bytes\":";
  return std::stod(summary.substr(summary.find(key) + key.size()));
}

// Each rank has 512 x 256 cells, 7 MB of state. A copy of just one field of the larger grid would
// add 17 MB. An aggregator's buffer has a fixed size, here made so small that both runs fill it.
TEST(Scaling, MemoryOfARankDoesNotGrowWithTheGrid) {
  const Words options = words(
      "-time_max_steps 3 -checkpoint_final true -output_times 1 "
      "-output_mpi_hints cb_buffer_size=2097152");
  const double few = peak_memory(Simulation(
      example("dam_break"), options + words("-grid_nx 1024 -grid_ny 512 -da_processors_x 2"), 4));
  const double many = peak_memory(Simulation(
      example("dam_break"), options + words("-grid_nx 2048 -grid_ny 1024 -da_processors_x 4"), 16));
  figure("MB of a rank among 4", few / 1e6);
  figure("MB of a rank among 16", many / 1e6);
  EXPECT_LT(many - few, 8e6);
}

double estimate(const Words &options) {
  const Outcome checked = execute(
      shoal_command() + Words{"check", SHOAL_SOURCE_DIR "/input/dam_break.yaml"} + options, "/");
  const std::string label = "# memory: about ";
  return std::stod(checked.out.substr(checked.out.find(label) + label.size())) * (1 << 20);
}

// Dry ground needs the rises of the bed, even where there is no bed.
TEST(Scaling, TheEstimateOfMemoryCoversADryDamBreak) {
  const Words dry = words(
      "-model_name swe -initial_h x<0.5 -physics_viscosity 0 -time_max_steps 1 -output_snapshots "
      "false -checkpoint_final false");
  const Words small = dry + words("-grid_nx 1024"), large = dry + words("-grid_nx 4096");
  const double grown = peak_memory(Simulation(example("dam_break"), large)) -
                       peak_memory(Simulation(example("dam_break"), small));
  const double estimated = estimate(large) - estimate(small);
  figure("bytes measured over those estimated", grown / estimated);
  EXPECT_LT(grown, estimated);
  EXPECT_GT(grown, 0.5 * estimated);
}

}  // namespace
