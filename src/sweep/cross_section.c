#include "sweep/cross_section.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "physics/resistance.h"

enum { BED, WIDTH, ROUGHNESS, DEPTH, DISCHARGE, FLOW, ARRAY_COUNT };

/* Arrays along the whole side. A wall has no WIDTH. FLOW is the one that a cell's DISCHARGE was
 * worked out for, or NaN. */
struct CrossSection {
  MPI_Comm comm;
  int cells;
  double *of[ARRAY_COUNT];
};

static double local_value(const Edges *edges, SideName side, int along, int array) {
  if (isnan(edge_bed(edges, side, along))) return 0;
  if (array == BED) return edge_bed(edges, side, along);
  if (array == WIDTH) return edge_width(edges, side, along);
  const Storage *storage = edges->storage;
  const Sheet *sheet =
      array == DEPTH ? &storage->state : &storage->coefficients[COEFFICIENT_ROUGHNESS];
  return sheet->memory ? *side_cell(sheet, side, along, 0) : 0;
}

/* One rank has each value, and the others have zero bits. */
static void gather(const Edges *edges, SideName side, int array) {
  const CrossSection *section = edges->cross_sections[side];
  const Block block = edges->domain->block;
  double *values = section->of[array];
  memset(values, 0, section->cells * sizeof *values);
  for (int along = 0; along < side_length(block, side); along++)
    values[block.first[1 - side_axis(side)] + along] = local_value(edges, side, along, array);
  MPI_Allreduce(MPI_IN_PLACE, values, section->cells, MPI_UINT64_T, MPI_BOR, section->comm);
}

void cross_sections_measure(const Edges *edges) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const CrossSection *section = edges->cross_sections[side];
    if (!section) continue;
    gather(edges, side, DEPTH);
    for (int n = 0; n < section->cells; n++) section->of[FLOW][n] = NAN;
  }
}

static bool has_whole_flow(const Side *side) {
  for (int n = 0; n < side->part_count; n++)
    if (side->parts[n].is_whole) return true;
  return false;
}

static shoal_status allocate(CrossSection **created, MPI_Comm comm, int cells, shoal_error *error) {
  CrossSection *section = *created =
      calloc(1, sizeof *section + sizeof(double) * ARRAY_COUNT * cells);
  if (!section) {
    MPI_Comm_free(&comm);
    return FAIL_MEMORY(error);
  }
  section->comm = comm;
  section->cells = cells;
  for (int array = 0; array < ARRAY_COUNT; array++)
    section->of[array] = (double *)(section + 1) + (size_t)array * cells;
  return SHOAL_OK;
}

static shoal_status survey_ground(const Edges *edges, SideName side, shoal_error *error) {
  for (int array = BED; array <= ROUGHNESS; array++) gather(edges, side, array);
  const Case *problem = edges->domain->problem;
  const Side *whole = &problem->sides[side];
  for (const Side *part = whole->parts; part < whole->parts + whole->part_count; part++) {
    double width = 0;
    for (int n = part->first; n < part->end; n++)
      width += edges->cross_sections[side]->of[WIDTH][n];
    if (part->is_whole && width == 0) return case_reject_flow(problem, side, error);
  }
  return SHOAL_OK;
}

shoal_status cross_sections_create(Edges *edges, shoal_error *error) {
  const Domain *domain = edges->domain;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!has_whole_flow(&domain->problem->sides[side])) continue;
    const bool is_on_it = domain->beyond[side] == BEYOND_BOUNDARY;
    const int cells = domain->problem->grid.cells[1 - side_axis(side)];
    MPI_Comm comm;
    MPI_Comm_split(domain->comm, is_on_it ? 0 : MPI_UNDEFINED, 0, &comm);
    TRY(agree(domain->comm,
              is_on_it ? allocate(&edges->cross_sections[side], comm, cells, error) : SHOAL_OK,
              error));
    TRY(agree(domain->comm, is_on_it ? survey_ground(edges, side, error) : SHOAL_OK, error));
  }
  return SHOAL_OK;
}

void cross_sections_destroy(Edges *edges) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (edges->cross_sections[side]) MPI_Comm_free(&edges->cross_sections[side]->comm);
    free(edges->cross_sections[side]);
  }
}

/* The level at which `flow` is critical, sum of w sqrt(g d^3) = flow; or -INFINITY if the present
 * depths carry it more slowly. The sum is convex, so Newton's method falls onto it from above. */
static double critical_level(const CrossSection *section, const Side *part, double gravity,
                             double flow) {
  const double *bed = section->of[BED], *width = section->of[WIDTH], *depth = section->of[DEPTH];
  double carried = 0;
  for (int n = part->first; n < part->end; n++)
    if (depth[n] > 0) carried += width[n] * depth[n] * sqrt(gravity * depth[n]);
  if (carried >= flow) return -INFINITY;

  double level = INFINITY;
  for (int n = part->first; n < part->end; n++)
    if (width[n] > 0)
      level = fmin(level, fmax(bed[n] + pow(flow / (width[n] * sqrt(gravity)), 2.0 / 3),
                               nextafter(bed[n], INFINITY)));
  for (int turn = 0; turn < 100; turn++) {
    double excess = -flow, slope = 0;
    for (int n = part->first; n < part->end; n++) {
      const double d = fmax(level - bed[n], 0), speed = sqrt(gravity * d);
      excess += width[n] * d * speed;
      slope += 1.5 * width[n] * speed;
    }
    const double next = level - excess / slope;
    if (!(excess > 1e-3 * flow) || !(next < nextafter(level, -INFINITY))) break;
    level = next;
  }
  return level;
}

/* Per unit width, but for a factor: depth^(3/2) r, with the resistance law r. Smooth ground counts
 * as one with a very small n. */
static double conveyance(const Physics *physics, double roughness, double depth) {
  if (!(depth > 0)) return 0;
  const double least = physics->turbulence.is_log_law ? 1e-30 : 1e-8;
  const vec per_r = inverse_resistance(&physics->turbulence, VEC(fmax(roughness, least)),
                                       VEC(fmax(depth, 1e-100)));
  return depth * sqrt(depth) / per_r[0];
}

static void share(const CrossSection *section, const Physics *physics, const Side *part,
                  double flow) {
  const double level = critical_level(section, part, physics->gravity, flow);
  double *discharge = section->of[DISCHARGE], total = 0;
  for (int n = part->first; n < part->end; n++) {
    const double depth = fmax(section->of[DEPTH][n], level - section->of[BED][n]),
                 width = section->of[WIDTH][n];
    discharge[n] = width > 0 ? conveyance(physics, section->of[ROUGHNESS][n], depth) : 0;
    total += width * discharge[n];
  }
  for (int n = part->first; n < part->end; n++) {
    discharge[n] = total == 0 ? 0 : flow * (discharge[n] / total);
    section->of[FLOW][n] = flow;
  }
}

double cross_section_discharge(const Edges *edges, SideName side, int along) {
  const CrossSection *section = edges->cross_sections[side];
  const SideValue *cell = &edges->sides->of[side].cells[along];
  const int n = domain_cell(edges->domain, 1 - side_axis(side), along);
  if (section->of[FLOW][n] != cell->value) share(section, edges->physics, cell->given, cell->value);
  return section->of[DISCHARGE][n];
}
