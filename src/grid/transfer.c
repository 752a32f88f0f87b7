#include "grid/transfer.h"

#include <stdlib.h>

#include "base/agree.h"

enum { TRANSFER_TAG = 100 }; /* beyond those of the halos */

/* Collective. Those of all ranks, in their order. */
static void list_blocks(const Domain *domain, Block *blocks) {
  MPI_Allgather(&domain->block, sizeof *blocks, MPI_BYTE, blocks, sizeof *blocks, MPI_BYTE,
                domain->comm);
}

/* At all sides; or given a grid, only at those that lie on its sides. */
static Block widened(Block block, int pad, const Grid *grid) {
  for (int axis = 0; axis < 2; axis++) {
    const int low = !grid || block.first[axis] == 0 ? pad : 0;
    const int high = !grid || block.first[axis] + block.cells[axis] == grid->cells[axis] ? pad : 0;
    block.first[axis] -= low;
    block.cells[axis] += low + high;
  }
  return block;
}

static MPI_Datatype part_of(Block whole, Block part) {
  const int start[2] = {part.first[0] - whole.first[0], part.first[1] - whole.first[1]};
  MPI_Datatype type;
  MPI_Type_create_subarray(2, whole.cells, part.cells, start, MPI_ORDER_FORTRAN, MPI_DOUBLE, &type);
  MPI_Type_commit(&type);
  return type;
}

/* `blocks` are the old ones of all ranks, and then the new. */
static void exchange(const Domain *domain, const Block *blocks, const double *source,
                     double *target, int pad, MPI_Request *requests) {
  const Grid *grid = &domain->problem->grid;
  const int size = domain->ranks[0] * domain->ranks[1], own = domain->rank;
  int count = 0;
  for (int n = 0; n < 2 * size; n++) {
    const bool sends = n >= size;
    const int other = n % size;
    const Block part = block_overlap(widened(blocks[sends ? own : other], pad, grid),
                                     widened(blocks[size + (sends ? other : own)], pad, NULL));
    if (block_is_empty(part)) continue;
    MPI_Datatype type = part_of(widened(blocks[sends ? own : size + own], pad, NULL), part);
    if (sends) MPI_Isend(source, 1, type, other, TRANSFER_TAG, domain->comm, &requests[count]);
    if (!sends) MPI_Irecv(target, 1, type, other, TRANSFER_TAG, domain->comm, &requests[count]);
    MPI_Type_free(&type);
    count++;
  }
  for (int n = 0; n < count; n++) MPI_Wait(&requests[n], MPI_STATUS_IGNORE);
}

shoal_status transfer(const Domain *from, const double *source, const Domain *to, double *target,
                      int pad, shoal_error *error) {
  const size_t size = (size_t)from->ranks[0] * from->ranks[1];
  Block *blocks = calloc(2 * size, sizeof *blocks);
  MPI_Request *requests = calloc(2 * size, sizeof(MPI_Request));
  const bool is_ready = source && target && blocks && requests;
  const shoal_status status = agree(from->comm, is_ready ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status && is_ready) {
    list_blocks(from, blocks);
    list_blocks(to, blocks + size);
    exchange(from, blocks, source, target, pad, requests);
  }
  free(requests);
  free(blocks);
  return status;
}
