/* Making and releasing a Sweep. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/ranks.h"
#include "physics/resistance.h"
#include "sweep/coefficients.h"
#include "sweep/cross_section.h"
#include "sweep/members.h"
#include "sweep/scratch.h"
#include "sweep/supply.h"

static bool has_sinks(const Case *problem) {
  return coefficient_is_given(problem, COEFFICIENT_SUPPLY) ||
         coefficient_is_given(problem, COEFFICIENT_INFILTRATION);
}

static Physics physics_of(const Domain *domain) {
  const Case *problem = domain->problem;
  const double *tilt = problem->physics.tilt, viscosity = problem->physics.viscosity;
  const int *cells = problem->grid.cells;
  return (Physics){
      .closure = problem->closure,
      .second_order = problem->scheme.order == 2,
      .gravity = problem->physics.normal_gravity,
      .spacing = {domain->spacing[0], domain->spacing[1]},
      .dry_depth = problem->scheme.dry_depth,
      .viscosity = viscosity,
      .slip = viscosity > 0 ? viscosity / fmax(problem->physics.slip_length, NO_SLIP_LENGTH) : 0,
      .is_no_slip = viscosity > 0 && problem->physics.slip_length == 0,
      .implicit = problem->scheme.implicit_friction,
      .turbulence = {.is_on = problem->physics.is_turbulent,
                     .is_log_law = field_is_given(problem->physics.roughness),
                     .deficit = log_law_deficit(problem->closure->order)},
      .has_field_sources = problem->physics.is_turbulent || problem->physics.wind[0] ||
                           problem->physics.coriolis || has_sinks(problem) ||
                           problem->output.section_count > 0,
      .horizontal_viscosity = problem->physics.horizontal_viscosity,
      .is_cut = problem->scheme.cuts_walls,
      /* Along a direction of one cell, water falls without passing from cell to cell. */
      .restrains_energy = (cells[0] > 1 || tilt[0] == 0) && (cells[1] > 1 || tilt[1] == 0)};
}

/* The fastest set that every rank has, or the one that the case asks for. */
static shoal_status choose_instructions(Sweep *sweep, shoal_error *error) {
  const Case *problem = sweep->domain->problem;
  const char *wanted = problem->scheme.simd;
  int supported = 0;
  for (int n = 0; instruction_set(n); n++) supported |= instruction_set(n)->is_supported() << n;
  ranks_reduce(&supported, 1, MPI_INT, MPI_BAND, sweep->domain->comm);
  const InstructionSet *best = NULL;
  for (int n = 0; instruction_set(n); n++) {
    const InstructionSet *set = instruction_set(n);
    if (!(supported >> n & 1)) continue;
    if (!best && is_built(set)) best = set;
    if (!sweep->wanted && (strcmp(wanted, "auto") == 0 || strcmp(wanted, set->name) == 0))
      sweep->wanted = set;
  }
  if (!sweep->wanted)
    return case_reject(problem, "scheme.simd", error,
                       "this processor cannot run \"%s\"; use \"auto\"", wanted);
  sweep->instructions = is_built(sweep->wanted) ? sweep->wanted : best;
  sweep->kernels[FLUX_LLF] = kernel_for(sweep->instructions, problem->closure, false);
  sweep->kernels[FLUX_HLLC] = kernel_for(sweep->instructions, problem->closure, true);
  if (sweep_kernel(sweep)) return SHOAL_OK;
  return FAIL(error, SHOAL_INTERNAL_ERROR, "there is no kernel for the family \"%s\"",
              problem->closure->family->name);
}

shoal_status sweep_create(const Domain *domain, Sweep **created, shoal_error *error) {
  Sweep *sweep = *created = calloc(1, sizeof *sweep);
  const shoal_status status = agree(domain->comm, sweep ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (status || !sweep) return status;
  sweep->domain = domain;
  sweep->physics = physics_of(domain);
  sweep->bore_cell = INFINITY;
  TRY(choose_instructions(sweep, error));
  return timer_create(&sweep->timer, "ShoalSweep", error);
}

const char *sweep_instruction_set(const Sweep *sweep) { return sweep->instructions->name; }

void sweep_note_build(const Sweep *sweep, FILE *log) {
  const InstructionSet *used = sweep->instructions;
  if (sweep->wanted != used) {
    fprintf(log,
            "# note: this build has no %s kernel, so %s is used; add it to CMake's SHOAL_SIMD\n",
            sweep->wanted->name, used->name);
  } else if (is_fallback(used)) {
    fputs("# note: this build's portable kernel is slow; CMake's -DSHOAL_SIMD=portable tunes it\n",
          log);
  }
}

enum { RISES = 2, MAXIMA = 2, FLUXES = 2 };

/* Any run can come to thin water, and then needs the rises. */
int sweep_doubles_per_cell(const Case *problem) {
  int doubles = closure_fields(problem->closure) + RISES + (problem->output.maxima ? MAXIMA : 0);
  doubles += has_sinks(problem) * GAIN_COUNT + (problem->output.section_count > 0) * FLUXES;
  if (problem->scheme.cuts_walls) doubles += 2 * CUT_FIELDS; /* the bed has them too */
  for (Coefficient which = 0; which < COEFFICIENT_COUNT; which++)
    doubles += coefficient_is_given(problem, which);
  return doubles;
}

static bool create_openings(Storage *storage, const Domain *domain) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const SideKind kind = domain->problem->sides[side].kind;
    if (domain->beyond[side] != BEYOND_BOUNDARY || kind == SIDE_WALL) continue;
    const bool is_bounded = kind == SIDE_DISCHARGE || kind == SIDE_FREE || kind == SIDE_SEGMENTS;
    if (!opening_create(&storage->openings[side], &storage->state.layout, side, is_bounded))
      return false;
  }
  return true;
}

