/* The public face of src/model, which checks what callers pass. */
#include "shoal/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "model/fields.h"
#include "model/matrix.h"
#include "model/models.h"
#include "model/spectrum.h"

/* Products of the inputs then neither overflow nor vanish. */
static const double LARGEST = 1e50, SMALLEST = 1e-50;

struct shoal_model {
  Closure *closure;
};

shoal_status shoal_model_create(const char *name, int order, const double *normal_speeds,
                                const double *transverse_speeds, shoal_model **model,
                                shoal_error *error) {
  if (model) *model = NULL;
  if (!name || !model)
    return FAIL(error, SHOAL_BAD_INPUT, "shoal_model_create: name and model must not be NULL");
  shoal_model *created = calloc(1, sizeof *created);
  if (!created) return FAIL_MEMORY(error);
  CustomSpeeds speeds = {normal_speeds, transverse_speeds, NULL};
  shoal_status status = closure_create(name, order, &speeds, &created->closure, error);
  if (status == SHOAL_OK && (normal_speeds || transverse_speeds) &&
      strcmp(created->closure->name, "custom") != 0)
    status = FAIL(error, SHOAL_BAD_INPUT,
                  "the model \"%s\" takes no speeds; leave them out, or choose \"custom\"", name);
  if (status == SHOAL_OK) {
    *model = created;
  } else {
    shoal_model_destroy(created);
  }
  return status;
}

void shoal_model_destroy(shoal_model *model) {
  if (model) closure_destroy(model->closure);
  free(model);
}

int shoal_model_size(const shoal_model *model) {
  return model ? closure_fields(model->closure) : 0;
}

static shoal_status check_range(const char *name, double value, double least, shoal_error *error) {
  if (value >= least && value <= LARGEST) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s is %s; it must be %sfrom %s to %s", name,
              number_text(value).text, least > 0 ? "positive, " : "", number_text(least).text,
              number_text(LARGEST).text);
}

static shoal_status check_state(const shoal_model *model, double gravity, const double *state,
                                double angle, shoal_error *error) {
  TRY(check_range("gravity", gravity, SMALLEST, error));
  TRY(check_range("the depth h", state[0], SMALLEST, error));
  for (int k = 1; k < shoal_model_size(model); k++) {
    const FieldName name = field_name(k);
    TRY(check_range(name.text, state[k], -LARGEST, error));
  }
  return check_range("the angle", angle, -LARGEST, error);
}

shoal_status shoal_model_matrix(const shoal_model *model, double gravity, const double *state,
                                double angle, double *matrix, shoal_error *error) {
  if (!model || !state || !matrix)
    return FAIL(error, SHOAL_BAD_INPUT,
                "shoal_model_matrix: model, state and matrix must not be NULL");
  TRY(check_state(model, gravity, state, angle, error));
  closure_matrix(model->closure, gravity, state, angle, matrix);
  return SHOAL_OK;
}

shoal_status shoal_model_speeds(const shoal_model *model, double gravity, const double *state,
                                double angle, shoal_speed *speeds, int *count, shoal_error *error) {
  if (!model || !state || !speeds || !count)
    return FAIL(error, SHOAL_BAD_INPUT,
                "shoal_model_speeds: model, state, speeds and count must not be NULL");
  TRY(check_state(model, gravity, state, angle, error));
  return spectrum_speeds(model->closure, gravity, state, angle, speeds, count, error);
}
