shoal_layer(formats
  SOURCES aggregation.c cells.c column_names.c columns.c date.c files.c hdf5_file.c hdf5_image.c
          hdf5_objects.c heading.c hydrograph.c io_hints.c json.c parallel_file.c series.c
          series_time.c shared_file.c table.c text.c
  USES shoal_model shoal_collective shoal_hdf5 Shoal::json-c)
target_compile_definitions(shoal_formats PUBLIC SHOAL_VERSION="${PROJECT_VERSION}")
include(rasters.cmake)
