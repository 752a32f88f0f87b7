#include "case/options.h"

#include <string.h>

#include "base/error.h"
#include "base/option.h"
#include "base/suggest.h"
#include "case/case_file.h"
#include "case/key_help.h"
#include "case/records.h"
#include "formats/text.h"

/* Cut `text` at each separator into the items of `list`. Empty text is an empty list. */
static shoal_status split(CaseSource *source, char *text, const char *separator, Value *list,
                          shoal_error *error) {
  list->text = NULL;
  list->count = *text != '\0';
  for (const char *c = text; *c; c++) list->count += *c == *separator;
  list->items = source_allocate(source, list->count, sizeof *list->items);
  if (!list->items) return FAIL_MEMORY(error);
  for (int k = 0; k < list->count; k++) list->items[k].text = text_trim(strsep(&text, separator));
  return SHOAL_OK;
}

/* a=0.1:0.2,b=0.5:0.5 */
static shoal_status split_points(CaseSource *source, int key, char *text, shoal_error *error) {
  Value *points = &source->settings[key].value;
  TRY(split(source, text, ",", points, error));
  if (points->count > MAX_GAUGES)
    return REJECT(source, key, error, "more entries than the limit of %d", MAX_GAUGES);
  for (Value *point = points->items; point < points->items + points->count; point++) {
    char *equals = strrchr(point->text, '=');
    if (!equals)
      return REJECT(source, key, error, "\"%s\" is no point; write a=0.1:0.2,b=0.5:0.5",
                    text_excerpt(point->text).text);
    *equals = '\0';
    point->name = text_trim(point->text);
    TRY(split(source, equals + 1, ":", point, error));
  }
  return SHOAL_OK;
}

shoal_status set_from_text(CaseSource *source, int key, const char *option, const char *text,
                           shoal_error *error) {
  const KeyType type = case_keys[key].type;
  const bool is_list = key_is_list(key);
  const bool may_be_yaml = is_list || key_is_named(key) || type == TYPE_RECORDS ||
                           (key_is_side(key) && key_part(key) == PART_KIND);
  const char first = text[strspn(text, " ")];
  if (may_be_yaml && (first == '[' || first == '{'))
    return read_yaml(source, text, option, key, error);
  char *copy = source_copy(source, text, strlen(text));
  if (!copy) return FAIL_MEMORY(error);
  Setting *setting = &source->settings[key];
  *setting = (Setting){.origin = ORIGIN_OPTION, .option = option, .value.text = copy};
  if (is_list) return split(source, text_trim(copy), ",", &setting->value, error);
  return key_is_named(key) ? split_points(source, key, text_trim(copy), error) : SHOAL_OK;
}

shoal_status case_reject_option(const char *option, shoal_error *error) {
  static const char *const petsc_options[] = {
      "-ts_type",         "-ts_monitor",      "-ts_view",       "-ts_rk_type",
      "-ts_ssp_type",     "-ts_ssp_nstages",  "-ts_adapt_type", "-dm_view",
      "-da_processors_x", "-da_processors_y", "-log_view",      "-options_left"};
  char word[128];
  snprintf(word, sizeof word, "-%s", option + strspn(option, "-"));
  *strchrnul(word, '=') = '\0';
  KeyText options[KEY_COUNT];
  Suggestion suggestion = {.word = word};
  const char *unprefixed = NULL;
  for (int key = 0; key < KEY_COUNT; key++) {
    options[key] = key_option(key);
    suggestion_offer(&suggestion, options[key].text);
    if (case_keys[key].alias) suggestion_offer(&suggestion, case_keys[key].alias);
    const char *dot = strrchr(case_keys[key].name, '.');
    if (!unprefixed && dot && text_equal(dot + 1, word + 1)) unprefixed = options[key].text;
  }
  for (int k = 0; k < COUNT_OF(petsc_options); k++) suggestion_offer(&suggestion, petsc_options[k]);
  const char *meant = unprefixed ? unprefixed : suggestion.best;
  const Excerpt typed = text_excerpt(option);
  if (meant && !strcmp(meant, option))
    return FAIL(error, SHOAL_BAD_INPUT, "the option \"%s\" has no effect on this run; remove it",
                typed.text);
  if (meant)
    return FAIL(error, SHOAL_BAD_INPUT, "unknown option \"%s\"; did you mean \"%s%s\"?", typed.text,
                meant, strchr(option, '=') ? " VALUE" : "");
  return FAIL(error, SHOAL_BAD_INPUT, "unknown option \"%s\"; shoal --help lists the keys",
              typed.text);
}

/* No option of PETSc's starts like one of our sections, so "-time_edn" can be refused at once,
 * before time.end is missed. */
static bool is_misspelt_key(const char *word) {
  word += strspn(word, "-");
  for (int key = 0; key < KEY_COUNT; key++) {
    char section[32];
    const char *name = case_keys[key].name;
    snprintf(section, sizeof section, "%.*s", (int)strcspn(name, "."), name);
    if (text_starts_with(word, section) && strchr("_.-=", word[strlen(section)])) return true;
  }
  return false;
}

shoal_status read_options(CaseSource *source, const char *const *options, char ***others,
                          shoal_error *error) {
  size_t count = 0;
  while (options && options[count]) count++;
  char **words = source_allocate(source, count + 1, sizeof *words);
  char **other = *others = source_allocate(source, count + 1, sizeof *other);
  if (!words || !other) return FAIL_MEMORY(error);
  for (size_t k = 0; k < count; k++) {
    words[k] = source_copy(source, options[k], strlen(options[k]));
    if (!words[k]) return FAIL_MEMORY(error);
  }
  while (*words) {
    char *word = *words++;
    const int key =
        record_option_key(word) != KEY_NONE ? record_option_key(word) : key_with_option(word);
    if (!is_option(word))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "the word \"%s\" belongs to no option; write -key value, with quotes around a "
                  "value that has blanks",
                  text_excerpt(word).text);
    if (key == KEY_NONE) {
      if (is_misspelt_key(word)) return case_reject_option(word, error);
      *other++ = word;
      if (*words && !is_option(*words)) *other++ = *words++;
    } else if (case_keys[key].type == TYPE_SWITCH) {
      TRY(set_from_text(source, key, word, *words && !is_option(*words) ? *words++ : "true",
                        error));
    } else if (*words && key_with_option(*words) == KEY_NONE) {
      CaseSource *target = source;
      if (key_is_of_source(key)) TRY(record_of_option(source, word, &target, error));
      TRY(set_from_text(target, key, word, *words++, error));
    } else {
      return FAIL(error, SHOAL_BAD_INPUT, "option %s: %s: no value; give %s", word,
                  case_keys[key].name, key_values(key).text);
    }
  }
  return SHOAL_OK;
}
