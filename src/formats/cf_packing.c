#include "formats/cf_packing.h"

#include <math.h>

#include "formats/raster_format.h"

static double unwrapped(const Packing *packing, double stored) {
  const double wrap = packing->wrap;
  return (wrap > 0 && stored < 0) || (wrap < 0 && stored >= -wrap / 2) ? stored + wrap : stored;
}

static bool is_packed(const Packing *packing) {
  return packing->scale != 1 || packing->offset != 0;
}

/* CF wants these attributes in the stored type; floats beside packed integers are unpacked ones. */
static bool is_unpacked(const Packing *packing, const Array *array, const Attribute *attribute) {
  return is_packed(packing) && array->type.kind != SAMPLE_FLOAT &&
         attribute->type.kind == SAMPLE_FLOAT;
}

static double as_stored(const Packing *packing, const Array *array, double number) {
  const bool is_single = array->type.kind == SAMPLE_FLOAT && array->type.bits == 32;
  return is_single && fabs(number) <= FLT_MAX ? (float)number : unwrapped(packing, number);
}

static void add_marker(GapRule *rule, double marker) {
  if (rule->count < COUNT_OF(rule->markers) && !isnan(marker))
    rule->markers[rule->count++] = marker;
}

/* What netCDF leaves in cells that were never written. Bytes have none that counts as a gap, and
 * that of floats is above 1e30. */
static double default_fill(SampleType type) {
  if (type.kind == SAMPLE_FLOAT || type.bits == 8) return NAN;
  return type.kind == SAMPLE_SIGNED ? 1 - ldexp(1, type.bits - 1) : ldexp(1, type.bits) - 1;
}

static void read_markers(const ArrayFile *file, const Array *array, Packing *packing) {
  static const char *const names[] = {"_FillValue",   "missing_value", "nodata",    "NoData",
                                      "NODATA_value", "nodata_value",  "nodatavals"};
  for (int n = 0; n < COUNT_OF(names); n++) {
    const Attribute markers = array_numbers(file, array, names[n]);
    for (int k = 0; k < markers.count; k++) {
      add_marker(&packing->stored, as_stored(packing, array, markers.at[k]));
      /* A marker such as 0 may well be an unpacked value. */
      if (is_unpacked(packing, array, &markers) && fabs(markers.at[k]) >= 99)
        add_marker(&packing->unpacked, markers.at[k]);
    }
    if (n == 0 && markers.count == 0 && *array->dimensions[0].text && packing->wrap == 0)
      add_marker(&packing->stored, default_fill(array->type));
  }
}

static void read_bound(const ArrayFile *file, const Array *array, bool is_upper, Packing *packing) {
  Attribute bound = array_numbers(file, array, "valid_range");
  if (bound.count != 2) bound = array_numbers(file, array, is_upper ? "valid_max" : "valid_min");
  if (bound.count == 0) return;
  const double number = bound.at[is_upper ? bound.count - 1 : 0];
  if (is_unpacked(packing, array, &bound)) {
    const double slack = fabs(packing->scale) / 2;
    *(is_upper ? &packing->unpacked.most : &packing->unpacked.least) =
        number + (is_upper ? slack : -slack);
  } else {
    *(is_upper ? &packing->stored.most : &packing->stored.least) =
        as_stored(packing, array, number);
  }
}

static double single_number(const ArrayFile *file, const Array *array, const char *name,
                            double otherwise) {
  const Attribute number = array_numbers(file, array, name);
  if (number.count == 1) return number.at[0];
  return number.count || *array_text(file, array, name).text ? NAN : otherwise;
}

Packing cf_packing(const ArrayFile *file, const Array *array) {
  const GapRule none = {.least = -INFINITY, .most = INFINITY};
  Packing packing = {0, single_number(file, array, "scale_factor", 1),
                     single_number(file, array, "add_offset", 0), none, none};
  const Name is_unsigned = array_text(file, array, "_Unsigned");
  if (array->type.kind == SAMPLE_SIGNED && text_equal(is_unsigned.text, "true"))
    packing.wrap = ldexp(1, array->type.bits);
  if (array->type.kind == SAMPLE_UNSIGNED && text_equal(is_unsigned.text, "false"))
    packing.wrap = -ldexp(1, array->type.bits);
  read_markers(file, array, &packing);
  for (int end = 0; end < 2; end++) read_bound(file, array, end, &packing);
  return packing;
}

static bool is_gap(const GapRule *rule, double number) {
  for (int k = 0; k < rule->count; k++)
    if (raster_is_nodata(number, rule->markers[k])) return true;
  return !(fabs(number) < 1e30) || number < rule->least || number > rule->most;
}

void cf_unpack(const Packing *packing, size_t count, double *values) {
  for (size_t k = 0; k < count; k++) {
    const double stored = unwrapped(packing, values[k]);
    values[k] = is_gap(&packing->stored, stored) ? NAN : stored;
    if (!is_packed(packing)) continue;
    values[k] = values[k] * packing->scale + packing->offset;
    if (is_gap(&packing->unpacked, values[k])) values[k] = NAN;
  }
}
