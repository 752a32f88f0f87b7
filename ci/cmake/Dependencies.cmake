# Find PETSc, then the MPI and the parallel HDF5 that belong to it, then the serial libraries.
# Defines the targets shoal_mpi, shoal_petsc, shoal_hdf5, Shoal::yaml, Shoal::json-c and
# Shoal::muparser, and TIFF::TIFF unless tiff_libraries is empty.
# pkg-config only gives hints: a cluster's modules often come without .pc files.
find_package(PkgConfig QUIET)
function(pkg_config_prefix module result)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(PC_${module} QUIET ${module})
  endif()
  set(${result} ${PC_${module}_PREFIX} PARENT_SCOPE)
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/Petsc.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Mpi.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Hdf5.cmake)

add_library(shoal_mpi INTERFACE)
target_link_libraries(shoal_mpi INTERFACE MPI::MPI_C)
target_compile_definitions(shoal_mpi INTERFACE MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)
add_library(shoal_petsc INTERFACE)
target_link_libraries(shoal_petsc INTERFACE Shoal::petsc shoal_mpi)
add_library(shoal_hdf5 INTERFACE)
target_link_libraries(shoal_hdf5 INTERFACE Shoal::hdf5 shoal_mpi)

# A mixed stack may well link, and then crashes or hangs at run time. So link a program against all
# three and count the MPI and HDF5 libraries that it would load.
set(probe ${PROJECT_BINARY_DIR}/CMakeFiles/stack_probe)
try_compile(stack_links ${probe}_build ${CMAKE_CURRENT_LIST_DIR}/stack_probe.c
            LINK_LIBRARIES MPI::MPI_C Shoal::petsc Shoal::hdf5
            OUTPUT_VARIABLE probe_log COPY_FILE ${probe})
set(cause "")
if(stack_links)
  execute_process(COMMAND ldd ${probe} OUTPUT_VARIABLE loaded ERROR_QUIET)
  foreach(family "hdf5(_mpich|_openmpi|_serial)?" "mpi(ch)?")
    string(REGEX MATCHALL "\tlib${family}\\.so[.0-9]*" members "${loaded}")
    if(members MATCHES ";")
      string(REPLACE ";\t" " and " members "${members}")
      string(REPLACE "\t" "together they load " cause "${members}")
    endif()
  endforeach()
elseif(probe_log MATCHES "(error: |undefined reference)[^\n]*")
  set(cause "${CMAKE_MATCH_0}")
else()
  set(cause "${probe_log}")
endif()
if(cause)
  message(FATAL_ERROR "PETSc, HDF5 and MPI do not belong together: ${cause}\n"
          "  PETSc: ${petsc_prefix}\n"
          "  MPI:   ${MPI_C_COMPILER}\n"
          "  HDF5:  ${hdf5_headers}\n"
          "Name a matching set with PETSC_DIR, MPI_C_COMPILER and HDF5_ROOT in a new build directory.")
endif()

function(find_serial_library name header module debian_package)
  string(TOUPPER ${name} NAME)
  string(MAKE_C_IDENTIFIER ${NAME} NAME)
  pkg_config_prefix(${module} prefix)
  find_path(${NAME}_INCLUDE_DIR ${header} HINTS ${prefix} PATH_SUFFIXES include)
  find_library(${NAME}_LIBRARY ${name} HINTS ${PC_${module}_LIBRARY_DIRS})
  if(NOT ${NAME}_INCLUDE_DIR OR NOT ${NAME}_LIBRARY)
    message(FATAL_ERROR "lib${name} with ${header} was not found. Add its prefix to "
            "CMAKE_PREFIX_PATH, or on Debian install ${debian_package}.")
  endif()
  add_library(Shoal::${name} INTERFACE IMPORTED)
  target_include_directories(Shoal::${name} INTERFACE ${${NAME}_INCLUDE_DIR})
  target_link_libraries(Shoal::${name} INTERFACE ${${NAME}_LIBRARY})
endfunction()

find_serial_library(yaml yaml.h yaml-0.1 libyaml-dev)
find_serial_library(json-c json-c/json.h json-c libjson-c-dev)
find_serial_library(muparser muParserDLL.h muparser libmuparser-dev)
# A translated formula may have nearly 20000 characters, and release 2.3.2 takes only 5000.
file(STRINGS ${MUPARSER_INCLUDE_DIR}/muParserDef.h muparser_limit REGEX "MaxLenExpression *=")
string(REGEX MATCH "[0-9]+" muparser_limit "${muparser_limit}")
if(muparser_limit AND muparser_limit LESS 20000)
  message(FATAL_ERROR "The muParser in ${MUPARSER_INCLUDE_DIR} is too old; use 2.3.3 or later.")
endif()
find_package(LAPACK REQUIRED)

option(SHOAL_TIFF "Read GeoTIFF, where libtiff is found" ON)
set(tiff_libraries "")
if(SHOAL_TIFF)
  find_package(TIFF 4.1 QUIET)
endif()
if(SHOAL_TIFF AND TIFF_FOUND)
  set(tiff_libraries ${TIFF_LIBRARIES})
  message(STATUS "libtiff ${TIFF_VERSION_STRING}: ${tiff_libraries}")
else()
  message(STATUS "No libtiff 4.1 or later: GeoTIFF rasters will have to be converted")
endif()
