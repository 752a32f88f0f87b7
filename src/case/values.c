#include "case/values.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/suggest.h"
#include "case/key_help.h"
#include "case/records.h"
#include "formats/text.h"

static const char digits[] = "0123456789";

static bool parse_switch(const char *text, double *value) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
  for (int k = 0; k < COUNT_OF(words); k++) {
    *value = k % 2;
    if (text_equal(text, words[k])) return true;
  }
  return false;
}

/* HH:MM:SS, with SLURM's optional D- in front. */
static bool parse_clock(const char *text, double *seconds) {
  static const double units[] = {86400, 3600, 60, 1};
  static const char ends[] = "-::";
  *seconds = 0;
  for (int k = strchr(text, '-') ? 0 : 1; k < 4; k++) {
    const size_t length = strspn(text, digits);
    if (length == 0 || length > 9 || text[length] != ends[k]) return false;
    double count = 0;
    for (size_t c = 0; c < length; c++) count = 10 * count + (text[c] - '0');
    if (k > 1 && count >= 60) return false;
    *seconds += count * units[k];
    text += length + 1;
  }
  return true;
}

static bool is_within(const Range *range, double number) {
  return !range ||
         (number <= range->most && (range->above ? number > range->least : number >= range->least));
}

static shoal_status parse_number(const CaseSource *source, int key, Value *value,
                                 shoal_error *error) {
  const Key *row = &case_keys[key];
  const char *text = text_trim(value->text), *point = strchr(text, '.'), *fault = NULL;
  if (!number_parse(text, &value->number) &&
      !(row->type == TYPE_DURATION && parse_clock(text, &value->number))) {
    if (strchr(text, ','))
      return REJECT_ITEM(
          source, key, value, error, "\"%s\" has a comma; write decimals with a point%s",
          text_excerpt(text).text,
          row->type == TYPE_LIST || row->type == TYPE_PAIR ? ", and a list as [0.5, 1]"
                                                           : " and no thousands separator");
    fault = "is not a number";
  } else if (row->type == TYPE_COUNT && value->number != floor(value->number)) {
    fault = "is not a whole number";
  } else if (row->type == TYPE_COUNT && value->number != 0 && point && !strcmp(point, ".000")) {
    fault = "may have a thousands separator";
  } else if (!is_within(row->range, value->number)) {
    fault = "is out of range";
  }
  value->number += 0.0; /* -0 and 0 are one value */
  if (!fault) return SHOAL_OK;
  return REJECT_ITEM(source, key, value, error, "\"%s\" %s; give %s", text_excerpt(text).text,
                     fault, key_values(key).text);
}

/* A lone number is a list of one. */
static shoal_status parse_list(CaseSource *source, int key, Value *list, int least, int most,
                               shoal_error *error) {
  if (list->text) {
    Value *item = source_allocate(source, 1, sizeof *item);
    if (!item) return FAIL_MEMORY(error);
    *item = *list;
    *list = (Value){.name = list->name, .items = item, .count = 1, .line = list->line};
  }
  for (int k = 0; k < list->count; k++) TRY(parse_number(source, key, &list->items[k], error));
  if (list->count >= least && list->count <= most) return SHOAL_OK;
  if (case_keys[key].type == TYPE_LIST)
    return REJECT(source, key, error, "more entries than the limit of %d", most);
  return REJECT_ITEM(source, key, list, error, "found %d number%s; give %s", list->count,
                     list->count == 1 ? "" : "s", key_values(key).text);
}

static shoal_status parse_choice(const CaseSource *source, int key, Value *value,
                                 shoal_error *error) {
  const Key *row = &case_keys[key];
  Suggestion suggestion = {.word = text_trim(value->text)};
  for (int k = 0; row->choice(k); k++) {
    value->number = k;
    if (text_equal(suggestion.word, row->choice(k))) return SHOAL_OK;
    suggestion_offer(&suggestion, row->choice(k));
  }
  char meant[64] = "";
  if (suggestion.best) snprintf(meant, sizeof meant, " (did you mean \"%s\"?)", suggestion.best);
  return REJECT(source, key, error, "unknown value \"%s\"%s; give %s%s",
                text_excerpt(suggestion.word).text, meant, key_values(key).text,
                key_is_side(key) ? ", or a map such as {discharge: 0.5} or {level: 1}" : "");
}

