/* The paper's closure framework: a last block row that gives prescribed speeds. */
#ifndef SHOAL_MODEL_CUSTOM_H
#define SHOAL_MODEL_CUSTOM_H

#include "model/closure.h"

typedef struct {
  const double *normal, *transverse; /* N and N + 1 numbers xi */
  const double *refused;             /* is set to the list that a failure is about */
} CustomSpeeds;

/* Given the blocks of hswme, set the last row so that the speeds are u +- sqrt(g h + alpha1^2) and
 * u + xi alpha1. */
shoal_status custom_prescribe(Closure *closure, CustomSpeeds *speeds, shoal_error *error);

#endif
