/* Compiles and links only with a PETSc and an HDF5 that Shoal can use. PETSc's headers themselves
 * refuse an mpi.h other than their own. */
#include <hdf5.h>
#include <petscsys.h>

#ifndef H5_HAVE_PARALLEL
#error "this HDF5 was built without MPI"
#endif
#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "this PETSc does not use real double-precision numbers"
#endif

int main(int argc, char **argv) {
  if (PetscInitialize(&argc, &argv, NULL, NULL)) return 1;
  return H5Pset_fapl_mpio(H5Pcreate(H5P_FILE_ACCESS), MPI_COMM_WORLD, MPI_INFO_NULL) < 0;
}
