shoal_layer(case
  SOURCES case.c case_file.c describe.c domain.c expression.c fields.c files.c formula.c
          hydrograph.c key_help.c keys.c options.c plan.c precedence.c projection.c source.c
          text.c values.c
  USES shoal_model shoal_collective shoal_hdf5 PkgConfig::YAML PkgConfig::MUPARSER)
