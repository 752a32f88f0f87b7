target_sources(shoal_formats PRIVATE
  array_file.c cf_axes.c cf_field.c cf_grid.c cf_packing.c cf_raster.c classic_arrays.c
  classic_header.c coordinate_system.c crests.c esri.c esri_locate.c esri_reader.c esri_validate.c
  geotiff.c hdf5_arrays.c raster.c raster_foreign.c raster_format.c raster_sample.c raster_units.c
  resample.c sample_type.c sill.c value_survey.c)
if(tiff_libraries)
  target_sources(shoal_formats PRIVATE geotiff_keys.c tiff_band.c)
  target_link_libraries(shoal_formats PUBLIC TIFF::TIFF)
  target_compile_definitions(shoal_formats PUBLIC SHOAL_HAS_TIFF)
endif()