static shoal_status allocate(Sweep *sweep, double room, shoal_error *error) {
  const Domain *domain = sweep->domain;
  sweep->cover = malloc(sizeof *sweep->cover);
  if (!sweep->cover) return FAIL_MEMORY(error);
  const bool skips =
      domain->problem->scheme.skips_dry && !coefficients_are_refilled(domain->problem);
  *sweep->cover = (Cover){.edges = &sweep->edges, .room = skips ? room : 0, .wait = 1};
  Sheet *state = &sweep->storage.state;
  const int *cells = domain->block.cells, ghosts = domain->ghosts,
            lanes = sweep->instructions->lanes;
  const Layout layout = layout_make(cells[0], cells[1], ghosts, lanes);
  if (!sheet_create(state, layout, closure_fields(sweep->physics.closure)))
    return FAIL_MEMORY(error);
  sweep->whole = (Cursor){
      .end_row = layout.ny, .target = *state, .scratch = aligned_doubles(scratch_size(state))};
  if (!sweep->whole.scratch || !create_openings(&sweep->storage, domain) ||
      (has_sinks(domain->problem) && !sheet_create(&sweep->storage.gains, layout, GAIN_COUNT)) ||
      (domain->problem->output.section_count > 0 &&
       !sheet_create(&sweep->storage.fluxes, layout, FLUXES)) ||
      (domain->problem->output.maxima && !sheet_create(&sweep->storage.maxima, layout, MAXIMA)))
    return FAIL_MEMORY(error);

  TRY(halo_create(&sweep->halo, domain, state, error));
  if (domain->beyond[NORTH] != BEYOND_RANK || sweep->halo.split == layout.ny) return SHOAL_OK;
  sweep->north = (Cursor){.first_row = layout.ny - ghosts,
                          .end_row = layout.ny,
                          .scratch = aligned_doubles(scratch_size(state))};
  const bool is_made = sheet_create(&sweep->north.target,
                                    layout_make(layout.nx, ghosts, ghosts, lanes), state->fields);
  return is_made && sweep->north.scratch ? SHOAL_OK : FAIL_MEMORY(error);
}

shoal_status sweep_allocate(Sweep *sweep, const Bed *bed, const SideValues *sides, double room,
                            shoal_error *error) {
  const Domain *domain = sweep->domain;
  sweep->edges = (Edges){domain,          bed,
                         sides,           &sweep->physics,
                         &sweep->storage, .has_slope = case_has_slope(domain->problem)};
  TRY(agree(domain->comm, allocate(sweep, room, error), error));
  if (sweep->physics.is_cut)
    TRY(agree(domain->comm, cut_create(&sweep->storage, bed, error), error));
  TRY(coefficients_create(&sweep->storage, bed, &sweep->rain_total, error));
  TRY(agree(domain->comm, supply_start(&sweep->storage, bed, error), error));
  TRY(cross_sections_create(&sweep->edges, error));
  TRY(agree(domain->comm,
            implicit_coefficients_update(&sweep->storage, bed, period_at(0), &sweep->step, error),
            error));
  return agree(domain->comm,
               rain_update(&sweep->storage, bed, sweep->rain_total, period_at(0), 0,
                           &sweep->step.rain_factor, &sweep->budget.rain, error),
               error);
}

void sweep_release(Sweep *sweep) {
  if (sweep->cover) cover_lift(sweep->cover);
  free(sweep->cover);
  halo_destroy(&sweep->halo);
  cross_sections_destroy(&sweep->edges);
  storage_destroy(&sweep->storage);
  sheet_destroy(&sweep->north.target);
  free(sweep->north.scratch);
  free(sweep->whole.scratch);
  sweep->cover = NULL;
  sweep->whole = sweep->north = (Cursor){0};
  sweep->edges = (Edges){0};
}

void sweep_destroy(Sweep *sweep) {
  if (sweep) sweep_release(sweep);
  free(sweep);
}
