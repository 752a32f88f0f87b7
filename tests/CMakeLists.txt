include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(GTest)
endif()
if(NOT GTest_FOUND)
  message(STATUS "No Google Test or no C++ compiler: the tests are left out")
  return()
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
# The tests' own code takes far longer to optimise than to run.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-O0>)

add_library(test_support STATIC support/scratch.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC GTest::gtest)
target_compile_definitions(test_support PUBLIC SHOAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Libraries to preload. They take MPI's header but not its library, which Python does not need.
foreach(name faulty_disk finalize yield)
  add_library(test_${name} MODULE support/${name}.c)
  target_include_directories(test_${name} SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
  target_link_libraries(test_${name} PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(test_${name} PROPERTIES
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
endforeach()
set(yielding "LD_PRELOAD=$<TARGET_FILE:test_yield>")

add_library(test_program STATIC support/program.cpp)
target_link_libraries(test_program PUBLIC test_support shoal_hdf5)
target_compile_definitions(test_program PUBLIC SHOAL_PROGRAM="$<TARGET_FILE:shoal>"
                           SHOAL_MPIEXEC="${MPIEXEC_EXECUTABLE}" SHOAL_YIELDING="${yielding}")
add_dependencies(test_program shoal test_yield)

add_library(test_mpi_main STATIC support/mpi_main.cpp)
target_link_libraries(test_mpi_main PUBLIC test_support shoal_base shoal_petsc)

# One Google Test program. With RANKS it starts PETSc and runs once on each of those rank counts.
function(shoal_test name)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "SOURCES;USES;RANKS")
  add_executable(test_${name} ${TEST_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${TEST_USES} test_support)
  if(TEST_RANKS)
    target_link_libraries(test_${name} PRIVATE test_mpi_main)
    add_dependencies(test_${name} test_yield)
    foreach(ranks ${TEST_RANKS})
      add_test(NAME ${name}.${ranks}_ranks
               COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} env ${yielding} $<TARGET_FILE:test_${name}>)
      set_tests_properties(${name}.${ranks}_ranks PROPERTIES TIMEOUT 600)
    endforeach()
  else()
    target_link_libraries(test_${name} PRIVATE GTest::gtest_main)
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
  endif()
endfunction()

foreach(folder base model kernel case formats solver output run cli python)
  add_subdirectory(${folder})
endforeach()
