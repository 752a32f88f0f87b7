// Bad cases: each message must name the place and the cause.
#include "support.hpp"

namespace {

struct Refusal {
  Words input, parts;
};

std::string repeated(const std::string &text, size_t count) {
  std::string whole;
  while (count--) whole += text;
  return whole;
}

}  // namespace

TEST_F(CaseTest, ABadLineIsRefusedWithItsNumber) {
  // Each is added to the plain case as its line 5.
  const Words samples[] = {
      {"physics: {viscocity: 1}", ":5:", "did you mean \"physics.viscosity\""},
      {"Physic:\n  gravity: 1", ":5:", "did you mean \"physics\""},
      {"gravity: 1", ":5:", "did you mean \"physics.gravity\""},
      {"physics:\n  gravity: 1\n  Gravity: 2", ":7:", "duplicate", "line 6"},
      {"time: {cfl: 1}", ":5:", "duplicate key \"time\"", "line 4"},
      {"grid.nx: 5", ":5:", "duplicate key \"grid.nx\"", "line 1"},
      {"model: {order: 12.5}", ":5: model.order", "12.5", "whole number"},
      {"model: {order: 201}", ":5: model.order", "at most 200"},
      {"model: {name: hsmwe}", ":5: model.name", "did you mean \"hswme\""},
      {"model: {normal_speeds: [1]}", ":5: model.normal_speeds", "custom"},
      {"model: {name: custom, normal_speeds: [1]}", ":5: model.normal_speeds", "needs 2"},
      {"model: hswme", ":5:", "must be a map", "model.name"},
      {"physics:\n  gravity: 9,81", ":6: physics.gravity", "9,81", "point"},
      {"physics: {gravity: 9,81}", ":5: physics.gravity", "point"},
      {"physics: {manning: max(x, y)}", ":5: physics.manning", "quotes"},
      {"physics:\n  manning: x < 1 ? 1 : 0", ":6:", "quotes"},
      {"physics:\n\tgravity: 1", ":6:", "tabs"},
      {"physics: {gravity:1}", ":5:", "blank after the colon"},
      {"physics:\n  gravity:", ":6: physics.gravity", "no value"},
      {"physics: {gravity: [1]}", ":5: physics.gravity", "found a list"},
      {"physics: {gravity: .nan}", ":5: physics.gravity", "not a number"},
      {"physics: {gravity: 0}", ":5: physics.gravity", "above 0"},
      {"physics: {viscosity: 1}", ":5: physics.viscosity", "slip_length"},
      {"physics: {turbulence: parabolic}", ":5: physics.turbulence", "physics.manning"},
      {"physics: {turbulence: parabolic, manning: 1, viscosity: 1}", ":5: physics.viscosity",
       "replaces"},
      {"physics: {turbulence: parabolic, manning: 1, roughness: 1}", ":5: physics.roughness",
       "excludes"},
      {"physics: {roughness: 1}", ":5: physics.roughness", "parabolic"},
      {"physics: {viscosity: 1, slip_length: 0}\nmodel: {name: swe}", ":5: physics.slip_length",
       "moments"},
      {"physics: {viscosity: 1, slip_length: 0}\nscheme: {friction: explicit}",
       ":5: physics.slip_length", "implicit"},
      {"physics: {wind: 1}", ":5: physics.wind", "two expressions"},
      {"physics: {wind: [min(t, 1), 0]}", ":5: physics.wind", "quotes"},
      {"physics: {wind: [0, zeta]}", ":5: physics.wind", "may use x, y"},
      {"physics: {tilt: [0.8, 0.6]}", ":5: physics.tilt", "< 1"},
      {"physics: {tilt: [0.1]}", ":5: physics.tilt", "two numbers"},
      {"physics: {rain: -1}", ":5: physics.rain", "negative"},
      {"physics: {manning: 0/0}", ":5: physics.manning", "NaN"},
      {"bed: {elevation: t}", ":5: bed.elevation", "may use x, y, pi"},
      {"bed: {elevation: 1, file: a.asc}", ":5: bed.file", "excludes bed.elevation"},
      {"bed: {file: absent.asc}", ":5: bed.file", "absent.asc", "No such file"},
      {"bed: {nodata: wall}", ":5: bed.nodata", "bed.file"},
      {"boundary.west: periodic", ":5: boundary.west", "boundary.east is not"},
      {"boundary.west: inflow", ":5: boundary.west", "{discharge: 0.5}"},
      {"boundary.west: {level: 1, discharge: 1}", ":5: boundary.west.level", "excludes"},
      {"boundary.west: {level: 1, depth: 1}", ":5: boundary.west.depth", "discharge"},
      {"boundary.west: {discharge: 1, profile: zeta - 0.5}", ":5: boundary.west.profile", "mean 0"},
      {"boundary.west: {level: absent.csv}", ":5: boundary.west.level_file", "absent.csv"},
      {"initial.surface: 1", ":5: initial.surface", "excludes initial.h"},
      {"output:\n  times:\n    - 1\n    - -1", ":8: output.times", "at least 0"},
      {"output: {times: [0,25, 0,5]}", ":5: output.times", "one number or two"},
      {"output:\n  times: 0,5", ":6: output.times", "[0.5, 1]"},
      {"output: {snapshots: maybe}", ":5: output.snapshots", "true or false"},
      {"output:\n  gauges:\n    a: [0, 0]\n    a: [1, 1]", ":8: output.gauges", "duplicate"},
      {"output:\n  gauges:\n    far: [0, 1.01]", ":7: output.gauges", "far", "outside"},
      {"output: {gauges: {a: 0.5}}", ":5: output.gauges", "no y"},
      {"output: {directory: H\xF6he}", ":5: output.directory", "UTF-8"},
      {"output: {directory: !x y}", ":5: output.directory", "tag"},
      {"checkpoint: {steps: 1.000}", ":5: checkpoint.steps", "thousands"},
      {"---\nrestart: true", ":6:", "second YAML document"},
      {"output: &a {gauges: *a}", ":5: output.gauges", "found a map"}};
  for (const Words &sample : samples)
    EXPECT_TRUE(
        mentions(load(plain_case + sample[0] + "\n").message, {sample.begin() + 1, sample.end()}))
        << sample[0];
}

