#include "cli/options.h"

#include <errno.h>
#include <limits.h>
#include <petscsys.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/option.h"

/* PetscFinalize is the first to ask for these. */
static const char *const asked_at_exit[] = {
    "-options_left", "-options_view", "-citations",       "-objects_dump", "-malloc_dump",
    "-malloc_view",  "-memory_view",  "-get_total_flops", "-log_view",     "-log_view_memory",
    "-mpidump",      "-nox",          "-nox_warning"};

/* Whether the list holds `name`, with a dash in front of each entry where `dashes` is 1. */
static bool holds(char *const *list, long count, int dashes, const char *name) {
  for (long n = 0; n < count; n++)
    if ((!dashes || list[n][0] == '-') && !strcasecmp(list[n] + dashes, name)) return true;
  return false;
}

static bool append(char ***end, const char *prefix, const char *word) {
  if (asprintf(*end, "%s%s", prefix, word) >= 0) return ++*end;
  **end = NULL;
  return false;
}

char **options_collect(int count, char **words) {
  PetscBool is_set;
  for (size_t n = 0; n < sizeof asked_at_exit / sizeof *asked_at_exit; n++)
    if (PetscOptionsHasName(NULL, NULL, asked_at_exit[n], &is_set)) return NULL;
  PetscInt unused;
  char **names, **values;
  if (PetscOptionsLeftGet(NULL, &unused, &names, &values)) return NULL;

  char **options = calloc(2 * unused + count + 1, sizeof *options), **end = options;
  bool is_whole = options != NULL;
  for (PetscInt n = 0; is_whole && n < unused; n++)
    if (!holds(words, count, 1, names[n]))
      is_whole = append(&end, "-", names[n]) && (!values[n] || append(&end, "", values[n]));
  for (int n = 0; is_whole && n < count; n++) {
    if (!is_option(words[n]) || holds(names, unused, 0, words[n] + 1)) {
      is_whole = append(&end, "", words[n]);
    } else if (n + 1 < count && !is_option(words[n + 1])) {
      n++;
    }
  }
  /* The simulation answers for the rest, so PETSc is not to warn of them. */
  for (PetscInt n = 0; is_whole && n < unused; n++) {
    char *name = NULL;
    is_whole =
        append(&(char **){&name}, "-", names[n]) && !PetscOptionsHasName(NULL, NULL, name, &is_set);
    free(name);
  }
  if (!PetscOptionsLeftRestore(NULL, &unused, &names, &values) && is_whole) return options;
  options_free(options);
  return NULL;
}

bool options_blames_inherited(char *const *options, int count, char **words, const char *message) {
  for (; *options; options++) {
    const char *quoted = strstr(message, *options);
    if (quoted && is_option(*options) && strchr("\":", quoted[strlen(*options)]) &&
        !holds(words, count, 0, *options))
      return true;
  }
  return false;
}

shoal_status options_check_files(int count, char **words, shoal_error *error) {
  for (int n = 0; n < count; n++) {
    if (strcasecmp(words[n], "-options_file") != 0) continue;
    if (n + 1 == count)
      return FAIL(error, SHOAL_BAD_INPUT, "option -options_file: no value; give a file");
    if (access(words[n + 1], R_OK) != 0)
      return FAIL(error, SHOAL_BAD_INPUT, "option -options_file: cannot read %s: %s", words[n + 1],
                  strerror(errno));
  }
  return SHOAL_OK;
}

/* A section that is missing here only makes a check start PETSc without need. */
static bool is_of_case(const char *option) {
  static const char *const starts[] = {"-model_",    "-physics_", "-sources",     "-grid_",
                                       "-boundary_", "-bed_",     "-initial_",    "-scheme_",
                                       "-time_",     "-output_",  "-checkpoint_", "-restart"};
  for (size_t n = 0; n < sizeof starts / sizeof *starts; n++)
    if (!strncasecmp(option, starts[n], strlen(starts[n]))) return true;
  return false;
}

char *options_for_petsc(int count, char **words) {
  char *text = NULL;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  if (!out) return NULL;
  bool is_foreign = false;
  for (int n = 0; n < count; n++) {
    if (is_option(words[n])) is_foreign = !is_of_case(words[n]);
    if (is_foreign) fprintf(out, "%zu:%s", strlen(words[n]), words[n]);
  }
  if (fclose(out) == 0) return text;
  free(text);
  return NULL;
}

bool options_come_from_elsewhere(int count, char **words) {
  static const char *const variables[] = {"PETSC_OPTIONS", "PETSC_OPTIONS_YAML"},
                           *const sources[] = {"options_file", "options_file_yaml",
                                               "options_string_yaml"};
  for (size_t n = 0; n < sizeof variables / sizeof *variables; n++) {
    const char *value = getenv(variables[n]);
    if (value && *value) return true;
  }
  for (size_t n = 0; n < sizeof sources / sizeof *sources; n++)
    if (holds(words, count, 1, sources[n])) return true;
  const char *home = getenv("HOME");
  char own[PATH_MAX];
  snprintf(own, sizeof own, "%s/.petscrc", home ? home : ".");
  return access(own, F_OK) == 0 || access(".petscrc", F_OK) == 0 || access("petscrc", F_OK) == 0;
}

void options_free(char **options) {
  for (char **word = options; word && *word; word++) free(*word);
  free(options);
}
