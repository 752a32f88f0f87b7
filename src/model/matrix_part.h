/* Adding terms to a dense matrix. The formulas are written for A. For B, `normal` is 1, which
 * exchanges the two components of every vector. */
#ifndef SHOAL_MODEL_MATRIX_PART_H
#define SHOAL_MODEL_MATRIX_PART_H

#include "model/closure.h"

struct MatrixPart {
  const double *state; /* primitive */
  double *matrix;
  double weight; /* of every term */
  int size, normal;
};

/* The field of component c (0 normal, 1 transverse) of a_i, and its value. */
static inline int part_field(const MatrixPart *part, int i, int c) {
  return field_of(i, c ^ part->normal);
}

static inline double part_moment(const MatrixPart *part, int i, int c) {
  return part->state[part_field(part, i, c)];
}

static inline void part_add(const MatrixPart *part, int row, int column, double value) {
  part->matrix[row * part->size + column] += part->weight * value;
}

/* Block (i, j) gains [[p alpha_k, 0], [q beta_k, r alpha_k]]. */
static inline void part_add_block(const MatrixPart *part, int i, int j, Coupling block, int k) {
  const double alpha = part_moment(part, k, 0), beta = part_moment(part, k, 1);
  part_add(part, part_field(part, i, 0), part_field(part, j, 0), block.p * alpha);
  part_add(part, part_field(part, i, 1), part_field(part, j, 0), block.q * beta);
  part_add(part, part_field(part, i, 1), part_field(part, j, 1), block.r * alpha);
}

/* The first column of block row i gains factor alpha_j a_k. */
static inline void part_add_column(const MatrixPart *part, int i, double factor, int j, int k) {
  for (int c = 0; c < 2; c++)
    part_add(part, part_field(part, i, c), 0,
             factor * (part_moment(part, j, 0) * part_moment(part, k, c)));
}

/* The first column of the terms in which a_i meets the mean flow and itself. */
static inline void part_add_moment_columns(const MatrixPart *part, int i) {
  part_add_column(part, 0, -1.0 / (2 * i + 1), i, i);
  part_add_column(part, i, -1, 0, i);
  part_add_column(part, i, -1, i, 0);
}

/* Those terms whole, which are all that swlme has. */
static inline void part_add_linear_terms(const MatrixPart *part, int i) {
  const double norm = 1.0 / (2 * i + 1);
  part_add_block(part, 0, i, (Coupling){2 * norm, norm, norm}, i);
  part_add_block(part, i, 0, coupling(2, 1), i);
  part_add_moment_columns(part, i);
}

#endif
