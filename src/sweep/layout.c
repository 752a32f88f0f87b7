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
