#include "formats/column_names.h"

#include <stdio.h>
#include <string.h>

#include "formats/date.h"
#include "formats/text.h"

/* Whether one of the words in `list`, which blanks part, starts `text` as a whole word. */
static bool starts_with_word(const char *text, const char *list) {
  for (size_t length; *list; list += length + (list[length] == ' ')) {
    length = strcspn(list, " ");
    size_t same = 0;
    while (same < length && text_lower(text[same]) == list[same]) same++;
    if (same == length && (text[same] == '_' || !text_is_letter(text[same]))) return true;
  }
  return false;
}

static bool has_word(const char *name, const char *list) {
  for (const char *at = name; *at; at++)
    if ((at == name || at[-1] == '_' || !text_is_letter(at[-1])) && starts_with_word(at, list))
      return true;
  return false;
}

static const char *past_brackets(const char *name) { return name + strspn(name, " (["); }

bool name_is_time(const char *name) {
  if (starts_with_word(name, "sec secs seconds minutes hr hrs hour hours days timestamp"))
    return true;
  if (text_lower(*name) != 't') return false;
  name += text_starts_with(name, "time") ? 4 : 1;
  return strchr("_([/", name[strspn(name, " ")]) != NULL;
}

bool name_mentions_time(const char *name) {
  if (name_is_time(name)) return true;
  if (name_is_value(name) || has_word(name, "series step zone")) return false;
  const char *word = past_brackets(name);
  return starts_with_word(word, "datum minute day") ||
         (text_lower(*word) == 's' && strchr(")]", word[1])) ||
         has_word(name,
                  "time times date datetime elapsed elapsedtime seconds zeit zeitpunkt "
                  "zeitstempel temps tijd tiempo tempo fecha");
}

bool name_is_value(const char *name) {
  const Unit unit = name_value_unit(name);
  return starts_with_word(name, "q h z eta") || unit.quantity != QUANTITY_NONE ||
         has_word(name,
                  "discharge flow inflow level stage depth height elevation wave rain "
                  "rainfall value abfluss wasserstand");
}

bool name_is_label(const char *name) {
  if (!*name || !strcmp(name, "#")) return true;
  return has_word(name, "cd flag flags qcode") ||
         (!name_is_value(name) && !name_mentions_time(name) &&
          has_word(name, "index idx unnamed row no nr id quality code status"));
}

bool name_is_remark(const char *name) {
  return has_word(name, "remark remarks note notes comment comments");
}

bool name_is_zone(const char *name) {
  return starts_with_word(name, "tz timezone zone") || text_equal(name, "time zone") ||
         text_equal(name, "time_zone") || text_equal(name, "utc_offset");
}

bool name_is_count(const char *name) {
  return starts_with_word(name, "npoints points nrows rows count");
}

bool name_gives_zone(const char *name, int *zone) {
  static const char marks[] = " _()[]";
  for (size_t length; *name; name += length + strspn(name + length, marks)) {
    length = strcspn(name, marks);
    char word[16];
    snprintf(word, sizeof word, "%.*s", (int)length, name);
    if (text_equal(word, "utc")) stpcpy(word, "UTC");
    if (length > 2 && text_is_letter(*word) && zone_parse(word, zone)) return true;
  }
  return false;
}

typedef struct {
  const char *spellings;
  Unit unit;
} UnitRow;

static Unit find_unit(const char *name, const UnitRow *rows, int count) {
  for (int k = 0; k < count; k++)
    if (has_word(name, rows[k].spellings)) return rows[k].unit;
  return (Unit){QUANTITY_NONE, 1, ""};
}

Unit name_time_unit(const char *name) {
  static const UnitRow rows[] = {
      {"s sec secs second seconds sekunden", {QUANTITY_TIME, 1, "seconds"}},
      {"ms msec millisecond milliseconds", {QUANTITY_TIME, 1e-3, "milliseconds"}},
      {"min mins minute minutes minuten mm:ss", {QUANTITY_TIME, 60, "minutes"}},
      {"h hr hrs hour hours std stunden", {QUANTITY_TIME, 3600, "hours"}},
      {"d day days tage", {QUANTITY_TIME, SECONDS_PER_DAY, "days"}},
      {"week weeks", {QUANTITY_TIME, 7 * SECONDS_PER_DAY, "weeks"}},
      {"month months", {QUANTITY_TIME, 30.436875 * SECONDS_PER_DAY, "months"}},
      {"yr year years", {QUANTITY_TIME, 365.2425 * SECONDS_PER_DAY, "years"}}};
  return find_unit(name, rows, COUNT_OF(rows));
}

/* A unit comes before any that is a part of it. The numbers are USGS's parameter codes. */
Unit name_value_unit(const char *name) {
  static const UnitRow rows[] = {
      {"m2/s m^2/s m\u00B2/s m3/s/m m^3/s/m m\u00B3/s/m m2s m2_s", {QUANTITY_DISCHARGE, 1, "m2/s"}},
      {"cfs ft3/s ft^3/s ft\u00B3/s cusecs 00060", {QUANTITY_FLOW, 0.028316846592, "ft3/s"}},
      {"m3/s m^3/s m\u00B3/s m\uFFFD/s m3s m3_s cms cumec cumecs", {QUANTITY_FLOW, 1, "m3/s"}},
      {"l/s", {QUANTITY_FLOW, 1e-3, "l/s"}},
      {"mm/h mm/hr mm/hour mm_h mm_hr mmh mmhr mm_per_hour", {QUANTITY_RATE, 1e-3 / 3600, "mm/h"}},
      {"mm/d mm/day mm_d mm_day", {QUANTITY_RATE, 1e-3 / SECONDS_PER_DAY, "mm/day"}},
      {"mm/min", {QUANTITY_RATE, 1e-3 / 60, "mm/min"}},
      {"mm/s", {QUANTITY_RATE, 1e-3, "mm/s"}},
      {"cm/h cm/hr", {QUANTITY_RATE, 1e-2 / 3600, "cm/h"}},
      {"in/h in/hr", {QUANTITY_RATE, 0.0254 / 3600, "in/h"}},
      {"m/s", {QUANTITY_RATE, 1, "m/s"}},
      {"mm", {QUANTITY_LENGTH, 1e-3, "mm"}},
      {"cm", {QUANTITY_LENGTH, 1e-2, "cm"}},
      {"ft feet 00065", {QUANTITY_LENGTH, 0.3048, "ft"}},
      {"inch inches in) in] 00045", {QUANTITY_LENGTH, 0.0254, "inches"}}};
  if (has_word(name, "hh:mm mm:ss yyyy")) name = "";
  return find_unit(name, rows, COUNT_OF(rows));
}

bool name_is_unit(const char *name) {
  const size_t digits = strspn(name, "0123456789");
  if (digits > 0) return name[digits] && strchr("sdn", name[digits]) && !name[digits + 1];
  if (*name == '(' || *name == '[') return true;
  if (strpbrk(name, " _([")) return false;
  return text_equal(name, "m") || text_equal(name, "s") ||
         name_value_unit(name).quantity != QUANTITY_NONE ||
         (strlen(name) > 1 && name_time_unit(name).quantity != QUANTITY_NONE);
}
