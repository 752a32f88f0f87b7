# The copies of kernel_copy.c and implicit_copy.c. Only they get an instruction set's flags, and
# kernel_list.c picks one at run time: a cluster's login and compute nodes often differ.
set(sets "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(SHOAL_SIMD "avx2;avx512" CACHE STRING "Instruction sets to build: avx2, avx512 or portable")
  target_compile_definitions(shoal_kernel PRIVATE SHOAL_X86_KERNELS)
  set(sets ${SHOAL_SIMD})
  list(REMOVE_DUPLICATES sets)
  list(REMOVE_ITEM sets portable)
endif()
foreach(set ${sets})
  if(NOT set MATCHES "^(avx2|avx512)$")
    message(FATAL_ERROR "SHOAL_SIMD holds \"${set}\"; it is a list of avx2, avx512 and portable")
  endif()
endforeach()
if(sets)
  set(portable_flags -O1 -DFALLBACK)
endif()
list(APPEND sets portable)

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

function(add_copy name source set flux family order)
  string(COMPARE EQUAL ${flux} hllc is_hllc)
  add_library(${name} OBJECT ${source})
  target_link_libraries(${name} PRIVATE shoal_model)
  target_compile_options(${name} PRIVATE ${sweep_flags} ${${flux}_flags} ${${set}_flags})
  target_compile_definitions(${name} PRIVATE
    SIMD_${set} HLLC=${is_hllc} FAMILY_HEADER="physics/${family}_family.h"
    KERNEL_NAME=${name} ADD_IMPLICIT_SOURCES=implicit_${set}_${order}
    $<$<NOT:$<STREQUAL:${order},any>>:FIXED_ORDER=${order}>)
  target_sources(shoal_kernel PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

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
  foreach(kind ${kinds})
    string(REGEX MATCH "^[^:]+" family ${kind})
    string(REGEX MATCH "[^:]+$" order ${kind})
    if(NOT TARGET implicit_${set}_${order})
      add_copy(implicit_${set}_${order} implicit_copy.c ${set} llf table ${order})
    endif()
    foreach(flux llf hllc)
      set(copy kernel_${set}_${flux}_${family}_${order})
      add_copy(${copy} kernel_copy.c ${set} ${flux} ${family} ${order})
      string(COMPARE EQUAL ${flux} hllc is_hllc)
      string(REPLACE any ANY_ORDER listed_order ${order})
      string(APPEND listed
             "KERNEL(${copy}, \"${set}\", \"${family}\", ${is_hllc}, ${listed_order})\n")
    endforeach()
  endforeach()
endforeach()
file(CONFIGURE OUTPUT kernels.inc CONTENT "${listed}")
target_include_directories(shoal_kernel PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
