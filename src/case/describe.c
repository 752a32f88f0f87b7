#include "case/describe.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "case/key_help.h"
#include "case/precedence.h"
#include "case/source.h"
#include "case/values.h"
#include "formats/text.h"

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
    case TYPE_DATE:
    case TYPE_TEXT:
    case TYPE_FILE:
    case TYPE_EXPRESSION:
      write_quoted(out, value->text);
      break;
    case TYPE_VECTOR:
      for (int k = 0; k < 2; k++) {
        fputs(k ? ", " : "[", out);
        write_quoted(out, value->items[k].text);
      }
      fputc(']', out);
      break;
    case TYPE_RECORDS:
    case TYPE_LINES:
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

typedef void SettingWriter(FILE *out, int key, const Setting *setting);

/* The identity leaves out the options of a series, and has no line breaks. */
static void write_records(FILE *out, int key, const Setting *setting, SettingWriter *write,
                          bool is_identity) {
  fputc(key == KEY_SOURCES ? '{' : '[', out);
  for (int n = 0; n < setting->record_count; n++) {
    const CaseSource *record = setting->records[n];
    if (n > 0) fputs(is_identity ? ", " : ",\n    ", out);
    if (record->name) write_quoted(out, record->name);
    const char *separator = record->name ? ": {" : "{";
    for (int part = 0; part < KEY_COUNT; part++) {
      if (!source_has(record, part) || (is_identity && case_keys[part].is_series_option)) continue;
      const bool is_kind = key_is_side(part) && key_part(part) == PART_KIND;
      fprintf(out, "%s%s: ", separator, is_kind ? "kind" : strrchr(case_keys[part].name, '.') + 1);
      write(out, part, &record->settings[part]);
      separator = ", ";
    }
    fputc('}', out);
  }
  fputc(key == KEY_SOURCES ? '}' : ']', out);
}

static void write_setting(FILE *out, int key, const Setting *setting) {
  if (setting->records) {
    write_records(out, key, setting, write_setting, false);
  } else {
    write_value(out, key, &setting->value);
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
    write_setting(out, key, &source->settings[key]);
    fputc('\n', out);
    previous = name;
  }
}

/* Sides are listed by what is in force, so it does not matter whether boundary.all gave it. A
 * series is known by its numbers, whatever options it was read with. */
static const Setting *identifying_setting(const CaseSource *source, int key) {
  if (case_keys[key].role != ROLE_PROBLEM || case_keys[key].is_series_option) return NULL;
  if (key_is_side(key)) {
    const int first =
        key < KEY_SIDES ? KEY_NONE : source->side_keys[(key - KEY_SIDES) / PART_COUNT];
    if (first == KEY_NONE) return NULL;
    key = first + key_part(key);
  }
  return source_has(source, key) ? &source->settings[key] : NULL;
}

static void write_identifying(FILE *out, int key, const Setting *setting) {
  if (setting->records) {
    write_records(out, key, setting, write_identifying, true);
  } else if (setting->expression) {
    fputs(expression_canonical(setting->expression), out);
  } else if (setting->components[0]) {
    fprintf(out, "[%s, %s]", expression_canonical(setting->components[0]),
            expression_canonical(setting->components[1]));
  } else if (setting->hydrograph) {
    fprintf(out, "a hydrograph with hash %016" PRIx64, hydrograph_hash(setting->hydrograph));
  } else if (case_keys[key].type == TYPE_DATE) {
    fputs(stamp_text(setting->date).text, out);
  } else if (case_keys[key].type == TYPE_FILE) {
    fputs("a file", out);
  } else {
    write_value(out, key, &setting->value);
  }
}

static void write_identity_line(FILE *out, int key, const Setting *setting) {
  fprintf(out, "%s: ", case_keys[key].name);
  write_identifying(out, key, setting);
  fputc('\n', out);
}

