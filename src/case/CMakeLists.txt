shoal_layer(case
  SOURCES case.c case_file.c describe.c document.c domain.c enclosure.c esri.c esri_locate.c
          esri_validate.c expression.c fields.c files.c forcing.c formula.c gridded.c hydrograph.c
          key_help.c keys.c options.c plan.c precedence.c projection.c raster.c resample.c
          snapshot_start.c source.c term.c text.c values.c
  USES shoal_model shoal_collective shoal_hdf5 Shoal::yaml Shoal::muparser)
