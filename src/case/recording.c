#include "case/recording.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/number.h"
#include "case/source.h"

static bool coincide(double a, double b) { return fabs(a - b) <= 1e-9 * fmax(a, b); }

static int compare_numbers(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* 3 * 0.1 is 0.3, as the user would write it. */
static double multiple(int k, double interval) {
  double time;
  return number_parse(number_rounded(k * interval, 15).text, &time) ? time : INFINITY;
}

shoal_status build_frames(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  const Value *times = &source->settings[KEY_TIMES].value;
  const double end = problem->time.end, interval = source_number(source, KEY_INTERVAL, INFINITY);
  if (end / interval > MAX_FRAMES + 1)
    return REJECT(source, KEY_INTERVAL, error,
                  "%s makes %s frames, more than the limit of %d; give a longer interval",
                  number_text(interval).text, number_rounded(ceil(end / interval), 9).text,
                  MAX_FRAMES);
  const int multiples = (int)(end / interval);
  double *listed = source_allocate(source, times->count + 1, sizeof *listed);
  double *frames = source_allocate(source, times->count + multiples + 1, sizeof *frames);
  if (!listed || !frames) return FAIL_MEMORY(error);

  int listed_count = 0, late = 0;
  for (int k = 0; k < times->count; k++) {
    const double time = times->items[k].number;
    if (time == 0 || coincide(time, end)) continue;
    if (time < end) listed[listed_count++] = time;
    late += time > end;
  }
  if (late) source_note(source, KEY_TIMES, "times beyond time.end are not reached");
  qsort(listed, listed_count, sizeof *listed, compare_numbers);
  if (end > 0) listed[listed_count++] = end;

  /* Where a multiple meets a time that was written down, that one is kept. */
  int count = 0;
  for (int k = 0, next = 1; k < listed_count; k++) {
    for (; next <= multiples; next++) {
      const double time = multiple(next, interval);
      if (coincide(time, listed[k])) continue;
      if (time > listed[k]) break;
      frames[count++] = time;
    }
    if (count == 0 || !coincide(frames[count - 1], listed[k])) frames[count++] = listed[k];
  }
  if (count > MAX_FRAMES)
    return REJECT(source, multiples ? KEY_INTERVAL : KEY_TIMES, error,
                  "%d frames are more than the limit of %d; ask for fewer", count, MAX_FRAMES);
  problem->output.frame_times = frames;
  problem->output.frame_count = count;
  return SHOAL_OK;
}
