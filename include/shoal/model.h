/* A model's matrix and speeds. These functions need neither MPI nor PETSc to be started. */
#ifndef SHOAL_MODEL_H
#define SHOAL_MODEL_H

#include "shoal/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shoal_model shoal_model;

/* One distinct eigenvalue and its multiplicities. */
typedef struct {
  double real, imaginary;
  int algebraic, geometric;
} shoal_speed;

/* `name` and `order` (N) are as in a case file. `custom` takes N normal and N + 1 transverse
 * speeds; the other models take NULL for both. */
SHOAL_API shoal_status shoal_model_create(const char *name, int order, const double *normal_speeds,
                                          const double *transverse_speeds, shoal_model **model,
                                          shoal_error *error);

SHOAL_API void shoal_model_destroy(shoal_model *model);

/* The number of unknowns, n = 2N + 3. */
SHOAL_API int shoal_model_size(const shoal_model *model);

/* cos(angle) A + sin(angle) B, row by row in n * n doubles, acting on the conserved variables.
 * `state` is (h, u, v, alpha1, beta1, ...) and `angle` is in radians from the x axis. */
SHOAL_API shoal_status shoal_model_matrix(const shoal_model *model, double gravity,
                                          const double *state, double angle, double *matrix,
                                          shoal_error *error);

/* The `*count` distinct eigenvalues of that matrix, by rising real part. `speeds` has room for n.
 */
SHOAL_API shoal_status shoal_model_speeds(const shoal_model *model, double gravity,
                                          const double *state, double angle, shoal_speed *speeds,
                                          int *count, shoal_error *error);

#ifdef __cplusplus
}
#endif
#endif
