add_executable(shoal-step-cost step_cost.c floors.c)
target_link_libraries(shoal-step-cost PRIVATE libshoal shoal_kernel)

# The floors are those of the machine that builds them, with the instructions left in their order.
include(CheckCCompilerFlag)
check_c_compiler_flag(-march=native HAS_MARCH_NATIVE)
set(floor_flags -O2 -fno-math-errno $<$<BOOL:${HAS_MARCH_NATIVE}>:-march=native> $<$<C_COMPILER_ID:GNU>:-fno-schedule-insns2>)
set_source_files_properties(floors.c PROPERTIES COMPILE_OPTIONS "${floor_flags}")

add_executable(shoal-message-cost message_cost.c)
target_link_libraries(shoal-message-cost PRIVATE shoal_mpi m)
