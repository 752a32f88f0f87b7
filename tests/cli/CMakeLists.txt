shoal_test(analyze SOURCES analyze_test.cpp USES test_program)
