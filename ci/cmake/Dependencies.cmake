# Find PETSc, then the MPI and the parallel HDF5 that belong to it, then the serial libraries.
# Defines the targets shoal_mpi, shoal_petsc and shoal_hdf5.
find_package(PkgConfig REQUIRED)

# PETSC_DIR, then pkg-config's own path, then the PETSc that ci/quickstart has cached.
set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Where PETSc is")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "The build in PETSC_DIR, if it is not installed")
if(PETSC_DIR)
  set(petsc_module "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig")
  if(NOT EXISTS "${petsc_module}/PETSc.pc")
    message(FATAL_ERROR "PETSC_DIR names no built PETSc: ${petsc_module}/PETSc.pc is missing.")
  endif()
  set(ENV{PKG_CONFIG_PATH} "${petsc_module}:$ENV{PKG_CONFIG_PATH}")
else()
  foreach(cache "$ENV{SHOAL_CACHE}" "$ENV{XDG_CACHE_HOME}/shoal" "$ENV{HOME}/.cache/shoal")
    if(EXISTS "${cache}/petsc-mpich/complete")
      set(ENV{PKG_CONFIG_PATH} "$ENV{PKG_CONFIG_PATH}:${cache}/petsc-mpich/lib/pkgconfig")
    endif()
  endforeach()
endif()
pkg_check_modules(PETSC IMPORTED_TARGET PETSc>=3.18)
if(NOT PETSC_FOUND)
  message(FATAL_ERROR "PETSc 3.18 or later was not found. Set PETSC_DIR, or let ci/quickstart build one.")
endif()

# Debian installs both MPIs side by side, told apart by a suffix; elsewhere PETSc's compiler leads.
find_file(PETSC_CONF_HEADER petscconf.h HINTS ${PETSC_INCLUDE_DIRS} REQUIRED)
file(STRINGS ${PETSC_CONF_HEADER} uses_open_mpi REGEX "PETSC_HAVE_(OMPI_MAJOR_VERSION|OPENMPI) ")
if(uses_open_mpi)
  set(SHOAL_MPI_FLAVOUR openmpi)
else()
  set(SHOAL_MPI_FLAVOUR mpich)
endif()
if(NOT MPI_C_COMPILER)
  pkg_get_variable(petsc_compiler PETSc ccompiler)
  if(IS_ABSOLUTE "${petsc_compiler}" AND NOT petsc_compiler MATCHES "^/usr/bin/")
    set(wrappers ${petsc_compiler})
  endif()
  find_program(MPI_C_COMPILER NAMES ${wrappers} mpicc.${SHOAL_MPI_FLAVOUR} mpicc NAMES_PER_DIR)
endif()
if(MPI_C_COMPILER MATCHES "^(.*)mpicc([^/]*)$")
  find_program(MPIEXEC_EXECUTABLE ${CMAKE_MATCH_1}mpiexec${CMAKE_MATCH_2})
endif()
find_package(MPI REQUIRED COMPONENTS C)
add_library(shoal_mpi INTERFACE)
target_link_libraries(shoal_mpi INTERFACE MPI::MPI_C)
target_compile_definitions(shoal_mpi INTERFACE MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)

add_library(shoal_petsc INTERFACE)
target_link_libraries(shoal_petsc INTERFACE PkgConfig::PETSC shoal_mpi)

add_library(shoal_hdf5 INTERFACE)
if(NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT} AND MPI_C_COMPILER MATCHES "^(/usr)?/bin/")
  pkg_check_modules(DEBIAN_HDF5 QUIET IMPORTED_TARGET hdf5-${SHOAL_MPI_FLAVOUR})
endif()
if(DEBIAN_HDF5_FOUND)
  find_library(DEBIAN_HDF5_HL hdf5_hl HINTS ${DEBIAN_HDF5_LIBRARY_DIRS} REQUIRED)
  set(hdf5_libraries ${DEBIAN_HDF5_HL} PkgConfig::DEBIAN_HDF5)
else()
  set(HDF5_PREFER_PARALLEL ON)
  find_package(HDF5 1.10 REQUIRED COMPONENTS C HL)
  set(hdf5_libraries hdf5::hdf5_hl HDF5::HDF5)
endif()
target_link_libraries(shoal_hdf5 INTERFACE ${hdf5_libraries} shoal_mpi)

# A mixed stack may well link, and then crashes or hangs at run time. So link a program against all
# three and count the MPI libraries that it would load.
set(probe ${PROJECT_BINARY_DIR}/CMakeFiles/stack_probe)
try_compile(stack_links ${probe}_build ${CMAKE_CURRENT_LIST_DIR}/stack_probe.c
            LINK_LIBRARIES MPI::MPI_C PkgConfig::PETSC ${hdf5_libraries}
            OUTPUT_VARIABLE probe_log COPY_FILE ${probe})
if(stack_links)
  execute_process(COMMAND ldd ${probe} OUTPUT_VARIABLE loaded ERROR_QUIET)
  string(REGEX MATCHALL "\tlibmpi(ch)?\\.so[.0-9]*" mpi_libraries "${loaded}")
  list(LENGTH mpi_libraries mpi_count)
  set(cause "together they load several MPI libraries:${mpi_libraries}")
else()
  string(REGEX MATCH "(error|undefined reference)[^\n]*" cause "${probe_log}")
endif()
if(NOT stack_links OR mpi_count GREATER 1)
  message(FATAL_ERROR "PETSc, HDF5 and MPI do not belong together: ${cause}\n"
          "  PETSc: ${PETSC_PREFIX} (built with ${SHOAL_MPI_FLAVOUR})\n"
          "  MPI:   ${MPI_C_COMPILER}\n"
          "  HDF5:  ${DEBIAN_HDF5_LINK_LIBRARIES}${HDF5_C_LIBRARIES}\n"
          "Name a matching set with PETSC_DIR, MPI_C_COMPILER and HDF5_ROOT in a new build directory.")
endif()

pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
find_package(LAPACK REQUIRED)
