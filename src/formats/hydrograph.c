#include "formats/hydrograph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/text.h"

typedef struct {
  double time, value;
} Sample;

struct Hydrograph {
  size_t count;
  Sample samples[];
};

typedef struct {
  int line, count; /* the count leaves out empty columns at either end */
  const char *columns[2];
  bool has_third_number;
} Row;

/* A spreadsheet's #N/A, #DIV/0! or #### stands for a number, and is no comment. */
static bool starts_comment(const char *text) {
  if (*text != '#' || text_starts_with(text, "#N/A")) return false;
  const char after_word = text[1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")];
  const char after_marks = text[strspn(text, "#")];
  return after_word != '!' && after_word != '?' && after_marks != ',' && after_marks != ';';
}

static bool starts_with_number(const char *line) {
  return text_is_digit(line[strspn(line, " \t,;\"+-.")]);
}

static const char *next_line(const char *line) {
  line = strchrnul(line, '\n');
  return line + (*line == '\n');
}

/* Titles come first, so the last row with a number shows what parts the columns. */
static char find_separator(const char *text) {
  const char *last = text;
  for (const char *line = text; *line; line = next_line(line))
    if (starts_with_number(line)) last = line;
  last += strspn(last, " \t");
  bool quoted = false, comma = false, blank = false;
  for (const char *at = last; *at && *at != '\n' && *at != '#'; at++) {
    quoted ^= *at == '"';
    if (quoted) continue;
    if (*at == ';' || *at == '|') return *at;
    comma |= *at == ',';
    if ((*at == ' ' || *at == '\t') && !strchr(", \t", at[-1]))
      blank |= !strchr(",#\n", at[strspn(at, " \t")]);
  }
  return comma && !blank ? ',' : ' ';
}

static bool is_number(const char *word) {
  Notation ignored = notation_start();
  double value;
  return notation_parse(&ignored, word, 0, &value);
}

static Row split(char *line, int number, char separator) {
  Row row = {.line = number, .columns = {"", ""}};
  for (int column = 0; line;) {
    char *start = line;
    bool quoted = false, is_comment = false;
    for (; *line; line++) {
      quoted ^= *line == '"';
      is_comment = (line == start || line[-1] == ' ' || line[-1] == '\t') && starts_comment(line);
      if (!quoted && (is_comment || *line == separator || (separator == ' ' && *line == '\t')))
        break;
      if (*line == '"') *line = ' ';
    }
    char *rest = *line && !is_comment ? line + 1 : NULL;
    *line = '\0';
    line = rest;
    start = text_trim(start);
    if (!*start && (separator == ' ' || column == 0)) continue;
    if (column < 2) row.columns[column] = start;
    if (column >= 2 && is_number(start)) row.has_third_number = true;
    column++;
    if (*start) row.count = column;
  }
  return row;
}

static int count_numbers(Row row) { return is_number(row.columns[0]) + is_number(row.columns[1]); }

static shoal_status add_row(Hydrograph *hydrograph, const char *name, Row row, Notation *notation,
                            shoal_error *error) {
  if (row.count != 2)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the row has %d column%s; give a time and a value, with decimal points",
                name, row.line, row.count, row.count == 1 ? "" : "s");
  double numbers[2];
  for (int k = 0; k < 2; k++)
    if (!notation_parse(notation, row.columns[k], row.line, &numbers[k]))
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the %s \"%s\" is not a plain number such as 1.5",
                  name, row.line, k ? "value" : "time", text_excerpt(row.columns[k]).text);
  if (hydrograph->count > 0) {
    const double before = hydrograph->samples[hydrograph->count - 1].time;
    if (numbers[0] <= before)
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the time %s follows %s; times must rise", name,
                  row.line, number_text(numbers[0]).text, number_text(before).text);
  }
  hydrograph->samples[hydrograph->count++] = (Sample){numbers[0] + 0.0, numbers[1] + 0.0};
  return SHOAL_OK;
}

/* "t", "Time (s)" or "time_s", but not "time series". */
static bool names_time(const char *heading) {
  if (text_lower(*heading) != 't') return false;
  heading += text_starts_with(heading, "time") ? 4 : 1;
  return strchr("_([/", heading[strspn(heading, " ")]) != NULL;
}

/* A heading may put the time second, and may announce columns of remarks. */
static Row arrange(Row row, Row heading) {
  if (row.count > 2 && row.count <= heading.count && !row.has_third_number) row.count = 2;
  if (names_time(heading.columns[1]) && !names_time(heading.columns[0])) {
    const char *time = row.columns[1];
    row.columns[1] = row.columns[0];
    row.columns[0] = time;
  }
  return row;
}

