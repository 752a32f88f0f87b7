#include "base/suggest.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 80 };

static int least(int a, int b) { return a < b ? a : b; }

/* Case and the separators of keys and options do not count as differences. */
static int fold(char c) { return c == '.' || c == '-' ? '_' : tolower((unsigned char)c); }

/* Insertions, deletions, substitutions and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, int m, const char *b, int n) {
  int d[LONGEST + 1][LONGEST + 1];
  for (int i = 0; i <= m; i++) {
    for (int j = 0; j <= n; j++) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                      d[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
      if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) && fold(a[i - 2]) == fold(b[j - 1]))
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[m][n];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
  const size_t m = strlen(suggestion->word), n = strlen(candidate);
  if (m > LONGEST || n > LONGEST) return;
  const int distance = edit_distance(suggestion->word, (int)m, candidate, (int)n);
  if (distance > 1 + (int)m / 4 || (suggestion->best && distance >= suggestion->distance)) return;
  suggestion->best = candidate;
  suggestion->distance = distance;
}
