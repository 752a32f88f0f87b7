/* header = magic numrecs dim_list gatt_list var_list, all big-endian and padded to four bytes. */
#include "formats/classic_header.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "formats/text.h"

enum { TAG_DIMENSIONS = 10, TAG_VARIABLES = 11, TAG_ATTRIBUTES = 12, ENTRY_LIMIT = 1 << 17 };

/* Once it has failed, it reads only zeros. */
typedef struct {
  ClassicFile *file;
  int version;
  long long at;
  bool has_failed;
} Parser;

static bool require(Parser *parser, bool holds) {
  parser->has_failed = parser->has_failed || !holds;
  return !parser->has_failed;
}

static bool take(Parser *parser, void *bytes, long long size) {
  if (!require(parser, true) ||
      !require(parser, fread(bytes, 1, size, parser->file->stream) == (size_t)size))
    return false;
  parser->at += size;
  return true;
}

/* Over `size` bytes, and on to a multiple of four. */
static void skip(Parser *parser, long long size) {
  if (!require(parser, size <= parser->file->size - parser->at)) return;
  parser->at = (parser->at + size + 3) / 4 * 4;
  require(parser, fseeko(parser->file->stream, parser->at, SEEK_SET) == 0);
}

static double take_word(Parser *parser, int size) {
  unsigned char bytes[8];
  return take(parser, bytes, size)
             ? sample_packed((SampleType){SAMPLE_UNSIGNED, 8 * size}, bytes, 0)
             : 0;
}

static long long take_number(Parser *parser, int size) {
  const double number = take_word(parser, size);
  return require(parser, number < 1e15) ? (long long)number : 0;
}

static int count_size(const Parser *parser) { return parser->version == 5 ? 8 : 4; }
static long long take_count(Parser *parser) { return take_number(parser, count_size(parser)); }

static SampleType take_type(Parser *parser) {
  static const SampleType types[] = {
      {SAMPLE_SIGNED, 8},    {SAMPLE_OTHER, 8},   {SAMPLE_SIGNED, 16},  {SAMPLE_SIGNED, 32},
      {SAMPLE_FLOAT, 32},    {SAMPLE_FLOAT, 64},  {SAMPLE_UNSIGNED, 8}, {SAMPLE_UNSIGNED, 16},
      {SAMPLE_UNSIGNED, 32}, {SAMPLE_SIGNED, 64}, {SAMPLE_UNSIGNED, 64}};
  const long long code = take_number(parser, 4);
  return types[require(parser, code >= 1 && code <= COUNT_OF(types)) ? code - 1 : 0];
}

static long long take_list_length(Parser *parser, int tag) {
  const long long found = take_number(parser, 4), length = take_count(parser);
  return require(parser, found == tag || (found == 0 && length == 0)) ? length : 0;
}

/* A new entry, with its name. NULL on failure. */
static ClassicEntry *take_entry(Parser *parser, ClassicList *list) {
  const long long length = take_count(parser), room = sizeof(Name) - 1;
  if (!require(parser, length > 0 && list->count < ENTRY_LIMIT)) return NULL;
  if ((list->count & (list->count - 1)) == 0) {
    ClassicEntry *grown = realloc(list->at, (2 * (size_t)list->count + 1) * sizeof *grown);
    require(parser, grown != NULL);
    if (!grown) return NULL;
    list->at = grown;
  }
  ClassicEntry *entry = &list->at[list->count++];
  *entry = (ClassicEntry){.owner = -1};
  take(parser, entry->name.text, length < room ? length : room);
  skip(parser, length < room ? 0 : length - room);
  return entry;
}

static void take_dimensions(Parser *parser) {
  for (long long left = take_list_length(parser, TAG_DIMENSIONS); left > 0; left--) {
    ClassicEntry *dimension = take_entry(parser, &parser->file->dimensions);
    if (!dimension) return;
    dimension->length = take_count(parser);
    dimension->has_records = dimension->length == 0;
  }
}

