shoal_layer(base SOURCES error.c exact_sum.c launcher.c number.c option.c suggest.c USES m)
shoal_layer(collective SOURCES agree.c USES shoal_base shoal_mpi)
