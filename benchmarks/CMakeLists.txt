add_executable(shoal-step-cost step_cost.c)
target_link_libraries(shoal-step-cost PRIVATE libshoal shoal_kernel ${CMAKE_DL_LIBS})

# The floors' instructions are left in their order.
set(floor_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND floor_sets avx2 avx512)
  set(avx2_flags -mavx2 -mfma)
  set(avx512_flags -mavx512f -mavx512dq -mfma)
endif()
foreach(set ${floor_sets})
  add_library(floor_${set} OBJECT floors.c)
  target_link_libraries(floor_${set} PRIVATE shoal_model shoal_mpi)
  target_compile_definitions(floor_${set} PRIVATE SIMD_${set} FLOOR_SECONDS=floor_${set})
  target_compile_options(floor_${set} PRIVATE -O2 -fno-math-errno ${${set}_flags}
                         $<$<C_COMPILER_ID:GNU>:-fno-schedule-insns2>)
  target_link_libraries(shoal-step-cost PRIVATE floor_${set})
endforeach()

add_executable(shoal-message-cost message_cost.c)
target_link_libraries(shoal-message-cost PRIVATE shoal_mpi m)
