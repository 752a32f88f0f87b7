shoal_test(base SOURCES base_test.cpp USES shoal_base)