/* A constant is checked here, and any other expression where it is evaluated. */
static shoal_status parse_expression(CaseSource *source, int key, Value *value,
                                     Expression **expression, shoal_error *error) {
  const Key *row = &case_keys[key];
  TRY(expression_create(value->text, row->variables, source_place(source, key, 0).text, expression,
                        error));
  value->number = NAN;
  if (expression_uses(*expression, row->variables)) return SHOAL_OK;
  return expression_evaluate(*expression, (Point){0}, row->range ? row->range->least : -INFINITY,
                             &value->number, error);
}

static shoal_status parse_vector(CaseSource *source, int key, shoal_error *error) {
  Setting *setting = &source->settings[key];
  const int count = setting->value.text ? 1 : setting->value.count;
  if (count != 2)
    return REJECT(source, key, error, "found %d entr%s; give %s%s", count, count == 1 ? "y" : "ies",
                  key_values(key).text,
                  count > 2 ? ", with quotes around one that has a comma: [\"min(t, 1)\", 0]" : "");
  for (int k = 0; k < 2; k++)
    TRY(parse_expression(source, key, &setting->value.items[k], &setting->components[k], error));
  return SHOAL_OK;
}

/* Points in pairs, or their numbers in a row. The latter is what is left. */
static shoal_status parse_line(CaseSource *source, int key, Value *line, shoal_error *error) {
  if (line->count > 0 && !line->items[0].text) {
    Value *numbers = source_allocate(source, 2 * (size_t)line->count, sizeof *numbers);
    if (!numbers) return FAIL_MEMORY(error);
    for (int k = 0; k < line->count; k++) {
      TRY(parse_list(source, key, &line->items[k], 2, 2, error));
      memcpy(numbers + 2 * k, line->items[k].items, 2 * sizeof *numbers);
    }
    line->items = numbers;
    line->count *= 2;
  }
  for (int k = 0; k < line->count; k++)
    if (!line->items[k].text)
      return REJECT_ITEM(source, key, line, error, "found a list among numbers; give %s",
                         key_values(key).text);
  const int even = line->count < 4 ? 4 : line->count + line->count % 2;
  return parse_list(source, key, line, even, even, error);
}

static shoal_status parse_value(CaseSource *source, int key, shoal_error *error) {
  Value *value = &source->settings[key].value;
  switch (case_keys[key].type) {
    case TYPE_COUNT:
    case TYPE_NUMBER:
    case TYPE_DURATION:
      return parse_number(source, key, value, error);
    case TYPE_PAIR:
      return parse_list(source, key, value, 2, 2, error);
    case TYPE_LIST:
      return parse_list(source, key, value, 0, MAX_FRAMES, error);
    case TYPE_CHOICE:
      if (source->settings[key].records) return SHOAL_OK;
      return parse_choice(source, key, value, error);
    case TYPE_EXPRESSION:
      return parse_expression(source, key, value, &source->settings[key].expression, error);
    case TYPE_VECTOR:
      return parse_vector(source, key, error);
    case TYPE_POINTS:
      if (value->text) break;
      for (int k = 0; k < value->count; k++)
        TRY(parse_list(source, key, &value->items[k], 1, 2, error));
      return SHOAL_OK;
    case TYPE_LINES:
      if (value->text) break;
      for (int k = 0; k < value->count; k++) TRY(parse_line(source, key, &value->items[k], error));
      return SHOAL_OK;
    case TYPE_RECORDS:
      if (value->text) break;
      return SHOAL_OK;
    case TYPE_SWITCH:
      if (parse_switch(text_trim(value->text), &value->number)) return SHOAL_OK;
      break;
    case TYPE_DATE:
      if (date_parse(text_trim(value->text), &source->settings[key].date)) return SHOAL_OK;
      break;
    case TYPE_TEXT:
    case TYPE_FILE:
      if (*value->text) return SHOAL_OK;
      break;
  }
  return REJECT(source, key, error, "found \"%s\"; give %s", text_excerpt(value->text).text,
                key_values(key).text);
}

shoal_status parse_values(CaseSource *source, shoal_error *error) {
  for (int key = 0; key < KEY_COUNT; key++)
    if (source_has(source, key)) TRY(parse_value(source, key, error));
  FOR_RECORDS(record, source) TRY(parse_values(*record, error));
  return SHOAL_OK;
}
