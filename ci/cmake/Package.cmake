# cpack makes an archive, and a Debian package where all that Shoal uses is Debian's or is carried.
# Follows Install.cmake.
set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_NAME shoal)
set(CPACK_PACKAGE_VENDOR "")
set(CPACK_PACKAGE_CONTACT Unspecified CACHE STRING "The maintainer that a Debian package names")
set(CPACK_PACKAGE_FILE_NAME shoal-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION "The shoal program, its C library, tools for plots and parameter
studies, example cases and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

# dpkg-shlibdeps adds the shared libraries to these launchers, headers and Python modules.
if(mpi_flavour STREQUAL openmpi)
  set(debian_needs openmpi-bin libopenmpi-dev)
else()
  set(debian_needs mpich libmpich-dev)
endif()
set(petsc_needed "carried in ${CMAKE_INSTALL_LIBDIR}/shoal/petsc, with its licence")
if(NOT carries_petsc)
  set(petsc_needed ${PETSC_LIBRARY})
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" petsc_release ${petsc_version})
  list(APPEND debian_needs libpetsc-real${petsc_release}-dev)
endif()
set(python_needed "not used")
set(not_debian ${run_paths} ${MPIEXEC_EXECUTABLE})
if(has_python_tools)
  set(python_needed "${SHOAL_PYTHON_EXECUTABLE}, 3.9 or later, with h5py, numpy, matplotlib and yaml")
  list(APPEND debian_needs "python3 (>= 3.9)" python3-h5py python3-numpy python3-matplotlib python3-yaml)
  list(APPEND not_debian ${SHOAL_PYTHON_EXECUTABLE})
endif()
list(FILTER not_debian EXCLUDE REGEX "^(<libdir>|(/usr)?/(bin|lib)/)")

# An archive has no field for what it needs.
list(JOIN hdf5_libraries " " hdf5_needed)
list(JOIN MPI_C_LIBRARIES " " mpi_needed)
list(JOIN LAPACK_LIBRARIES " " lapack_needed)
set(tiff_needed "not used")
if(tiff_libraries)
  list(JOIN tiff_libraries " " tiff_needed)
endif()
file(WRITE ${made}/dependencies.txt "This build of Shoal ${PROJECT_VERSION} needs:
PETSc ${petsc_version}: ${petsc_needed}
MPI: ${MPI_C_COMPILER} ${MPIEXEC_EXECUTABLE} ${mpi_needed}
HDF5 ${HDF5_VERSION}: ${hdf5_needed}
libyaml: ${YAML_LIBRARY}
json-c: ${JSON_C_LIBRARY}
muParser: ${MUPARSER_LIBRARY}
LAPACK: ${lapack_needed}
libtiff: ${tiff_needed}
Python: ${python_needed}
")
install(FILES ${made}/dependencies.txt TYPE DOC)

find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS AND NOT not_debian)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SHOAL_NOT_DEBIAN ${not_debian})
set(CPACK_PROJECT_CONFIG_FILE ${here}/package_check.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(JOIN debian_needs ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "python3-rasterio, python3-pyproj, python3-netcdf4, python3-fiona, python3-shapely")
if(has_python_tools)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${here}/prerm)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()
include(CPack)
