cmake_minimum_required(VERSION 3.20)
project(embed LANGUAGES C)

find_package(Shoal 1 REQUIRED)

add_executable(embed main.c)
target_link_libraries(embed PRIVATE Shoal::shoal)
