/* Writing a case down again: whole, as YAML, and the part that a restart must keep. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "case/source.h"
#include "case/text.h"

/* YAML 1.1 readers, such as Python's, take 1e-08 for a string but 1.0e-08 for a number. */
static void write_number(FILE *out, double value) {
  const NumberText number = number_text(value);
  const int mantissa = (int)strcspn(number.text, "e");
  const bool needs_point = number.text[mantissa] && !strchr(number.text, '.');
  fprintf(out, "%.*s%s%s", mantissa, number.text, needs_point ? ".0" : "", number.text + mantissa);
}

static void write_quoted(FILE *out, const char *text) {
  fputc('"', out);
  while (*text) {
    const char *start = text;
    const unsigned code = text_next(&text);
    if (code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
        code == BYTE_ORDER_MARK || code == REPLACEMENT_CHARACTER) {
      fprintf(out, "\\u%04X", code);
    } else {
      fprintf(out, "%s%.*s", code == '"' || code == '\\' ? "\\" : "", (int)(text - start), start);
    }
  }
  fputc('"', out);
}

static void write_list(FILE *out, const Value *list) {
  fputc('[', out);
  for (int k = 0; k < list->count; k++) {
    if (k > 0) fputs(", ", out);
    write_number(out, list->items[k].number);
  }
  fputc(']', out);
}

static void write_value(FILE *out, int key, const Value *value) {
  switch (case_keys[key].type) {
    case TYPE_SWITCH:
      fputs(value->number != 0 ? "true" : "false", out);
      break;
    case TYPE_COUNT:
    case TYPE_NUMBER:
    case TYPE_DURATION:
      write_number(out, value->number);
      break;
    case TYPE_PAIR:
    case TYPE_LIST:
      write_list(out, value);
      break;
    case TYPE_CHOICE:
      fputs(case_keys[key].choice((int)value->number), out);
      break;
    case TYPE_TEXT:
    case TYPE_FILE:
    case TYPE_EXPRESSION:
      write_quoted(out, value->text);
      break;
    case TYPE_POINTS:
      fputc('{', out);
      for (int k = 0; k < value->count; k++) {
        if (k > 0) fputs(",\n    ", out);
        write_quoted(out, value->items[k].name);
        fputs(": ", out);
        write_list(out, &value->items[k]);
      }
      fputc('}', out);
      break;
  }
}

static void write_resolved(FILE *out, const CaseSource *source) {
  const char *previous = "";
  for (int key = 0; key < KEY_COUNT; key++) {
    if (!source_has(source, key) || case_keys[key].role == ROLE_LAUNCH) continue;
    const char *name = case_keys[key].name, *word = name;
    int indent = 0;
    for (const char *dot; (dot = strchr(word, '.')); word = dot + 1, indent += 2)
      if (strncmp(name, previous, (size_t)(dot + 1 - name)) != 0)
        fprintf(out, "%*s%.*s:\n", indent, "", (int)(dot - word), word);
    fprintf(out, "%*s%s: ", indent, "", word);
    write_value(out, key, &source->settings[key].value);
    fputc('\n', out);
    previous = name;
  }
}

/* Sides are listed by what is in force, so it does not matter whether boundary.all gave it. */
static const Setting *identifying_setting(const CaseSource *source, int key) {
  if (case_keys[key].role != ROLE_PROBLEM) return NULL;
  if (key_is_side(key)) {
    const int first =
        key < KEY_SIDES ? KEY_NONE : source->side_keys[(key - KEY_SIDES) / PART_COUNT];
    if (first == KEY_NONE) return NULL;
    key = first + key_part(key);
  }
  return source_has(source, key) ? &source->settings[key] : NULL;
}

static void write_identity(FILE *out, const CaseSource *source) {
  for (int key = 0; key < KEY_COUNT; key++) {
    const Setting *setting = identifying_setting(source, key);
    if (!setting) continue;
    fprintf(out, "%s: ", case_keys[key].name);
    if (setting->expression) {
      fputs(expression_canonical(setting->expression), out);
    } else if (setting->hydrograph) {
      fprintf(out, "a hydrograph with hash %016" PRIx64, hydrograph_hash(setting->hydrograph));
    } else if (case_keys[key].type == TYPE_FILE) {
      fputs("a file", out);
    } else {
      write_value(out, key, &setting->value);
    }
    fputc('\n', out);
  }
}

static shoal_status capture(CaseSource *source, void (*write)(FILE *, const CaseSource *),
                            char **text, shoal_error *error) {
  char *buffer = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&buffer, &size);
  if (!out) return FAIL_MEMORY(error);
  write(out, source);
  const bool written = !ferror(out);
  *text = fclose(out) == 0 && written ? source_copy(source, buffer, size) : NULL;
  free(buffer);
  return *text ? SHOAL_OK : FAIL_MEMORY(error);
}

shoal_status describe_case(Case *problem, shoal_error *error) {
  TRY(capture(problem->source, write_resolved, &problem->resolved, error));
  return capture(problem->source, write_identity, &problem->identity, error);
}

typedef struct {
  const char *text;
  int length;
} Span;

static Span value_in(const char *identity, const char *name) {
  const size_t length = strlen(name);
  for (const char *line = identity; line; line = strchr(line, '\n')) {
    line += *line == '\n';
    if (!strncmp(line, name, length) && !strncmp(line + length, ": ", 2))
      return (Span){line + length + 2, (int)strcspn(line + length + 2, "\n")};
  }
  return (Span){"not given", (int)strlen("not given")};
}

shoal_status case_match_identity(const Case *problem, const char *identity, shoal_error *error) {
  enum { SHOWN = 400 };
  if (!strcmp(identity, problem->identity)) return SHOAL_OK;
  for (int key = 0; key < KEY_COUNT; key++) {
    const char *name = case_keys[key].name;
    const Span now = value_in(problem->identity, name), then = value_in(identity, name);
    if (now.length == then.length && !strncmp(now.text, then.text, (size_t)now.length)) continue;
    return case_reject(problem, name, error,
                       "%s is %.*s here, but was %.*s in the run to restart; change it back, or "
                       "start a new run in another output.directory",
                       name, now.length < SHOWN ? now.length : SHOWN, now.text,
                       then.length < SHOWN ? then.length : SHOWN, then.text);
  }
  return FAIL(error, SHOAL_BAD_INPUT,
              "the run to restart uses keys that this version of Shoal does not know");
}
