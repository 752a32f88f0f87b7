/* v-hswme: swlme, with the terms sum_j K_ij (d(h a_j) - 2 a_j dh) in each row i >= 1. K_ij is block
 * (i, j) of hswme for j >= 1, without the diagonal u. */
#include <stddef.h>

#include "model/matrix_part.h"

extern const Family table_family;

static void start(Closure *closure) { table_family.start(closure); }

static void add_coupling(const MatrixPart *part, int i, int j, Coupling block) {
  part_add_block(part, i, j, block, 1);
  part_add_column(part, i, -2 * block.r, 1, j);
  part_add_column(part, i, -2 * block.q, j, 1);
}

static void add_matrix(const MatrixPart *part, const Closure *closure) {
  for (int i = 1; i <= closure->order; i++) {
    part_add_linear_terms(part, i);
    if (i > 1) add_coupling(part, i, i - 1, closure->below[i]);
    if (i < closure->order) add_coupling(part, i, i + 1, closure->above[i]);
  }
}

const Family vorticity_family = {"vorticity", false, start, NULL, add_matrix};
