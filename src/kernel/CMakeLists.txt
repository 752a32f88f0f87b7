shoal_layer(kernel SOURCES kernel.c layout.c USES shoal_model)

# Only these copies of the sweep get an instruction set's flags, and kernel.c picks one at run time:
# a cluster's login and compute nodes often differ.
set(sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND sets avx2 avx512)
  target_compile_definitions(shoal_kernel PRIVATE SHOAL_X86_KERNELS)
endif()
set(avx2_flags -mavx2 -mfma)
set(avx512_flags -mavx512f -mavx512dq -mfma)

foreach(set ${sets})
  foreach(order 0 1 2 3 any)
    set(copy kernel_${set}_${order})
    add_library(${copy} OBJECT sweep.c)
    target_link_libraries(${copy} PRIVATE shoal_model)
    target_compile_options(${copy} PRIVATE ${${set}_flags} -O2 -fno-math-errno)
    target_compile_definitions(${copy} PRIVATE SIMD_${set} KERNEL_NAME=${copy}
                               $<$<NOT:$<STREQUAL:${order},any>>:FIXED_ORDER=${order}>)
    target_sources(shoal_kernel PRIVATE $<TARGET_OBJECTS:${copy}>)
  endforeach()
endforeach()
