add_library(case_support STATIC support.cpp)
target_link_libraries(case_support PUBLIC shoal_initial test_support)

shoal_test(case
           SOURCES case_test.cpp expression_test.cpp fields_test.cpp forcing_test.cpp
                   hydrograph_test.cpp raster_test.cpp refusal_test.cpp series_test.cpp
           USES case_support RANKS 1)
shoal_test(case_shared SOURCES ranks_test.cpp USES case_support RANKS 3)

add_subdirectory(fuzz)
