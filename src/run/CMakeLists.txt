add_library(libshoal SHARED access.c advance.c balance.c bed_warnings.c check.c create.c memory.c
            model.c open.c progress.c warnings.c)
add_library(Shoal::shoal ALIAS libshoal)
set_target_properties(libshoal PROPERTIES OUTPUT_NAME shoal EXPORT_NAME shoal
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(libshoal PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(libshoal PRIVATE shoal_output shoal_stepping PUBLIC $<BUILD_INTERFACE:shoal_petsc>)
