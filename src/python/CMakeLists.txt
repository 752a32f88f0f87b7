# The tools in bin find the package in ../lib/shoal/python, in the build tree and wherever an
# installation is moved. They look for the optional GIS libraries when they run.
if(NOT SHOAL_PYTHON)
  message(STATUS "SHOAL_PYTHON is off: shoal-plot, shoal-study and shoal-import are left out")
  return()
endif()

set(needs "Python 3.9 or later with h5py, numpy, matplotlib and yaml")
function(python_is_usable interpreter result)
  execute_process(COMMAND "${interpreter}" -c
                  "import sys, h5py, numpy, matplotlib, yaml; sys.exit(sys.version_info < (3, 9))"
                  RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  string(COMPARE EQUAL "${status}" 0 usable)
  set(${result} ${usable} PARENT_SCOPE)
endfunction()

# The first python3 on PATH is often not the one that sees the distribution's packages.
set(SHOAL_PYTHON_EXECUTABLE "$ENV{SHOAL_PYTHON_EXECUTABLE}" CACHE FILEPATH "${needs}")
if(SHOAL_PYTHON_EXECUTABLE)
  python_is_usable("${SHOAL_PYTHON_EXECUTABLE}" usable)
  if(NOT usable)
    message(FATAL_ERROR "SHOAL_PYTHON_EXECUTABLE (${SHOAL_PYTHON_EXECUTABLE}) is not ${needs}. "
            "Name another, leave it empty for a search, or set SHOAL_PYTHON=OFF.")
  endif()
else()
  cmake_path(CONVERT "$ENV{PATH}" TO_CMAKE_PATH_LIST directories)
  foreach(directory ${directories} /usr/bin)
    python_is_usable("${directory}/python3" usable)
    if(usable)
      set_property(CACHE SHOAL_PYTHON_EXECUTABLE PROPERTY VALUE "${directory}/python3")
      break()
    endif()
  endforeach()
endif()
if(NOT usable)
  message(STATUS "No ${needs}: shoal-plot, shoal-study and shoal-import are left out")
  return()
endif()
message(STATUS "Python for shoal-plot, shoal-study and shoal-import: ${SHOAL_PYTHON_EXECUTABLE}")

set(package_home lib/shoal/python)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${package_home})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/shoal ${PROJECT_BINARY_DIR}/${package_home}/shoal SYMBOLIC)
cmake_path(REPLACE_FILENAME CMAKE_INSTALL_BINDIR ${package_home} OUTPUT_VARIABLE installed_home)
install(DIRECTORY shoal DESTINATION ${installed_home} PATTERN __pycache__ EXCLUDE
        PATTERN _version.txt EXCLUDE) # a link
install(FILES ../formats/version.h DESTINATION ${installed_home}/shoal RENAME _version.txt)

set(tools plot study import)
set(modules plot study gis)
foreach(tool module IN ZIP_LISTS tools modules)
  configure_file(launcher.in ${PROJECT_BINARY_DIR}/bin/shoal-${tool} @ONLY)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/shoal-${tool} TYPE BIN)
endforeach()