static shoal_status read_rows(Hydrograph *hydrograph, const char *name, char *text,
                              shoal_error *error) {
  const char separator = find_separator(text);
  Notation notation = notation_start();
  Row heading = {.columns = {"", ""}};
  for (int number = 1; text; number++) {
    const Row row = split(strsep(&text, "\n"), number, separator);
    if (row.count == 0) continue;
    if (hydrograph->count == 0) {
      if (count_numbers(row) < 2) {
        heading = row;
        continue;
      }
      /* Half a row of numbers just above the data is a damaged row, not a title. */
      if (count_numbers(heading) > 0 && heading.count <= 2)
        TRY(add_row(hydrograph, name, heading, &notation, error));
      /* Where blanks part the columns, the words of a title would pass for their names. */
      if (separator == ' ' && heading.count > 2) heading = (Row){.columns = {"", ""}};
    }
    TRY(add_row(hydrograph, name, arrange(row, heading), &notation, error));
  }
  if (hydrograph->count > 0) return notation_check(notation, name, error);
  if (count_numbers(heading) > 0) TRY(add_row(hydrograph, name, heading, &notation, error));
  return FAIL(error, SHOAL_BAD_INPUT, "%s: no row holds a time and a value, as in \"0, 1.5\"",
              name);
}

shoal_status hydrograph_parse(const char *name, const char *bytes, size_t size,
                              Hydrograph **hydrograph, shoal_error *error) {
  *hydrograph = NULL;
  char *text;
  TRY(text_decode(name, bytes, size, &text, error));
  size_t lines = 1;
  for (const char *line = text; *line; line = next_line(line)) lines++;
  Hydrograph *made = calloc(1, sizeof *made + lines * sizeof(Sample));
  const shoal_status status = made ? read_rows(made, name, text, error) : FAIL_MEMORY(error);
  free(text);
  if (status == SHOAL_OK) {
    *hydrograph = made;
  } else {
    free(made);
  }
  return status;
}

void hydrograph_destroy(Hydrograph *hydrograph) { free(hydrograph); }

/* The value at a time that lies between the samples next - 1 and next. */
static double value_before(const Hydrograph *hydrograph, size_t next, double time) {
  if (next == 0) return hydrograph->samples[0].value;
  const Sample a = hydrograph->samples[next - 1];
  if (next == hydrograph->count) return a.value;
  const Sample b = hydrograph->samples[next];
  return a.value + (b.value - a.value) * ((time - a.time) / (b.time - a.time));
}

static size_t first_after(const Hydrograph *hydrograph, double time) {
  size_t next = 0;
  for (size_t high = hydrograph->count; next < high;) {
    const size_t middle = (next + high) / 2;
    if (hydrograph->samples[middle].time > time) {
      high = middle;
    } else {
      next = middle + 1;
    }
  }
  return next;
}

double hydrograph_mean(const Hydrograph *hydrograph, double start, double end) {
  size_t next = first_after(hydrograph, start);
  if (!(end > start)) return value_before(hydrograph, next, start);
  double mean = 0, from = start;
  for (; from < end; next++) {
    const double to = next < hydrograph->count ? fmin(hydrograph->samples[next].time, end) : end;
    mean += (to - from) / (end - start) * value_before(hydrograph, next, 0.5 * (from + to));
    from = to;
  }
  return mean;
}

double hydrograph_peak(const Hydrograph *hydrograph, double start, double end) {
  size_t next = first_after(hydrograph, start);
  double peak = value_before(hydrograph, next, start);
  for (; next < hydrograph->count && hydrograph->samples[next].time < end; next++)
    peak = fmax(peak, hydrograph->samples[next].value);
  return fmax(peak, value_before(hydrograph, next, end));
}

/* FNV-1a over the bits of the numbers, low byte first on any machine. */
uint64_t hydrograph_hash(const Hydrograph *hydrograph) {
  uint64_t hash = 0xCBF29CE484222325U;
  for (size_t k = 0; k < hydrograph->count; k++) {
    uint64_t bits[2];
    memcpy(bits, &hydrograph->samples[k], sizeof bits);
    for (int byte = 0; byte < 16; byte++)
      hash = (hash ^ (bits[byte / 8] >> byte % 8 * 8 & 0xFF)) * 0x100000001B3U;
  }
  return hash;
}
