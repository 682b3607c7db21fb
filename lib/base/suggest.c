#include "base/suggest.h"

#include <batten/options.h>

#include "base/ascii.h"

#include <stdint.h>
#include <stdio.h>

enum {
    LONGEST = 40
};

static size_t
least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours (Damerau). */
static size_t
edit_distance(const char *a, const char *b)
{
    size_t rows = strlen(a), columns = strlen(b);
    if (rows > LONGEST || columns > LONGEST)
        return SIZE_MAX;

    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            cost[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (bt_lower(a[i - 1]) != bt_lower(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

void
bt_suggestion_offer(bt_suggestion_t *suggestion, const char *candidate)
{
    size_t length = strlen(suggestion->word);
    size_t distance = edit_distance(suggestion->word, candidate);
    if (length >= 3 && strstr(candidate, suggestion->word))
        distance = least(distance, 1 + length / 4);
    if (distance <= 1 + length / 4 && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *
bt_suggestion_text(bt_suggestion_t *suggestion, const char *prefix)
{
    if (!suggestion->best)
        return "";
    snprintf(suggestion->text, sizeof suggestion->text, "; did you mean %s%s?", prefix,
             suggestion->best);
    return suggestion->text;
}

const char *
batten_suggest(const char *word, const char *const *names, size_t count)
{
    bt_suggestion_t suggestion = {.word = word};
    for (size_t i = 0; i < count; i++)
        bt_suggestion_offer(&suggestion, names[i]);
    return suggestion.best;
}
