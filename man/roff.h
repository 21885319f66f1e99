/* Plain UTF-8 text as man(7) source, on standard output. */
#ifndef MAN_ROFF_H
#define MAN_ROFF_H

void roff_text(const char *text);
/* Paragraphs are parted by an empty line in `text`, and by `macro` in the page. */
void roff_paragraphs(const char *text, const char *macro);
/* The tag of a list's item: `name` in bold, then `rest`, which may be NULL. */
void roff_item(const char *name, const char *rest);
void roff_subsection(const char *title);
/* Commands as typed at the prompt, one a line. */
void roff_example(const char *text);

#endif
