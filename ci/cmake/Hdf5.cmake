# Defines Shoal::hdf5, hdf5_headers and hdf5_libraries. The order of the search is HDF5_ROOT,
# CMAKE_PREFIX_PATH, PETSc's own prefix, a module's h5pcc on PATH, and Debian's HDF5 for this MPI.
if(NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT})
  find_program(HDF5_WRAPPER h5pcc)
  if(HDF5_WRAPPER MATCHES "^(.+)/bin/h5pcc$" AND NOT CMAKE_MATCH_1 STREQUAL /usr)
    set(hdf5_module "${CMAKE_MATCH_1}/include")
  endif()
  find_path(HDF5_HEADER_DIR hdf5.h HINTS "${petsc_prefix}/include" ${hdf5_module}
            PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/hdf5/${mpi_flavour}/include
            NO_CMAKE_SYSTEM_PATH)
  if(HDF5_HEADER_DIR)
    cmake_path(GET HDF5_HEADER_DIR PARENT_PATH HDF5_ROOT)
  endif()
endif()
set(HDF5_PREFER_PARALLEL ON)
set(HDF5_NO_FIND_PACKAGE_CONFIG_FILE ON)
# H5F_LIBVER_V18 came with 1.10.2.
find_package(HDF5 1.10.2 COMPONENTS C HL)
if(NOT HDF5_FOUND)
  message(FATAL_ERROR "No parallel HDF5 1.10.2 or later with its high-level library was found. "
          "Set HDF5_ROOT, or on Debian install libhdf5-${mpi_flavour}-dev.")
endif()

# Debian's HDF5 directories hold only links, which an installed program must not depend on.
function(real_paths result)
  set(paths "")
  foreach(path ${ARGN})
    file(REAL_PATH "${path}" path)
    list(APPEND paths "${path}")
  endforeach()
  list(REMOVE_DUPLICATES paths)
  set(${result} ${paths} PARENT_SCOPE)
endfunction()
real_paths(hdf5_headers ${HDF5_INCLUDE_DIRS})
real_paths(hdf5_libraries ${HDF5_HL_LIBRARIES} ${HDF5_LIBRARIES})
add_library(Shoal::hdf5 INTERFACE IMPORTED)
target_include_directories(Shoal::hdf5 INTERFACE ${hdf5_headers})
target_link_libraries(Shoal::hdf5 INTERFACE ${hdf5_libraries})
