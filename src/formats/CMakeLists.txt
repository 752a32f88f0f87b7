shoal_layer(formats
  SOURCES files.c hdf5_file.c hydrograph.c json.c shared_file.c table.c text.c
  USES shoal_model shoal_collective shoal_hdf5 Shoal::json-c)
target_compile_definitions(shoal_formats PUBLIC SHOAL_VERSION="${PROJECT_VERSION}")
include(rasters.cmake)
