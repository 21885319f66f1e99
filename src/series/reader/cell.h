/* A cell of a file: a span of its bytes, in UTF-8 or Windows-1252, with no terminator. */
#ifndef LM_SERIES_READER_CELL_H
#define LM_SERIES_READER_CELL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct lm_cell {
    const char *text;
    size_t size;
    bool quoted;
} lm_cell;

enum { LM_EXCERPT_SIZE = 44 };

/* Unlike those of ctype.h, these do not depend on the locale. */
static inline bool lm_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lm_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline bool lm_is_letter(char c)
{
    return (lm_lower(c) >= 'a' && lm_lower(c) <= 'z') || (unsigned char)c >= 0x80;
}

lm_cell lm_cell_of(const char *text);
/* Whether the cell is one of `words`, which | parts, whatever the case of its ASCII letters. */
bool lm_cell_among(lm_cell cell, const char *words);
/* Cuts the next run of letters off `*rest`. It is empty when there is none. */
lm_cell lm_cell_word(lm_cell *rest);
/* As UTF-8, trimmed, with every kind of space made plain. False if it had to be cut. */
bool lm_cell_text(lm_cell cell, char *out, size_t size);
/* Its start, fit for a message. Returns `out`. */
char *lm_cell_excerpt(lm_cell cell, char out[LM_EXCERPT_SIZE]);
bool lm_cell_is_utf8(lm_cell cell);
/* Whether two texts differ at most in the case of Latin, Greek or Cyrillic letters. */
bool lm_same_name(const char *a, const char *b);

#endif
