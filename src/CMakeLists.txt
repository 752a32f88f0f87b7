# Each folder is a static library that uses only those before it. Tests link these directly;
# users get them as the one shared library of src/run. The physics is all in headers.
function(shoal_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "SOURCES;USES")
  add_library(shoal_${name} STATIC ${LAYER_SOURCES})
  target_include_directories(shoal_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(shoal_${name} PUBLIC ${LAYER_USES})
endfunction()

foreach(layer base model formats expression case grid sweep stepping output run cli python)
  add_subdirectory(${layer})
endforeach()
