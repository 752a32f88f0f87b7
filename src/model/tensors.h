/* The integrals A_ijk and B_ijk of swme: as a list, and as a rule of quadrature. */
#ifndef SHOAL_MODEL_TENSORS_H
#define SHOAL_MODEL_TENSORS_H

#include "model/closure.h"

shoal_status tensors_create(Closure *closure, shoal_error *error);
void tensors_destroy(Closure *closure);

#endif
