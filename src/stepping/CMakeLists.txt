shoal_layer(stepping SOURCES integrator.c reduction.c step_rule.c stepper.c ts_features.c
            USES shoal_sweep)
