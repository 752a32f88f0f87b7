// What a valid case means.
#include <clocale>
#include <filesystem>

#include "support.hpp"

extern "C" {
#include "case/key_help.h"
}

namespace {

const char *const rich_case = R"yaml(
model: {name: custom, order: 1, normal_speeds: [0.1], transverse_speeds: [-0.5, 0.6]}
physics: {gravity: 2.5, viscosity: 0.001, slip_length: 0.1, tilt: [0.1, -0.2], rain: 0.5*t}
grid: {nx: 10, ny: 5, x: [-1, 1], y: [0, 0.5]}
boundary:
  all: wall
  west: {discharge: 0.5, profile: sqrt(zeta), depth: 0.2}
  east: {level: 1.5}
bed: {elevation: 0.1*x}
initial: {surface: 1, u: zeta}
time: {end: 2, dt: 0.01, wall_limit: "1:02:03"}
output: {times: [0.5, 1.5], gauges: {"1": [0.5, 0.25]}}
)yaml";

Numbers frames(const Loaded &loaded) {
  return {loaded->output.frame_times, loaded->output.frame_times + loaded->output.frame_count};
}

std::string printed(void (*print)(FILE *), const std::string &path) {
  FILE *file = fopen(path.c_str(), "w");
  print(file);
  fclose(file);
  return read_file(path);
}

// Why the case cannot continue a run with that identity; "" if it can.
std::string mismatch(const Loaded &loaded, const std::string &identity) {
  shoal_error error = {};
  return case_match_identity(loaded.operator->(), identity.c_str(), &error) ? error.message : "";
}

}  // namespace

TEST_F(CaseTest, DefaultsAreTheDocumentedOnes) {
  const Loaded loaded = load(plain_case);
  EXPECT_STREQ(loaded->closure->name, "hswme");
  EXPECT_EQ(loaded->closure->order, 2);
  EXPECT_EQ(loaded->physics.gravity, 9.81);
  EXPECT_FALSE(field_is_given(loaded->physics.manning) || loaded->physics.rain ||
               loaded->bed.elevation);
  EXPECT_TRUE(loaded->scheme.implicit_friction && loaded->checkpoint.final);
  EXPECT_EQ(loaded->time.cfl, 0.9);
  EXPECT_LT(loaded->time.max_steps, 0);
  EXPECT_EQ(loaded->checkpoint.minutes, 30);
  EXPECT_STREQ(loaded->output.directory, "case");
  EXPECT_STREQ(loaded->notes, "");
}

TEST_F(CaseTest, ValuesReachTheirFields) {
  const Loaded loaded = load(rich_case);
  EXPECT_EQ(loaded->physics.tilt[1], -0.2);
  EXPECT_EQ(loaded->grid.spacing[0], 0.2);
  EXPECT_EQ(loaded->sides[WEST].kind, SIDE_DISCHARGE);
  EXPECT_EQ(expression_value(loaded->sides[WEST].depth, {}), 0.2);
  EXPECT_EQ(loaded->sides[EAST].kind, SIDE_LEVEL);
  EXPECT_EQ(expression_value(loaded->sides[EAST].value.expression, {}), 1.5);
  EXPECT_EQ(loaded->sides[NORTH].kind, SIDE_WALL);
  EXPECT_EQ(loaded->time.wall_limit, 3723);
}

TEST_F(CaseTest, OptionsWinAndTheRestGoToPetsc) {
  const Loaded loaded =
      load(plain_case, {"-grid_nx", "9", "-initial_u", "-zeta/4", "-restart", "-ts_type", "ssp",
                        "-grid_x", "-2,-1", "-output_snapshots", "no", "-log_view", "-da_grid_x",
                        "7", "-ts_max_time", "3", "-ts_monitor_lower", "-1", "-output_overwrite"});
  EXPECT_EQ(loaded->grid.cells[0], 7);
  EXPECT_EQ(loaded->grid.low[0], -2);
  EXPECT_EQ(loaded->time.end, 3);
  EXPECT_EQ(expression_value(loaded->initial.velocity[0], {0, 0, 1, 0}), -0.25);
  EXPECT_TRUE(loaded->restart && loaded->output.overwrite && !loaded->output.snapshots);
  EXPECT_EQ(Words(loaded->other_options, loaded->other_options + 5),
            (Words{"-ts_type", "ssp", "-log_view", "-ts_monitor_lower", "-1"}));
  EXPECT_FALSE(loaded->other_options[5]);
}

