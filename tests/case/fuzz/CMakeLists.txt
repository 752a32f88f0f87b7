# The readers, built again under ASan and UBSan, fed with seeded mutations of the files in seeds/.
include(CheckCSourceCompiles)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
set(CMAKE_REQUIRED_LINK_OPTIONS ${sanitizers})
check_c_source_compiles("int main(void) { return 0; }" SHOAL_HAS_SANITIZERS)
if(NOT SHOAL_HAS_SANITIZERS)
  message(STATUS "ASan and UBSan do not link with this compiler: the fuzz test is left out")
  return()
endif()

get_target_property(readers shoal_case SOURCES)
list(TRANSFORM readers PREPEND ${PROJECT_SOURCE_DIR}/src/case/)
add_library(sanitized_readers OBJECT ${readers} ${PROJECT_SOURCE_DIR}/src/base/number.c
            ${PROJECT_SOURCE_DIR}/src/base/suggest.c)
set_target_properties(sanitized_readers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(sanitized_readers PUBLIC ${sanitizers} -O0 -g)
target_link_options(sanitized_readers PUBLIC ${sanitizers})
target_link_libraries(sanitized_readers PUBLIC $<TARGET_PROPERTY:shoal_case,LINK_LIBRARIES>)

add_executable(fuzz_readers harness.c mutate.c)
target_link_libraries(fuzz_readers PRIVATE sanitized_readers)
file(GLOB seeds CONFIGURE_DEPENDS seeds/*)
add_test(NAME fuzz_readers COMMAND ${MPIEXEC_EXECUTABLE} -n 1 $<TARGET_FILE:fuzz_readers> 400 ${seeds})
set_tests_properties(fuzz_readers PROPERTIES TIMEOUT 600)
