add_library(test_workplace STATIC workplace.cpp)
target_link_libraries(test_workplace PUBLIC test_program)

add_executable(embed ${PROJECT_SOURCE_DIR}/docs/examples/embed/main.c)
target_link_libraries(embed PRIVATE Shoal::shoal)

shoal_test(api SOURCES api_test.cpp USES test_workplace libshoal RANKS 1 3)
shoal_test(run SOURCES promises_test.cpp restart_test.cpp USES test_workplace)
target_compile_definitions(test_run PRIVATE SHOAL_LIBRARY="$<TARGET_FILE:libshoal>"
                           SHOAL_EXAMPLE="$<TARGET_FILE:embed>")
add_dependencies(test_run embed)
shoal_test(dry_ground SOURCES dry_ground_test.cpp USES test_workplace)

# These write hundreds of tiny checkpoints, and on a disk would spend their time syncing them.
if(IS_DIRECTORY /dev/shm)
  set_tests_properties(api.1_ranks api.3_ranks run dry_ground PROPERTIES ENVIRONMENT TMPDIR=/dev/shm)
endif()
