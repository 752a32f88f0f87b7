#include "formats/cf_raster.h"

#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/cf_grid.h"
#include "formats/version.h"
#include "model/fields.h"

extern const ArrayFormat hdf5_arrays, classic_arrays;

shoal_status cf_open_file(const Raster *raster, ArrayFile *file, shoal_error *error) {
  return array_file_open(file, raster->format == &hdf5_format ? &hdf5_arrays : &classic_arrays,
                         raster->path, error);
}

static bool is_field(const Array *array) {
  return array->rank >= 2 && array->type.kind != SAMPLE_OTHER;
}

/* The names of the variables that only describe others, each with a blank on both sides. */
static void list_attendants(const ArrayFile *file, char *names, size_t room) {
  static const char *const attributes[] = {"bounds", "climatology", "coordinates",
                                           "ancillary_variables", "cell_measures"};
  Array array;
  stpcpy(names, " ");
  for (int k = 0; file->format->name_at(file->handle, k, &array.name); k++)
    for (int n = 0; n < COUNT_OF(attributes); n++) {
      const Name words = array_text(file, &array, attributes[n]);
      if (*words.text && !strstr(names, words.text) && strlen(names) + sizeof words + 1 < room)
        stpcpy(stpcpy(strchr(names, '\0'), words.text), " ");
    }
}

typedef struct {
  char names[400]; /* of all fields */
  int best_count;  /* of those that are most plainly a raster */
  Name best, unreadable;
} Listing;

static Listing list_fields(const ArrayFile *file) {
  Listing listing = {"", 0, {""}, {""}};
  char attendants[4096], word[2 + sizeof(Name)];
  list_attendants(file, attendants, sizeof attendants);
  Name name;
  Array array;
  for (int k = 0, least_doubt = 4; file->format->name_at(file->handle, k, &name); k++) {
    const Presence presence = file->format->find(file->handle, name.text, &array);
    if (presence == ARRAY_UNREADABLE) listing.unreadable = name;
    snprintf(word, sizeof word, " %s ", array_short_name(name.text));
    if (presence != ARRAY_FOUND || !is_field(&array) || strstr(attendants, word)) continue;
    const char *comma = *listing.names ? ", " : "";
    if (strlen(listing.names) + strlen(comma) + strlen(name.text) < sizeof listing.names)
      stpcpy(stpcpy(strchr(listing.names, '\0'), comma), name.text);
    const int doubt = (array.rank > 2) + 2 * (strchr(name.text, '/') != NULL);
    if (doubt > least_doubt) continue;
    listing.best_count = doubt < least_doubt ? 1 : listing.best_count + 1;
    listing.best = name;
    least_doubt = doubt;
  }
  return listing;
}

static shoal_status find_field(const Raster *raster, const ArrayFile *file, const char *name,
                               Array *array, shoal_error *error) {
  const Presence presence = file->format->find(file->handle, name, array);
  if (presence == ARRAY_FOUND && is_field(array)) return SHOAL_OK;
  if (presence == ARRAY_UNREADABLE)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: cannot open \"%s\"; it is damaged, or this HDF5, %d.%d.%d, is too old for it. "
                "Write it for an older HDF5, as h5py does without libver=\"latest\"",
                raster->path, name, H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
  const Listing listing = list_fields(file);
  if (!*listing.names)
    return raster_refuse(raster, "", error,
                         "no 2D dataset \"%s\"; it has none. If it holds a raster in another form, "
                         "convert it",
                         name);
  return FAIL(error, SHOAL_BAD_INPUT, "%s: no 2D dataset \"%s\"; it has %s", raster->path, name,
              listing.names);
}

static shoal_status choose_field(Raster *raster, const ArrayFile *file, Array *array,
                                 shoal_error *error) {
  const RasterChoice choice = raster->choice;
  if (choice.given) return find_field(raster, file, choice.given, array, error);
  if (array_find(file, choice.usual, array) && is_field(array)) return SHOAL_OK;
  const Listing listing = list_fields(file);
  if (listing.best_count > 1 && !choice.key)
    return raster_refuse(raster, "--variable NAME", error, "it has no \"%s\"; pick one of %s",
                         choice.usual, listing.names);
  if (listing.best_count > 1)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: it has no \"%s\"; choose one of %s with %s",
                raster->path, choice.usual, listing.names, choice.key);
  /* What cannot be opened may be the one that is meant. */
  const char *name = *listing.unreadable.text ? listing.unreadable.text
                     : listing.best_count     ? listing.best.text
                                              : choice.usual;
  if (strchr(listing.names, ','))
    raster_remark(raster, "note", "of its datasets %s, \"%s\" is taken", listing.names, name);
  return find_field(raster, file, name, array, error);
}

