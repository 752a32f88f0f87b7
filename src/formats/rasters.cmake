target_sources(shoal_formats PRIVATE
  esri.c esri_locate.c esri_reader.c esri_validate.c hdf5_raster.c raster.c resample.c)
