/* Single words as people type them: padded, in any case, in several languages. All UTF-8. */
#ifndef PLCBENCH_BASE_WORDS_H
#define PLCBENCH_BASE_WORDS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define NO_BREAK_SPACE "\u00a0"

/* Blanks include tabs, and the no-break and zero-width spaces that pasting leaves behind. */
const char *words_skip_blanks(const char *text);
/* Cuts blanks from both ends, in place, and returns the new start. */
char *words_trim(char *text);

/* Reads 0, 1, 1.0, TRUE, off, VRAI, FALSCH and the like. */
bool words_parse_boolean(const char *text, bool *value);
/* Reads decimal digits and nothing else. */
bool words_parse_number(const char *text, uint64_t limit, uint64_t *value);

/* A new string that is the same for all texts that differ only in case or in Unicode form. */
char *words_fold(const char *text);
bool words_equal(const char *a, const char *b);
/* The index of `text` in a NULL-terminated list, whatever its case, or -1. */
int words_find(const char *const *list, const char *text);

/* How many single-character edits lie between two words, whatever their case. */
unsigned words_distance(const char *a, const char *b);

struct hint {
    char text[160];
};

/* `lead`, then "did you mean 'x'?", if a NULL-terminated list has a word that is close; or "". */
struct hint words_hint(const char *lead, const char *const *list, const char *text);

/* "s", unless the count is 1. */
const char *words_plural(size_t count);

#endif
