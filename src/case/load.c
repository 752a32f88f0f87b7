#include "case/load.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "case/case_file.h"
#include "case/describe.h"
#include "case/extent.h"
#include "case/files.h"
#include "case/forces.h"
#include "case/options.h"
#include "case/places.h"
#include "case/precedence.h"
#include "case/recording.h"
#include "case/sides.h"
#include "case/values.h"
#include "formats/io_hints.h"
#include "formats/shared_file.h"
#include "formats/text.h"
#include "model/models.h"

static double number(const Case *problem, int key) {
  return source_number(problem->source, key, 0);
}

static shoal_status build_model(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  const char *name = source_choice(problem->source, KEY_MODEL_NAME);
  if (!strcmp(name, "swe") && number(problem, KEY_MODEL_ORDER) != 0) {
    if (source_given(source, KEY_MODEL_ORDER))
      source_note(source, KEY_MODEL_ORDER, "swe has no moments, so the order is 0");
    source->settings[KEY_MODEL_ORDER].value.number = 0;
  }
  const int order = (int)number(problem, KEY_MODEL_ORDER);
  const bool is_custom = !strcmp(name, "custom");
  double speeds[2][MAX_ORDER + 1];
  for (int k = 0; k < 2 && is_custom; k++) {
    const Value *list = &source->settings[KEY_NORMAL_SPEEDS + k].value;
    if (list->count != order + k)
      return REJECT(source, KEY_NORMAL_SPEEDS + k, error,
                    "found %d speeds; custom with model.order %d needs %d", list->count, order,
                    order + k);
    for (int i = 0; i < list->count; i++) speeds[k][i] = list->items[i].number;
  }
  CustomSpeeds custom = {speeds[0], speeds[1], NULL};
  const shoal_status status = closure_create(name, order, &custom, &problem->closure, error);
  if (status != SHOAL_BAD_INPUT) return status;
  const int key = custom.refused == custom.normal       ? KEY_NORMAL_SPEEDS
                  : custom.refused == custom.transverse ? KEY_TRANSVERSE_SPEEDS
                                                        : KEY_MODEL_ORDER;
  return REJECT(source, key, error, "%s", error->message);
}

static shoal_status build_state(Case *problem, shoal_error *error) {
  const Setting *settings = problem->source->settings;
  problem->bed.elevation = unless_zero(&settings[KEY_BED_ELEVATION]);
  problem->bed.raster = settings[KEY_BED_FILE].raster;
  problem->bed.nodata_is_wall = !strcmp(source_choice(problem->source, KEY_BED_NODATA), "wall");
  problem->bed.nodata_is_free = !strcmp(source_choice(problem->source, KEY_BED_NODATA), "free");
  problem->bed.sampling = (Sampling)number(problem, KEY_BED_SAMPLING);
  problem->bed.solid = unless_zero(&settings[KEY_BED_SOLID]);
  problem->initial.depth = source_field(problem->source, KEY_DEPTH);
  problem->initial.surface = source_field(problem->source, KEY_SURFACE);
  problem->initial.velocity[0] = settings[KEY_U].expression;
  problem->initial.velocity[1] = settings[KEY_V].expression;
  problem->initial.snapshot = settings[KEY_SNAPSHOT].value.text;
  if (field_is_given(problem->initial.depth) || field_is_given(problem->initial.surface) ||
      problem->initial.snapshot)
    return SHOAL_OK;
  return REJECT(problem->source, KEY_DEPTH, error,
                "missing; give it, initial.surface or initial.snapshot");
}

static void set_flux(Case *problem, Flux flux) {
  problem->scheme.flux = flux;
  if (!source_given(problem->source, KEY_FLUX))
    problem->source->settings[KEY_FLUX] = (Setting){.origin = ORIGIN_DEFAULT, .value.number = flux};
}

shoal_status case_adopt_flux(Case *problem, Flux flux, shoal_error *error) {
  set_flux(problem, flux);
  return describe_case(problem, error);
}

