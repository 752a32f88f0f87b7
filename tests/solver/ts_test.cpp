// What a program sets on the TS, or gives it as an option, either acts or is refused by name.
#include "shoal/shoal.h"
#include "solver/cases.hpp"

namespace {

class Ts : public testing::Test {
 protected:
  void TearDown() override { shoal_destroy(simulation); }

  shoal_status create(const std::string &more = "") {
    shoal_destroy(simulation);
    const Words list = words("-output_overwrite -output_snapshots false -output_directory " +
                             files.path("out") + " " + more);
    std::vector<const char *> options;
    for (const std::string &word : list) options.push_back(word.c_str());
    options.push_back(nullptr);
    return shoal_create(PETSC_COMM_WORLD, case_file.c_str(), options.data(), nullptr, &simulation,
                        &error);
  }
  TS ts(const std::string &more = "") {
    if (create(more)) throw std::runtime_error(error.message);
    calls = 0;
    return shoal_get_ts(simulation);
  }
  shoal_status advance() { return shoal_advance(simulation, INFINITY, &error); }
  bool names(const std::string &word) const {
    return std::string(error.message).find(word) != std::string::npos;
  }

  Scratch files;
  std::string case_file = files.write("case.yaml", R"(
grid: {nx: 8, ny: 1, x: [0, 8]}
boundary: {all: wall}
initial: {h: 1 + x/8}
time: {end: 0.5, dt: 0.0625}
)");
  shoal_simulation *simulation = nullptr;
  shoal_error error{};
  static inline int calls = 0;
  static PetscErrorCode count(TS) { return calls++, PetscErrorCode{}; }
};

TEST_F(Ts, CallsEachHookInEveryStep) {
  for (const char *type : {"", "-ts_type rk -ts_rk_type 1fe"}) {
    TS solver = ts(type);
    ASSERT_EQ(TSSetPostEvaluate(solver, count), 0);
    ASSERT_EQ(TSSetPreStage(solver, [](TS own, PetscReal) { return count(own); }), 0);
    ASSERT_EQ(TSSetPostStage(solver, [](TS own, PetscReal, PetscInt, Vec *) { return count(own); }),
              0);
    EXPECT_EQ(advance(), SHOAL_OK);
    EXPECT_EQ(calls, 3 * 8) << type;
  }
}

TEST_F(Ts, StopsOrFailsForAReasonAndCanGoOn) {
  const auto third = [](TS own) {
    return ++calls == 3 ? TSSetConvergedReason(own, TS_CONVERGED_USER) : PetscErrorCode{};
  };
  for (const auto set : {TSSetPreStep, TSSetPostEvaluate, TSSetPostStep}) {
    for (const char *type : {"", "-ts_type ssp"}) {
      ASSERT_EQ(set(ts(type), third), 0);
      EXPECT_EQ(advance(), SHOAL_STOPPED);
      EXPECT_EQ(shoal_get_time(simulation), 0.1875);
      EXPECT_EQ(advance(), SHOAL_OK);
    }
  }
  ASSERT_EQ(TSSetPostStep(
                ts(), [](TS own) { return TSSetConvergedReason(own, TS_DIVERGED_STEP_REJECTED); }),
            0);
  EXPECT_EQ(advance(), SHOAL_SOLUTION_FAILED);
  EXPECT_TRUE(names("TSSetConvergedReason"));
}

TEST_F(Ts, TakesAShorterStepAndKeepsTheClock) {
  const auto halve = [](TS own) {
    return calls++ < 7 ? PetscErrorCode{} : TSSetTimeStep(own, 0.03125);
  };
  ASSERT_EQ(TSSetPreStep(ts(), halve), 0);
  EXPECT_EQ(advance(), SHOAL_OK);
  EXPECT_EQ(calls, 9);
}

TEST_F(Ts, RefusesTheCallsThatCannotAct) {
  const auto expect_refusal = [&](PetscErrorCode code, const char *call) {
    ASSERT_EQ(code, 0);
    EXPECT_EQ(advance(), SHOAL_BAD_INPUT) << call;
    EXPECT_TRUE(names(call)) << error.message;
    EXPECT_EQ(shoal_get_time(simulation), 0);
  };
  PetscInt direction = 0;
  PetscBool terminates = PETSC_TRUE;
  const auto event = [](TS, PetscReal, Vec, PetscReal *value, void *) {
    return *value = 1, PetscErrorCode{};
  };
  expect_refusal(TSSetEventHandler(ts(), 1, &direction, &terminates, event, nullptr, nullptr),
                 "TSSetEventHandler");
  expect_refusal(TSSetSaveTrajectory(ts()), "TSSetSaveTrajectory");
  const auto rate = [](TS, PetscReal, Vec, Vec, void *) { return PetscErrorCode{}; };
  expect_refusal(TSSetRHSFunction(ts(), nullptr, rate, nullptr), "TSSetRHSFunction");
}

TEST_F(Ts, RefusesTheOptionsThatCannotAct) {
  for (const std::string option :
       {"-ts_save_trajectory", "-ts_rtol 1e-3", "-ts_atol 1e-3 -ts_type rk", "-ts_adapt_dt_max 1",
        "-ts_time_step 0.01", "-ts_run_steps 2", "-ts_eval_times 0.1,0.2",
        "-ts_exact_final_time interpolate", "-ts_max_snes_failures 3"}) {
    EXPECT_EQ(create(option), SHOAL_BAD_INPUT) << option;
    EXPECT_TRUE(names("option " + words(option)[0])) << error.message;
  }
  EXPECT_EQ(create("-ts_rtol 1e-3 -ts_adapt_dt_max 1 -ts_type rk -ts_adapt_type basic"), SHOAL_OK);
}

}  // namespace
