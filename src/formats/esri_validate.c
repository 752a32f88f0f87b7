/* The file is cut into slices of bytes, which the ranks share. A first pass counts the words and
 * lines of each slice; a second, which then knows where it is, checks the numbers and the rows. */
#include "formats/esri_validate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/ranks.h"

enum { LEAST_SLICE_BYTES = 64, LEAST_SLICE_LIMIT = 4096 };

/* Least values over the file, so that one reduction merges them all. */
typedef struct {
  Notation notation;
  double shortest, negated_longest; /* of the lines but the last */
  double full_line;                 /* one that holds a row */
  double odd_line;                  /* one that does not */
  double crossing_line;             /* one that holds parts of two rows */
} Findings;

typedef struct {
  const Raster *raster;
  EsriReader reader;
  Mark *marks; /* the start of each slice, and then the end of the last */
  int slices, first, last;
  Findings findings;
  long long odd_length;
} Survey;

static long long slice_start(const Survey *survey, int slice) {
  const RasterHeader *header = &survey->raster->header;
  const int width = header->text.encoding.width;
  const long long units = (header->text.end - header->text.start) / width;
  return header->text.start +
         width * (units / survey->slices * slice + units % survey->slices * slice / survey->slices);
}

/* Leaves in marks[k + 1] what slice k adds, and the offset at which it starts in marks[k]. */
static void count_slices(Survey *survey) {
  EsriReader *reader = &survey->reader;
  esri_align(reader, slice_start(survey, survey->first), slice_start(survey, survey->last));
  for (int k = survey->first; k < survey->last; k++) {
    const long long offset = survey->marks[k].offset = reader->at.offset;
    const long long end = slice_start(survey, k + 1);
    reader->at = (Mark){.offset = offset};
    while (reader->at.offset < end && esri_next_word(reader)) continue;
    survey->marks[k + 1] = reader->at;
    survey->marks[k + 1].offset = 0;
  }
}

static void accumulate(Survey *survey, MPI_Comm comm) {
  Mark *marks = survey->marks;
  ranks_reduce(marks, (survey->slices + 1) * (int)(sizeof(Mark) / sizeof(long long)), MPI_LONG_LONG,
               MPI_SUM, comm);
  marks[0].line = survey->raster->header.text.line;
  for (Mark *mark = marks + 1; mark <= marks + survey->slices; mark++) {
    mark->line_start = mark->line ? mark[-1].words + mark->line_start : mark[-1].line_start;
    mark->words += mark[-1].words;
    mark->line += mark[-1].line;
  }
}

static void note_line(Survey *survey, Mark end) {
  Findings *findings = &survey->findings;
  const long long columns = survey->raster->header.grid.cells[0];
  const long long length = end.words - end.line_start;
  const double line = (double)end.line;
  if (length == columns) {
    findings->full_line = fmin(findings->full_line, line);
  } else if (line < findings->odd_line) {
    findings->odd_line = line;
    survey->odd_length = length;
  }
  if (end.line_start / columns != (end.words - 1) / columns)
    findings->crossing_line = fmin(findings->crossing_line, line);
}

static shoal_status check_slices(Survey *survey, shoal_error *error) {
  EsriReader *reader = &survey->reader;
  Findings *findings = &survey->findings;
  reader->at = survey->marks[survey->first];
  while (reader->at.words < survey->marks[survey->last].words) {
    const Mark before = reader->at;
    if (!esri_next_word(reader)) break;
    double value;
    TRY(esri_value(reader, &findings->notation, &value, error));
    if (before.words == 0 && reader->at.line == before.line)
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: a header line has two values; give one",
                  survey->raster->path, before.line);
    if (before.words == 0 || reader->at.line == before.line) continue;
    note_line(survey, before);
    const double length = (double)(before.words - before.line_start);
    findings->shortest = fmin(findings->shortest, length);
    findings->negated_longest = fmin(findings->negated_longest, -length);
  }
  if (!reader->failure) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", survey->raster->path,
              strerror(reader->failure));
}

/* Rows may be wrapped, each starting on a new line; or all values may be wrapped as one stream,
 * in lines that are shorter than a row or of one length. */
static shoal_status judge_layout(Survey *survey, MPI_Comm comm, shoal_error *error) {
  const char *path = survey->raster->path;
  const int columns = survey->raster->header.grid.cells[0];
  const int rows = survey->raster->header.grid.cells[1];
  const Mark end = survey->marks[survey->slices];
  const long long promised = (long long)columns * rows;
  if (end.words > 0) note_line(survey, end);
  Findings all = survey->findings;
  ranks_reduce(&all, (int)(sizeof all / sizeof(double)), MPI_DOUBLE, MPI_MIN, comm);
  TRY(notation_check(all.notation, path, error));

  const double last = (double)(end.words - end.line_start);
  const double longest = fmax(-all.negated_longest, last);
  const bool is_even = all.shortest >= longest;
  const bool has_line_per_row = is_even && ceil((double)end.words / longest) == rows;
  if (end.words == promised) {
    if (isinf(all.crossing_line)) return SHOAL_OK;
    if (is_even && longest == rows)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%.0f: each line holds %d values, which is nrows, not ncols; exchange the "
                  "two, or start each row on a new line",
                  path, all.odd_line, rows);
    if (longest < columns || (is_even && !has_line_per_row)) return SHOAL_OK;
  } else if (isinf(all.odd_line) || (isinf(all.full_line) && !has_line_per_row)) {
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%lld: the file ends after %lld values, but its header promises %lld, in %d "
                "rows of %d; mend the header or the rows",
                path, end.line, end.words, promised, rows, columns);
  }
  const double line = survey->findings.odd_line;
  error_set(error, SHOAL_BAD_INPUT,
            "%s:%.0f: the row has %lld values, but ncols is %d; mend the header or the row", path,
            line, survey->odd_length, columns);
  return agree_on_first(comm, SHOAL_BAD_INPUT, line, error);
}

static shoal_status run_survey(Survey *survey, MPI_Comm comm, shoal_error *error) {
  count_slices(survey);
  accumulate(survey, comm);
  /* Lower ranks hold earlier slices, so their errors come first. */
  TRY(agree(comm, check_slices(survey, error), error));
  return judge_layout(survey, comm, error);
}

shoal_status esri_validate(Raster *raster, MPI_Comm comm, shoal_error *error) {
  if (raster->marks) return SHOAL_OK;
  const int rank = ranks_own(comm), ranks = ranks_count(comm);
  const long long bytes = raster->header.text.end - raster->header.text.start;
  const long long limit = ranks > LEAST_SLICE_LIMIT ? ranks : LEAST_SLICE_LIMIT;
  const long long slices =
      bytes / LEAST_SLICE_BYTES < limit ? bytes / LEAST_SLICE_BYTES + 1 : limit;
  Survey survey = {
      .raster = raster,
      .marks = calloc(slices + 1, sizeof(Mark)),
      .slices = (int)slices,
      .first = esri_first_slice((int)slices, rank, ranks),
      .last = esri_first_slice((int)slices, rank + 1, ranks),
      .findings = {raster->header.text.notation, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}};
  shoal_status status = esri_open(&survey.reader, raster, error);
  if (!survey.marks) status = FAIL_MEMORY(error);
  status = agree(comm, status, error);
  if (status == SHOAL_OK && survey.marks) status = run_survey(&survey, comm, error);
  esri_close(&survey.reader);
  if (status == SHOAL_OK) {
    raster->marks = survey.marks;
    raster->mark_count = survey.slices;
  } else {
    free(survey.marks);
  }
  return status;
}