TEST_F(CaseTest, AnOptionDisplacesTheFilesKeysThatItExcludes) {
  const Loaded loaded =
      load(rich_case, {"-model_name", "hswme", "-initial_h", "2", "-time_cfl", "0.5",
                       "-boundary_west", "outflow", "-boundary_east", "{discharge: 1}"});
  EXPECT_FALSE(field_is_given(loaded->initial.surface) || loaded->sides[WEST].profile);
  EXPECT_EQ(loaded->time.dt, 0);
  EXPECT_EQ(loaded->sides[WEST].kind, SIDE_OUTFLOW);
  EXPECT_EQ(loaded->sides[EAST].kind, SIDE_DISCHARGE);
  EXPECT_TRUE(load(rich_case, {"-boundary_west_discharge", "2"})->sides[WEST].profile);
  EXPECT_FALSE(load(rich_case, {"-initial_snapshot", "absent.h5"})->initial.velocity[0]);
}

TEST_F(CaseTest, ADirectionWithOneCellNeedsNoRangeAndNoSides) {
  const Loaded loaded = load(
      "grid: {nx: 8, ny: 1, x: [0, 4]}\nboundary: {west: wall, east: outflow}\n"
      "initial: {h: 1}\ntime: {end: 0}\noutput: {gauges: {a: 1.2}}");
  EXPECT_EQ(loaded->grid.spacing[1], 1);
  EXPECT_EQ(loaded->sides[SOUTH].kind, SIDE_PERIODIC);
  EXPECT_EQ(loaded->output.frame_count, 0);
  EXPECT_EQ(loaded->output.gauges[0].cell[0], 2);
  EXPECT_EQ(loaded->output.gauges[0].position[1], 0.5);
}

TEST_F(CaseTest, WhatHasNoEffectIsNoted) {
  const Loaded loaded =
      load(plain_case, {"-model_name", "swe", "-model_order", "3", "-output_times", "0.5,7"});
  EXPECT_EQ(loaded->closure->order, 0);
  EXPECT_TRUE(mentions(loaded->notes, {"model.order", "output.times"}));
  EXPECT_EQ(frames(loaded), (Numbers{0.5, 1}));
}

TEST_F(CaseTest, OutputTimesAreMergedWithoutDoublesOrSlivers) {
  EXPECT_EQ(frames(load(plain_case, {"-time_end", "0.7", "-output_interval", "0.1", "-output_times",
                                     "0.45,0,0.30000000001,0.45,0.7"})),
            (Numbers{0.1, 0.2, 0.30000000001, 0.4, 0.45, 0.5, 0.6, 0.7}));
  EXPECT_EQ(frames(load(plain_case, {"-output_interval", "0.3333333333"})),
            (Numbers{0.3333333333, 0.6666666666, 1}));
  EXPECT_EQ(load(plain_case, {"-output_interval", "1e-5"})->output.frame_count, MAX_FRAMES);
}

TEST_F(CaseTest, AGaugeOnABorderBelongsToTheCellAbove) {
  for (int border = 0; border <= 10; border++) {
    const std::string x = std::to_string(border) + "e-1";
    const Loaded loaded = load(plain_case, {"-grid_nx", "10", "-output_gauges", "a=" + x + ":1"});
    EXPECT_EQ(loaded->output.gauges[0].cell[0], std::min(border, 9));
    EXPECT_EQ(loaded->output.gauges[0].cell[1], 1);
  }
}

TEST_F(CaseTest, TheResolvedCaseReadsBackFromAnywhere) {
  scratch.write("my flows/q 1.csv", "0,1\n1,2\n");
  const Loaded first(
      scratch.write("my flows/a.yaml", replaced(rich_case, "0.5, prof", "q 1.csv, prof")),
      {"-output_gauges", R"({"a: \"b\" #$\\é": [0, 0]})", "-restart"});
  const Loaded second = load(first->resolved);
  EXPECT_STREQ(second->resolved, first->resolved);
  EXPECT_STREQ(second->identity, first->identity);
  EXPECT_STREQ(second->output.gauges[0].name, "a: \"b\" #$\\é");
  EXPECT_EQ(hydrograph_mean(second->sides[WEST].value.hydrograph, 0, 1), 1.5);
  EXPECT_FALSE(second->restart);
}