static void take_attributes(Parser *parser, int owner) {
  for (long long left = take_list_length(parser, TAG_ATTRIBUTES); left > 0; left--) {
    ClassicEntry *attribute = take_entry(parser, &parser->file->attributes);
    if (!attribute) return;
    attribute->owner = owner;
    attribute->type = take_type(parser);
    attribute->length = take_count(parser);
    attribute->offset = parser->at;
    skip(parser, attribute->length * (attribute->type.bits / 8));
  }
}

static void take_variables(Parser *parser) {
  ClassicFile *file = parser->file;
  for (long long left = take_list_length(parser, TAG_VARIABLES); left > 0; left--) {
    ClassicEntry *variable = take_entry(parser, &file->variables);
    if (!variable) return;
    const long long rank = take_count(parser);
    variable->length = 1; /* here, the values in one record */
    for (int d = 0; d < rank && require(parser, rank <= 1024); d++) {
      const long long index = take_count(parser);
      if (!require(parser, index < file->dimensions.count)) return;
      const ClassicEntry *dimension = &file->dimensions.at[index];
      if (d < ARRAY_RANK_LIMIT) variable->dimensions[d] = (int)index;
      variable->rank = d + 1;
      if (dimension->has_records) {
        variable->has_records = require(parser, d == 0);
      } else if (require(parser, (double)variable->length * (double)dimension->length < 1e15)) {
        variable->length *= dimension->length;
      }
    }
    take_attributes(parser, file->variables.count - 1);
    variable->type = take_type(parser);
    take_word(parser, count_size(parser)); /* its size, which overflows for large variables */
    variable->offset = take_number(parser, parser->version == 1 ? 4 : 8);
  }
}

static double bytes_of(const ClassicEntry *variable) {
  return (double)variable->length * variable->type.bits / 8;
}

/* A record holds a padded piece of each variable that has records; a lone one is not padded.
 * Returns the size that the file must have. */
static double lay_out_records(ClassicFile *file, double records, bool is_streamed) {
  double padded = 0, last = 0, start = (double)file->size, end = 0;
  int count = 0;
  for (int k = 0; k < file->variables.count; k++) {
    const ClassicEntry *variable = &file->variables.at[k];
    if (!variable->has_records) continue;
    count++;
    last = bytes_of(variable);
    padded += 4 * ceil(last / 4);
    start = fmin(start, (double)variable->offset);
  }
  const double record = fmin(count == 1 ? last : padded, 1e15);
  if (is_streamed) records = record > 0 ? floor(((double)file->size - start) / record) : 0;
  file->record_bytes = (long long)record;
  for (int k = 0; k < file->dimensions.count; k++)
    if (file->dimensions.at[k].has_records)
      file->dimensions.at[k].length = (long long)fmin(records, 1e15);
  for (int k = 0; k < file->variables.count; k++) {
    const ClassicEntry *variable = &file->variables.at[k];
    if (variable->has_records && records == 0) continue;
    end = fmax(end, (double)variable->offset + bytes_of(variable) +
                        (variable->has_records ? (records - 1) * record : 0));
  }
  return end;
}

shoal_status classic_open(ClassicFile *file, const char *path, shoal_error *error) {
  *file = (ClassicFile){.stream = fopen(path, "rbe")};
  struct stat status;
  if (!file->stream || fstat(fileno(file->stream), &status) != 0)
    return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
  file->size = status.st_size;
  Parser parser = {.file = file};
  parser.version = (int)(take_number(&parser, 4) & 0xFF);
  const double records = take_word(&parser, count_size(&parser));
  take_dimensions(&parser);
  take_attributes(&parser, -1);
  take_variables(&parser);
  if (parser.has_failed)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: its netCDF header is damaged or cut short near byte %lld; copy the file again",
                path, parser.at);
  const bool is_streamed = records >= ldexp(1, 8 * count_size(&parser)) - 1; /* all bits set */
  const double end = lay_out_records(file, records, is_streamed);
  if (end <= (double)file->size) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s: it is cut short, with %lld bytes where its header promises %.0f; copy the file "
              "again",
              path, file->size, end);
}

void classic_close(ClassicFile *file) {
  if (file->stream) fclose(file->stream);
  free(file->dimensions.at);
  free(file->attributes.at);
  free(file->variables.at);
}
