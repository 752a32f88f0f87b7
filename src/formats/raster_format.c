#include "formats/raster_format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

void raster_orient_row(const RasterHeader *header, int count, double *values) {
  for (int k = 0; header->descending[0] && k < count / 2; k++) {
    const double west = values[count - 1 - k];
    values[count - 1 - k] = values[k];
    values[k] = west;
  }
}

/* As one word of a shell. A word that does not fit gives way to `stand_in`. */
static void quote(const char *word, const char *stand_in, char *quoted, size_t room) {
  bool is_plain = true;
  size_t length = 3;
  for (const char *c = word; *c; c++) {
    is_plain = is_plain && (text_is_letter(*c) || text_is_digit(*c) || strchr("/.+-", *c));
    length += *c == '\'' ? 4 : 1;
  }
  if (length > room || is_plain) {
    snprintf(quoted, room, "%s", length > room ? stand_in : word);
    return;
  }
  *quoted++ = '\'';
  for (; *word; word++) quoted = stpcpy(quoted, *word == '\'' ? "'\\''" : (char[]){*word, '\0'});
  stpcpy(quoted, "'");
}

QuotedPath raster_quoted_path(const Raster *raster) {
  QuotedPath path;
  quote(raster->path, "INPUT", path.text, sizeof path.text);
  return path;
}

ImportCommand raster_import_command(const Raster *raster, const char *options) {
  char variable[200] = "";
  if (*raster->header.array.name)
    quote(raster->header.array.name, "NAME", variable, sizeof variable);
  ImportCommand command;
  snprintf(command.text, sizeof command.text, "shoal-import raster %s imported.tif%s%s%s%s",
           raster_quoted_path(raster).text, *variable ? " --variable " : "", variable,
           *options ? " " : "", options);
  return command;
}

shoal_status raster_refuse(const Raster *raster, const char *options, shoal_error *error,
                           const char *format, ...) {
  char complaint[800];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(complaint, sizeof complaint, format, arguments);
  va_end(arguments);
  return FAIL(error, SHOAL_BAD_INPUT, "%s: %s: %s", raster->path, complaint,
              raster_import_command(raster, options).text);
}

void raster_remark(Raster *raster, const char *kind, const char *format, ...) {
  char remark[sizeof raster->header.remarks], *remarks = raster->header.remarks;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(remark, sizeof remark, format, arguments);
  va_end(arguments);
  for (char *c = remark; *c; c++)
    if ((unsigned char)*c < ' ') *c = ' ';
  const size_t used = strlen(remarks);
  snprintf(remarks + used, sizeof remark - used, "%s: %.1000s\n", kind, remark);
}
