shoal_layer(model SOURCES names.c USES shoal_base LAPACK::LAPACK)
