add_executable(shoal-step-cost step_cost.c)
target_link_libraries(shoal-step-cost PRIVATE libshoal)

# This one measures the machine that builds it.
include(CheckCCompilerFlag)
check_c_compiler_flag(-march=native HAS_MARCH_NATIVE)
add_executable(shoal-limits limits.c)
target_link_libraries(shoal-limits PRIVATE shoal_base shoal_mpi)
target_compile_options(shoal-limits PRIVATE -O2 -fno-math-errno $<$<BOOL:${HAS_MARCH_NATIVE}>:-march=native>)
