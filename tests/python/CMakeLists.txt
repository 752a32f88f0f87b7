# Each test_*.py is one CTest test.
if(NOT SHOAL_PYTHON OR NOT SHOAL_PYTHON_EXECUTABLE)
  return()
endif()
execute_process(COMMAND ${SHOAL_PYTHON_EXECUTABLE} -c "import pytest"
                RESULT_VARIABLE no_pytest OUTPUT_QUIET ERROR_QUIET)
if(no_pytest)
  message(STATUS "No pytest in ${SHOAL_PYTHON_EXECUTABLE}: the Python tests are left out")
  return()
endif()

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
foreach(file ${test_files})
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "^test_" "python." name ${name})
  set(python ${SHOAL_PYTHON_EXECUTABLE})
  if(name MATCHES "^python.gis_")
    # The interpreter with the GIS libraries is named when the tests run.
    set(python sh -c [[exec "${SHOAL_GIS_PYTHON:-$0}" "$@"]] ${python})
  endif()
  add_test(NAME ${name} COMMAND ${python} -m pytest -q -rs -p no:cacheprovider
           --basetemp ${CMAKE_CURRENT_BINARY_DIR}/${name} ${file})
  # CTest counts a file as skipped when pytest skipped all of its tests.
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in "
    ENVIRONMENT "SHOAL_BIN=${PROJECT_BINARY_DIR}/bin;SHOAL_MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
