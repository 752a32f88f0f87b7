/* The value of each key and where it came from: what the steps of case_load pass along. */
#ifndef SHOAL_CASE_SOURCE_H
#define SHOAL_CASE_SOURCE_H

#include "case/field.h"
#include "case/keys.h"
#include "expression/forcing.h"
#include "formats/date.h"
#include "formats/raster.h"

enum {
  MAX_CASE_BYTES = 4 << 20,
  MAX_HYDROGRAPH_BYTES = 256 << 20,
  MAX_NESTING = 16,
  MAX_ALIASES = 100,
  MAX_VALUE_LENGTH = 8192,
  MAX_FRAMES = 100000,
  MAX_GAUGES = 10000,
  MAX_GAUGE_NAME = 200
};

/* By rising precedence. */
typedef enum { ORIGIN_NONE, ORIGIN_DEFAULT, ORIGIN_FILE, ORIGIN_OPTION } Origin;

/* A word, or (with no text) a list or a map of further values. */
typedef struct Value {
  char *name; /* within a map */
  char *text;
  double number; /* also a switch as 0 or 1, and the index of a choice */
  struct Value *items;
  int count, line;
} Value;

typedef struct {
  Origin origin;
  const char *option; /* as typed, for ORIGIN_OPTION */
  Value value;
  Expression *expression, *components[2];
  Stamp date;
  Hydrograph *hydrograph;
  Raster *raster;
  struct CaseSource **records; /* see records.h */
  int record_count;
} Setting;

typedef struct CaseSource {
  const char *path;
  char *name;               /* of a record that is a point source */
  int line;                 /* at which a record starts */
  struct CaseSource *owner; /* of a record */
  struct CaseSource *next;  /* the chain of an owner's records */
  Setting settings[KEY_COUNT];
  int side_keys[SIDE_COUNT]; /* the first key of the run in force for each side, or KEY_NONE */
  char notes[8192], warnings[8192];
  struct HeldSeries *series;
  struct Allocation *allocations;
} CaseSource;

CaseSource *source_create(const char *path);
void source_destroy(CaseSource *source);

/* Zeroed memory, and a copy of some text, that live as long as the source. NULL if there is none.
 */
void *source_allocate(CaseSource *source, size_t count, size_t size);
char *source_copy(CaseSource *source, const char *text, size_t length);

static inline Expression *unless_zero(const Setting *setting) {
  return setting->value.number == 0 ? NULL : setting->expression;
}

/* The key of an expression, which that of its raster follows. */
Field source_field(const CaseSource *source, int key);

static inline bool source_has(const CaseSource *source, int key) {
  return source->settings[key].origin != ORIGIN_NONE;
}
static inline bool source_given(const CaseSource *source, int key) {
  return source->settings[key].origin > ORIGIN_DEFAULT;
}
static inline double source_number(const CaseSource *source, int key, double otherwise) {
  return source_has(source, key) ? source->settings[key].value.number : otherwise;
}

/* "dam.yaml:7: grid.nx" or "option -grid_nx: grid.nx". A `line` of 0 means the key's own. */
typedef struct {
  char text[768];
} Place;
Place source_place(const CaseSource *source, int key, int line);

__attribute__((format(printf, 5, 6))) void source_raise(const CaseSource *source, int key, int line,
                                                        shoal_error *error, const char *format,
                                                        ...);

/* Raise SHOAL_BAD_INPUT about a key, or about one item of its value, and yield that status. */
#define REJECT(source, key, error, ...) \
  (source_raise(source, key, 0, error, __VA_ARGS__), SHOAL_BAD_INPUT)
#define REJECT_ITEM(source, key, item, error, ...) \
  (source_raise(source, key, (item)->line, error, __VA_ARGS__), SHOAL_BAD_INPUT)

/* Pass `status` on; if it is a failure, put the key's place before its message. */
shoal_status source_blame(const CaseSource *source, int key, shoal_status status,
                          shoal_error *error);

void source_note(CaseSource *source, int key, const char *note);

/* Add a line to the notes, or to the warnings, about a place that need not be a key's. */
typedef enum { REMARK_NOTE, REMARK_WARNING } Remark;
__attribute__((format(printf, 4, 5))) void source_remark(CaseSource *source, Remark kind,
                                                         const Place *place, const char *format,
                                                         ...);

/* A hydrograph that lives as long as the source. NULL when out of memory. */
Hydrograph *source_hydrograph(CaseSource *source, const SeriesSample *samples, size_t count);

/* The word in force for a key of TYPE_CHOICE. */
static inline const char *source_choice(const CaseSource *source, int key) {
  return case_keys[key].choice((int)source_number(source, key, 0));
}

#endif
