shoal_layer(formats
  SOURCES esri.c esri_locate.c esri_reader.c esri_validate.c files.c hdf5_file.c hdf5_raster.c
          hydrograph.c json.c raster.c resample.c shared_file.c table.c text.c
  USES shoal_model shoal_collective shoal_hdf5 Shoal::json-c)
target_compile_definitions(shoal_formats PUBLIC SHOAL_VERSION="${PROJECT_VERSION}")
