# Defines Shoal::petsc, petsc_prefix, petsc_headers and petsc_version. The order of the search is
# PETSC_DIR, CMAKE_PREFIX_PATH, PKG_CONFIG_PATH, the cache of ci/quickstart, the system.
set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Where PETSc is")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "The build in PETSC_DIR, if it is not installed")

if(PETSC_DIR)
  foreach(found PETSC_CONF_DIR PETSC_INCLUDE_DIR PETSC_LIBRARY)
    unset(${found} CACHE)
  endforeach()
  find_path(PETSC_CONF_DIR petscconf.h PATHS "${PETSC_DIR}/${PETSC_ARCH}/include" NO_DEFAULT_PATH)
  set(missing "PETSC_DIR names no built PETSc: ${PETSC_DIR}/${PETSC_ARCH}/include/petscconf.h is missing.")
else()
  set(cached "")
  foreach(cache "$ENV{SHOAL_CACHE}" "$ENV{XDG_CACHE_HOME}/shoal" "$ENV{HOME}/.cache/shoal")
    if(EXISTS "${cache}/petsc-mpich/complete")
      list(APPEND cached "${cache}/petsc-mpich")
    endif()
  endforeach()
  pkg_config_prefix(PETSc hints)
  if(hints MATCHES "^/usr(/lib/.*)?$")
    list(PREPEND hints ${cached})
  endif()
  find_path(PETSC_CONF_DIR petscconf.h HINTS ${hints} ${cached} PATHS /usr/lib/petsc
            PATH_SUFFIXES include)
  set(missing "PETSc was not found. Set PETSC_DIR, or let ci/quickstart build one.")
endif()
if(NOT PETSC_CONF_DIR)
  message(FATAL_ERROR "${missing}")
endif()

# Debian's /usr/lib/petsc is a link that may later lead to another PETSc.
file(REAL_PATH "${PETSC_CONF_DIR}/.." petsc_prefix)
# A build that is not installed keeps most of its headers in the source tree above it.
find_path(PETSC_INCLUDE_DIR petscts.h PATHS "${petsc_prefix}/include" "${petsc_prefix}/../include"
          NO_DEFAULT_PATH REQUIRED)
# A static PETSc would give libshoal and its caller a copy each.
find_library(PETSC_LIBRARY NAMES libpetsc${CMAKE_SHARED_LIBRARY_SUFFIX} libpetsc_real.so
             PATHS "${petsc_prefix}/lib" "${petsc_prefix}/lib64" NO_DEFAULT_PATH)
if(NOT PETSC_LIBRARY)
  message(FATAL_ERROR "${petsc_prefix}/lib holds no shared PETSc library of real numbers. Set "
          "PETSC_DIR to a PETSc that was configured with --with-shared-libraries=1.")
endif()

file(STRINGS "${PETSC_INCLUDE_DIR}/petscversion.h" petsc_version
     REGEX "^#define PETSC_VERSION_(MAJOR|MINOR|SUBMINOR) ")
list(TRANSFORM petsc_version REPLACE "[^0-9]" "")
list(JOIN petsc_version . petsc_version)
if(petsc_version VERSION_LESS 3.18)
  message(FATAL_ERROR "${petsc_prefix} is PETSc ${petsc_version}. Set PETSC_DIR to 3.18 or later.")
endif()
message(STATUS "PETSc ${petsc_version}: ${petsc_prefix}")

set(petsc_headers "${petsc_prefix}/include" "${PETSC_INCLUDE_DIR}")
list(REMOVE_DUPLICATES petsc_headers)
add_library(Shoal::petsc INTERFACE IMPORTED)
target_include_directories(Shoal::petsc INTERFACE ${petsc_headers})
target_link_libraries(Shoal::petsc INTERFACE ${PETSC_LIBRARY})
