/* How a rank's cells lie in memory.
 *
 * A row of nx cells is cut into as many runs as a SIMD vector has lanes, and each lane walks its
 * own run: slot (column, lane) holds cell x = lane * columns + column. A cell's neighbours are then
 * whole vectors, so the kernel reads like scalar code, shuffles nothing and has no remainder loop;
 * and with the fields of a column side by side, a row is one stream however many fields it has.
 * Each run has `ghosts` extra columns at both ends, which repeat cells of the runs beside it. */
#ifndef SHOAL_SWEEP_LAYOUT_H
#define SHOAL_SWEEP_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_LANES = 8 };

typedef struct {
  int nx, ny, ghosts, lanes, columns;
} Layout;

/* `fields` values in each cell of a layout, its ghost cells included. */
typedef struct {
  Layout layout;
  int fields;
  double *memory; /* NULL for a sheet that a run does without */
} Sheet;

Layout layout_make(int nx, int ny, int ghosts, int lanes);

/* Doubles in one row. */
static inline size_t sheet_row_size(const Sheet *sheet) {
  const Layout *layout = &sheet->layout;
  return (size_t)(layout->columns + 2 * layout->ghosts) * sheet->fields * layout->lanes;
}

static inline size_t sheet_size(const Sheet *sheet) {
  return sheet_row_size(sheet) * (size_t)(sheet->layout.ny + 2 * sheet->layout.ghosts);
}

/* The start of row y, at its first ghost column. */
static inline double *sheet_row(const Sheet *sheet, int y) {
  return sheet->memory + sheet_row_size(sheet) * (size_t)(y + sheet->layout.ghosts);
}

/* Where cell x starts in its row, for -ghosts <= x < nx + ghosts. Fields are `lanes` apart. */
static inline size_t sheet_offset(const Sheet *sheet, int x) {
  const Layout *layout = &sheet->layout;
  int lane = x < layout->columns ? 0 : x / layout->columns; /* NOLINT: there are columns */
  if (lane >= layout->lanes) lane = layout->lanes - 1;
  const int column = x - lane * layout->columns;
  return (size_t)(column + layout->ghosts) * sheet->fields * layout->lanes + lane;
}

static inline double *sheet_cell(const Sheet *sheet, int x, int y) {
  return sheet_row(sheet, y) + sheet_offset(sheet, x);
}

/* Zeroed memory, aligned for any vector and on huge pages where it is large. Release with free. */
double *aligned_doubles(size_t count);

/* False when out of memory. */
bool sheet_create(Sheet *sheet, Layout layout, int fields);
void sheet_destroy(Sheet *sheet);

/* One field of the nx cells of row y, to or from values[0], values[stride], ... */
void sheet_read(const Sheet *sheet, int field, int y, double *values, size_t stride);
void sheet_write(const Sheet *sheet, int field, int y, const double *values, size_t stride);

/* Copy `count` cells of a row between two sheets with the same fields and lanes. */
void sheet_copy(const Sheet *to, int to_x, int to_y, const Sheet *from, int from_x, int from_y,
                int count);

/* Whether the first field is 0 in the cells [first, end) of row y. */
bool sheet_is_zero(const Sheet *sheet, int first, int end, int y);

/* Bring the repeated cells of row y up to date. The kernel needs this before it reads a row. */
void sheet_stitch(const Sheet *sheet, int y);

#endif
