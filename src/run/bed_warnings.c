#include "run/bed_warnings.h"

#include <string.h>

#include "base/number.h"
#include "base/ranks.h"
#include "formats/raster_units.h"

void side_ground_add(SideGround *ground, const Case *problem, Block block, const double *bed,
                     size_t stride) {
  const Grid *grid = &problem->grid;
  for (SideName side = WEST; !block_is_empty(block) && side < SIDE_COUNT; side++) {
    const int axis = side_axis(side), edge = side_index(block, side, 0);
    if (block.first[axis] + edge != (side_is_low(side) ? 0 : grid->cells[axis] - 1)) continue;
    const int first = block.first[1 - axis], end = first + side_length(block, side);
    for (int n = 0; n < problem->sides[side].part_count; n++) {
      const Side *part = &problem->sides[side].parts[n];
      for (int k = PetscMax(part->first, first) - first; k < PetscMin(part->end, end) - first; k++)
        ground->is_seen[side][n] |=
            !bed || !isnan(bed[axis ? edge * stride + k : k * stride + edge]);
    }
  }
}

SideGround side_ground_of(const Bed *bed) {
  const Domain *domain = bed->domain;
  const size_t ghosts = domain->ghosts, stride = domain->block.cells[0] + 2 * ghosts;
  SideGround ground = {{{0}}};
  side_ground_add(&ground, domain->problem, domain->block,
                  bed->elevation ? bed->elevation + ghosts * (stride + 1) : NULL, stride);
  return ground;
}

static shoal_status review_side(const Case *problem, SideName side, const int *is_seen, FILE *log,
                                shoal_error *error) {
  const Grid *grid = &problem->grid;
  const int axis = side_axis(side);
  for (int n = 0; n < problem->sides[side].part_count; n++) {
    const Side *part = &problem->sides[side].parts[n];
    if (is_seen[n] || part->kind == SIDE_WALL || part->kind == SIDE_PERIODIC) continue;
    if (part->is_whole) return case_reject_flow(problem, side, error);
    const bool is_drained =
        problem->bed.nodata_is_free && (part->kind == SIDE_FREE || part->kind == SIDE_OUTFLOW);
    if (!log || is_drained) continue;
    fprintf(log, "# warning: %s is open", case_side_name(side));
    if (problem->sides[side].kind == SIDE_SEGMENTS)
      fprintf(log, " from %c = %s", "yx"[axis],
              number_rounded(grid->low[1 - axis] + part->first * grid->spacing[1 - axis], 12).text);
    fprintf(
        log,
        ", but every cell along it, at %c = %s, is a wall, so no water will cross it; narrow "
        "grid.%c until that side meets the ground, or make it a wall%s\n",
        "xy"[axis], number_rounded((side_is_low(side) ? grid->low : grid->high)[axis], 12).text,
        "xy"[axis],
        problem -> bed.nodata_is_wall ? "; bed.nodata: free lets water out through NODATA" : "");
  }
  return SHOAL_OK;
}

static void print_remarks(const Raster *raster, FILE *log) {
  for (const char *line = raster->header.remarks; strchr(line, ' ');) {
    const int kind = (int)strcspn(line, " "), length = (int)strcspn(line, "\n");
    fprintf(log, "# %.*s bed.file: %s:%.*s\n", kind, line, raster->path, length - kind,
            line + kind);
    line += length + (line[length] != '\0');
  }
}

static void print_units(const Case *problem, FILE *log) {
  const Raster *raster = problem->bed.raster;
  const RasterHeader *header = &raster->header;
  double factor = 1;
  (void)raster_height_factor(raster, problem->physics.gravity, &factor, &(shoal_error){0});
  if (fabs(factor) != 1)
    fprintf(log,
            "# note: bed.file: %s: its heights are multiplied by %s, into the unit of x and y\n",
            raster->path, number_rounded(fabs(factor), 7).text);
  if (factor < 0)
    fprintf(log, "# note: bed.file: %s: it holds depths, so the bed is their negative\n",
            raster->path);
  if (factor > 0 && strcasestr(header->array.name, "depth"))
    fprintf(log,
            "# warning: bed.file: %s: \"%s\" is taken as an elevation; if it counts downward, give "
            "it the attribute positive = \"down\"\n",
            raster->path, text_excerpt(header->array.name).text);
  if (*header->units && strcmp(header->units, "1") != 0 && length_unit_named(header->units) == 0)
    fprintf(log,
            "# warning: bed.file: %s: its values are in \"%s\", which is no known unit of length; "
            "see that this is the bed\n",
            raster->path, text_excerpt(header->units).text);
}

