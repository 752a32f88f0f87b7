add_executable(shoal analyze.c analyze_findings.c analyze_request.c check.c guard.c launcher.c
               main.c options.c session.c signals.c)
target_link_libraries(shoal PRIVATE libshoal shoal_formats)
target_compile_definitions(shoal PRIVATE SHOAL_MPIEXEC="${MPIEXEC_EXECUTABLE}")
