shoal_layer(kernel SOURCES kernel_list.c layout.c storage.c USES shoal_model)
shoal_layer(sweep
  SOURCES access.c coefficients.c cover.c create.c cross_section.c ghosts.c given_sides.c halo.c
          move.c open_bed.c patch.c schedule.c step.c supply.c wet_spans.c
  USES shoal_kernel shoal_grid)

include(kernels.cmake)
