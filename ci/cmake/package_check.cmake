# cpack reads this for each kind of package. By itself it would leave out what it cannot declare.
if(CPACK_GENERATOR STREQUAL "DEB" AND CPACK_SHOAL_NOT_DEBIAN)
  list(JOIN CPACK_SHOAL_NOT_DEBIAN ", " places)
  message(FATAL_ERROR "A Debian package cannot declare what this build uses from ${places}. "
          "Build against Debian's packages, or use cpack -G TGZ.")
endif()
