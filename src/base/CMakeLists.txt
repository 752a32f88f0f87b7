shoal_layer(base SOURCES error.c exact_sum.c number.c suggest.c USES m)
shoal_layer(collective SOURCES agree.c USES shoal_base shoal_mpi)
