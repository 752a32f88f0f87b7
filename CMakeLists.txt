cmake_minimum_required(VERSION 3.20)
project(Shoal VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Parallel solver for the 2D shallow water moment equations")

option(SHOAL_TESTS "Build the tests, where Google Test is found" ON)
option(SHOAL_PYTHON "Provide shoal-plot and shoal-study, where Python is found" ON)
option(SHOAL_BENCHMARKS "Build the benchmark programs" ON)
option(SHOAL_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(GNUInstallDirs)
include(ci/cmake/Dependencies.cmake)

# A compiler that fuses a * b + c where it likes would round a face on a rank border differently
# from the same face inside a rank. The kernel asks for each fused operation by name.
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${SHOAL_WERROR}>:-Werror>)
add_compile_definitions($<$<COMPILE_LANGUAGE:C>:_GNU_SOURCE>)

# PETSc's macros put __FILE__ into error messages; an installation must not name the build's places.
include(CheckCCompilerFlag)
check_c_compiler_flag(-fmacro-prefix-map=a=b COMPILER_MAPS_PREFIXES)
if(COMPILER_MAPS_PREFIXES)
  target_compile_options(shoal_petsc INTERFACE
    "$<$<COMPILE_LANGUAGE:C>:-fmacro-prefix-map=${PROJECT_SOURCE_DIR}=shoal>"
    "$<$<COMPILE_LANGUAGE:C>:-fmacro-prefix-map=${petsc_prefix}=petsc>")
endif()

add_subdirectory(src)

if(SHOAL_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
include(ci/cmake/Install.cmake)
include(ci/cmake/Package.cmake)

if(SHOAL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
