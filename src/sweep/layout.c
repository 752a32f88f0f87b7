#include "sweep/layout.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

Layout layout_make(int nx, int ny, int ghosts, int lanes) {
  const int columns = (nx - 1) / lanes + 1;
  return (Layout){nx, ny, ghosts, lanes, columns > ghosts ? columns : ghosts};
}

double *aligned_doubles(size_t count) {
  const size_t bytes = count * sizeof(double), huge_page = (size_t)2 << 20;
  const size_t alignment = bytes >= huge_page ? huge_page : MAX_LANES * sizeof(double);
  void *memory;
  if (posix_memalign(&memory, alignment, bytes)) return NULL;
#ifdef MADV_HUGEPAGE
  if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memset(memory, 0, bytes);
}

bool sheet_create(Sheet *sheet, Layout layout, int fields) {
  *sheet = (Sheet){layout, fields, NULL};
  sheet->memory = aligned_doubles(sheet_size(sheet) +
                                  (size_t)fields * layout.lanes); /* the sweep reads ahead */
  return sheet->memory != NULL;
}

void sheet_destroy(Sheet *sheet) {
  free(sheet->memory);
  sheet->memory = NULL;
}

void sheet_read(const Sheet *sheet, int field, int y, double *values, size_t stride) {
  const Layout layout = sheet->layout;
  const double *slots = sheet_cell(sheet, 0, y) + field * layout.lanes;
  for (int column = 0; column < layout.columns; column++, slots += sheet->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      values[x * stride] = slots[lane];
}

void sheet_write(const Sheet *sheet, int field, int y, const double *values, size_t stride) {
  const Layout layout = sheet->layout;
  double *slots = sheet_cell(sheet, 0, y) + field * layout.lanes;
  for (int column = 0; column < layout.columns; column++, slots += sheet->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      slots[lane] = values[x * stride];
}

/* How many of `count` cells from x on lie in its lane, and so at even distances in memory. */
static int run_from(const Layout *layout, int x, int count) {
  if (x >= (layout->lanes - 1) * layout->columns) return count;
  const int left = layout->columns - (x < 0 ? x : x % layout->columns);
  return left < count ? left : count;
}

void sheet_copy(const Sheet *to, int to_x, int to_y, const Sheet *from, int from_x, int from_y,
                int count) {
  const size_t lanes = to->layout.lanes;
  for (int run; count > 0; to_x += run, from_x += run, count -= run) {
    run = run_from(&to->layout, to_x, run_from(&from->layout, from_x, count));
    double *target = sheet_cell(to, to_x, to_y);
    const double *source = sheet_cell(from, from_x, from_y);
    for (size_t n = 0; n < lanes * run * to->fields; n += lanes) target[n] = source[n];
  }
}

bool sheet_is_zero(const Sheet *sheet, int first, int end, int y) {
  const size_t stride = (size_t)sheet->fields * sheet->layout.lanes;
  for (int run; first < end; first += run) {
    run = run_from(&sheet->layout, first, end - first);
    const double *value = sheet_cell(sheet, first, y);
    for (int n = 0; n < run; n++)
      if (value[n * stride] != 0) return false;
  }
  return true;
}

static inline void stitch(double *row, int vectors, size_t run, int lanes) {
  double *west = row, *first = row + vectors * lanes;
  for (int n = 0; n < vectors; n++, west += lanes, first += lanes) {
    memcpy(west + 1, west + run, (lanes - 1) * sizeof(double));
    memcpy(first + run, first + 1, (lanes - 1) * sizeof(double));
  }
}

void sheet_stitch(const Sheet *sheet, int y) {
  const Layout *layout = &sheet->layout;
  const int vectors = layout->ghosts * sheet->fields;
  const size_t run = (size_t)layout->columns * sheet->fields * layout->lanes;
  /* A constant length turns each copy into a few moves. */
  if (layout->lanes == 8) {
    stitch(sheet_row(sheet, y), vectors, run, 8);
  } else if (layout->lanes == 4) {
    stitch(sheet_row(sheet, y), vectors, run, 4);
  } else {
    stitch(sheet_row(sheet, y), vectors, run, layout->lanes);
  }
}
