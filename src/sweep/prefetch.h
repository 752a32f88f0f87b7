/* Fetching the state from main memory while the arithmetic goes on.
 *
 * A core can wait for only a dozen lines that it asked for itself, too few to keep main memory
 * busy. Its second-level cache has more room, and runs ahead of each stream that it notices. So the
 * lines are asked for in four streams, two by each face, and one at a time. */
#ifndef SHOAL_SWEEP_PREFETCH_H
#define SHOAL_SWEEP_PREFETCH_H

#include "physics/scheme.h"

/* Where the first stream has got to, and how far the streams lie apart. */
typedef struct {
  const char *first;
  ptrdiff_t stride;
} Ahead;

/* In turn `turn` of `turns`, which between them fetch as many cells from `start` on. */
INLINE Ahead ahead_in(const Scheme *scheme, const vec *start, ptrdiff_t turn, ptrdiff_t turns) {
  const ptrdiff_t share = scheme->unknowns * (ptrdiff_t)sizeof(vec) / 4;
  return (Ahead){(const char *)start + turn * share, turns * share};
}

typedef struct {
  const char *next, *other;
} Fetch;

INLINE void fetch_line(Fetch *fetch) {
  __builtin_prefetch(fetch->next, 1, 2);
  *fetch = (Fetch){fetch->other, fetch->next + sizeof(vec)};
}

/* Fetch the lines of the depth and the momentum. One more is due for each moment. */
INLINE Fetch fetch_open(const Ahead *ahead, int axis) {
  const char *first = ahead->first + 2 * axis * ahead->stride;
  Fetch fetch = {first, first + ahead->stride};
  fetch_line(&fetch);
  fetch_line(&fetch);
  return fetch;
}

#endif