static shoal_status build_stepping(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  if (!source_has(source, KEY_END))
    return REJECT(source, KEY_END, error, "missing; give the time at which the run ends");
  const char *simd = source_choice(problem->source, KEY_SIMD);
  problem->scheme.simd = source_copy(source, simd, strlen(simd));
  problem->scheme.order = (int)number(problem, KEY_SCHEME_ORDER);
  set_flux(problem, (Flux)source_number(source, KEY_FLUX,
                                        problem->scheme.order == 2 ? FLUX_HLLC : FLUX_LLF));
  problem->scheme.implicit_friction =
      !strcmp(source_choice(problem->source, KEY_FRICTION), "implicit");
  problem->scheme.cuts_walls = !strcmp(source_choice(source, KEY_WALLS), "cut");
  if (problem->scheme.cuts_walls && !problem->bed.solid && !problem->bed.nodata_is_wall) {
    source_note(source, KEY_WALLS, "it has no effect without bed.solid or bed.nodata: wall");
    problem->scheme.cuts_walls = false;
  }
  if (problem->bed.solid && !source_given(source, KEY_WALLS))
    source_note(source, KEY_BED_SOLID,
                "its walls are stairs, which drag where they cross the grid; scheme.walls: cut "
                "follows their outline");
  problem->scheme.skips_dry = number(problem, KEY_SKIP_DRY) != 0;
  problem->scheme.balances = number(problem, KEY_BALANCE) != 0;
  problem->scheme.dry_depth = number(problem, KEY_DRY_DEPTH);
  problem->time.end = number(problem, KEY_END);
  problem->time.cfl = source_number(source, KEY_CFL, 1);
  problem->time.dt = number(problem, KEY_DT);
  if (problem->grid.cells[0] == 1 && problem->grid.cells[1] == 1 && !source_has(source, KEY_DT))
    source_note(source, KEY_NX, "no wave limits the step on a grid of one cell; give time.dt");
  problem->time.wall_limit = number(problem, KEY_WALL_LIMIT);
  problem->time.max_steps = (long long)source_number(source, KEY_MAX_STEPS, -1);
  problem->checkpoint.steps = (long long)number(problem, KEY_CHECKPOINT_STEPS);
  problem->checkpoint.minutes = number(problem, KEY_CHECKPOINT_MINUTES);
  problem->checkpoint.final = number(problem, KEY_CHECKPOINT_FINAL) != 0;
  problem->restart = number(problem, KEY_RESTART) != 0;
  return problem->scheme.simd ? SHOAL_OK : FAIL_MEMORY(error);
}

/* The case file's name without its ending. With no ending to drop, that would be the file. */
static char *default_directory(CaseSource *source) {
  const char *slash = strrchr(source->path, '/'), *name = slash ? slash + 1 : source->path;
  const char *dot = strrchr(name + strspn(name, "."), '.');
  if (dot) return source_copy(source, name, (size_t)(dot - name));
  char *directory = source_allocate(source, strlen(name) + sizeof "_output", 1);
  if (directory) stpcpy(stpcpy(directory, name), "_output");
  return directory;
}

static shoal_status build_output(Case *problem, shoal_error *error) {
  Setting *directory = &problem->source->settings[KEY_DIRECTORY];
  if (directory->origin == ORIGIN_NONE)
    *directory =
        (Setting){.origin = ORIGIN_DEFAULT, .value.text = default_directory(problem->source)};
  if (!directory->value.text) return FAIL_MEMORY(error);
  problem->output.directory = directory->value.text;
  problem->output.mpi_hints = problem->source->settings[KEY_HINTS].value.text;
  shoal_error cause;
  if (io_hints_check(problem->output.mpi_hints, &cause))
    return case_reject(problem, "output.mpi_hints", error, "%s", cause.message);
  problem->output.snapshots = number(problem, KEY_SNAPSHOTS) != 0;
  problem->output.overwrite = number(problem, KEY_OVERWRITE) != 0;
  problem->output.maxima = number(problem, KEY_MAXIMA) != 0;
  problem->output.gauge_steps = (long long)number(problem, KEY_GAUGE_STEPS);
  problem->output.diagnostics_steps = (long long)number(problem, KEY_DIAGNOSTICS_STEPS);
  TRY(build_frames(problem, error));
  return build_places(problem, error);
}

static shoal_status build(Case *problem, shoal_error *error) {
  TRY(build_model(problem, error));
  TRY(build_physics(problem, error));
  TRY(build_grid(problem, error));
  TRY(build_sides(problem, error));
  TRY(build_state(problem, error));
  TRY(build_stepping(problem, error));
  TRY(build_output(problem, error));
  problem->notes = problem->source->notes;
  problem->warnings = problem->source->warnings;
  return describe_case(problem, error);
}

static shoal_status read_settings(Case *problem, const char *bytes, size_t size,
                                  const char *const *options, shoal_error *error) {
  CaseSource *source = problem->source;
  char *text;
  TRY(text_decode(source->path, bytes, size, &text, error));
  const shoal_status status = read_yaml(source, text, NULL, KEY_NONE, error);
  free(text);
  TRY(status);
  TRY(read_options(source, options, &problem->other_options, error));
  TRY(settle_precedence(source, error));
  return parse_values(source, error);
}

shoal_status case_load(MPI_Comm comm, const char *path, const char *const *options, Case **loaded,
                       shoal_error *error) {
  *loaded = NULL;
  Case *problem = calloc(1, sizeof *problem);
  if (problem) problem->source = source_create(path);
  char *bytes;
  size_t size;
  shoal_status status = share_file(comm, path, MAX_CASE_BYTES, &bytes, &size, error);
  if (!problem || !problem->source) {
    status = FAIL_MEMORY(error);
    agree(comm, status, error);
  } else {
    if (status == SHOAL_OK) status = read_settings(problem, bytes, size, options, error);
    status = agree(comm, status, error);
  }
  free(bytes);
  if (status == SHOAL_OK) status = open_input_files(problem->source, comm, error);
  if (status == SHOAL_OK) status = agree(comm, build(problem, error), error);
  if (status == SHOAL_OK) {
    *loaded = problem;
  } else {
    case_destroy(problem);
  }
  return status;
}

void case_destroy(Case *problem) {
  if (!problem) return;
  if (problem->closure) closure_destroy(problem->closure);
  source_destroy(problem->source);
  free(problem);
}
