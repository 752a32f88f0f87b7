/* A CSV file that grows by whole rows. For one rank. */
#ifndef SHOAL_FORMATS_TABLE_H
#define SHOAL_FORMATS_TABLE_H

#include "formats/files.h"

/* Append what `print` writes to the first `*bytes` of the file, and add to `*bytes`. `print` is
 * told when the file is empty, and then starts with the header. */
shoal_status table_append(const Path *path, long long *bytes,
                          void (*print)(FILE *, bool is_new, const void *), const void *context,
                          shoal_error *error);

/* Cut the file to `*bytes`. If it is shorter, cut it to whole rows and lower `*bytes` to that. */
shoal_status table_rewind(const Path *path, long long *bytes, shoal_error *error);

/* A user's text as one cell, which no spreadsheet will take for a formula. */
void table_print_text(FILE *file, const char *text);

#endif
