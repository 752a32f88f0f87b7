shoal_layer(formats
  SOURCES cells.c column_names.c columns.c date.c files.c hdf5_file.c heading.c hydrograph.c json.c
          series.c series_time.c shared_file.c table.c text.c
  USES shoal_model shoal_collective shoal_hdf5 Shoal::json-c)
target_compile_definitions(shoal_formats PUBLIC SHOAL_VERSION="${PROJECT_VERSION}")
include(rasters.cmake)
