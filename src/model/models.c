/* The table of models. Each starts from the coefficients of its family and changes what it must. */
#include "model/models.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/suggest.h"
#include "model/tensors.h"

extern const Family table_family, full_family, vorticity_family;

/* With q = 0, beta1 no longer couples the moments, so alpha1 = 0 leaves no Jordan block. */
static void make_global(Closure *closure) {
  for (int i = 0; i < closure->order; i++) {
    Coupling *above = &closure->above[i], *below = &closure->below[i + 1];
    *above = coupling(above->p, above->p);
    if (i > 0) *below = coupling(below->p, below->p);
  }
}

/* The normal speeds become the roots of P_N, except at N = 2. */
static void make_beta(Closure *closure) {
  const int n = closure->order;
  if (n < 2) return;
  const double p = (n - 1.0) * (2 * n + 1) / ((n + 1) * (2 * n - 1));
  closure->below[n] = coupling(p, closure->below[n].r);
  if (n == 2) closure->speed_factor = 1.21;
}

/* The transverse speeds become the roots of P'_{N+2}. */
static void make_lobatto(Closure *closure) {
  const int n = closure->order;
  if (n < 2) return;
  closure->below[n] = coupling(closure->below[n].p, (2 * n + 1.0) / ((2 * n - 1) * (2 * n + 3)));
  for (int j = n - 3; j >= 0; j -= 2) closure->last_row[j] = coupling(0, -(n + 1.0) / (2 * n + 3));
}

/* What a model needs beyond its blocks. */
typedef enum { NEEDS_NOTHING, NEEDS_NO_MOMENTS, NEEDS_SPEEDS, NEEDS_TENSORS } Needs;

typedef struct {
  const char *name;
  void (*change_blocks)(Closure *closure);
  const Family *family;
  Needs needs;
} Model;

static const Model models[] = {
    {"swe", NULL, &table_family, NEEDS_NO_MOMENTS},
    {"hswme", NULL, &table_family, NEEDS_NOTHING},
    {"g-hswme", make_global, &table_family, NEEDS_NOTHING},
    {"beta-hswme", make_beta, &table_family, NEEDS_NOTHING},
    {"lobatto-hswme", make_lobatto, &table_family, NEEDS_NOTHING},
    {"custom", NULL, &table_family, NEEDS_SPEEDS},
    {"v-hswme", NULL, &vorticity_family, NEEDS_NOTHING},
    {"swme", NULL, &full_family, NEEDS_TENSORS},
    {"swlme", NULL, &full_family, NEEDS_NOTHING},
};

enum { MODEL_COUNT = sizeof models / sizeof *models };

const char *closure_name(int index) {
  return index >= 0 && index < MODEL_COUNT ? models[index].name : NULL;
}

static shoal_status find_model(const char *name, const Model **model, shoal_error *error) {
  Suggestion suggestion = {.word = name};
  char names[256] = "";
  for (int i = 0; i < MODEL_COUNT; i++) {
    *model = &models[i];
    if (strcasecmp(name, models[i].name) == 0) return SHOAL_OK;
    suggestion_offer(&suggestion, models[i].name);
    const size_t used = strlen(names);
    snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", models[i].name);
  }
  if (suggestion.best)
    return FAIL(error, SHOAL_BAD_INPUT, "unknown model \"%s\"; did you mean \"%s\"?", name,
                suggestion.best);
  return FAIL(error, SHOAL_BAD_INPUT, "unknown model \"%.80s\"; choose one of %s", name, names);
}

shoal_status closure_create(const char *name, int order, CustomSpeeds *speeds, Closure **closure,
                            shoal_error *error) {
  *closure = NULL;
  const Model *model;
  TRY(find_model(name, &model, error));
  if (model->needs == NEEDS_NO_MOMENTS) order = 0;
  if (order < 0 || order > MAX_ORDER)
    return FAIL(error, SHOAL_BAD_INPUT, "the order is %d; it must be from 0 to %d", order,
                MAX_ORDER);

  Closure *created = calloc(1, sizeof *created);
  if (!created) return FAIL_MEMORY(error);
  created->name = model->name;
  created->order = order;
  /* Up to a linear profile all families are one system. */
  const Family *family = created->family = order <= 1 ? &table_family : model->family;
  for (int i = 0; i <= order; i++) created->norms[i] = 1.0 / (2 * i + 1);
  if (family->start) family->start(created);
  if (model->change_blocks) model->change_blocks(created);

  shoal_status status = SHOAL_OK;
  if (model->needs == NEEDS_TENSORS) status = tensors_create(created, error);
  if (model->needs == NEEDS_SPEEDS) status = custom_prescribe(created, speeds, error);
  if (status == SHOAL_OK && family->complete) status = family->complete(created, error);
  if (status == SHOAL_OK) {
    *closure = created;
  } else {
    closure_destroy(created);
  }
  return status;
}

void closure_destroy(Closure *closure) {
  if (closure) tensors_destroy(closure);
  free(closure);
}
