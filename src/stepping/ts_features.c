#include "stepping/ts_features.h"

#include <petsc/private/tsimpl.h>
#include <string.h>

#include "base/option.h"
#include "formats/text.h"

bool ts_adapts(TS ts) {
  const char *type = ts->adapt ? ((PetscObject)ts->adapt)->type_name : NULL;
  return type && strcmp(type, TSADAPTNONE) != 0;
}

static const char needs_adaptor[] = "it needs -ts_type rk -ts_adapt_type basic";
static const char sets_times[] =
    "a run starts at 0; set its times with -time_end and -output_times";

/* The first whose name starts an option's decides. One with no `remedy` is honoured. */
static const struct {
  const char *name, *remedy;
} rules[] = {{"-ts_type", NULL},
             {"-ts_monitor", NULL},
             {"-ts_view_pre", "use -ts_view"},
             {"-ts_view", NULL},
             {"-ts_rk_type", NULL},
             {"-ts_ssp_", NULL},
             {"-ts_adapt_type", NULL},
             {"-ts_adapt_", needs_adaptor},
             {"-ts_rtol", needs_adaptor},
             {"-ts_atol", needs_adaptor},
             {"-ts_max_reject", needs_adaptor},
             {"-ts_max_step_rejections", needs_adaptor},
             {"-ts_init_time", sets_times},
             {"-ts_final_time", sets_times},
             {"-ts_time_span", sets_times},
             {"-ts_eval_times", sets_times},
             {"-ts_exact_final_time", "a run always ends exactly on -time_end; remove it"},
             {"-ts_time_step", "give a fixed step as -time_dt"},
             {"-ts_run_steps", "use -time_max_steps, which counts from the start of the run"},
             {"-ts_save_trajectory", "keep states with -output_interval or -checkpoint_steps"}};

static shoal_status check_option(TS ts, const char *option, shoal_error *error) {
  for (int n = 0; n < COUNT_OF(rules); n++) {
    if (!text_starts_with(option, rules[n].name)) continue;
    if (!rules[n].remedy || (rules[n].remedy == needs_adaptor && ts_adapts(ts))) return SHOAL_OK;
    return FAIL(error, SHOAL_BAD_INPUT, "option %s: %s", option, rules[n].remedy);
  }
  /* One that PETSc has not taken is refused later, with the name that may have been meant. */
  PetscBool is_taken;
  TRY_PETSC(PetscOptionsUsed(NULL, option + 1, &is_taken));
  if (!is_taken) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "option %s: it would have no effect in Shoal; remove it",
              option);
}

shoal_status ts_check_options(TS ts, char *const *words, shoal_error *error) {
  for (; *words; words++)
    if (is_option(*words) && text_starts_with(*words, "-ts_")) TRY(check_option(ts, *words, error));
  return SHOAL_OK;
}

shoal_status ts_check_calls(TS ts, RateFunction *rate, shoal_error *error) {
  RateFunction *explicit_part;
  PetscErrorCode (*implicit_part)(TS, PetscReal, Vec, Vec, Vec, void *);
  TRY_PETSC(DMTSGetRHSFunction(ts->dm, &explicit_part, NULL));
  TRY_PETSC(DMTSGetIFunction(ts->dm, &implicit_part, NULL));
#if PETSC_VERSION_GE(3, 23, 0)
  const bool has_times = ts->eval_times;
#elif PETSC_VERSION_GE(3, 18, 0)
  const bool has_times = ts->tspan;
#else
  const bool has_times = false;
#endif
  const struct {
    bool is_set;
    const char *call, *remedy;
  } calls[] = {
      {ts->event, "TSSetEventHandler",
       "test the state in a TSSetPostStep function, and call TSSetConvergedReason there"},
      {ts->trajectory, "TSSetSaveTrajectory", "keep states with output.interval or a monitor"},
      {has_times, "TSSetTimeSpan or TSSetEvaluationTimes", "call shoal_advance for each time"},
      {explicit_part != rate || implicit_part, "TSSetRHSFunction or TSSetIFunction",
       "add your term to the solution in a TSSetPostStep function"},
      {ts->functiondomainerror && !ts_adapts(ts), "TSSetFunctionDomainError", needs_adaptor}};
  for (int n = 0; n < COUNT_OF(calls); n++)
    if (calls[n].is_set)
      return FAIL(error, SHOAL_BAD_INPUT, "%s would have no effect on Shoal's TS; %s",
                  calls[n].call, calls[n].remedy);
  return SHOAL_OK;
}
