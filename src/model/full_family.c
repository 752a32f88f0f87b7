/* swme, the full system of the paper, and swlme, which is swme without its tensors. */
#include <stddef.h>

#include "model/matrix_part.h"

static void add_matrix(const MatrixPart *part, const Closure *closure) {
  const int n = closure->order;
  const TensorEntry *entry = closure->tensor;
  for (int i = 1; i <= n; i++) {
    part_add_linear_terms(part, i);
    for (int j = 1; entry && j <= n; j++) {
      for (int k = tensor_first(i, j); k <= tensor_last(i, j, n); k += 2, entry++) {
        const double a = entry->a, b = entry->b;
        part_add_block(part, i, j, (Coupling){2 * a + b, a + b, a}, k);
        part_add_column(part, i, -a, j, k);
      }
    }
  }
}

const Family full_family = {"full", false, NULL, NULL, add_matrix};
