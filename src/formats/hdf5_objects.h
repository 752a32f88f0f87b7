/* The datasets and attributes of an HDF5 file that one rank has open. */
#ifndef SHOAL_FORMATS_HDF5_OBJECTS_H
#define SHOAL_FORMATS_HDF5_OBJECTS_H

#include <hdf5.h>
#include <stdbool.h>

/* HDF5 prints its own stack of errors unless told not to; the host program's choice is restored. */
typedef struct {
  H5E_auto2_t report;
  void *data;
} Hdf5Reporting;

Hdf5Reporting hdf5_silence(void);
void hdf5_restore(Hdf5Reporting saved);

/* Properties to open a file with, since many cluster file systems have no locks; to be closed. */
hid_t hdf5_access_without_locks(void);

/* A float64 dataset with its space allocated, and filled with `values` unless that is NULL. */
bool hdf5_add_dataset(hid_t file, const char *name, int rank, const hsize_t *shape,
                      const double *values);

/* A dataset of the `count` numbers low + (n + shift) * spacing. */
bool hdf5_add_ticks(hid_t file, const char *name, hsize_t count, double low, double spacing,
                    double shift);

/* Attributes of the file, or of a dataset in its place. A count of 1 makes a scalar. */
bool hdf5_set(hid_t file, const char *name, hid_t type, size_t count, const void *values);
bool hdf5_get(hid_t file, const char *name, hid_t type, size_t count, void *values);
bool hdf5_set_text(hid_t file, const char *name, const char *text);
char *hdf5_get_text(hid_t file, const char *name); /* to be freed; NULL on failure */

/* The attributes that snapshots and checkpoints share: their versions and their case. */
bool hdf5_set_origin(hid_t file, const char *resolved_case);

#endif
