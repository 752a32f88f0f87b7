/* The table of every key of a case. */
#ifndef SHOAL_CASE_KEYS_H
#define SHOAL_CASE_KEYS_H

#include <stdbool.h>

#include "formats/column_names.h"

/* The run of keys that say how to read a series. */
enum {
  SERIES_COLUMN,
  SERIES_TIME_COLUMN,
  SERIES_TIME_UNIT,
  SERIES_DATE_ORDER,
  SERIES_SCALE,
  SERIES_OFFSET,
  SERIES_GAPS,
  SERIES_KEY_COUNT
};

/* A side is a run of keys: boundary.west, boundary.west.discharge, ... */
enum {
  PART_KIND,
  PART_DISCHARGE,
  PART_DISCHARGE_FILE,
  PART_FLOW,
  PART_FLOW_FILE,
  PART_LEVEL,
  PART_LEVEL_FILE,
  PART_SEA,
  PART_WAVE,
  PART_WAVE_FILE,
  PART_PROFILE,
  PART_DEPTH,
  PART_FROM,
  PART_TO,
  PART_SERIES,
  PART_COUNT = PART_SERIES + SERIES_KEY_COUNT
};

/* The keys of x come just before those of y. */
enum {
  KEY_MODEL_NAME,
  KEY_MODEL_ORDER,
  KEY_NORMAL_SPEEDS,
  KEY_TRANSVERSE_SPEEDS,
  KEY_GRAVITY,
  KEY_VISCOSITY,
  KEY_SLIP_LENGTH,
  KEY_TILT,
  KEY_MANNING,
  KEY_MANNING_FILE,
  KEY_ROUGHNESS,
  KEY_ROUGHNESS_FILE,
  KEY_TURBULENCE,
  KEY_RAIN,
  KEY_RAIN_FILE,
  KEY_RAIN_SERIES,
  KEY_WIND = KEY_RAIN_SERIES + SERIES_KEY_COUNT,
  KEY_CORIOLIS,
  KEY_HORIZONTAL_VISCOSITY,
  KEY_INFILTRATION,
  KEY_SOURCES,
  KEY_SOURCE_AT,
  KEY_SOURCE_FLOW,
  KEY_SOURCE_FLOW_FILE,
  KEY_SOURCE_SERIES,
  KEY_NX = KEY_SOURCE_SERIES + SERIES_KEY_COUNT,
  KEY_NY,
  KEY_X,
  KEY_Y,
  KEY_ALL_SIDES,
  KEY_SIDES = KEY_ALL_SIDES + PART_COUNT, /* west, east, south, north */
  KEY_BED_ELEVATION = KEY_SIDES + 4 * PART_COUNT,
  KEY_BED_FILE,
  KEY_BED_DATASET,
  KEY_BED_NODATA,
  KEY_BED_SAMPLING,
  KEY_BED_SOLID,
  KEY_DEPTH,
  KEY_DEPTH_FILE,
  KEY_SURFACE,
  KEY_SURFACE_FILE,
  KEY_U,
  KEY_V,
  KEY_SNAPSHOT,
  KEY_SCHEME_ORDER,
  KEY_FLUX,
  KEY_WALLS,
  KEY_FRICTION,
  KEY_DRY_DEPTH,
  KEY_SIMD,
  KEY_SKIP_DRY,
  KEY_BALANCE,
  KEY_START_DATE,
  KEY_END,
  KEY_CFL,
  KEY_DT,
  KEY_MAX_STEPS,
  KEY_WALL_LIMIT,
  KEY_DIRECTORY,
  KEY_TIMES,
  KEY_INTERVAL,
  KEY_SNAPSHOTS,
  KEY_OVERWRITE,
  KEY_HINTS,
  KEY_MAXIMA,
  KEY_GAUGES,
  KEY_SECTIONS,
  KEY_GAUGE_STEPS,
  KEY_DIAGNOSTICS_STEPS,
  KEY_CHECKPOINT_STEPS,
  KEY_CHECKPOINT_MINUTES,
  KEY_CHECKPOINT_FINAL,
  KEY_RESTART,
  KEY_COUNT,
  KEY_NONE = -1
};

typedef enum {
  TYPE_SWITCH,
  TYPE_COUNT,
  TYPE_NUMBER,
  TYPE_DURATION,
  TYPE_DATE,
  TYPE_PAIR,
  TYPE_LIST,
  TYPE_CHOICE,
  TYPE_TEXT,
  TYPE_FILE,
  TYPE_EXPRESSION,
  TYPE_VECTOR, /* two expressions */
  TYPE_POINTS,
  TYPE_LINES,
  TYPE_RECORDS /* named maps of the keys that follow; see records.h */
} KeyType;

typedef enum {
  ROLE_PROBLEM, /* a restart may not change it */
  ROLE_RUN,     /* a restart may */
  ROLE_LAUNCH   /* it concerns one launch, and is no part of the resolved case */
} KeyRole;

typedef struct {
  double least, most;
  bool above; /* `least` itself is excluded */
} Range;

typedef struct {
  const char *name;
  KeyType type;
  KeyRole role;
  const char *fallback; /* the default, as it would be written in an option; NULL for none */
  const char *help;
  const Range *range;               /* of each number; NULL for any */
  const char *(*choice)(int index); /* TYPE_CHOICE: its words, then NULL */
  unsigned variables;               /* TYPE_EXPRESSION, TYPE_VECTOR */
  const char *alias;                /* PETSc's name for the same option */
  Quantity series;                  /* TYPE_FILE: what the values are, if it names a series */
  bool is_series_option;
} Key;

extern const Key case_keys[KEY_COUNT];

static inline bool key_is_side(int key) { return key >= KEY_ALL_SIDES && key < KEY_BED_ELEVATION; }
static inline bool key_is_of_source(int key) { return key > KEY_SOURCES && key < KEY_NX; }
static inline int key_part(int key) { return (key - KEY_ALL_SIDES) % PART_COUNT; }

/* For a key that names a series: the first of its options, which are the next run in the table. */
static inline int key_series_options(int key) {
  while (!case_keys[key].is_series_option) key++;
  return key;
}

static inline bool key_is_named(int key) {
  return case_keys[key].type == TYPE_POINTS || case_keys[key].type == TYPE_LINES;
}

static inline bool key_is_list(int key) {
  const KeyType type = case_keys[key].type;
  return type == TYPE_PAIR || type == TYPE_LIST || type == TYPE_VECTOR;
}

#endif
