/* The cells of a table in text, and what parts them. */
#ifndef SHOAL_FORMATS_CELLS_H
#define SHOAL_FORMATS_CELLS_H

#include <stdbool.h>
#include <string.h>

enum { MAX_COLUMNS = 1024, MAX_ROW_BYTES = 32768 };

/* Comma, semicolon, bar and tab stand for themselves. Runs of the rest count as one. */
enum { BY_BLANKS = ' ', BY_TABS = 1, BY_WIDE_BLANKS = 2 };

typedef struct {
  const char *text; /* ends at '\n' or '\0' */
  int number;
} Line;

static inline Line line_after(Line line) {
  const char *end = strchrnul(line.text, '\n');
  return (Line){end + (*end == '\n'), line.number + 1};
}

/* For any line but the first of `text`. */
static inline Line line_before(Line line, const char *text) {
  const char *end = memrchr(text, '\n', (size_t)(line.text - 1 - text));
  return (Line){end ? end + 1 : text, line.number - 1};
}

/* The cells point into the row itself, so it cannot be copied. */
typedef struct {
  int count;   /* without the empty cells at its end */
  bool is_cut; /* by the limits above */
  const char *cells[MAX_COLUMNS];
  char storage[MAX_ROW_BYTES];
} Row;

/* Without quotes, outer blanks and a comment. */
void row_split(Row *row, const char *line, char separator);

static inline const char *row_cell(const Row *row, int column) {
  return column >= 0 && column < row->count ? row->cells[column] : "";
}

/* CELL_GAP is empty, or a word such as NaN. CELL_DATE may include a clock. */
typedef enum { CELL_GAP, CELL_TEXT, CELL_NUMBER, CELL_DATE, CELL_CLOCK, CELL_KINDS } CellKind;
CellKind cell_kind(const char *cell);
static inline bool kind_is_datum(CellKind kind) { return kind >= CELL_NUMBER; }

/* Whether it starts as a number does, and has at most one letter. */
bool cell_resembles_number(const char *cell);

/* What most rows of a table are like. */
typedef struct {
  char separator;
  int lines;
  int width;       /* of the widest row */
  int first, last; /* of the columns of numbers or dates; -1 for none */
  CellKind kinds[MAX_COLUMNS];
  bool has_numbers[MAX_COLUMNS], has_clock[MAX_COLUMNS]; /* in any row */
} Shape;

/* From some hundreds of lines, spread over all of `text`. `row` is room to work in. */
void shape_survey(Shape *shape, const char *text, Row *row);

#endif
