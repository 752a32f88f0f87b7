#include "case/precedence.h"

#include <string.h>

#include "base/error.h"
#include "case/options.h"
#include "case/records.h"
#include "formats/text.h"

static Origin origin(const CaseSource *source, int key) { return source->settings[key].origin; }

static void drop(CaseSource *source, int key) { source->settings[key] = (Setting){0}; }

static shoal_status keep_one(CaseSource *source, const int *keys, int count, shoal_error *error) {
  int winner = keys[0];
  for (int k = 1; k < count; k++)
    if (origin(source, keys[k]) > origin(source, winner)) winner = keys[k];
  for (int k = 0; k < count; k++) {
    if (keys[k] == winner) continue;
    if (source_given(source, keys[k]) && origin(source, keys[k]) == origin(source, winner))
      return REJECT(source, keys[k], error, "it excludes %s; give one of the two",
                    case_keys[winner].name);
    drop(source, keys[k]);
  }
  return SHOAL_OK;
}

/* `key` makes no sense with the value of `ruler`, and yields to it if that has precedence. */
static shoal_status overrule(CaseSource *source, int key, int ruler, const char *reason,
                             shoal_error *error) {
  if (source_given(source, key) && origin(source, key) >= origin(source, ruler))
    return REJECT(source, key, error, "%s", reason);
  drop(source, key);
  return SHOAL_OK;
}

static bool names_csv(const CaseSource *source, int key) {
  const char *text = source->settings[key].value.text;
  return text && strlen(text) > 4 && text_equal(text + strlen(text) - 4, ".csv");
}

/* A series excludes its expression, which is the key before it and may name a .csv in its place. */
static shoal_status settle_series(CaseSource *source, int key, shoal_error *error) {
  TRY(keep_one(source, (const int[]){key - 1, key}, 2, error));
  if (!names_csv(source, key - 1)) return SHOAL_OK;
  source->settings[key] = source->settings[key - 1];
  drop(source, key - 1);
  return SHOAL_OK;
}

/* The key of the series that takes the options from `first` on, or KEY_NONE. */
static int series_with(const CaseSource *source, int first, Origin least, Origin most) {
  for (int key = first - 1; key > 0 && !case_keys[key].is_series_option; key--) {
    const int given = names_csv(source, key - 1) ? key - 1 : key;
    if (case_keys[key].series && origin(source, given) >= least && origin(source, given) <= most)
      return key;
  }
  return KEY_NONE;
}

/* The case file's options for its series `written` go when an option puts another key in force. */
static shoal_status settle_series_options(CaseSource *source, int first, int written,
                                          shoal_error *error) {
  const int series = series_with(source, first, ORIGIN_FILE, ORIGIN_OPTION);
  for (int key = first; key < first + SERIES_KEY_COUNT; key++) {
    if (written != KEY_NONE && written != series && origin(source, key) == ORIGIN_FILE)
      drop(source, key);
    if (series == KEY_NONE && source_given(source, key))
      return REJECT(source, key, error,
                    "it goes with the file of a series, and none is given here");
  }
  return SHOAL_OK;
}

static shoal_status settle_side(CaseSource *source, int first, shoal_error *error) {
  const int kinds[] = {first + PART_KIND,       first + PART_DISCHARGE, first + PART_DISCHARGE_FILE,
                       first + PART_FLOW,       first + PART_FLOW_FILE, first + PART_LEVEL,
                       first + PART_LEVEL_FILE, first + PART_SEA};
  TRY(keep_one(source, kinds, COUNT_OF(kinds), error));
  int kind = first;
  for (int k = 0; k < COUNT_OF(kinds); k++)
    if (source_given(source, kinds[k])) kind = kinds[k];
  const int part = key_part(kind);
  for (int wave = PART_WAVE; part != PART_SEA && wave <= PART_WAVE_FILE; wave++)
    TRY(overrule(source, first + wave, kind, "it goes with a sea, and this side has none", error));
  for (int end = PART_FROM; part == PART_KIND && !source->owner && end <= PART_TO; end++)
    TRY(overrule(source, first + end, kind,
                 "a segment of this kind goes into a list: [{from: 0, to: 1, kind: free}]", error));
  if (part >= PART_DISCHARGE && part <= PART_FLOW_FILE) return SHOAL_OK;
  const char *reason = "it goes with a discharge or a flow, and this side has none";
  TRY(overrule(source, first + PART_PROFILE, kind, reason, error));
  return overrule(source, first + PART_DEPTH, kind, reason, error);
}

