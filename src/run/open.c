#include "run/open.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/number.h"
#include "base/option.h"
#include "case/key_help.h"
#include "case/load.h"
#include "case/options.h"

void simulation_enter(const shoal_simulation *simulation) {
  (void)PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  (void)PetscOptionsPush(simulation->options);
}

void simulation_leave(void) {
  (void)PetscOptionsPop();
  (void)PetscPopErrorHandler();
}

static shoal_status take_options(char *const *words, shoal_error *error) {
  for (; *words; words++) {
    if (!is_option(*words)) return case_reject_option(*words, error);
    const char *name = *words, *value = words[1] && !is_option(words[1]) ? *++words : NULL;
    TRY_PETSC_AS(SHOAL_BAD_INPUT, PetscOptionsSetValue(NULL, name, value));
  }
  return SHOAL_OK;
}

static shoal_status reject_unused_options(shoal_error *error) {
  static const char *const used_later[] = {"-dm_view", "-ts_view", "-ts_view_solution"};
  for (size_t n = 0; n < sizeof used_later / sizeof *used_later; n++)
    TRY_PETSC(PetscOptionsHasName(NULL, NULL, used_later[n], &(PetscBool){PETSC_FALSE}));
  PetscInt count;
  char **names, **values, option[256];
  TRY_PETSC(PetscOptionsLeftGet(NULL, &count, &names, &values));
  const bool is_left = count > 0;
  if (is_left) snprintf(option, sizeof option, "-%s", names[0]);
  TRY_PETSC(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  return is_left ? case_reject_option(option, error) : SHOAL_OK;
}

/* PETSc opens a viewer's file on one rank, and the others would wait for ever if that failed. A
 * viewer is given as TYPE:FILE:FORMAT. */
static shoal_status check_viewer_files(char *const *words, shoal_error *error) {
  for (; words[0] && words[1]; words++) {
    const char *colon = strchr(words[1], ':');
    if (!colon || !is_option(words[0]) ||
        (!strstr(words[0], "_view") && !strstr(words[0], "_monitor")))
      continue;
    char file[PATH_MAX];
    snprintf(file, sizeof file, "%.*s", (int)strcspn(colon + 1, ":"), colon + 1);
    if (!*file || access(file, W_OK) == 0 || (errno == ENOENT && access(dirname(file), W_OK) == 0))
      continue;
    return FAIL(error, SHOAL_BAD_INPUT, "option %s: cannot write the file of \"%s\": %s", words[0],
                words[1], strerror(errno));
  }
  return SHOAL_OK;
}

/* All that needs neither PETSc nor MPI. */
static shoal_status create_parts(shoal_simulation *simulation, shoal_error *error) {
  Domain *domain = &simulation->domain;
  TRY(domain_divide(domain, simulation->problem, simulation->comm, error));
  TRY(sweep_create(domain, &simulation->sweep, error));
  return stepper_create(&simulation->stepper, domain, &simulation->sides, simulation->sweep, error);
}

static shoal_status configure(shoal_simulation *simulation, shoal_error *error) {
  char *const *words = simulation->problem->other_options;
  TRY(take_options(words, error));
  if (*words) TRY(agree(simulation->comm, check_viewer_files(words, error), error));
  TRY(create_parts(simulation, error));
  Stepper *stepper = &simulation->stepper;
  TRY(integrator_create(stepper, &simulation->integrator, error));
  simulation->state = (RunState){.problem = simulation->problem,
                                 .domain = &simulation->domain,
                                 .bed = &simulation->bed,
                                 .sweep = simulation->sweep,
                                 .clock = &stepper->clock,
                                 .warnings = &simulation->warnings,
                                 .survey = &stepper->survey,
                                 .knows_budget = stepper->is_in_place};
  return reject_unused_options(error);
}

static void print_notes(FILE *log, const char *label, const char *notes) {
  for (size_t length; log && *notes; notes += length + (notes[length] != '\0')) {
    length = strcspn(notes, "\n");
    fprintf(log, "# %s: %.*s\n", label, (int)length, notes);
  }
}

static void print_remarks(const shoal_simulation *simulation) {
  print_notes(simulation->log, "note", simulation->problem->notes);
  print_notes(simulation->log, "warning", simulation->problem->warnings);
}

shoal_status simulation_open(MPI_Comm comm, const char *case_file, const char *const *options,
                             FILE *log, shoal_simulation **opened, shoal_error *error) {
  *opened = NULL;
  PetscBool is_started = PETSC_FALSE;
  if (PetscInitialized(&is_started) || !is_started)
    return FAIL(error, SHOAL_BAD_INPUT, "call PetscInitialize before Shoal");
  if (comm == MPI_COMM_NULL)
    return FAIL(error, SHOAL_BAD_INPUT, "the communicator is MPI_COMM_NULL");
  if (!case_file) return FAIL(error, SHOAL_BAD_INPUT, "no case file was given");
  shoal_simulation *simulation = calloc(1, sizeof *simulation);
  const bool is_made = simulation && !PetscOptionsCreate(&simulation->options);
  const shoal_status made = agree(comm, is_made ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (made || !is_made) {
    if (is_made) (void)PetscOptionsDestroy(&simulation->options);
    free(simulation);
    return SHOAL_INTERNAL_ERROR;
  }
  *opened = simulation;
  simulation->start_time = simulation->checkpoint_time = MPI_Wtime();
  MPI_Comm_dup(comm, &simulation->comm);
  int rank;
  MPI_Comm_rank(comm, &rank);
  simulation->log = rank == 0 ? log : NULL;

  TRY(case_load(simulation->comm, case_file, options, &simulation->problem, error));
  simulation_enter(simulation);
  const shoal_status status = configure(simulation, error);
  simulation_leave();
  TRY(agree(simulation->comm, status, error));
  print_remarks(simulation);
  return SHOAL_OK;
}

shoal_status simulation_open_alone(const char *case_file, const char *const *options, FILE *log,
                                   shoal_simulation **opened, shoal_error *error) {
  *opened = NULL;
  if (!case_file) return FAIL(error, SHOAL_BAD_INPUT, "no case file was given");
  shoal_simulation *simulation = *opened = calloc(1, sizeof *simulation);
  if (!simulation) return FAIL_MEMORY(error);
  simulation->comm = MPI_COMM_SELF;
  simulation->log = log;
  TRY(case_load(simulation->comm, case_file, options, &simulation->problem, error));
  TRY(create_parts(simulation, error));
  print_remarks(simulation);
  for (char *const *word = simulation->problem->other_options; log && *word; word++)
    if (is_option(*word))
      fprintf(log, "# warning: %s is no key of a case, and is not checked without PETSc\n", *word);
  return SHOAL_OK;
}

shoal_status simulation_check_start(const shoal_simulation *simulation, const double *speed,
                                    double least_depth, shoal_error *error) {
  const Case *problem = simulation->problem;
  if (simulation->stepper.rule.decay.slip > 0 && least_depth <= problem->scheme.dry_depth)
    return case_reject(
        problem, "scheme.friction", error,
        "explicit friction needs a step of 0 where there are dry cells; use \"implicit\"");
  const double limit = step_rule_limit(&simulation->stepper.rule, speed, least_depth);
  if (problem->time.dt > limit && simulation->log)
    fprintf(simulation->log, "# warning: time.dt = %s is above the stable step of %s\n",
            number_text(problem->time.dt).text, number_rounded(limit, 3).text);
  return SHOAL_OK;
}

void shoal_destroy(shoal_simulation *simulation) {
  if (!simulation) return;
  output_destroy(&simulation->output);
  integrator_destroy(simulation->integrator);
  sweep_destroy(simulation->sweep);
  side_values_destroy(&simulation->sides);
  bed_destroy(&simulation->bed);
  domain_destroy(&simulation->domain);
  if (simulation->problem) case_destroy(simulation->problem);
  (void)PetscOptionsDestroy(&simulation->options);
  if (simulation->comm != MPI_COMM_SELF) MPI_Comm_free(&simulation->comm);
  free(simulation->monitors);
  free(simulation);
}

const char *shoal_version(void) { return SHOAL_VERSION; }

void shoal_print_keys(FILE *stream) { case_print_keys(stream); }
