#include "formats/aggregation.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"

/* The bytes from `first` up to `end`. */
typedef struct {
  long long first, end;
} Span;

typedef struct {
  const ParallelFile *file;
  bool writes;
  int rank, ranks;
  int turn;         /* this rank's place among the aggregators, or -1 */
  long long row;    /* bytes in a row of the grid */
  long long bytes;  /* and in an array */
  long long offset; /* of the present array */
  Block *blocks;    /* of all ranks */
  double *values;   /* this rank's block */
  char *piece;      /* an aggregator's piece, as it is in the file */
  char *shares;     /* the same bytes, of blocks that are not of whole rows, rank after rank */
  MPI_Request *requests;
  int pending;
} Mover;

static long long clamp(long long value, long long low, long long high) {
  return value < low ? low : value > high ? high : value;
}

/* Evenly spaced, so that they lie on different nodes. */
static int rank_of_turn(const Mover *mover, long long turn) {
  return (int)(turn * mover->ranks / mover->file->aggregators);
}

/* The part of the array that lies in a piece of the file. */
static Span span_of_piece(const Mover *mover, long long piece) {
  const long long first = piece * mover->file->piece - mover->offset;
  return (Span){clamp(first, 0, mover->bytes), clamp(first + mover->file->piece, 0, mover->bytes)};
}

static long long width_of(Block block) { return (long long)sizeof(double) * block.cells[0]; }
static long long left_of(Block block) { return (long long)sizeof(double) * block.first[0]; }

static long long bytes_before(const Mover *mover, Block block, long long position) {
  const long long y = position / mover->row - block.first[1], width = width_of(block);
  return clamp(y * width + clamp(position % mover->row - left_of(block), 0, width), 0,
               block.cells[1] * width);
}

/* What a block holds of a span of the array is one span of the block. */
static Span share_of(const Mover *mover, int rank, Span span) {
  const Block block = mover->blocks[rank];
  return (Span){bytes_before(mover, block, span.first), bytes_before(mover, block, span.end)};
}

/* Where a block's byte `at` lies in the piece that holds `own`. */
static char *place_of(const Mover *mover, Block block, long long at, Span own) {
  const long long y = block.first[1] + at / width_of(block);
  return mover->piece + (y * mover->row + left_of(block) + at % width_of(block) - own.first);
}

/* The share of a block of whole rows is contiguous in the piece, and goes straight there. */
static bool has_whole_rows(const Mover *mover, Block block) {
  return width_of(block) == mover->row;
}

/* Sends are synchronous, or all ranks' data could pile up on an aggregator that is behind. */
static void post(Mover *mover, bool sends, char *bytes, Span span, int rank) {
  const int size = (int)(span.end - span.first);
  if (size == 0) return;
  MPI_Request *request = &mover->requests[mover->pending++];
  if (sends)
    MPI_Issend(bytes, size, MPI_BYTE, rank, 0, mover->file->comm, request);
  else
    MPI_Irecv(bytes, size, MPI_BYTE, rank, 0, mover->file->comm, request);
}

/* The messages of the round that starts with piece `first`, in which `own` is this rank's. */
static void exchange(Mover *mover, long long first, Span own) {
  mover->pending = 0;
  char *next = mover->shares;
  for (int rank = 0; own.first < own.end && rank < mover->ranks; rank++) {
    const Span share = share_of(mover, rank, own);
    const Block block = mover->blocks[rank];
    if (share.first == share.end) continue;
    const bool is_direct = has_whole_rows(mover, block);
    post(mover, !mover->writes, is_direct ? place_of(mover, block, share.first, own) : next, share,
         rank);
    if (!is_direct) next += share.end - share.first;
  }
  for (int turn = 0; turn < mover->file->aggregators; turn++) {
    const Span share = share_of(mover, mover->rank, span_of_piece(mover, first + turn));
    post(mover, mover->writes, (char *)mover->values + share.first, share,
         rank_of_turn(mover, turn));
  }
  for (int n = 0; n < mover->pending; n++) MPI_Wait(&mover->requests[n], MPI_STATUS_IGNORE);
}

