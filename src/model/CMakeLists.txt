shoal_layer(model
            SOURCES closure.c complex_speeds.c custom.c friction.c legendre.c matrix.c names.c
                    spectrum.c
            USES shoal_base LAPACK::LAPACK)
