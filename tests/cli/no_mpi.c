/* Preloaded, this makes the machine a login node on which MPI cannot start. */
#include <stdio.h>
#include <stdlib.h>

__attribute__((visibility("default"))) int MPI_Init(const int *argc, char ***argv);

int MPI_Init(const int *argc, char ***argv) {
  (void)argc, (void)argv;
  fputs("MPI_Init: no fabric\n", stderr);
  _Exit(99);
}
