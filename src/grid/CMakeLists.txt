shoal_layer(initial SOURCES initial.c snapshot_start.c USES shoal_case)
shoal_layer(grid SOURCES bed.c cell_values.c domain.c petsc_calls.c side_values.c
            USES shoal_initial shoal_petsc)
