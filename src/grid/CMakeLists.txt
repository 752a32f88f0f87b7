shoal_layer(initial SOURCES ground.c initial.c snapshot_start.c USES shoal_case)
shoal_layer(grid SOURCES bed.c cell_shape.c cell_values.c cut_cells.c division.c domain.c
                         nodata_outline.c padded.c petsc_calls.c side_values.c transfer.c
            USES shoal_initial shoal_petsc)
