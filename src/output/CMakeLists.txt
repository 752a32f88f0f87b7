shoal_layer(output
  SOURCES checkpoint.c diagnostics.c directory.c gauges.c output.c resolution.c sections.c snapshot.c
          conventions.c summary.c xdmf.c
  USES shoal_sweep)
