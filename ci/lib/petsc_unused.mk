# Read by PETSc's make. Its matrices, solvers, optimisers and unstructured meshes cannot be left out
# of the library, but Shoal never runs them, so they are compiled without optimisation, which is quick.
shoal_unused := mat ksp snes tao dm/dt dm/field dm/label dm/partitioner \
  $(addprefix dm/impls/,plex swarm stag network forest composite product patch redundant sliced) \
  sys/classes/draw vec/is/ao vec/vec/utils/tagger ts/characteristic ts/trajectory ts/utils/dmplexlandau
$(foreach part,$(shoal_unused),$(PETSC_ARCH)/obj/$(part)/%.o) : PCC_FLAGS += -O0
