/* ESRI ASCII grids as a RasterFormat. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "formats/esri_locate.h"
#include "formats/esri_validate.h"

/* The .prj file of the same name, or NULL. */
static FILE *open_projection(const char *path, char name[PATH_MAX]) {
  const char *dot = strrchr(path, '.');
  const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path));
  for (int k = 0; k < 2; k++) {
    struct stat status;
    snprintf(name, PATH_MAX, "%.*s.%s", stem, path, k ? "PRJ" : "prj");
    if (stat(name, &status) == 0 && S_ISREG(status.st_mode)) return fopen(name, "rbe");
  }
  return NULL;
}

static shoal_status read_projection(Raster *raster, shoal_error *error) {
  char name[PATH_MAX], bytes[sizeof raster->header.system.text], *text = NULL;
  FILE *file = open_projection(raster->path, name);
  if (!file) return SHOAL_OK;
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  const shoal_status status = text_decode(name, bytes, size, &text, error);
  if (status == SHOAL_INTERNAL_ERROR) return status;
  if (!status)
    for (char *end = strchr(text, '\0'); end > text && strchr(" \t\n", end[-1]);) *--end = '\0';
  if (status || !coordinate_system_read(&raster->header.system, text))
    raster_remark(raster, "warning",
                  "%s holds no coordinate system in WKT, and is ignored; mend or remove it", name);
  if (!status) free(text);
  return SHOAL_OK;
}

static shoal_status read_header(Raster *raster, shoal_error *error) {
  EsriReader reader;
  shoal_status status = esri_open(&reader, raster, error);
  if (status == SHOAL_OK) status = esri_read_header(&reader, &raster->header, error);
  esri_close(&reader);
  raster->header.has_widths = true;
  return status ? status : read_projection(raster, error);
}

typedef struct {
  EsriReader text; /* first, so that this is one too */
  Mark *marks;
} BlockReader;

/* The piece of each row is read from its start; but a block that takes most of the width reads on
 * from its first row. */
static shoal_status open_reader(Raster *raster, MPI_Comm comm, Block cells, void **opened,
                                shoal_error *error) {
  TRY(esri_validate(raster, comm, error));
  const int columns = raster->header.grid.cells[0];
  const int count = block_is_empty(cells)              ? 0
                    : cells.cells[0] > columns / 4 * 3 ? 1
                                                       : cells.cells[1];
  const long long first = esri_index(raster, cells.first[1] + cells.cells[1] - 1, cells.first[0]);
  Mark *marks;
  shoal_status status = esri_locate(raster, comm, first, columns, count, &marks, error);
  BlockReader *reader = *opened = status || count == 0 ? NULL : malloc(sizeof *reader);
  if (!reader) {
    free(marks);
    return status || count == 0 ? status : FAIL_MEMORY(error);
  }
  status = esri_open(&reader->text, raster, error);
  reader->text.marks = reader->marks = marks;
  reader->text.mark_count = count;
  return status;
}

static long long line_of(const void *reader) { return ((const EsriReader *)reader)->at.line; }

static void close_reader(void *opened) {
  BlockReader *reader = opened;
  esri_close(&reader->text);
  free(reader->marks);
  free(reader);
}

const RasterFormat esri_format = {NULL,          read_header, open_reader,
                                  esri_read_row, line_of,     close_reader};
