#include "case/source.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

typedef struct Allocation {
  struct Allocation *next;
  max_align_t memory[];
} Allocation;

typedef struct HeldSeries {
  struct HeldSeries *next;
  Hydrograph *hydrograph;
} HeldSeries;

CaseSource *source_create(const char *path) {
  CaseSource *source = calloc(1, sizeof *source);
  if (!source) return NULL;
  source->path = source_copy(source, path, strlen(path));
  if (source->path) return source;
  free(source);
  return NULL;
}

void source_destroy(CaseSource *source) {
  if (!source) return;
  while (!source->owner && source->next) {
    CaseSource *record = source->next;
    source->next = record->next;
    source_destroy(record);
  }
  for (int key = 0; key < KEY_COUNT; key++) {
    expression_destroy(source->settings[key].expression);
    for (int k = 0; k < 2; k++) expression_destroy(source->settings[key].components[k]);
    if (source->settings[key].raster) raster_close(source->settings[key].raster);
  }
  for (HeldSeries *held = source->series; held; held = held->next)
    hydrograph_destroy(held->hydrograph);
  while (source->allocations) {
    Allocation *next = source->allocations->next;
    free(source->allocations);
    source->allocations = next;
  }
  free(source);
}

void *source_allocate(CaseSource *source, size_t count, size_t size) {
  Allocation *allocation = calloc(1, sizeof *allocation + count * size);
  if (!allocation) return NULL;
  allocation->next = source->allocations;
  source->allocations = allocation;
  return allocation->memory;
}

char *source_copy(CaseSource *source, const char *text, size_t length) {
  char *copy = source_allocate(source, length + 1, 1);
  return copy ? memcpy(copy, text, length) : NULL;
}

Field source_field(const CaseSource *source, int key) {
  return (Field){source->settings[key].expression, source->settings[key + 1].raster,
                 case_keys[key + 1].name};
}

Place source_place(const CaseSource *source, int key, int line) {
  const Setting *setting = &source->settings[key];
  char name[64 + MAX_GAUGE_NAME];
  const char *word = strrchr(case_keys[key].name, '.');
  if (source->name && word) {
    snprintf(name, sizeof name, "sources.%s%s", source->name, word);
  } else {
    snprintf(name, sizeof name, "%s", case_keys[key].name);
  }
  Place place;
  if (setting->origin == ORIGIN_OPTION) {
    snprintf(place.text, sizeof place.text, "option %s: %s", setting->option, name);
  } else if (setting->origin == ORIGIN_FILE) {
    snprintf(place.text, sizeof place.text, "%.480s:%d: %s", source->path,
             line ? line : setting->value.line, name);
  } else {
    snprintf(place.text, sizeof place.text, "%.480s: %s", source->path, name);
  }
  return place;
}

void source_raise(const CaseSource *source, int key, int line, shoal_error *error,
                  const char *format, ...) {
  char complaint[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(complaint, sizeof complaint, format, arguments);
  va_end(arguments);
  error_set(error, SHOAL_BAD_INPUT, "%s: %s", source_place(source, key, line).text, complaint);
}

shoal_status source_blame(const CaseSource *source, int key, shoal_status status,
                          shoal_error *error) {
  if (status == SHOAL_OK) return status;
  return FAIL(error, status, "%s: %s", source_place(source, key, 0).text, error->message);
}

void source_remark(CaseSource *source, Remark kind, const Place *place, const char *format, ...) {
  static const char more[] = "there is more to say than fits here\n";
  char remark[2048];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(remark, sizeof remark, format, arguments);
  va_end(arguments);
  char *lines = kind == REMARK_NOTE ? source->notes : source->warnings, *end = strchr(lines, '\0');
  if (strstr(lines, more)) return;
  const size_t room = sizeof source->notes - sizeof more - (size_t)(end - lines);
  if (snprintf(end, room, "%s: %s\n", place->text, remark) >= (int)room) stpcpy(end, more);
}

void source_note(CaseSource *source, int key, const char *note) {
  const Place place = source_place(source, key, 0);
  source_remark(source, REMARK_NOTE, &place, "%s", note);
}

Hydrograph *source_hydrograph(CaseSource *source, const SeriesSample *samples, size_t count) {
  HeldSeries *held = source_allocate(source, 1, sizeof *held);
  if (!held) return NULL;
  *held = (HeldSeries){source->series, hydrograph_create(samples, count)};
  source->series = held;
  return held->hydrograph;
}
