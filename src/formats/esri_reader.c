#include "formats/esri_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/suggest.h"

shoal_status esri_open(EsriReader *reader, const Raster *raster, shoal_error *error) {
  *reader =
      (EsriReader){.raster = raster, .marks = raster->marks, .mark_count = raster->mark_count};
  /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
  reader->file = open(raster->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (reader->file >= 0) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", raster->path, strerror(errno));
}

void esri_close(EsriReader *reader) {
  if (reader->file >= 0) close(reader->file);
}

static void refill(EsriReader *reader, long long offset) {
  const ssize_t size = pread(reader->file, reader->buffer, sizeof reader->buffer, offset);
  if (size < 0) reader->failure = errno;
  reader->buffered_from = offset;
  reader->buffered_to = offset + (size < 0 ? 0 : size);
}

/* The character at `offset`, with '?' for all that are not plain ASCII; or EOF. */
static inline int character_at(EsriReader *reader, long long offset) {
  const Encoding encoding = reader->raster->header.text.encoding;
  if (offset < reader->buffered_from || offset + encoding.width > reader->buffered_to) {
    refill(reader, offset);
    if (offset + encoding.width > reader->buffered_to) return EOF;
  }
  const char *bytes = reader->buffer + (offset - reader->buffered_from);
  const unsigned unit = encoding.width == 1 ? (unsigned char)*bytes : text_unit(encoding, bytes);
  if (unit > ' ') return unit < 0x7F ? (int)unit : '?';
  if (unit == '\n' || unit == '\r') return (int)unit;
  return unit == ' ' || unit == '\t' || unit == DOS_END_OF_FILE ? ' ' : '?';
}

void esri_align(EsriReader *reader, long long offset, long long limit) {
  const int width = reader->raster->header.text.encoding.width;
  while (offset < limit &&
         !(character_at(reader, offset - width) > ' ' && character_at(reader, offset) <= ' '))
    offset += width;
  reader->at.offset = offset;
}

bool esri_next_word(EsriReader *reader) {
  const int width = reader->raster->header.text.encoding.width;
  long long offset = reader->at.offset, breaks = 0;
  int c, previous = 0;
  for (; (c = character_at(reader, offset)) != EOF && c <= ' '; offset += width, previous = c)
    breaks += c == '\r' || (c == '\n' && previous != '\r');
  size_t length = 0;
  for (; c > ' '; c = character_at(reader, offset += width)) {
    if (length + 1 < sizeof reader->word) {
      reader->word[length++] = (char)c;
    } else {
      reader->word[length - 1] = '?';
    }
  }
  reader->word[length] = '\0';
  reader->at.offset = offset;
  if (length == 0) return false;
  reader->at.line += breaks;
  if (breaks > 0) reader->at.line_start = reader->at.words;
  reader->at.words++;
  return true;
}

static bool is_nan(const char *word) {
  /* As the C libraries of Unix and Windows print it. */
  static const char *const names[] = {"nan", "nan(ind)", "1.#QNAN", "1.#IND", "inf"};
  for (int k = 0; k < COUNT_OF(names); k++)
    if (text_equal(word + (*word == '-'), names[k])) return true;
  return false;
}

shoal_status esri_value(const EsriReader *reader, Notation *notation, double *value,
                        shoal_error *error) {
  const double nodata = reader->raster->header.text.nodata;
  if (!notation_parse(notation, reader->word, (double)reader->at.line, value)) {
    *value = NAN;
    if (is_nan(reader->word)) return SHOAL_OK;
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%lld: \"%.40s\" is not a number; give numbers parted by blanks, and the "
                "header's NODATA_value for a gap",
                reader->raster->path, reader->at.line, reader->word);
  }
  if (raster_is_nodata(*value, nodata)) *value = NAN;
  return SHOAL_OK;
}

enum { NCOLS, NROWS, X_ORIGIN, Y_ORIGIN, DX, DY, NODATA, ENTRY_COUNT };

typedef struct {
  double value;
  long long line; /* 0 where it is missing */
  bool is_centre;
} Entry;

static const struct {
  const char *name;
  int first, last; /* the entries that it sets */
} header_names[] = {{"ncols", NCOLS, NCOLS},
                    {"nrows", NROWS, NROWS},
                    {"xllcorner", X_ORIGIN, X_ORIGIN},
                    {"yllcorner", Y_ORIGIN, Y_ORIGIN},
                    {"cellsize", DX, DY},
                    {"xllcenter", X_ORIGIN, X_ORIGIN},
                    {"yllcenter", Y_ORIGIN, Y_ORIGIN},
                    {"xllcentre", X_ORIGIN, X_ORIGIN},
                    {"yllcentre", Y_ORIGIN, Y_ORIGIN},
                    {"dx", DX, DX},
                    {"dy", DY, DY},
                    {"nodata_value", NODATA, NODATA},
                    {"nodata", NODATA, NODATA}};

