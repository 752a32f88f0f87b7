/* A quantity in x and y, from a formula or from a file. */
#ifndef SHOAL_CASE_FIELD_H
#define SHOAL_CASE_FIELD_H

#include "expression/expression.h"
#include "formats/raster.h"

/* At most one of the two is set. */
typedef struct {
  Expression *expression;
  Raster *raster;
  const char *key; /* of the raster */
} Field;

static inline bool field_is_given(Field field) { return field.expression || field.raster; }

#endif
