/* Finding keys in the table, and describing them. */
#ifndef SHOAL_CASE_KEY_HELP_H
#define SHOAL_CASE_KEY_HELP_H

#include <stdio.h>

#include "case/keys.h"

typedef struct {
  char text[96];
} KeyText;

/* "-grid_nx" for grid.nx. */
KeyText key_option(int key);

/* The values that a key takes: "a whole number from 0 to 200". */
KeyText key_values(int key);

/* The key with this name, or this option or alias, in any capitals; or KEY_NONE. */
int key_named(const char *name);
int key_with_option(const char *option);

/* The table of docs/keys.md. */
void keys_print_markdown(FILE *stream);

/* Every key with its default and meaning, for --help. */
void case_print_keys(FILE *stream);

#endif
