#include "formats/hydrograph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "formats/series.h"

struct Hydrograph {
  size_t count;
  SeriesSample samples[];
};

Hydrograph *hydrograph_create(const SeriesSample *samples, size_t count) {
  Hydrograph *made = malloc(sizeof *made + count * sizeof *samples);
  if (!made) return NULL;
  made->count = count;
  memcpy(made->samples, samples, count * sizeof *samples);
  return made;
}

shoal_status hydrograph_parse(const char *name, const char *bytes, size_t size,
                              Hydrograph **hydrograph, shoal_error *error) {
  *hydrograph = NULL;
  TimeSeries series;
  TRY(series_read(name, bytes, size, &(SeriesOptions){0}, &series, error));
  *hydrograph = hydrograph_create(series.samples, series.count);
  free(series.samples);
  return *hydrograph ? SHOAL_OK : FAIL_MEMORY(error);
}

void hydrograph_destroy(Hydrograph *hydrograph) { free(hydrograph); }

/* The value at a time that lies between the samples next - 1 and next. */
static double value_before(const Hydrograph *hydrograph, size_t next, double time) {
  if (next == 0) return hydrograph->samples[0].value;
  const SeriesSample a = hydrograph->samples[next - 1];
  if (next == hydrograph->count) return a.value;
  const SeriesSample b = hydrograph->samples[next];
  return a.value + (b.value - a.value) * ((time - a.time) / (b.time - a.time));
}

static size_t first_after(const Hydrograph *hydrograph, double time) {
  size_t next = 0;
  for (size_t high = hydrograph->count; next < high;) {
    const size_t middle = (next + high) / 2;
    if (hydrograph->samples[middle].time > time) {
      high = middle;
    } else {
      next = middle + 1;
    }
  }
  return next;
}

double hydrograph_mean(const Hydrograph *hydrograph, double start, double end) {
  size_t next = first_after(hydrograph, start);
  if (!(end > start)) return value_before(hydrograph, next, start);
  double mean = 0, from = start;
  for (; from < end; next++) {
    const double to = next < hydrograph->count ? fmin(hydrograph->samples[next].time, end) : end;
    mean += (to - from) / (end - start) * value_before(hydrograph, next, 0.5 * (from + to));
    from = to;
  }
  return mean;
}

double hydrograph_peak(const Hydrograph *hydrograph, double start, double end) {
  size_t next = first_after(hydrograph, start);
  double peak = value_before(hydrograph, next, start);
  for (; next < hydrograph->count && hydrograph->samples[next].time < end; next++)
    peak = fmax(peak, hydrograph->samples[next].value);
  return fmax(peak, value_before(hydrograph, next, end));
}

/* FNV-1a over the bits of the numbers, low byte first on any machine. */
uint64_t hydrograph_hash(const Hydrograph *hydrograph) {
  uint64_t hash = 0xCBF29CE484222325U;
  for (size_t k = 0; k < hydrograph->count; k++) {
    uint64_t bits[2];
    memcpy(bits, &hydrograph->samples[k], sizeof bits);
    for (int byte = 0; byte < 16; byte++)
      hash = (hash ^ (bits[byte / 8] >> byte % 8 * 8 & 0xFF)) * 0x100000001B3U;
  }
  return hash;
}
