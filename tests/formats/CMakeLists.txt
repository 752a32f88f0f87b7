shoal_test(formats SOURCES sampling_test.cpp USES case_support RANKS 1)
