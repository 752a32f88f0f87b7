#include "output/sections.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/table.h"
#include "output/directory.h"

/* The west (axis 0) or south face of a cell. */
typedef struct SectionFace {
  int section, axis, x, y, sign;
} SectionFace;

/* In cells, so that the grid's centres are whole numbers. It is moved by a hair, so that no line
 * through round numbers passes through a centre. */
static void locate(const Grid *grid, const double *point, double *place) {
  static const double hair[2] = {1.1e-6, 1.7e-6};
  for (int axis = 0; axis < 2; axis++)
    place[axis] = (point[axis] - grid->low[axis]) / grid->spacing[axis] - 0.5 + hair[axis];
}

/* A face counts where the line crosses the link between its two centres. With NULL for `faces`,
 * they are only counted. */
static size_t cross_piece(const RunState *run, int section, const double *ends,
                          SectionFace *faces) {
  const Grid *grid = &run->problem->grid;
  const Block block = run->domain->block;
  double from[2], to[2];
  locate(grid, ends, from);
  locate(grid, ends + 2, to);
  size_t count = 0;
  for (int axis = 0; axis < 2; axis++) {
    const int other = 1 - axis, end = block.first[axis] + block.cells[axis];
    for (int row = block.first[other]; row < block.first[other] + block.cells[other]; row++) {
      if ((from[other] < row) == (to[other] < row)) continue;
      const double share = (row - from[other]) / (to[other] - from[other]);
      const double face = ceil(from[axis] + share * (to[axis] - from[axis]));
      if (face < block.first[axis] || face > end || (face == end && end < grid->cells[axis]))
        continue;
      int cell[2];
      cell[axis] = (int)face - block.first[axis];
      cell[other] = row - block.first[other];
      const int sign = (to[other] > from[other]) == (axis == 0) ? 1 : -1;
      if (faces) faces[count] = (SectionFace){section, axis, cell[0], cell[1], sign};
      count++;
    }
  }
  return count;
}

static size_t find_faces(const RunState *run, SectionFace *faces) {
  size_t count = 0;
  for (int n = 0; n < run->problem->output.section_count; n++) {
    const Section *section = &run->problem->output.sections[n];
    for (int piece = 0; piece + 1 < section->point_count; piece++)
      count += cross_piece(run, n, section->points + 2 * piece, faces ? faces + count : NULL);
  }
  return count;
}

shoal_status sections_create(Sections *sections, const RunState *run, shoal_error *error) {
  *sections = (Sections){.run = run};
  const int lines = run->problem->output.section_count, room = 2000;
  if (lines == 0) return SHOAL_OK;
  sections->capacity = room / lines + 1;
  sections->face_count = find_faces(run, NULL);
  sections->faces = calloc(sections->face_count + 1, sizeof *sections->faces);
  sections->clocks = calloc(sections->capacity, sizeof *sections->clocks);
  sections->flows = calloc((size_t)sections->capacity * lines, sizeof *sections->flows);
  if (!sections->faces || !sections->clocks || !sections->flows) return FAIL_MEMORY(error);
  find_faces(run, sections->faces);
  return SHOAL_OK;
}

void sections_destroy(Sections *sections) {
  free(sections->faces);
  free(sections->clocks);
  free(sections->flows);
}

void sections_record(Sections *sections) {
  const RunState *run = sections->run;
  ExactSum *flows = sections->flows + (size_t)sections->count * run->problem->output.section_count;
  for (const SectionFace *face = sections->faces; face < sections->faces + sections->face_count;
       face++)
    exact_sum_add(&flows[face->section],
                  face->sign * sweep_face_flow(run->sweep, face->axis, face->x, face->y));
  sections->clocks[sections->count++] = *run->clock;
}

static void print_rows(FILE *file, bool is_new, const void *context) {
  const Sections *sections = context;
  const Case *problem = sections->run->problem;
  if (is_new) fputs("time,step,section,discharge\n", file);
  const ExactSum *flow = sections->flows;
  for (const Clock *clock = sections->clocks; clock < sections->clocks + sections->count; clock++) {
    for (int n = 0; n < problem->output.section_count; n++) {
      fprintf(file, "%s,%lld,", number_text(clock->time).text, clock->steps);
      table_print_text(file, problem->output.sections[n].name);
      fprintf(file, ",%s\n", number_text(exact_sum_value(*flow++)).text);
    }
  }
}

shoal_status sections_flush(Sections *sections, Ledger *ledger, shoal_error *error) {
  if (sections->count == 0) return SHOAL_OK;
  const Domain *domain = sections->run->domain;
  const int count = sections->count * domain->problem->output.section_count;
  ExactSum *flows = sections->flows;
  for (int n = 0; n < count; n++) exact_sum_carry(&flows[n]);
  const bool leads = domain->rank == 0;
  MPI_Reduce(leads ? MPI_IN_PLACE : flows, leads ? flows : NULL, count * EXACT_SUM_WORDS,
             MPI_INT64_T, MPI_SUM, 0, domain->comm);
  const Path path = path_in(domain->problem->output.directory, SECTIONS_FILE);
  const shoal_status status =
      leads ? table_append(&path, &ledger->section_bytes, print_rows, sections, error) : SHOAL_OK;
  memset(flows, 0, count * sizeof *flows);
  sections->count = 0;
  return status;
}