/* From the shares into the piece when writing, and back when reading. */
static void rearrange(const Mover *mover, Span own) {
  char *next = mover->shares;
  for (int rank = 0; rank < mover->ranks; rank++) {
    const Block block = mover->blocks[rank];
    if (has_whole_rows(mover, block)) continue;
    const Span share = share_of(mover, rank, own);
    const long long width = width_of(block);
    for (long long at = share.first, size; at < share.end; at += size, next += size) {
      char *place = place_of(mover, block, at, own);
      size = clamp(width - at % width, 0, share.end - at);
      memcpy(mover->writes ? place : next, mover->writes ? next : place, size);
    }
  }
}

/* An aggregator that has failed goes on with its messages, and leaves the file alone. */
static shoal_status move_array(Mover *mover, shoal_error *error) {
  const ParallelFile *file = mover->file;
  const long long round = (long long)file->piece * file->aggregators;
  shoal_status status = SHOAL_OK;
  for (long long at = mover->offset / round * round; at < mover->offset + mover->bytes;
       at += round) {
    const long long first = at / file->piece;
    const Span own = mover->turn < 0 ? (Span){0} : span_of_piece(mover, first + mover->turn);
    if (mover->writes) exchange(mover, first, own);
    if (!status && own.first < own.end) {
      if (mover->writes) rearrange(mover, own);
      status = parallel_file_move(file, mover->offset + own.first, mover->piece,
                                  (int)(own.end - own.first), error);
      if (!mover->writes) rearrange(mover, own);
    }
    if (!mover->writes) exchange(mover, first, own);
  }
  return agree(file->comm, status, error);
}

static shoal_status move_arrays(Mover *mover, Block block, const Arrays *arrays,
                                shoal_error *error) {
  MPI_Allgather(&block, sizeof block, MPI_BYTE, mover->blocks, sizeof block, MPI_BYTE,
                mover->file->comm);
  for (int n = 0; n < arrays->count; n++) {
    mover->offset = arrays->offsets[n];
    if (mover->writes) arrays->transfer(n, mover->values, arrays->context);
    TRY(move_array(mover, error));
    if (!mover->writes) arrays->transfer(n, mover->values, arrays->context);
  }
  return SHOAL_OK;
}

shoal_status aggregation_move(const ParallelFile *file, const Grid *grid, Block block,
                              const Arrays *arrays, shoal_error *error) {
  Mover mover = {file, file->access != ACCESS_READ, .turn = -1,
                 .row = (long long)sizeof(double) * grid->cells[0]};
  mover.bytes = mover.row * grid->cells[1];
  MPI_Comm_rank(file->comm, &mover.rank);
  MPI_Comm_size(file->comm, &mover.ranks);
  for (int turn = 0; turn < file->aggregators; turn++)
    if (rank_of_turn(&mover, turn) == mover.rank) mover.turn = turn;
  const size_t room = mover.turn < 0 ? 1 : clamp(mover.bytes, 1, file->piece);
  mover.blocks = malloc(sizeof *mover.blocks * mover.ranks);
  mover.values = malloc(width_of(block) * block.cells[1] + sizeof(double));
  mover.piece = malloc(room);
  mover.shares = malloc(room);
  mover.requests = malloc(sizeof(MPI_Request) * ((size_t)mover.ranks + file->aggregators));
  const bool fits = mover.blocks && mover.values && mover.piece && mover.shares && mover.requests;
  shoal_status status = agree(file->comm, fits ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status && fits) status = move_arrays(&mover, block, arrays, error);
  free(mover.blocks);
  free(mover.values);
  free(mover.piece);
  free(mover.shares);
  free(mover.requests);
  return status;
}
