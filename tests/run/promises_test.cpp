// What every later release must keep: the library's symbols, its example and the file formats.
#include <cmath>
#include <filesystem>
#include <set>

#include "run/workplace.hpp"

namespace {

namespace fs = std::filesystem;

TEST(Library, ExportsWhatItsHeadersDeclareAndNothingElse) {
  std::set<std::string> declared, exported;
  for (const auto &[name, text] : read_files(source_path("include/shoal"))) {
    for (size_t at = 0; (at = text.find("\nSHOAL_API ", at)) != std::string::npos;) {
      at = text.find('(', at);
      const size_t start = text.find_last_of(" *\n", at) + 1;
      declared.insert(text.substr(start, at - start));
    }
  }
  const Words table = words(execute({"nm", "-D", "--defined-only", SHOAL_LIBRARY}, ".").out);
  for (size_t n = 2; n < table.size(); n += 3) exported.insert(table[n]);
  for (const char *of_linker : {"_init", "_fini", "_end", "_edata", "__bss_start"})
    exported.erase(of_linker);
  EXPECT_EQ(declared.count("shoal_advance"), 1U);
  EXPECT_EQ(exported, declared);
}

TEST(Library, TheExamplePrintsWhatTheManualShowsAndNothingElse) {
  const Workplace place;
  Words command = shoal_command(2);
  command.back() = SHOAL_EXAMPLE;
  const Outcome outcome =
      execute(command + Words{source_path("docs/examples/embed/pond.yaml")}, place.path());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(count_of(outcome.out, "volume 1.020000"), 3);  // 1 + 0.2 * 0.2 * 0.5
  EXPECT_TRUE(mentions(read_file(source_path("docs/api.md")), {"```\n" + outcome.out + "```"}));
  EXPECT_EQ(outcome.err, "");
}

// The fixture is a run to t = 0.2 with a checkpoint of step 6; see its README.
class FormatVersion1 : public testing::Test {
 protected:
  void SetUp() override {
    fs::copy(source_path("tests/fixtures/format_1"), place.path(),
             fs::copy_options::recursive | fs::copy_options::overwrite_existing);
  }
  Datasets read(const std::string &name) const { return read_datasets(place.path(name)); }
  Workplace place;
};

TEST_F(FormatVersion1, ACheckpointLoadsExactly) {
  const Datasets stored = read("channel/checkpoint_0000000006.h5");
  const std::string rows = place.read("channel/diagnostics.csv");
  const Outcome outcome = place.finish("run channel.yaml -restart -time_max_steps 6", 2);
  EXPECT_TRUE(mentions(outcome.out, {"restarting at t = 0.09375, step 6\n"}));
  EXPECT_EQ(count_of(outcome.out, "warning"), 0) << outcome.out;

  Datasets loaded = read("channel/snapshot_00001.h5");
  const size_t cells = loaded["h"].size();
  const Words names = {"h", "u", "v", "alpha1", "beta1"};
  ASSERT_EQ(stored.at("state").size(), names.size() * cells);
  for (size_t n = 0; n < names.size() * cells; n++)
    EXPECT_EQ(loaded[names[n / cells]][n % cells],
              stored.at("state")[n] / (n < cells ? 1 : stored.at("state")[n % cells]));
  EXPECT_EQ(loaded["max_h"], Values(&stored.at("maxima")[0], &stored.at("maxima")[cells]));
  EXPECT_EQ(place.read("channel/diagnostics.csv").rfind(rows.substr(0, rows.rfind("\n0.2,")), 0),
            0U);
}

// A later scheme may round differently, or be better.
TEST_F(FormatVersion1, ACheckpointGoesOnToNearlyTheSameEndWithItsBudget) {
  const Datasets expected = read("channel/snapshot_00001.h5");
  EXPECT_TRUE(mentions(place.finish("run channel.yaml -restart").out, {"step 6\n"}));
  const Datasets found = read("channel/snapshot_00001.h5");
  for (const auto &[name, values] : expected)
    EXPECT_LT(max_difference(found.at(name), values), 1e-3) << name;
  auto rows = read_columns(place.path("channel/diagnostics.csv"));
  ASSERT_EQ(rows["time"], (Values{0, 0.2}));
  EXPECT_NEAR(rows["mass"][1] - rows["inflow"][1] - rows["rain"][1], rows["mass"][0], 1e-13);
  EXPECT_EQ(count_of(place.read("channel/run.xdmf"), "run_mesh.h5:/x"), 2);
  EXPECT_EQ(read("channel/run_mesh.h5").at("x").size(), expected.at("x").size() + 1);
}

// This one is at second order, where the default has since become hllc.
TEST_F(FormatVersion1, ACheckpointFromBeforeTheFluxKeyGoesOnWithLlf) {
  const Datasets expected = read("wave2/snapshot_00001.h5");
  const Outcome refused = place.shoal("run wave2.yaml -restart -scheme_flux hllc");
  EXPECT_EQ(refused.status, 2);
  EXPECT_TRUE(mentions(refused.err, {"scheme.flux is hllc here, but was llf"}));
  for (const char *options : {"-time_max_steps 8", ""}) {
    const Outcome outcome = place.finish(std::string("run wave2.yaml -restart ") + options, 2);
    EXPECT_TRUE(mentions(outcome.out, {"scheme.flux is not given, so it stays llf"}));
    EXPECT_EQ(place.summary("wave2", "flux"), "llf");
  }
  EXPECT_TRUE(mentions(place.read("wave2/resolved_case.yaml"), {"flux: llf"}));
  const Datasets found = read("wave2/snapshot_00002.h5");
  for (const auto &[name, values] : expected)
    EXPECT_LT(max_difference(found.at(name), values), 1e-14) << name;
}

TEST_F(FormatVersion1, ASnapshotStartsARunExactly) {
  place.finish(
      "run channel.yaml -initial_snapshot channel/snapshot_00001.h5 -time_end 0 "
      "-output_directory next");
  const Datasets stored = read("channel/snapshot_00001.h5"),
                 loaded = read("next/snapshot_00000.h5");
  EXPECT_EQ(loaded.at("h"), stored.at("h"));
  for (const char *name : {"u", "v", "alpha1", "beta1"})  // times h, and divided by it again
    EXPECT_LT(max_difference(loaded.at(name), stored.at(name)), 1e-16) << name;
}

}  // namespace
