shoal_test(model
           SOURCES basis_test.cpp custom_test.cpp matrix_test.cpp misprint_test.cpp oracle.cpp
                   spectrum_test.cpp vorticity_test.cpp
           USES shoal_model)
