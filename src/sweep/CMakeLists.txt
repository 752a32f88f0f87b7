shoal_layer(kernel SOURCES kernel_list.c layout.c USES shoal_model)
shoal_layer(sweep
  SOURCES access.c coefficients.c create.c cross_section.c ghosts.c given_sides.c halo.c open_bed.c
          schedule.c step.c supply.c
  USES shoal_kernel shoal_grid)

# Only the copies of kernel_copy.c get an instruction set's flags, and kernel_list.c picks one at
# run time: a cluster's login and compute nodes often differ.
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

# Each family gets a copy for N = 2, for N = 3 and for any N from 4 up. Below that all are one.
file(GLOB families CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src/physics
     ${PROJECT_SOURCE_DIR}/src/physics/*_family.h)
list(TRANSFORM families REPLACE "_family.h$" "")
# At N = 4 swme is too short for its quadrature to pay.
set(kinds table:0 table:1 full:4)
foreach(family ${families})
  list(APPEND kinds ${family}:2 ${family}:3 ${family}:any)
endforeach()

set(listed "")
foreach(set ${sets})
  foreach(flux llf hllc)
    foreach(kind ${kinds})
      string(REGEX MATCH "^[^:]+" family ${kind})
      string(REGEX MATCH "[^:]+$" order ${kind})
      string(COMPARE EQUAL ${flux} hllc is_hllc)
      set(copy kernel_${set}_${flux}_${family}_${order})
      add_library(${copy} OBJECT kernel_copy.c)
      target_link_libraries(${copy} PRIVATE shoal_model)
      target_compile_options(${copy} PRIVATE ${${set}_flags} ${${flux}_flags} ${sweep_flags})
      target_compile_definitions(${copy} PRIVATE SIMD_${set} KERNEL_NAME=${copy} HLLC=${is_hllc}
                                 FAMILY_HEADER="physics/${family}_family.h"
                                 GENERAL=$<STREQUAL:${set},${general_set}>
                                 $<$<NOT:$<STREQUAL:${order},any>>:FIXED_ORDER=${order}>)
      target_sources(shoal_kernel PRIVATE $<TARGET_OBJECTS:${copy}>)
      string(REPLACE any ANY_ORDER order ${order})
      string(APPEND listed "KERNEL(${copy}, \"${set}\", \"${family}\", ${is_hllc}, ${order})\n")
    endforeach()
  endforeach()
endforeach()
file(CONFIGURE OUTPUT kernels.inc CONTENT "${listed}")
target_include_directories(shoal_kernel PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