typedef struct {
  char text[80];
} Place;

/* `shift` is in cells, along `axis`. */
static Place place_of(const Grid *grid, double cell, int axis, double shift) {
  const double column = fmod(cell, grid->cells[0]);
  double at[] = {grid_centre(grid, 0, (int)column),
                 grid_centre(grid, 1, (int)((cell - column) / grid->cells[0]))};
  at[axis] += shift * grid->spacing[axis];
  Place place;
  snprintf(place.text, sizeof place.text, "x = %s, y = %s", number_rounded(at[0], 10).text,
           number_rounded(at[1], 10).text);
  return place;
}

static void warn_of_values(const Case *problem, const ValueSurvey *survey, FILE *log) {
  static const char remedy[] = "declare it as the raster's NODATA value, and set bed.nodata";
  const Raster *raster = problem->bed.raster;
  const Grid *own = &raster->header.grid;
  const Extreme marker = value_survey_marker(survey);
  if (isfinite(marker.place))
    fprintf(log,
            "# warning: bed.file: %s: %s at %s is taken as an elevation, far from all others. If "
            "it marks a gap, %s\n",
            raster->path, number_text(marker.key).text, place_of(own, marker.place, 0, 0).text,
            remedy);
  const Extreme pit = value_survey_pit(survey, 2 * fmax(own->spacing[0], own->spacing[1]));
  if (isfinite(pit.place))
    fprintf(log,
            "# warning: bed.file: %s: there is a pit down to %s at %s, while the ground elsewhere "
            "lies above %s. If that value marks a gap, %s\n",
            raster->path, number_rounded(pit.key, 7).text, place_of(own, pit.place, 0, 0).text,
            number_text(pit.detail).text, remedy);
}

static void warn_of_crests(const Case *problem, const ValueSurvey *survey, FILE *log) {
  const char *path = problem->bed.raster->path;
  const Extreme lost = survey->lost_crest;
  if (survey->skips_crests)
    fprintf(log, "# note: bed.file: %s: the grid is too coarse to be searched for lost crests\n",
            path);
  if (survey->lost_faces == 0) return;
  const Place place =
      place_of(&problem->grid, floor(lost.place / 2), (int)fmod(lost.place, 2), 0.5);
  fprintf(log, "# warning: bed.file: %s: ", path);
  if (isinf(lost.detail)) {
    fprintf(log, "the grid loses a thin wall of NODATA near %s", place.text);
  } else {
    fprintf(log, "the grid lowers a crest from %s to %s near %s",
            number_rounded(lost.detail, 6).text, number_rounded(lost.detail + lost.key, 6).text,
            place.text);
  }
  fprintf(log,
          ", the worst of %.0f %s where water can pass too soon; set bed.sampling: crests, or use "
          "finer cells\n",
          survey->lost_faces, survey->lost_faces == 1 ? "face" : "faces");
}

shoal_status bed_review(const Case *problem, SideGround *ground, MPI_Comm comm, FILE *log,
                        shoal_error *error) {
  if (!case_has_bed(problem)) return SHOAL_OK;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    ranks_reduce(ground->is_seen[side], problem->sides[side].part_count, MPI_INT, MPI_MAX, comm);
    TRY(review_side(problem, side, ground->is_seen[side], log, error));
  }
  if (!problem->bed.raster) return SHOAL_OK;
  const ValueSurvey survey = value_survey_merge(&problem->bed.raster->survey, comm);
  if (!log) return SHOAL_OK;
  print_remarks(problem->bed.raster, log);
  print_units(problem, log);
  warn_of_values(problem, &survey, log);
  warn_of_crests(problem, &survey, log);
  return SHOAL_OK;
}
