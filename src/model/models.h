/* The models that users can name. */
#ifndef SHOAL_MODEL_MODELS_H
#define SHOAL_MODEL_MODELS_H

#include "model/closure.h"
#include "model/custom.h"

/* The name of model number `index`, or NULL past the last. */
const char *closure_name(int index);

/* `swe` ignores `order`, and only `custom` reads `speeds`. A message names the cause but no file or
 * line. */
shoal_status closure_create(const char *name, int order, CustomSpeeds *speeds, Closure **closure,
                            shoal_error *error);

void closure_destroy(Closure *closure);

#endif
