/* A grid of character cells: what the explorer copies to the screen and the REPL prints. */
#ifndef RENDER_CANVAS_H
#define RENDER_CANVAS_H

#include "render/report.h"

typedef struct cell {
    uint32_t glyph; /* a code point; 0 in the second half of a wide character */
    role role;
} cell;

typedef struct area {
    size_t x, y, width, height;
} area;

typedef struct canvas {
    size_t width, height;
    bool ascii;
    cell *cells; /* by rows */
} canvas;

canvas *canvas_new(size_t width, size_t height, bool ascii);
void canvas_free(canvas *grid);

/* Writes UTF-8 text within `width` columns, and returns the columns used. Control characters and
   bad bytes become visible marks; on an ASCII canvas, symbols are spelled out. */
size_t canvas_text(canvas *grid, size_t x, size_t y, size_t width, role meaning, const char *text);
/* The columns that canvas_text needs for it. */
size_t text_columns(const char *text, bool ascii);
/* The same treatment, for a stream. */
void text_write_safely(const char *text, bool ascii, FILE *stream);

/* Draws the figure with its axes and legend. */
void canvas_figure(canvas *grid, area place, const figure *plot);
/* The x value under a column of a figure so drawn; false outside the axes. */
bool canvas_figure_x(area place, const figure *plot, bool ascii, size_t column, double *x);
/* One line high. NaN leaves a gap. */
void canvas_sparkline(canvas *grid, area place, const double *values, size_t count);

/* A table for people: one line of headings, one line a row, then any footnotes. The caller
   scrolls. `order` lists the rows to show; NULL shows all as they are. */
canvas *canvas_of_table(const table *rows, const size_t *order, size_t count, const style *look);
/* A whole report for people, notices aside, as tall as it needs. */
canvas *canvas_of_report(const report *said, const style *look);
/* With ANSI colours or without; lines have no trailing spaces. */
void canvas_write(const canvas *grid, bool colour, FILE *stream);

#endif