TEST_F(CaseTest, ABadOptionIsRefusedByName) {
  const Refusal samples[] = {
      {{"-grid_nx", "12.5"}, {"option -grid_nx", "whole number"}},
      {{"-grid_nx", "-grid_ny", "3"}, {"option -grid_nx", "no value"}},
      {{"-ts_dt"}, {"option -ts_dt", "time.dt", "no value"}},
      {{"-time_edn", "1"}, {"did you mean \"-time_end\""}},
      {{"--grid.nx=5"}, {"did you mean \"-grid_nx VALUE\""}},
      {{"-initial_h", "1", "+", "x"}, {"\"+\" belongs to no option"}},
      {{"-restart", "other.yaml"}, {"option -restart", "true or false"}},
      {{"-time_cfl", "1.1"}, {"at most 1"}},
      {{"-time_cfl", "1", "-time_dt", "1"}, {"time.dt", "excludes time.cfl"}},
      {{"-time_wall_limit", "10:30"}, {"HH:MM:SS"}},
      {{"-grid_x", "1,0"}, {"grid.x", "lower edge first"}},
      {{"-grid_x", "1e20,1.00000000000001e20"}, {"grid.x", "told apart"}},
      {{"-grid_ny", "1", "-boundary_north_level", "1"}, {"boundary.north.level", "grid.ny is 1"}},
      {{"-output_gauges", "0.5:0.5"}, {"a=0.1:0.2"}},
      {{"-initial_snapshot", "a.h5", "-initial_u", "1"}, {"initial.u", "initial.snapshot"}}};
  for (const auto &[options, parts] : samples)
    EXPECT_TRUE(mentions(load(plain_case, options).message, parts));
}

TEST_F(CaseTest, AMissingKeyOrFileIsNamed) {
  for (const auto &[text, key] : {std::pair{"nx: 4, ", "grid.nx"},
                                  {", y: [0, 1]", "grid.y"},
                                  {"all: wall", "boundary.west"},
                                  {"h: 1", "initial.h"},
                                  {"end: 1", "time.end"}})
    EXPECT_TRUE(mentions(load(replaced(plain_case, text, "")).message, {key, "missing"}));
  EXPECT_TRUE(mentions(load("# nothing\n").message, {"case.yaml", "empty"}));
  EXPECT_TRUE(mentions(Loaded(scratch.path("absent.yaml")).message, {"absent.yaml"}));
  EXPECT_TRUE(mentions(Loaded(scratch.path()).message, {"directory"}));
}

TEST_F(CaseTest, InputPastALimitIsRefusedWithTheLimit) {
  const std::pair<std::string, const char *> samples[] = {
      {"#" + std::string(4 << 20, ' '), "limit of 4 MiB"},
      {"a: " + std::string(1000000, '['), "limit of 16"},
      {"a: &a [1]\nb: [" + repeated("*a, ", 101) + "]", "limit of 100"},
      {"bed: {elevation: " + repeated("1+", 2000) + "1}", "limit of 4000"},
      {"output: {directory: " + std::string(9000, 'a') + "}", "limit of 8192"},
      {"output: {gauges: {" + repeated("a: 1, ", 10001) + "}}", "limit of 10000"},
      {"output: {interval: 1e-300}", "limit of 100000"},
      {"output: {interval: 1e-5, times: [0.123456]}", "limit of 100000"}};
  for (const auto &[text, limit] : samples)
    EXPECT_TRUE(mentions(load(plain_case + text).message, {limit}));
}

TEST_F(CaseTest, LaterLayersCanBlameAKeyOrAnOption) {
  shoal_error error = {};
  const Loaded loaded = load(plain_case, {"-da_grid_y", "3"});
  case_reject(loaded.operator->(), "grid.ny", &error, "%d ranks", 7);
  EXPECT_STREQ(error.message, "option -da_grid_y: grid.ny: 7 ranks");
  case_reject(loaded.operator->(), "boundary.east", &error, "no");
  EXPECT_TRUE(mentions(error.message, {"case.yaml:2: boundary.all: no"}));
  case_reject_option("-ts_tpye", &error);
  EXPECT_TRUE(mentions(error.message, {"did you mean \"-ts_type\""}));
  case_reject_option("-nx", &error);
  EXPECT_TRUE(mentions(error.message, {"did you mean \"-grid_nx\""}));
}
