# cmake -DDOCS=... -DVERSION=... -DPAGE=... -P man_page.cmake: fill in the man page's keys from the
# table of keys.md, which a test holds to the program. A login node may be unable to run the program.
file(READ "${DOCS}/keys.md" text)
if(NOT text MATCHES "\n\\|---[-|]*\n((\\| `[^\n]*\n)+)")
  message(FATAL_ERROR "${DOCS}/keys.md holds no table of keys")
endif()
string(REPLACE "\\" "\\e" KEYS "${CMAKE_MATCH_1}")
string(REPLACE "`" "" KEYS "${KEYS}")
string(REPLACE " -" " \\-" KEYS "${KEYS}")
set(cell " ([^|\n]*) \\|")
string(REGEX REPLACE "\\|${cell}${cell}${cell}${cell}[^\n]*"
       ".TP\n\\\\fB\\1\\\\fR (\\3)\n\\\\&\\4.\nTakes \\2." KEYS "${KEYS}")
string(REPLACE " ()\n" "\n" KEYS "${KEYS}")
string(STRIP "${KEYS}" KEYS)
string(TIMESTAMP DATE "%Y-%m-%d" UTC)
configure_file("${DOCS}/shoal.1.in" "${PAGE}" @ONLY)
file(TOUCH "${PAGE}")
