shoal_layer(solver
  SOURCES boundary.c characteristics.c consensus.c domain.c drive.c fields.c halo.c integrator.c
          memory.c open_bed.c petsc_calls.c solver.c step.c sweeps.c terrain.c watch.c
  USES shoal_kernel shoal_case shoal_petsc)
