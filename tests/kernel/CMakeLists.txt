shoal_test(kernel SOURCES kernel_test.cpp survey_test.cpp USES shoal_kernel test_program)
