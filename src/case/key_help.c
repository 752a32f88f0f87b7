#include "case/key_help.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "expression/expression.h"
#include "formats/text.h"

static void append(KeyText *out, const char *a, const char *b) {
  const size_t length = strlen(out->text);
  snprintf(out->text + length, sizeof out->text - length, "%s%s", a, b);
}

KeyText key_option(int key) {
  KeyText option = {""};
  append(&option, "-", case_keys[key].name);
  for (char *c = option.text; *c; c++)
    if (*c == '.') *c = '_';
  return option;
}

int key_named(const char *name) {
  for (int key = 0; key < KEY_COUNT; key++)
    if (text_equal(name, case_keys[key].name)) return key;
  return KEY_NONE;
}

int key_with_option(const char *option) {
  for (int key = 0; key < KEY_COUNT; key++) {
    const char *alias = case_keys[key].alias;
    if (text_equal(option, key_option(key).text) || (alias && text_equal(option, alias)))
      return key;
  }
  return KEY_NONE;
}

KeyText key_values(int key) {
  static const char *const types[] = {
      [TYPE_SWITCH] = "true or false",
      [TYPE_COUNT] = "a whole number",
      [TYPE_NUMBER] = "a number",
      [TYPE_DURATION] = "seconds or HH:MM:SS",
      [TYPE_DATE] = "a date such as 2020-02-14 or 2020-02-14T06:30+01:00",
      [TYPE_PAIR] = "a list of two numbers",
      [TYPE_LIST] = "a list of numbers",
      [TYPE_CHOICE] = "",
      [TYPE_TEXT] = "a name",
      [TYPE_FILE] = "a file",
      [TYPE_EXPRESSION] = "an expression in x, y",
      [TYPE_VECTOR] = "a list of two expressions in x, y",
      [TYPE_POINTS] = "a map of name: [x, y]",
      [TYPE_LINES] = "a map of name: [[x, y], [x, y], ...]",
      [TYPE_RECORDS] = "a map of name: {at: [x, y], flow: ...}"};
  const Key *row = &case_keys[key];
  KeyText values = {""};
  if (row->variables == VARIABLE_T) return (KeyText){"an expression in t"};
  append(&values, types[row->type], row->variables & VARIABLE_ZETA ? ", zeta" : "");
  if (row->variables & VARIABLE_T) append(&values, ", t", "");
  for (int k = 0; row->choice && row->choice(k); k++)
    append(&values, k == 0 ? "" : row->choice(k + 1) ? ", " : " or ", row->choice(k));
  if (row->range) {
    append(&values, row->range->above ? ", above " : ", at least ",
           number_text(row->range->least).text);
    if (isfinite(row->range->most))
      append(&values, " and at most ", number_text(row->range->most).text);
  }
  return values;
}

/* The five sides are listed once. False for the keys that this leaves out. */
static bool listed_name(int key, KeyText *name) {
  *name = (KeyText){""};
  if (key_is_side(key)) {
    append(name, "boundary.SIDE", case_keys[key].name + strlen(case_keys[KEY_ALL_SIDES].name));
  } else {
    append(name, case_keys[key].name, "");
  }
  return !key_is_side(key) || key < KEY_SIDES;
}

static void print_wrapped(FILE *stream, const char *text) {
  enum { WIDTH = 74 };
  while (*text) {
    size_t length = strlen(text);
    if (length > WIDTH) length = (size_t)((const char *)memrchr(text, ' ', WIDTH + 1) - text);
    fprintf(stream, "      %.*s\n", (int)length, text);
    text += length + (text[length] == ' ');
  }
}

void case_print_keys(FILE *stream) {
  KeyText name;
  for (int key = 0; key < KEY_COUNT; key++) {
    if (!listed_name(key, &name)) continue;
    const Key *row = &case_keys[key];
    fprintf(stream, "  %s", name.text);
    if (row->fallback) fprintf(stream, " (%s)", row->fallback);
    if (row->alias) fprintf(stream, ", also %s", row->alias);
    char text[512];
    snprintf(text, sizeof text, "%s. Takes %s.", row->help, key_values(key).text);
    fputc('\n', stream);
    print_wrapped(stream, text);
  }
}

void keys_print_markdown(FILE *stream) {
  fputs("| key | takes | default | meaning | a restart may change it |\n|---|---|---|---|---|\n",
        stream);
  KeyText name;
  for (int key = 0; key < KEY_COUNT; key++) {
    if (!listed_name(key, &name)) continue;
    const Key *row = &case_keys[key];
    fprintf(stream, "| `%s` | %s | %s | %s", name.text, key_values(key).text,
            row->fallback ? row->fallback : "", row->help);
    if (row->alias) fprintf(stream, "; also `%s`", row->alias);
    fprintf(stream, " | %s |\n", row->role == ROLE_PROBLEM ? "no" : "yes");
  }
}