TEST_F(CaseTest, AnOptionsFileIsSoughtHereAndThenBesideTheCase) {
  const std::string path = scratch.write("cases/a.yaml", plain_case);
  scratch.write("cases/q.csv", "0,1");
  const auto level = [&] {
    return hydrograph_mean(
        Loaded(path, {"-boundary_all_level", "q.csv"})->sides[0].value.hydrograph, 0, 0);
  };
  const auto before = std::filesystem::current_path();
  std::filesystem::current_path(scratch.path());
  EXPECT_EQ(level(), 1);
  scratch.write("q.csv", "0,2");
  EXPECT_EQ(level(), 2);
  std::filesystem::current_path(before);
}

TEST_F(CaseTest, ARestartMayChangeThePlanAndSpellingsButNotTheProblem) {
  const Loaded first = load(rich_case);
  const auto clash = [&](const Words &options) {
    return mismatch(load(rich_case, options), first->identity);
  };
  EXPECT_EQ(clash({"-time_end", "9", "-scheme_simd", "portable", "-output_interval", "1",
                   "-physics_gravity", "25d-1", "-bed_elevation", ".10 * X", "-initial_surface",
                   "2/2", "-boundary_north", "wall"}),
            "");
  EXPECT_TRUE(mentions(clash({"-grid_nx", "20"}), {"grid.nx is 20", "was 10"}));
  EXPECT_TRUE(mentions(clash({"-boundary_all", "outflow"}), {"boundary.south is outflow"}));
  EXPECT_TRUE(mentions(clash({"-physics_rain", "t"}), {"physics.rain is t", "was 0.5*t"}));
}

TEST_F(CaseTest, OneCellWithoutAFixedStepGetsANote) {
  EXPECT_TRUE(mentions(load(plain_case, {"-grid_nx", "1", "-grid_ny", "1"})->notes, {"time.dt"}));
  EXPECT_STREQ(load(plain_case, {"-grid_nx", "1", "-grid_ny", "1", "-time_dt", "1"})->notes, "");
  EXPECT_STREQ(load(plain_case, {"-grid_nx", "1"})->notes, "");
}

TEST_F(CaseTest, ManningOnMomentsWithoutViscosityGetsANote) {
  EXPECT_TRUE(
      mentions(load(plain_case, {"-physics_manning", "0.03", "-physics_viscosity", "0"})->notes,
               {"physics.manning", "physics.viscosity", "physics.turbulence"}));
}

TEST_F(CaseTest, AKeyThatAnEarlierReleaseLackedMayHaveItsDefaultOnly) {
  struct Newcomer {
    std::string line, option, respelt_default, other;
  };
  const std::string identity = load(plain_case)->identity;
  for (const Newcomer &key :
       {Newcomer{"scheme.dry_depth: 1.0e-08\n", "-scheme_dry_depth", "0.00000001", "1e-6"},
        Newcomer{"scheme.friction: implicit\n", "-scheme_friction", "Implicit", "explicit"},
        Newcomer{"physics.tilt: [0, 0]\n", "-physics_tilt", "-0,0.0", "0,0.1"},
        Newcomer{"physics.rain: 0\n", "-physics_rain", "1 - 1", "t"}}) {
    const std::string earlier = replaced(identity, key.line, "");
    ASSERT_NE(earlier, identity);
    EXPECT_EQ(mismatch(load(plain_case), earlier), "");
    EXPECT_EQ(mismatch(load(plain_case, {key.option, key.respelt_default}), earlier), "");
    EXPECT_TRUE(mentions(mismatch(load(plain_case, {key.option, key.other}), earlier),
                         {key.option, "was not given"}));
    EXPECT_TRUE(mentions(mismatch(load(plain_case, {"-grid_nx", "5"}), earlier), {"grid.nx is 5"}));
  }
}

