/* A priority flood: the water spreads as far as it can, and then rises to the lowest cell on its
 * shore. */
#include "formats/sill.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

shoal_status sill_search_start(SillSearch *search, const Window *window, bool gaps_are_walls,
                               size_t room, shoal_error *error) {
  *search = (SillSearch){window, gaps_are_walls ? INFINITY : -INFINITY, room,
                         malloc(room * sizeof(bool)), malloc(room * sizeof(Spot))};
  return search->is_reached && search->spots ? SHOAL_OK : FAIL_MEMORY(error);
}

void sill_search_end(SillSearch *search) {
  free(search->is_reached);
  free(search->spots);
}

static double level_at(const SillSearch *search, const int at[2]) {
  const double level = window_row(search->window, at[1])[at[0] - search->window->first];
  return isnan(level) ? search->gap_level : level;
}

/* Whether the path that runs first along `axis` and then along the other is under water. */
static bool is_plainly_open(const SillSearch *search, Spot from, Spot to, int axis, double level) {
  for (int leg = 0; leg < 2; leg++, axis = 1 - axis)
    while (from.at[axis] != to.at[axis]) {
      from.at[axis] += from.at[axis] < to.at[axis] ? 1 : -1;
      if (level_at(search, from.at) > level) return false;
    }
  return true;
}

static void heap_push(Spot *heap, size_t *count, Spot spot) {
  size_t k = (*count)++;
  for (; k > 0 && heap[(k - 1) / 2].level > spot.level; k = (k - 1) / 2)
    heap[k] = heap[(k - 1) / 2];
  heap[k] = spot;
}

static Spot heap_pop(Spot *heap, size_t *count) {
  const Spot lowest = heap[0], last = heap[--*count];
  size_t k = 0;
  for (size_t child = 1; child < *count; k = child, child = 2 * k + 1) {
    if (child + 1 < *count && heap[child + 1].level < heap[child].level) child++;
    if (heap[child].level >= last.level) break;
    heap[k] = heap[child];
  }
  heap[k] = last;
  return lowest;
}

/* False if the cell is outside the region, or was reached before. */
static bool reach(SillSearch *search, Block region, const int at[2]) {
  const int x = at[0] - region.first[0], y = at[1] - region.first[1];
  if (x < 0 || y < 0 || x >= region.cells[0] || y >= region.cells[1]) return false;
  bool *is_reached = &search->is_reached[(size_t)y * region.cells[0] + x];
  const bool is_new = !*is_reached;
  *is_reached = true;
  return is_new;
}

Spot sill_between(SillSearch *search, Block region, Spot from, Spot to, double level) {
  Spot sill = {level, {from.at[0], from.at[1]}}, *spots = search->spots;
  if (is_plainly_open(search, from, to, 0, level) || is_plainly_open(search, from, to, 1, level))
    return sill;
  memset(search->is_reached, 0, (size_t)region.cells[0] * region.cells[1] * sizeof(bool));
  reach(search, region, from.at);
  size_t dry = 0, top = search->room;
  for (Spot spot = from; spot.at[0] != to.at[0] || spot.at[1] != to.at[1];) {
    for (int side = 0; side < 4; side++) {
      Spot next = spot;
      next.at[side / 2] += side % 2 ? 1 : -1;
      if (!reach(search, region, next.at)) continue;
      next.level = level_at(search, next.at);
      if (next.level > sill.level) {
        heap_push(spots, &dry, next);
      } else {
        spots[--top] = next;
      }
    }
    spot = top < search->room ? spots[top++] : heap_pop(spots, &dry);
    if (spot.level > sill.level) sill = spot;
  }
  return sill;
}