shoal_status fill_defaults(CaseSource *source, shoal_error *error) {
  for (int key = 0; key < KEY_COUNT; key++) {
    if (source_has(source, key) || !case_keys[key].fallback) continue;
    TRY(set_from_text(source, key, "default", case_keys[key].fallback, error));
    source->settings[key].origin = ORIGIN_DEFAULT;
  }
  return SHOAL_OK;
}

static shoal_status settle_sides_and_series(CaseSource *source, shoal_error *error) {
  int written[KEY_COUNT];
  for (int key = 0; key < KEY_COUNT; key++)
    written[key] = series_with(source, key, ORIGIN_FILE, ORIGIN_FILE);
  for (int first = KEY_ALL_SIDES; key_is_side(first); first += PART_COUNT)
    TRY(settle_side(source, first, error));
  for (int key = 1; key < KEY_COUNT; key++) {
    if (case_keys[key].series) TRY(settle_series(source, key, error));
    if (case_keys[key].is_series_option && !case_keys[key - 1].is_series_option)
      TRY(settle_series_options(source, key, written[key], error));
  }
  return SHOAL_OK;
}

shoal_status settle_precedence(CaseSource *source, shoal_error *error) {
  TRY(fill_defaults(source, error));
  TRY(keep_one(
      source, (const int[]){KEY_DEPTH, KEY_DEPTH_FILE, KEY_SURFACE, KEY_SURFACE_FILE, KEY_SNAPSHOT},
      5, error));
  TRY(keep_one(source, (const int[]){KEY_BED_ELEVATION, KEY_BED_FILE}, 2, error));
  TRY(keep_one(source, (const int[]){KEY_CFL, KEY_DT}, 2, error));
  TRY(keep_one(source,
               (const int[]){KEY_MANNING, KEY_MANNING_FILE, KEY_ROUGHNESS, KEY_ROUGHNESS_FILE}, 4,
               error));
  char *turbulence = source->settings[KEY_TURBULENCE].value.text;
  for (int key = KEY_VISCOSITY; key <= KEY_SLIP_LENGTH; key++)
    if (turbulence && text_equal(text_trim(turbulence), "parabolic"))
      TRY(overrule(source, key, KEY_TURBULENCE,
                   "physics.turbulence: parabolic replaces it; give one of the two", error));
  TRY(settle_sides_and_series(source, error));
  FOR_RECORDS(record, source) TRY(settle_sides_and_series(*record, error));
  for (int key = KEY_BED_DATASET; key <= KEY_BED_SAMPLING; key++)
    if (!source_has(source, KEY_BED_FILE))
      TRY(overrule(source, key, KEY_BED_ELEVATION, "it goes with bed.file, and the case has none",
                   error));
  for (int k = 0; k < 2; k++) {
    if (source_has(source, KEY_SNAPSHOT))
      TRY(overrule(source, KEY_U + k, KEY_SNAPSHOT,
                   "initial.snapshot gives the velocities; give one of the two", error));
    if (!text_equal(source->settings[KEY_MODEL_NAME].value.text, "custom"))
      TRY(overrule(source, KEY_NORMAL_SPEEDS + k, KEY_MODEL_NAME,
                   "speeds go with model.name custom; name that model or remove them", error));
  }
  return SHOAL_OK;
}
