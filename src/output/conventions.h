/* The attributes of the CF conventions, by which GDAL and xarray place and label a snapshot. */
#ifndef SHOAL_OUTPUT_CONVENTIONS_H
#define SHOAL_OUTPUT_CONVENTIONS_H

#include "case/case.h"
#include "formats/hdf5_objects.h"

/* An upper bound on what the file grows by, besides a few short attributes for each dataset. */
size_t conventions_bytes(const Case *problem);

/* For a file that has /x, /y and /time. It gains /crs if the bed has a coordinate system. */
bool conventions_describe_file(hid_t file, const Case *problem);

/* `field` is a number of model/fields.h, whose dataset the file has. */
bool conventions_describe_field(hid_t file, const Case *problem, int field);

#endif
