add_executable(shoal-step-cost step_cost.c)
target_link_libraries(shoal-step-cost PRIVATE libshoal)
