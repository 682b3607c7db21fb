/* "Did you mean?" */
#ifndef BT_SUGGEST_H
#define BT_SUGGEST_H

#include <stddef.h>

/* Starts as {.word = what was typed}. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
    char text[96];
} bt_suggestion_t;

/* Keeps @candidate if it is the closest yet, and close enough to be a slip of the hand. */
void bt_suggestion_offer(bt_suggestion_t *suggestion, const char *candidate);

/* "; did you mean PREFIXBEST?", or "" if nothing was close. */
const char *bt_suggestion_text(bt_suggestion_t *suggestion, const char *prefix);

#endif
