shoal_layer(stepping SOURCES integrator.c reduction.c step_rule.c stepper.c USES shoal_sweep)