TEST_F(CaseTest, ADefaultDoesNotStandInForAKeyThatDisplacedIt) {
  const Loaded raster = load_raster(esri_grid(4, 2, 1, [](double x, double) { return x; }));
  const Loaded flat =
      load(gridless_case, {"-grid_nx", "4", "-grid_ny", "2", "-grid_x", "0,4", "-grid_y", "0,2"});
  EXPECT_TRUE(mentions(mismatch(flat, raster->identity), {"bed.file is not given"}));
  EXPECT_TRUE(mentions(mismatch(raster, flat->identity), {"bed.elevation is not given"}));
}

TEST_F(CaseTest, AKeyOfALaterReleaseIsRefusedByName) {
  const Loaded loaded = load(plain_case);
  EXPECT_TRUE(mentions(mismatch(loaded, std::string(loaded->identity) + "physics.salinity: 3\n"),
                       {"\"physics.salinity\"", "does not know"}));
}

TEST_F(CaseTest, TheIdentityHasTheSidesInForceHoweverTheyAreSpelt) {
  scratch.write("q.csv", "0,1\n5,2\n");
  scratch.write("same.csv", "time;discharge\n0;1.0\n5;2.0\n");
  const auto identity = [&](const std::string &sides) {
    return std::string(load(replaced(plain_case, "all: wall", sides))->identity);
  };
  EXPECT_EQ(identity("west: wall, east: wall, south: wall, north: WALL"), identity("all: wall"));
  EXPECT_EQ(identity("all: {level: 1}, south: wall, north: wall"),
            identity("all: wall, west: {level: 1.0}, east: {level: 2/2}"));
  EXPECT_EQ(identity("all: wall, west: {discharge: q.csv}"),
            identity("all: wall, west: {discharge_file: same.csv}"));
}

TEST_F(CaseTest, AFileAsPeopleSaveItGivesTheCleanResult) {
  const std::string clean = rich_case, expected = load(clean)->resolved;
  std::string capitals = clean;
  for (const char *name : {"custom", "physics", "gravity", "wall", "west", "discharge"})
    capitals = replaced(capitals, name, std::string(1, char(name[0] - 'a' + 'A')) + (name + 1));
  for (const std::string &bytes :
       {"\xEF\xBB\xBF" + clean, replaced(clean, "\n", "\r\n"), as_utf16(clean),
        as_utf16(clean, true), as_utf16(clean).substr(2), "# H\xF6he in m\xB3 \x96\n" + clean,
        "---" + clean + "---\n", capitals, replaced(clean, "0.001", "1.0d-3"),
        replaced(replaced(clean, "length: 0.1", "length: &a 0.1"), "[0.1, -", "[*a, -")})
    EXPECT_EQ(load(bytes)->resolved, expected);
}

TEST_F(CaseTest, ADecimalCommaLocaleChangesNothing) {
  const std::string command = "localedef -i de_DE -f ISO-8859-1 '" + scratch.path("comma") + "'";
  if (std::system(command.c_str()) != 0) GTEST_SKIP() << "needs localedef and Debian's locales";
  const std::string raster = esri_grid(3, 2, 0.5, [](double x, double y) { return x * y; });
  const auto outcome = [&] {
    return std::tuple(std::string(load(rich_case)->resolved), load(rich_case).initial(),
                      load_raster(raster).bed(), load(plain_case, {"-initial_h", "-x"}).refusal());
  };
  const auto expected = outcome();
  setenv("LOCPATH", scratch.path().c_str(), 1);
  ASSERT_TRUE(std::setlocale(LC_ALL, "comma"));
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(outcome(), expected);
  std::setlocale(LC_ALL, "C");
  unsetenv("LOCPATH");
}

TEST_F(CaseTest, TheReferencePageHoldsTheKeyTable) {
  const std::string table = printed(keys_print_markdown, scratch.path("table"));
  EXPECT_NE(read_file(source_path("docs/keys.md")).find("\n\n" + table + "\n"), std::string::npos)
      << "docs/keys.md must hold this table:\n"
      << table;
}

TEST_F(CaseTest, HelpNamesEveryKey) {
  const std::string help = printed(case_print_keys, scratch.path("help"));
  for (int key = 0; key < KEY_COUNT; key++)
    if (key < KEY_SIDES || !key_is_side(key)) {
      EXPECT_TRUE(mentions(help, {replaced(case_keys[key].name, ".all", ".SIDE")}));
    }
}
