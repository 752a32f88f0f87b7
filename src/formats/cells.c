#include "formats/cells.h"

#include "formats/date.h"
#include "formats/text.h"

/* A spreadsheet's #N/A, #DIV/0! or #### stands for a number, and is no comment. */
static bool starts_comment(const char *text) {
  if (*text != '#' || text_starts_with(text, "#N/A")) return false;
  const char after_word = text[1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")];
  const char after_marks = text[strspn(text, "#")];
  return after_word != '!' && after_word != '?' && after_marks != ',' && after_marks != ';';
}

/* Blanks do not part a heading from its unit, as in "Time (s)". */
static bool ends_cell(const char *at, char separator) {
  if (separator == BY_TABS) return *at == '\t';
  if (separator != BY_BLANKS && separator != BY_WIDE_BLANKS) return *at == separator;
  if (*at != ' ') return *at == '\t';
  return at[1] != '(' && at[1] != '[' && (separator == BY_BLANKS || at[1] == ' ');
}

/* End the cell that starts at `start`, and give the next; NULL for none. */
static char *cut_cell(char *start, char separator) {
  bool is_quoted = false, follows_blank = true;
  for (char *at = start; *at; at++) {
    is_quoted ^= *at == '"';
    const bool is_comment = follows_blank && starts_comment(at);
    if (!is_quoted && (is_comment || ends_cell(at, separator))) {
      *at = '\0';
      return is_comment ? NULL : at + 1;
    }
    if (*at == '"') *at = ' ';
    follows_blank = *at == ' ' || *at == '\t';
  }
  return NULL;
}

void row_split(Row *row, const char *line, char separator) {
  size_t length = (size_t)(strchrnul(line, '\n') - line);
  const bool is_long = length >= MAX_ROW_BYTES;
  if (is_long) length = MAX_ROW_BYTES - 1;
  memcpy(row->storage, line, length);
  row->storage[length] = '\0';
  const bool joins_runs =
      separator == BY_BLANKS || separator == BY_TABS || separator == BY_WIDE_BLANKS;
  row->count = 0;
  row->is_cut = is_long;
  int column = 0;
  for (char *rest = row->storage; rest;) {
    char *cell = rest;
    rest = cut_cell(cell, separator);
    cell = text_trim(cell);
    if (!*cell && joins_runs) continue;
    if (column < MAX_COLUMNS) {
      row->cells[column++] = cell;
      if (*cell) row->count = column;
    } else if (*cell) {
      row->is_cut = true;
    }
  }
}

CellKind cell_kind(const char *cell) {
  static const char *const gaps[] = {"",     "nan", "na",  "n/a", "#n/a", "<na>",    "nat", "null",
                                     "none", "-",   "--",  "---", "ice",  "missing", "eqp", "ssn",
                                     "dis",  "mnt", "rat", "bkw", "fld",  "***"};
  Notation ignored = notation_start();
  double value;
  if (notation_parse(&ignored, cell, 0, &value)) return CELL_NUMBER;
  Stamp stamp;
  if (stamp_parse(cell, &stamp)) return stamp.has_date ? CELL_DATE : CELL_CLOCK;
  if (!strcmp(cell, "--:--")) return CELL_CLOCK; /* GRDC's, beside a daily value */
  for (int k = 0; k < COUNT_OF(gaps); k++)
    if (text_equal(cell, gaps[k])) return CELL_GAP;
  return CELL_TEXT;
}

bool cell_resembles_number(const char *cell) {
  int letters = 0;
  for (const char *at = cell; *at; at++) letters += text_is_letter(*at);
  return letters <= 1 && text_is_digit(cell[strspn(cell, "+-.")]);
}

typedef struct {
  const char *lines[512];
  int count;
} Selection;

static void select_lines(Selection *selection, const char *text, int lines) {
  const int stride = lines / COUNT_OF(selection->lines) + 1;
  selection->count = 0;
  /* The pick wanders within each stride, so as not to keep step with empty lines. */
  for (Line line = {text, 0}; *line.text; line = line_after(line))
    if (line.number == selection->count * stride + selection->count % 7 % stride &&
        selection->count < COUNT_OF(selection->lines))
      selection->lines[selection->count++] = line.text;
}

typedef struct {
  int data, broken, filled;
} Tally;

static Tally tally(const Row *row) {
  Tally found = {0};
  for (int column = 0; column < row->count; column++) {
    const bool is_datum = kind_is_datum(cell_kind(row->cells[column]));
    found.data += is_datum;
    found.broken += !is_datum && cell_resembles_number(row->cells[column]);
    found.filled += *row->cells[column] != '\0';
  }
  return found;
}

/* How many cells at the start of the last row of data are data, as far as a title may mimic. */
static int count_leading_data(const Selection *selection, char separator, Row *row) {
  for (int k = selection->count - 1; k >= 0; k--) {
    row_split(row, selection->lines[k], separator);
    if (tally(row).data < 2) continue;
    if (!kind_is_datum(cell_kind(row->cells[0]))) return 0;
    return separator == BY_BLANKS && kind_is_datum(cell_kind(row->cells[1])) ? 2 : 1;
  }
  return 0;
}

/* "Flood of 12 May 2021" has two numbers, but words where the rows have theirs. */
static bool is_title(const Row *row, int leading_data) {
  for (int column = 0; column < leading_data; column++)
    if (cell_kind(row_cell(row, column)) == CELL_TEXT) return true;
  return false;
}

static bool ends_in_comma(const char *cell) { return *cell && cell[strlen(cell) - 1] == ','; }

/* The separator that gives the most rows of whole numbers and dates; of equals, the one whose rows
 * go on longest. */
static char find_separator(const Selection *selection, Row *row) {
  static const char separators[] = {';', '|', '\t', ',', BY_BLANKS};
  char best = ',';
  int best_score = 0, best_last = 0;
  for (int s = 0; s < COUNT_OF(separators); s++) {
    int score = 0, widest = 0, last = 0;
    const int leading = count_leading_data(selection, separators[s], row);
    for (int k = 0; k < selection->count; k++) {
      row_split(row, selection->lines[k], separators[s]);
      const Tally found = tally(row);
      const bool is_prose = separators[s] == BY_BLANKS &&
                            (found.filled > 2 * found.data || ends_in_comma(row_cell(row, 0)));
      if (found.data >= 2 && !is_title(row, leading)) score += is_prose ? 1 : found.broken ? 3 : 4;
      if (found.data >= 2) last = k;
      if (found.filled > widest) widest = found.filled;
    }
    if (score < best_score || (score == best_score && last <= best_last)) continue;
    best_last = last;
    best_score = score;
    best = separators[s];
    /* Between two columns, further tabs only align them. */
    if (best == '\t' && widest <= 2) best = BY_TABS;
  }
  return best;
}

/* The first of the selected lines below the last heading. */
static int find_body(const Selection *selection, char separator, Row *row) {
  bool has_data = false;
  for (int k = selection->count - 1; k >= 0; k--) {
    row_split(row, selection->lines[k], separator);
    const Tally found = tally(row);
    if (has_data && found.data + found.broken == 0 && found.filled >= 2) return k + 1;
    has_data = has_data || found.data >= 2;
  }
  return 0;
}

void shape_survey(Shape *shape, const char *text, Row *row) {
  *shape = (Shape){.first = -1, .last = -1};
  for (Line line = {text, 0}; *line.text; line = line_after(line)) shape->lines++;
  Selection selection;
  select_lines(&selection, text, shape->lines);
  shape->separator = find_separator(&selection, row);
  short votes[MAX_COLUMNS][CELL_KINDS] = {{0}};
  int rows = 0;
  const int leading = count_leading_data(&selection, shape->separator, row);
  for (int k = find_body(&selection, shape->separator, row); k < selection.count; k++) {
    row_split(row, selection.lines[k], shape->separator);
    if (tally(row).data < 2 || is_title(row, leading)) continue;
    rows++;
    if (row->count > shape->width) shape->width = row->count;
    for (int column = 0; column < row->count; column++) {
      Stamp stamp;
      const CellKind kind = cell_kind(row->cells[column]);
      votes[column][kind]++;
      shape->has_numbers[column] |= kind == CELL_NUMBER;
      shape->has_clock[column] |= stamp_parse(row->cells[column], &stamp) && stamp.has_clock;
    }
  }
  for (int column = 0; column < shape->width; column++) {
    shape->kinds[column] = CELL_TEXT;
    for (int kind = CELL_NUMBER; kind < CELL_KINDS; kind++)
      if (2 * votes[column][kind] > rows) shape->kinds[column] = (CellKind)kind;
    if (shape->kinds[column] == CELL_TEXT) continue;
    if (shape->first < 0) shape->first = column;
    shape->last = column;
  }
}
