file(GLOB families CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_family.c)
shoal_layer(model
  SOURCES complex_speeds.c custom.c fields.c friction.c legendre.c matrix.c models.c spectrum.c
          tensors.c ${families}
  USES shoal_base LAPACK::LAPACK)
