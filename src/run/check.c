/* shoal_check: evaluate a case band by band, so that one process can check a grid made for many. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/number.h"
#include "base/ranks.h"
#include "grid/ground.h"
#include "grid/initial.h"
#include "run/bed_warnings.h"
#include "run/memory.h"
#include "run/open.h"

typedef struct {
  const shoal_simulation *simulation;
  Block block;
  size_t room;    /* cells in a whole band */
  double *values; /* [field][room], and lastly the bed */
  double speed[2], negated_least_depth;
  SideGround ground;
} Band;

static void keep_row(void *context, int field, int row, const double *values) {
  const Band *band = context;
  const size_t nx = band->block.cells[0];
  memcpy(band->values + field * band->room + row * nx, values, nx * sizeof *values);
}

static shoal_status survey_band(Band *band, const double *bed, shoal_error *error) {
  const Case *problem = band->simulation->problem;
  const int unknowns = closure_fields(problem->closure), nx = band->block.cells[0];
  for (int k = 0; k < problem->source_count; k++) {
    const Source *source = &problem->sources[k];
    const int *cell = source->site.cell;
    /* Only a run finds out what cut walls leave of a cell. */
    if (block_holds(band->block, cell) && !problem->scheme.cuts_walls &&
        isnan(bed[(size_t)(cell[1] - band->block.first[1]) * nx + cell[0]]))
      return case_reject_source(problem, source, error);
    if (source->flow.expression)
      TRY(expression_evaluate(source->flow.expression, (Point){0}, -INFINITY, &(double){0}, error));
  }
  for (size_t n = 0; n < (size_t)nx * band->block.cells[1]; n++) {
    const Point point = {.x = grid_centre(&problem->grid, 0, (int)(n % nx)),
                         .y = grid_centre(&problem->grid, 1, band->block.first[1] + (int)(n / nx))};
    double cell[MAX_UNKNOWNS];
    if (!isnan(bed[n])) TRY(sweep_check_sources(problem, point, error));
    cell[0] = band->values[n];
    for (int f = 1; f < unknowns; f++)
      cell[f] =
          cell[0] > problem->scheme.dry_depth ? cell[0] * band->values[f * band->room + n] : 0;
    for (int axis = 0; axis < 2; axis++)
      band->speed[axis] = fmax(band->speed[axis], sweep_speed(band->simulation->sweep, cell, axis));
    band->negated_least_depth = fmax(band->negated_least_depth, -cell[0]);
  }
  return SHOAL_OK;
}

/* The ranks take a band each, from row `start` on. */
static shoal_status survey_rows(Band *band, long long start, int rows, shoal_error *error) {
  const Case *problem = band->simulation->problem;
  const Domain *domain = &band->simulation->domain;
  const long long ny = problem->grid.cells[1], first = start + (long long)domain->rank * rows,
                  left = first < ny ? ny - first : 0;
  double *bed = band->values + closure_fields(problem->closure) * band->room;
  const bool has_bed = case_has_bed(problem);
  band->block = (Block){{0, (int)(left ? first : 0)},
                        {problem->grid.cells[0], (int)(left < rows ? left : rows)}};
  if (has_bed) TRY(fields_bed(problem, domain->comm, band->block, bed, error));
  TRY(fields_solid(problem, domain->comm, band->block, bed, error));
  if (case_roughness(problem).raster)
    TRY(fields_roughness(problem, domain->comm, band->block, bed, band->values, error));
  side_ground_add(&band->ground, problem, band->block, bed, band->block.cells[0]);
  TRY(fields_initial(problem, domain->comm, band->block, has_bed ? bed : NULL, keep_row, band,
                     error));
  return agree(domain->comm, survey_band(band, bed, error), error);
}

/* Rasters are read fastest from north to south, and in one go. The southernmost fault is the one
 * that is reported, as in a run. */
