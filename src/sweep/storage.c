#include "sweep/storage.h"

#include <stdlib.h>

Sheet *storage_sheet(const Storage *storage, int n) {
  const Sheet *const own[OWN_SHEETS] = {&storage->state, &storage->rise,   &storage->cut,
                                        &storage->gains, &storage->fluxes, &storage->maxima};
  return (Sheet *)(n < OWN_SHEETS ? own[n] : &storage->coefficients[n - OWN_SHEETS]);
}

void storage_destroy(Storage *storage) {
  for (int n = 0; n < SHEET_COUNT; n++) sheet_destroy(storage_sheet(storage, n));
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    free(storage->openings[side].measured);
    free(storage->openings[side].least);
    free(storage->openings[side].most);
  }
  *storage = (Storage){0};
}
