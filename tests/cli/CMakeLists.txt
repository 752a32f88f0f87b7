shoal_test(analyze SOURCES analyze_test.cpp USES test_program)

shoal_test(cli SOURCES program_test.cpp USES test_workplace)
target_compile_definitions(test_cli PRIVATE SHOAL_VERSION="${PROJECT_VERSION}")

add_library(no_mpi MODULE no_mpi.c)
shoal_test(login SOURCES login_test.cpp USES test_workplace)
add_dependencies(test_login no_mpi)
target_compile_definitions(test_login PRIVATE SHOAL_NO_MPI="$<TARGET_FILE:no_mpi>")
