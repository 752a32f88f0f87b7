shoal_layer(expression SOURCES enclosure.c expression.c forcing.c formula.c projection.c term.c
            USES shoal_formats Shoal::muparser)
