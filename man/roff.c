#include "roff.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "render/glyphs.h"

enum { WIDEST_LINE = 78, WORD_SIZE = 1024 };

/* Characters that roff would read as commands, or set as something that cannot be typed back. */
static const char *escape_of(char letter)
{
    static const char *const escapes[] = {"\\\\e",  "-\\-",   "'\\(aq", "\"\\(dq",
                                          "^\\(ha", "~\\(ti", "`\\(ga"};
    for (size_t i = 0; i < LM_COUNT(escapes); i++)
        if (escapes[i][0] == letter)
            return escapes[i] + 1;
    return NULL;
}

static char *escaped(const char *text, size_t length, char out[WORD_SIZE])
{
    lm_format(out, WORD_SIZE, "%s", *text == '.' ? "\\&" : "");
    for (const char *end = text + length; text < end;) {
        const char letter = *text;
        const uint32_t glyph = glyph_decode(&text);
        if (glyph > 127)
            lm_append(out, WORD_SIZE, "\\[u%04X]", glyph);
        else if (escape_of(letter))
            lm_append(out, WORD_SIZE, "%s", escape_of(letter));
        else
            lm_append(out, WORD_SIZE, "%c", letter);
    }
    return out;
}

static void write_wrapped(const char *text, const char *end)
{
    size_t column = 0;
    while ((text += strspn(text, " ")) < end) {
        char word[WORD_SIZE];
        const size_t length = strcspn(text, " \n");
        const size_t width = strlen(escaped(text, length, word));
        if (column > 0)
            putchar(column + 1 + width > WIDEST_LINE ? '\n' : ' ');
        column = column > 0 && column + 1 + width <= WIDEST_LINE ? column + 1 + width : width;
        fputs(word, stdout);
        text += length + (text[length] == '\n');
    }
    putchar('\n');
}

void roff_text(const char *text)
{
    write_wrapped(text, text + strlen(text));
}

void roff_paragraphs(const char *text, const char *macro)
{
    for (const char *end; (end = strstr(text, "\n\n")); text = end + 2) {
        write_wrapped(text, end);
        puts(macro);
    }
    roff_text(text);
}

void roff_item(const char *name, const char *rest)
{
    char word[WORD_SIZE];
    printf(".TP 12\n\\fB%s\\fR", escaped(name, strlen(name), word));
    if (rest && *rest)
        printf(" %s", escaped(rest, strlen(rest), word));
    putchar('\n');
}

void roff_subsection(const char *title)
{
    char line[WORD_SIZE];
    printf(".SS \"%s\"\n", escaped(title, strlen(title), line));
}

void roff_example(const char *text)
{
    puts(".EX");
    for (; *text; text += strspn(text, "; ")) {
        char line[WORD_SIZE];
        const size_t length = strcspn(text, ";");
        printf("longmem> %s\n", escaped(text, length, line));
        text += length;
    }
    puts(".EE");
}
