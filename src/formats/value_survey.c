#include "formats/value_survey.h"

#include <math.h>

#include "base/ranks.h"

static const double usual_markers[MARKER_COUNT] = {
    -99,    -999, -9999, -99999, -999999, -999.9, -9999.9,     -32767,
    -32768, 999,  9999,  99999,  32767,   65535,  -2147483647, -2147483648.0};
static const Extreme none = {INFINITY, INFINITY, 0};

enum { BIN_HEIGHT = 64 };

void value_survey_start(ValueSurvey *survey) {
  *survey = (ValueSurvey){.lowest = none, .highest = -INFINITY, .lost_crest = none};
  for (int k = 0; k < 2 * MARKER_COUNT; k++) survey->marker_places[k] = INFINITY;
}

void value_survey_expect(ValueSurvey *survey, double scale, double offset, double factor) {
  survey->smallest_marker = INFINITY;
  for (int k = 0; k < 2 * MARKER_COUNT; k++) {
    const double marker = usual_markers[k % MARKER_COUNT];
    /* Packed numbers fill their type's range, so only its ends are suspect. */
    const bool is_packed = k >= MARKER_COUNT, is_suspect = !is_packed || fabs(marker) >= 9999;
    survey->markers[k] =
        !is_suspect ? NAN : (is_packed ? marker * scale + offset : marker) * factor;
    survey->smallest_marker = fmin(survey->smallest_marker, 0.99 * fabs(survey->markers[k]));
  }
}

void value_survey_add(ValueSurvey *survey, double value, double place) {
  for (int k = 0; fabs(value) >= survey->smallest_marker && k < 2 * MARKER_COUNT; k++) {
    /* To within the round-off of single precision. */
    if (!(fabs(value - survey->markers[k]) <= 1e-7 * fabs(value))) continue;
    survey->marker_places[k] = fmin(survey->marker_places[k], place);
    return;
  }
  extreme_offer(&survey->lowest, (Extreme){value, place, 0});
  if (value > survey->highest) survey->highest = value;
  const double bin = value / BIN_HEIGHT + SURVEY_BINS / 2.0;
  survey->bins[bin < 0 ? 0 : bin < SURVEY_BINS ? (int)bin : SURVEY_BINS - 1]++;
}

static double reduced(double value, MPI_Op operation, MPI_Comm comm) {
  ranks_reduce(&value, 1, MPI_DOUBLE, operation, comm);
  return value;
}

static Extreme merge_extremes(Extreme own, MPI_Comm comm) {
  Extreme all = {.key = reduced(own.key, MPI_MIN, comm)};
  all.place = reduced(own.key == all.key ? own.place : INFINITY, MPI_MIN, comm);
  all.detail = reduced(own.place == all.place ? own.detail : -INFINITY, MPI_MAX, comm);
  return all;
}

ValueSurvey value_survey_merge(const ValueSurvey *survey, MPI_Comm comm) {
  ValueSurvey all = *survey;
  ranks_reduce(all.marker_places, 2 * MARKER_COUNT, MPI_DOUBLE, MPI_MIN, comm);
  ranks_reduce(all.bins, SURVEY_BINS, MPI_DOUBLE, MPI_SUM, comm);
  all.lowest = merge_extremes(all.lowest, comm);
  all.highest = reduced(all.highest, MPI_MAX, comm);
  all.lost_crest = merge_extremes(all.lost_crest, comm);
  all.lost_faces = reduced(all.lost_faces, MPI_SUM, comm);
  return all;
}

Extreme value_survey_marker(const ValueSurvey *survey) {
  Extreme first = none;
  for (int k = 0; k < 2 * MARKER_COUNT; k++) {
    const double value = survey->markers[k], margin = fabs(value) / 4;
    const bool stands_out = value < survey->lowest.key - margin || value > survey->highest + margin;
    if (stands_out && survey->marker_places[k] < first.place)
      first = (Extreme){usual_markers[k % MARKER_COUNT], survey->marker_places[k], value};
  }
  return first;
}

Extreme value_survey_pit(const ValueSurvey *survey, double drop) {
  double total = 0, below = 0;
  for (int bin = 0; bin < SURVEY_BINS; bin++) total += survey->bins[bin];
  for (int bin = 0, empty = 0; bin < SURVEY_BINS && below <= total / 2; bin++) {
    if (survey->bins[bin] > 0 && below > 0 && empty * BIN_HEIGHT >= fmax(drop, 500))
      return (Extreme){survey->lowest.key, survey->lowest.place,
                       (bin - SURVEY_BINS / 2.0) * BIN_HEIGHT};
    empty = survey->bins[bin] > 0 ? 0 : empty + 1;
    below += survey->bins[bin];
  }
  return none;
}