static shoal_status survey_grid(Band *band, int rows, shoal_error *error) {
  const Case *problem = band->simulation->problem;
  const Domain *domain = &band->simulation->domain;
  const long long step = (long long)domain->ranks[0] * domain->ranks[1] * rows;
  enum { RASTERS = 4 };
  Raster *rasters[RASTERS] = {problem->bed.raster, case_roughness(problem).raster,
                              problem->initial.depth.raster, problem->initial.surface.raster};
  shoal_status status = SHOAL_OK;
  for (int n = 0; n < RASTERS; n++)
    if (rasters[n]) rasters[n]->keeps_reader = true;
  long long start = (problem->grid.cells[1] - 1) / step * step;
  for (; !status && start >= 0; start -= step) status = survey_rows(band, start, rows, error);
  for (long long south = 0; status && south <= start; south += step) {
    shoal_error raised;
    if (!survey_rows(band, south, rows, &raised)) continue;
    *error = raised;
    status = raised.status;
    break;
  }
  for (int n = 0; n < RASTERS; n++)
    if (rasters[n]) raster_release(rasters[n]);
  TRY(status);
  ranks_reduce(band->speed, 2, MPI_DOUBLE, MPI_MAX, domain->comm);
  ranks_reduce(&band->negated_least_depth, 1, MPI_DOUBLE, MPI_MAX, domain->comm);
  return SHOAL_OK;
}

static int vectors_of(const shoal_simulation *simulation) {
  return simulation->integrator ? integrator_vectors(simulation->integrator) : 0;
}

static void print_report(const shoal_simulation *simulation, const Band *band,
                         const char *too_large) {
  const Case *problem = simulation->problem;
  const double stable =
      step_rule_limit(&simulation->stepper.rule, band->speed, -band->negated_least_depth);
  const double dt =
      fmin(problem->time.dt > 0 ? problem->time.dt : problem->time.cfl * stable, problem->time.end);
  double steps = problem->time.end > 0 ? ceil(problem->time.end / dt * (1 - 1e-12)) : 0;
  if (problem->time.max_steps >= 0) steps = fmin(steps, (double)problem->time.max_steps);
  const double cells = (double)problem->grid.cells[0] * problem->grid.cells[1], mebibyte = 1 << 20;
  const int unknowns = closure_fields(problem->closure);
  fprintf(simulation->log,
          "%s\n# memory: about %.0f MiB over all ranks\n"
          "# steps: about %.0f, from a first one of %s\n"
          "# snapshots: %d of %s MiB\n",
          problem->resolved, ceil(memory_needed(problem, vectors_of(simulation)) / mebibyte), steps,
          number_rounded(dt, 3).text,
          problem->output.snapshots ? problem->output.frame_count + 1 : 0,
          number_rounded(8 * cells * (unknowns + 1) / mebibyte, 3).text);
  if (too_large)
    fprintf(simulation->log, "# warning: it will not run on this machine alone: %s\n", too_large);
}

static shoal_status check(shoal_simulation *simulation, shoal_error *error) {
  const Case *problem = simulation->problem;
  const size_t nx = problem->grid.cells[0], planes = closure_fields(problem->closure) + 1;
  const int rows =
      (int)fmin(fmax((double)(1 << 22) / (double)(nx * planes), 1), problem->grid.cells[1]);
  Band band = {simulation, .room = nx * rows, .negated_least_depth = -INFINITY};
  double *values = band.values = calloc(planes * band.room, sizeof(double));
  shoal_status status = agree(simulation->comm, values ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status && values) status = survey_grid(&band, rows, error);
  free(values);
  TRY(status);
  TRY(side_values_check(problem, error));
  TRY(bed_review(problem, &band.ground, simulation->comm, simulation->log, error));
  TRY(simulation_check_start(simulation, band.speed, -band.negated_least_depth, error));
  const bool fits =
      !memory_check(problem, vectors_of(simulation), simulation->comm, &(double){0}, error);
  if (simulation->log) print_report(simulation, &band, fits ? NULL : error->message);
  return SHOAL_OK;
}

shoal_status shoal_check(MPI_Comm comm, const char *case_file, const char *const *options,
                         FILE *report, shoal_error *error) {
  shoal_error raised;
  shoal_simulation *simulation;
  shoal_status status =
      comm == MPI_COMM_SELF && !PetscInitializeCalled
          ? simulation_open_alone(case_file, options, report, &simulation, &raised)
          : simulation_open(comm, case_file, options, report, &simulation, &raised);
  if (!status) status = check(simulation, &raised);
  shoal_destroy(simulation);
  return deliver(status, &raised, error);
}
