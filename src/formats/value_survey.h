/* What is doubtful among the values that were taken from a raster. The findings do not depend on
 * how the grid was divided. */
#ifndef SHOAL_FORMATS_VALUE_SURVEY_H
#define SHOAL_FORMATS_VALUE_SURVEY_H

#include <mpi.h>
#include <stdbool.h>

enum { MARKER_COUNT = 16, SURVEY_BINS = 512 };

/* The case with the least `key`, and among those the least `place`, a cell's number. */
typedef struct {
  double key, place, detail;
} Extreme;

static inline void extreme_offer(Extreme *extreme, Extreme offered) {
  if (offered.key < extreme->key || (offered.key == extreme->key && offered.place < extreme->place))
    *extreme = offered;
}

typedef struct {
  /* What the usual markers of gaps become: as values, and as stored numbers that are unpacked. */
  double markers[2 * MARKER_COUNT], smallest_marker;
  double marker_places[2 * MARKER_COUNT]; /* the first of the raster's cells that holds each */
  Extreme lowest;                         /* the rest is of the other values */
  double highest, bins[SURVEY_BINS];
  /* Of faces between the grid's cells: the key is the negative of the height lost, the place is
   * 2 * cell + axis, and the detail is the crest's level. */
  Extreme lost_crest;
  double lost_faces;
  bool skips_crests; /* the grid's cells are too large to look for them */
} ValueSurvey;

void value_survey_start(ValueSurvey *survey);

/* Values will be (stored * scale + offset) * factor. */
void value_survey_expect(ValueSurvey *survey, double scale, double offset, double factor);

void value_survey_add(ValueSurvey *survey, double value, double place);

/* Collective. The survey of all ranks. */
ValueSurvey value_survey_merge(const ValueSurvey *survey, MPI_Comm comm);

/* A usual marker that lies well beyond all other values: the key is the number in the file, and the
 * detail its value. The place is infinite if there is none. */
Extreme value_survey_marker(const ValueSurvey *survey);

/* A few values that lie more than `drop` below all others, and at least 500: the key is the lowest,
 * and the detail a level that the others lie above. The place is infinite if there are none. */
Extreme value_survey_pit(const ValueSurvey *survey, double drop);

#endif
