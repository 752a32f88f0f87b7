shoal_test(analyze SOURCES analyze_test.cpp USES test_program)

shoal_test(cli SOURCES program_test.cpp USES test_workplace)
target_compile_definitions(test_cli PRIVATE SHOAL_VERSION="${PROJECT_VERSION}")
