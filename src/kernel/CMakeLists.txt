shoal_layer(kernel SOURCES kernel.c layout.c USES shoal_model)

# Only these copies of the sweep get an instruction set's flags, and kernel.c picks one at run time:
# a cluster's login and compute nodes often differ.
set(sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND sets avx2 avx512)
  target_compile_definitions(shoal_kernel PRIVATE SHOAL_X86_KERNELS)
  set(general_set portable) # a fallback there, which is not worth its fastest copies
endif()
set(avx2_flags -mavx2 -mfma)
set(avx512_flags -mavx512f -mavx512dq -mfma)
# None of these changes a result. Left to reorder the arithmetic, gcc bunches the divisions; and it
# cannot see that an array is set as far as N reaches.
set(sweep_flags -O2 -fno-math-errno -fno-trapping-math)
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  list(APPEND sweep_flags -fno-tree-ter -Wno-maybe-uninitialized)
  set(hllc_flags -fschedule-insns -fsched-pressure) # its faces wait longer for the divider
  list(APPEND avx512_flags -mtune=skylake-avx512)
elseif(CMAKE_C_COMPILER_ID MATCHES "Clang|LLVM")
  list(APPEND sweep_flags -Wno-pass-failed) # unrolling the tensors' loops is a wish, not a need
endif()

foreach(set ${sets})
  foreach(flux llf hllc)
    foreach(kind table_0 table_1 table_2 table_3 table_any full_1 full_2 full_3 full_any)
      set(copy kernel_${set}_${flux}_${kind})
      add_library(${copy} OBJECT sweep.c)
      target_link_libraries(${copy} PRIVATE shoal_model)
      target_compile_options(${copy} PRIVATE ${${set}_flags} ${${flux}_flags} ${sweep_flags})
      string(REGEX MATCH "^full" is_full ${kind})
      string(REGEX MATCH "[0-9]$" order ${kind})
      target_compile_definitions(${copy} PRIVATE SIMD_${set} KERNEL_NAME=${copy}
                                 HLLC=$<STREQUAL:${flux},hllc> FULL_FAMILY=$<BOOL:${is_full}>
                                 GENERAL=$<STREQUAL:${set},${general_set}>
                                 $<$<NOT:$<STREQUAL:${order},>>:FIXED_ORDER=${order}>)
      target_sources(shoal_kernel PRIVATE $<TARGET_OBJECTS:${copy}>)
    endforeach()
  endforeach()
endforeach()
