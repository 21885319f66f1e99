#include <stdlib.h>
#include <string.h>

#include "render/canvas.h"
#include "render/formats.h"
#include "render/layout.h"

static void write_escaped(const char *text, FILE *stream)
{
    glyph_reader reader = {.text = text};
    for (uint32_t glyph; (glyph = glyph_next(&reader));) {
        if (glyph < 0x80 && strchr("\\`*_[]<>|&~$#", (int)glyph))
            putc('\\', stream);
        glyph_write(glyph, stream);
    }
}

static void write_paragraph(void *stream, const char *text)
{
    putc('\n', stream);
    for (char *line; (line = text_next_line(&text, SIZE_MAX, false)); free(line)) {
        write_escaped(line, stream);
        putc('\n', stream);
    }
}

static void write_table(const table *rows, FILE *stream)
{
    layout plan = layout_of(rows, SIZE_MAX, false);
    for (size_t i = 0; i < plan.count; i++) {
        fputs(i ? " | " : "| ", stream);
        write_escaped(table_heading(rows, plan.columns[i].index), stream);
    }
    fputs(" |\n|", stream);
    for (size_t i = 0; i < plan.count; i++)
        fputs(plan.columns[i].numeric ? "---:|" : ":---|", stream);
    putc('\n', stream);
    for (size_t row = 0; row < table_row_count(rows); row++) {
        for (size_t i = 0; i < plan.count; i++) {
            const char *bold = table_is_marked(rows, row, plan.columns[i].index) ? "**" : "";
            char number[LM_NUMBER_SIZE];
            fprintf(stream, "| %s", bold);
            write_escaped(layout_cell(&plan, row, i, number), stream);
            fprintf(stream, "%s ", bold);
        }
        fputs("|\n", stream);
    }
    layout_footnotes(&plan, write_paragraph, stream);
    layout_free(&plan);
}

/* Indented, not fenced: no text can end such a block. */
static void write_as_code(const block *part, const style *look, FILE *stream)
{
    block only = *part;
    canvas *drawn = canvas_of_report(&(report){&only, 1}, look);
    canvas *indented = canvas_new(drawn->width + 4, drawn->height, look->ascii);
    canvas_copy(indented, (area){4, 0, drawn->width, drawn->height}, drawn, 0, 0);
    canvas_write(indented, false, stream);
    canvas_free(indented);
    canvas_free(drawn);
}

void markdown_write(const report *said, const style *look, FILE *stream)
{
    size_t written = 0;
    for (const block *part = said->blocks; part < said->blocks + said->count; part++) {
        if (!block_is_for_people(part))
            continue;
        if (written++ > 0 && part->kind != BLOCK_PARAGRAPH)
            putc('\n', stream);
        if (part->table) {
            write_table(part->table, stream);
        } else if (part->kind == BLOCK_PARAGRAPH) {
            write_paragraph(stream, part->text);
        } else if (part->kind == BLOCK_HEADING) {
            fputs("### ", stream);
            write_escaped(part->text, stream);
            putc('\n', stream);
        } else {
            write_as_code(part, look, stream);
        }
    }
}
