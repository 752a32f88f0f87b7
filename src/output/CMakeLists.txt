shoal_layer(output
  SOURCES checkpoint.c diagnostics.c directory.c files.c gauges.c hdf5_file.c output.c snapshot.c
          summary.c table.c xdmf.c
  USES shoal_solver shoal_hdf5)
target_compile_definitions(shoal_output PUBLIC SHOAL_VERSION="${PROJECT_VERSION}")