static void write_identity(FILE *out, const CaseSource *source) {
  for (int key = 0; key < KEY_COUNT; key++) {
    const Setting *setting = identifying_setting(source, key);
    if (setting) write_identity_line(out, key, setting);
  }
}

static void write_every_line(FILE *out, const CaseSource *source) {
  for (int key = 0; key < KEY_COUNT; key++)
    if (source_has(source, key)) write_identity_line(out, key, &source->settings[key]);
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

/* Every default, spelt as an identity would have it. */
static shoal_status describe_defaults(CaseSource *blank, char **lines, shoal_error *error) {
  TRY(fill_defaults(blank, error));
  TRY(parse_values(blank, error));
  return capture(blank, write_every_line, lines, error);
}

typedef struct {
  const char *text;
  int length;
} Span;

static const char not_given[] = "not given";

static Span value_in(const char *identity, const char *name) {
  const size_t length = strlen(name);
  for (const char *line = identity; line; line = strchr(line, '\n')) {
    line += *line == '\n';
    if (!strncmp(line, name, length) && !strncmp(line + length, ": ", 2))
      return (Span){line + length + 2, (int)strcspn(line + length + 2, "\n")};
  }
  return (Span){not_given, (int)strlen(not_given)};
}

static bool is_same(Span a, Span b) {
  return a.length == b.length && !strncmp(a.text, b.text, (size_t)a.length);
}

static shoal_status check_keys_are_known(const char *identity, shoal_error *error) {
  for (const char *line = identity; *line; line += strspn(line, "\n")) {
    KeyText name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(line, ":\n"), line);
    if (key_named(name.text) == KEY_NONE)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "the run to restart has the key \"%s\", which this version of Shoal does not "
                  "know; restart it with the version that wrote it",
                  text_excerpt(name.text).text);
    line += strcspn(line, "\n");
  }
  return SHOAL_OK;
}

/* A run from before scheme.flux existed used llf. */
static Span flux_in(const char *identity) {
  const Span found = value_in(identity, case_keys[KEY_FLUX].name);
  const char *earlier = case_keys[KEY_FLUX].choice(FLUX_LLF);
  return found.text == not_given ? (Span){earlier, (int)strlen(earlier)} : found;
}

Flux case_identity_flux(const char *identity) {
  return is_same(flux_in(identity), flux_in("")) ? FLUX_LLF : FLUX_HLLC;
}

/* A run from before any other key existed did what the key's default does. So a new key's default
 * must keep the old behaviour, and may never change. */
static shoal_status match_keys(const Case *problem, const char *identity, const char *defaults,
                               shoal_error *error) {
  enum { SHOWN = 400 };
  for (int key = 0; key < KEY_COUNT; key++) {
    const char *name = case_keys[key].name;
    if (key == KEY_FLUX && !source_given(problem->source, key)) continue;
    const Span now = value_in(problem->identity, name);
    const Span then = key == KEY_FLUX ? flux_in(identity) : value_in(identity, name);
    if (is_same(now, then) || (then.text == not_given && is_same(now, value_in(defaults, name))))
      continue;
    return case_reject(problem, name, error,
                       "%s is %.*s here, but was %.*s in the run to restart; change it back, or "
                       "start a new run in another output.directory",
                       name, now.length < SHOWN ? now.length : SHOWN, now.text,
                       then.length < SHOWN ? then.length : SHOWN, then.text);
  }
  return check_keys_are_known(identity, error);
}

shoal_status case_match_identity(const Case *problem, const char *identity, shoal_error *error) {
  if (!strcmp(identity, problem->identity)) return SHOAL_OK;
  CaseSource *blank = source_create("");
  if (!blank) return FAIL_MEMORY(error);
  char *defaults = NULL;
  shoal_status status = describe_defaults(blank, &defaults, error);
  if (status == SHOAL_OK) status = match_keys(problem, identity, defaults, error);
  source_destroy(blank);
  return status;
}
