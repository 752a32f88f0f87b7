/* Finding the name that a misspelt word was meant to be. */
#ifndef SHOAL_BASE_SUGGEST_H
#define SHOAL_BASE_SUGGEST_H

/* Start as {.word = ...} and offer each candidate. `best` stays NULL unless one is close. */
typedef struct {
  const char *word, *best;
  int distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