static shoal_status describe_field(Raster *raster, const ArrayFile *file, shoal_error *error) {
  RasterHeader *header = &raster->header;
  Array array = {.rank = 0};
  TRY(choose_field(raster, file, &array, error));
  stpcpy(header->array.name, array.name.text);
  TRY(cf_read_grid(raster, file, &array, error));
  if (array.chunk_bytes > 1 << 28)
    raster_remark(raster, "warning",
                  "it is compressed in chunks of %.0f MiB, which every rank has to unpack whole; "
                  "to save that memory, convert it: %s",
                  array.chunk_bytes / (1 << 20), raster_import_command(raster, "").text);
  const Packing packing = cf_packing(file, &array);
  header->scale = packing.scale;
  header->offset = packing.offset;
  snprintf(header->units, sizeof header->units, "%.63s", array_text(file, &array, "units").text);
  const Name positive = array_text(file, &array, "positive");
  if (*positive.text) {
    header->system.is_downward = text_equal(positive.text, "down");
  } else if (text_starts_with(array_text(file, &array, "standard_name").text, "sea_floor_depth")) {
    header->system.is_downward = true;
  }
  return SHOAL_OK;
}

static shoal_status describe_snapshot(Raster *raster, const ArrayFile *file, shoal_error *error) {
  const char *path = raster->path;
  const Attribute version = file->format->numbers(file->handle, "", "format_version");
  Array array = {.rank = 0};
  if (version.count != 1)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: not a snapshot, for it has no format_version", path);
  if (!(version.at[0] >= 1 && version.at[0] <= FORMAT_VERSION))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: its format_version is %s, and this Shoal reads up to %d; use a newer Shoal",
                path, number_text(version.at[0]).text, FORMAT_VERSION);
  if (array_find(file, "state", &array))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: this is a checkpoint; name a snapshot, or continue its run with -restart",
                path);
  TRY(find_field(raster, file, field_name(0).text, &array, error));
  TRY(cf_read_grid(raster, file, &array, error));
  int *fields = &raster->header.array.fields;
  *fields = FIELD_COUNT(0);
  while (*fields < MAX_UNKNOWNS && array_find(file, field_name(*fields).text, &array)) *fields += 2;
  return SHOAL_OK;
}

static shoal_status read_header(Raster *raster, bool is_snapshot, shoal_error *error) {
  ArrayFile file;
  shoal_status status = cf_open_file(raster, &file, error);
  if (!status) status = (is_snapshot ? describe_snapshot : describe_field)(raster, &file, error);
  array_file_close(&file);
  return status;
}

static shoal_status read_field_header(Raster *raster, shoal_error *error) {
  return read_header(raster, false, error);
}

shoal_status cf_read_snapshot_header(Raster *raster, shoal_error *error) {
  return read_header(raster, true, error);
}

shoal_status cf_open_variable(CfField *field, const Raster *raster, const ArrayFile *file,
                              const char *name, Block cells, shoal_error *error) {
  const RasterHeader *header = &raster->header;
  Array array = {.rank = 0};
  TRY(find_field(raster, file, name, &array, error));
  for (int axis = 0; axis < 2; axis++)
    if (array.shape[header->array.dimensions[axis]] != header->grid.cells[axis])
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: \"%s\" is not [%d][%d], as /y and /x make it; store it as [y][x]",
                  raster->path, name, header->grid.cells[1], header->grid.cells[0]);
  return cf_field_open(field, raster, file, &array, cells, error);
}

typedef struct {
  CfField field; /* first, so that this is one too */
  ArrayFile file;
} BlockReader;

static shoal_status open_reader(Raster *raster, MPI_Comm comm, Block cells, void **opened,
                                shoal_error *error) {
  (void)comm;
  BlockReader *reader = *opened = calloc(1, sizeof *reader);
  if (!reader) return FAIL_MEMORY(error);
  TRY(cf_open_file(raster, &reader->file, error));
  return cf_open_variable(&reader->field, raster, &reader->file, raster->header.array.name, cells,
                          error);
}

static void close_reader(void *opened) {
  BlockReader *reader = opened;
  cf_field_close(&reader->field);
  array_file_close(&reader->file);
  free(reader);
}

/* The signature may follow a user block of 512 bytes times a power of two, as in MATLAB's files. */
static bool is_hdf5(const char *start, int file) {
  char bytes[8];
  if (!memcmp(start, "\x89HDF", 4)) return true;
  for (off_t offset = 512; pread(file, bytes, sizeof bytes, offset) == sizeof bytes; offset *= 2)
    if (!memcmp(bytes, "\x89HDF\r\n\x1A\n", sizeof bytes)) return true;
  return false;
}

static bool is_classic(const char *start, int file) {
  (void)file;
  return !memcmp(start, "CDF", 3) && (start[3] == 1 || start[3] == 2 || start[3] == 5);
}

const RasterFormat hdf5_format = {is_hdf5, read_field_header, open_reader, cf_field_read_row,
                                  NULL,    close_reader};
const RasterFormat netcdf_classic_format = {
    is_classic, read_field_header, open_reader, cf_field_read_row, NULL, close_reader};
