/* A file of named arrays with attributes: netCDF's data model, which also fits HDF5. Each rank
 * opens the file for itself. */
#ifndef SHOAL_FORMATS_ARRAY_FILE_H
#define SHOAL_FORMATS_ARRAY_FILE_H

#include <stdbool.h>

#include "formats/sample_type.h"
#include "shoal/status.h"

enum { ARRAY_RANK_LIMIT = 8, ATTRIBUTE_LIMIT = 16 };

typedef struct {
  char text[256];
} Name;

typedef struct {
  Name name; /* with its groups, as in "terrain/z" */
  SampleType type;
  double chunk_bytes; /* that have to be unpacked together; 0 if it is not compressed */
  int rank;
  long long shape[ARRAY_RANK_LIMIT];
  Name dimensions[ARRAY_RANK_LIMIT]; /* "" in plain HDF5 */
} Array;

typedef struct {
  int count; /* 0 if the attribute is missing, is text, or has too many numbers */
  SampleType type;
  double at[ATTRIBUTE_LIMIT];
} Attribute;

/* A box of an array's indices. */
typedef struct {
  long long start[ARRAY_RANK_LIMIT], count[ARRAY_RANK_LIMIT];
} Slab;

typedef enum { ARRAY_MISSING, ARRAY_UNREADABLE, ARRAY_FOUND } Presence;

/* Attributes of the file itself belong to the array "". */
typedef struct {
  /* `*file` is closed even if this fails, unless it is NULL. */
  shoal_status (*open)(const char *path, void **file, shoal_error *error);
  void (*close)(void *file);
  bool (*name_at)(void *file, int index, Name *name);
  Presence (*find)(void *file, const char *name, Array *array);
  Attribute (*numbers)(void *file, const char *array, const char *name);
  /* Leaves `text` alone if there is no such text, and cuts one that is too long. */
  void (*text)(void *file, const char *array, const char *name, char *text, size_t room);
  /* Prepare to read many slabs of the size of `usual`, one next to the other. `*is_cached` tells
   * whether that reads each stored piece once. NULL on failure. */
  void *(*open_array)(void *file, const Array *array, const Slab *usual, bool *is_cached);
  bool (*read)(void *opened, const Slab *slab, double *values);
  void (*close_array)(void *opened);
} ArrayFormat;

typedef struct {
  const ArrayFormat *format;
  void *handle;
} ArrayFile;

/* Close it even if this fails. */
shoal_status array_file_open(ArrayFile *file, const ArrayFormat *format, const char *path,
                             shoal_error *error);
void array_file_close(ArrayFile *file);

bool array_find(const ArrayFile *file, const char *name, Array *array);

/* Find what an attribute of `user` names: in its group, or in the nearest one around that. */
bool array_find_near(const ArrayFile *file, const Array *user, const char *name, Array *array);

/* The name without its groups. */
const char *array_short_name(const char *name);

/* A short text, without blanks at its ends; "" if there is none. */
Name array_text(const ArrayFile *file, const Array *array, const char *attribute);

/* A text that holds a number counts as that number. */
Attribute array_numbers(const ArrayFile *file, const Array *array, const char *attribute);

/* The slab of the array's first element. */
Slab slab_of_one(void);

#endif
