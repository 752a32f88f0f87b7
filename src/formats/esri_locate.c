/* A text raster can be read only from a known place. Each rank asks for the places where its pieces
 * of rows start, and answers for the slices that it checked, in one pass over them. */
#include "formats/esri_locate.h"

#include <stdlib.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/ranks.h"

/* A question is a Mark of which only `words` is known. Counts and starts are by rank. */
typedef struct {
  Mark *marks;
  int count, *counts, *starts;
} Post;

static void set_starts(Post *post, int ranks) {
  post->count = 0;
  for (int rank = 0; rank < ranks; rank++) {
    post->starts[rank] = post->count;
    post->count += post->counts[rank];
  }
}

static void address(const Raster *raster, int ranks, Post *asked) {
  int rank = 0;
  for (int n = 0; n < asked->count; n++) {
    while (rank + 1 < ranks &&
           raster->marks[esri_first_slice(raster->mark_count, rank + 1, ranks)].words <=
               asked->marks[n].words)
      rank++;
    asked->counts[rank]++;
  }
  set_starts(asked, ranks);
}

static void deliver(const Post *from, const Post *to, MPI_Comm comm) {
  MPI_Datatype mark;
  MPI_Type_contiguous(sizeof(Mark) / sizeof(long long), MPI_LONG_LONG, &mark);
  MPI_Type_commit(&mark);
  MPI_Alltoallv(from->marks, from->counts, from->starts, mark, to->marks, to->counts, to->starts,
                mark, comm);
  MPI_Type_free(&mark);
}

static int by_place(const void *one, const void *other) {
  const long long a = (*(Mark *const *)one)->words, b = (*(Mark *const *)other)->words;
  return (a > b) - (a < b);
}

/* Where the file cannot be read the answer falls short, and the rank that asked meets the fault. */
static shoal_status answer(const Raster *raster, const Post *heard, shoal_error *error) {
  if (heard->count == 0) return SHOAL_OK;
  Mark **sorted = calloc(heard->count, sizeof(Mark *));
  if (!sorted) return FAIL_MEMORY(error);
  for (int n = 0; n < heard->count; n++) sorted[n] = &heard->marks[n];
  qsort(sorted, heard->count, sizeof(Mark *), by_place);
  EsriReader reader;
  const shoal_status status = esri_open(&reader, raster, error);
  for (int n = 0; n < heard->count && status == SHOAL_OK; n++) {
    esri_seek(&reader, sorted[n]->words);
    *sorted[n] = reader.at;
  }
  esri_close(&reader);
  free(sorted);
  return status;
}

static shoal_status exchange(const Raster *raster, MPI_Comm comm, int ranks, Post *asked,
                             Post *heard, shoal_error *error) {
  if (ranks == 1) return answer(raster, asked, error);
  address(raster, ranks, asked);
  MPI_Alltoall(asked->counts, 1, MPI_INT, heard->counts, 1, MPI_INT, comm);
  set_starts(heard, ranks);
  heard->marks = calloc(heard->count + 1, sizeof(Mark));
  const shoal_status status = agree(comm, heard->marks ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (status != SHOAL_OK || !heard->marks) return status;
  deliver(asked, heard, comm);
  TRY(agree(comm, answer(raster, heard, error), error));
  deliver(heard, asked, comm);
  return SHOAL_OK;
}

shoal_status esri_locate(const Raster *raster, MPI_Comm comm, long long first, long long step,
                         int count, Mark **marks, shoal_error *error) {
  const int ranks = ranks_count(comm);
  int *tables = calloc(ranks, 4 * sizeof(int));
  *marks = calloc(count + 1, sizeof(Mark));
  shoal_status status = agree(comm, tables && *marks ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (status == SHOAL_OK && tables && *marks) {
    for (int n = 0; n < count; n++) (*marks)[n].words = first + n * step;
    Post asked = {*marks, count, tables, tables + ranks};
    Post heard = {NULL, 0, asked.starts + ranks, asked.starts + 2 * (size_t)ranks};
    status = exchange(raster, comm, ranks, &asked, &heard, error);
    free(heard.marks);
  }
  free(tables);
  return status;
}