static shoal_status read_entry(EsriReader *reader, int index, Entry *entries, Notation *notation,
                               shoal_error *error) {
  const char *path = reader->raster->path, *name = header_names[index].name;
  const int first = header_names[index].first;
  Entry entry = {NAN, reader->at.line, strstr(name, "cent") != NULL};
  if (!esri_next_word(reader) || reader->at.line != entry.line)
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: %s has no value", path, entry.line, name);
  if (!(first == NODATA && is_nan(reader->word)) &&
      !notation_parse(notation, reader->word, (double)entry.line, &entry.value))
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: %s is \"%.40s\", which is not a number", path,
                entry.line, name, reader->word);
  if (first <= NROWS && (entry.value < 1 || entry.value > 1e9 || entry.value != floor(entry.value)))
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: %s is %.40s; give a whole number from 1 to 1e9",
                path, entry.line, name, reader->word);
  if ((first == DX || first == DY) && entry.value <= 0)
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: %s is %.40s; give a number above 0", path,
                entry.line, name, reader->word);
  for (int k = first; k <= header_names[index].last; k++) {
    if (entries[k].line)
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: %s repeats what line %lld gave; remove one",
                  path, entry.line, name, entries[k].line);
    entries[k] = entry;
  }
  return SHOAL_OK;
}

/* Leaves the reader at the end of the header. */
static shoal_status read_entries(EsriReader *reader, Entry *entries, Notation *notation,
                                 shoal_error *error) {
  const char *path = reader->raster->path;
  for (;;) {
    const Mark before = reader->at;
    esri_next_word(reader);
    Suggestion suggestion = {.word = reader->word};
    int index = -1;
    for (int k = 0; k < COUNT_OF(header_names); k++) {
      suggestion_offer(&suggestion, header_names[k].name);
      if (text_equal(reader->word, header_names[k].name)) index = k;
    }
    if (index >= 0) {
      TRY(read_entry(reader, index, entries, notation, error));
    } else if (suggestion.best && !is_nan(reader->word) && strlen(reader->word) > 3) {
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: unknown header \"%.40s\"; did you mean \"%s\"?",
                  path, reader->at.line, reader->word, suggestion.best);
    } else if (before.words == 0) {
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%lld: neither GeoTIFF, netCDF, HDF5 nor an ESRI ASCII grid, which starts "
                  "with a header such as \"ncols 100\"; if it is a raster, convert it: %s",
                  path, reader->at.line, raster_import_command(reader->raster, "").text);
    } else {
      reader->at = before;
      return SHOAL_OK;
    }
  }
}

shoal_status esri_read_header(EsriReader *reader, RasterHeader *header, shoal_error *error) {
  const char *path = reader->raster->path;
  struct stat status;
  refill(reader, 0);
  if (reader->failure || fstat(reader->file, &status) != 0)
    return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
  header->text.encoding = text_encoding(reader->buffer, (size_t)reader->buffered_to);
  header->text.notation = notation_start();
  reader->at = (Mark){.offset = header->text.encoding.mark, .line = 1};

  Entry entries[ENTRY_COUNT] = {[NODATA].value = -9999}; /* the format's default */
  TRY(read_entries(reader, entries, &header->text.notation, error));
  for (int k = 0; k < NODATA; k++)
    if (!entries[k].line)
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%lld: the header ends without %s; add it", path,
                  reader->at.line, header_names[k < DX ? k : DX].name);
  header->text.start = reader->at.offset;
  header->text.end = status.st_size;
  header->text.line = reader->at.line;
  header->text.nodata = entries[NODATA].value;
  Grid *grid = &header->grid;
  for (int axis = 0; axis < 2; axis++) {
    const Entry origin = entries[X_ORIGIN + axis];
    grid->cells[axis] = (int)entries[NCOLS + axis].value;
    grid->spacing[axis] = entries[DX + axis].value;
    grid->low[axis] = origin.value - (origin.is_centre ? grid->spacing[axis] / 2 : 0);
    grid->high[axis] = grid->low[axis] + grid->cells[axis] * grid->spacing[axis];
  }
  /* A value takes a blank and a digit at least. */
  const long long room = (header->text.end - header->text.start) / header->text.encoding.width / 2;
  if ((long long)grid->cells[0] * grid->cells[1] <= room) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%lld: the header promises %d rows of %d values, but the file is too short for "
              "more than %lld values; mend the header or copy the file again",
              path, entries[NROWS].line, grid->cells[1], grid->cells[0], room);
}

bool esri_seek(EsriReader *reader, long long index) {
  int low = 0;
  for (int high = reader->mark_count; high - low > 1;) {
    const int middle = (low + high) / 2;
    *(reader->marks[middle].words <= index ? &low : &high) = middle;
  }
  if (reader->at.words > index || reader->at.words <= reader->marks[low].words)
    reader->at = reader->marks[low];
  while (reader->at.words < index && esri_next_word(reader)) continue;
  return reader->at.words == index;
}

shoal_status esri_read_row(void *esri_reader, int row, int first, int count, double *values,
                           shoal_error *error) {
  EsriReader *reader = esri_reader;
  const bool is_there = esri_seek(reader, esri_index(reader->raster, row, first));
  Notation checked = notation_start();
  for (int n = 0; n < count; n++) {
    if (!is_there || !esri_next_word(reader))
      return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", reader->raster->path,
                  reader->failure ? strerror(reader->failure) : "it changed while it was read");
    TRY(esri_value(reader, &checked, &values[n], error));
  }
  return SHOAL_OK;
}
