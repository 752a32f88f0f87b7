shoal_layer(case
  SOURCES case.c case_file.c describe.c document.c extent.c files.c forces.c key_help.c keys.c load.c
          options.c places.c precedence.c recording.c records.c
          sides.c series_file.c source.c values.c
  USES shoal_expression Shoal::yaml)
