/* The figures of a report as panels of one drawing, sized for a column of a paper. */
#include <math.h>
#include <string.h>

#include "render/figure_parts.h"
#include "render/formats.h"
#include "render/glyphs.h"
#include "render/palette.h"
#include "render/scale.h"

enum { WIDTH = 640, PANEL = 400, RIGHT = 616, BELOW = 48, LINE = 18, LETTER = 7, TICK = 4 };

typedef struct panel {
    FILE *stream;
    scale x, y;
    double left, top, bottom;
} panel;

static void emit(const panel *sheet, const char *format, ...) LM_PRINTF(2, 3);

static void emit(const panel *sheet, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    fputs(lm_vformat(text, sizeof text, format, arguments), sheet->stream);
    va_end(arguments);
}

static void write_escaped(const char *text, FILE *stream)
{
    glyph_reader reader = {.text = text};
    for (uint32_t glyph; (glyph = glyph_next(&reader));) {
        if (glyph == '<' || glyph == '>' || glyph == '&')
            fputs(glyph == '<' ? "&lt;" : glyph == '>' ? "&gt;" : "&amp;", stream);
        else
            glyph_write(glyph, stream);
    }
}

static void write_text(const panel *sheet, double x, double y, const char *attributes,
                       const char *text)
{
    emit(sheet, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y, attributes);
    write_escaped(text, sheet->stream);
    emit(sheet, "</text>\n");
}

/* Far outside the frame a coordinate only needs to stay finite. */
static double bounded(double place)
{
    return place < -100 ? -100 : place > 100 ? 100 : place;
}

static double x_of(const panel *sheet, double x)
{
    return sheet->left + bounded(scale_place(&sheet->x, x)) * (RIGHT - sheet->left);
}

static double y_of(const panel *sheet, double y)
{
    return sheet->bottom - bounded(scale_place(&sheet->y, y)) * (sheet->bottom - sheet->top);
}

/* Dashes and shapes keep the layers apart in black and white. */
static void open_path(const panel *sheet, layer_shape shape, role meaning)
{
    const char *colour = palette[meaning].paper;
    const bool open_marker =
        meaning != ROLE_DATA && meaning != ROLE_UNUSED && !palette[meaning].bold;
    const char *dashes = meaning == ROLE_TRUTH                            ? "6 3"
                         : meaning == ROLE_SECOND                         ? "8 2 2 2"
                         : meaning == ROLE_CURSOR || meaning == ROLE_BAND ? "2 3"
                                                                          : "none";
    if (shape == LAYER_BAND || shape == LAYER_BARS)
        emit(sheet, "<path fill=\"%s\" fill-opacity=\"%g\" d=\"", colour,
             shape == LAYER_BAND ? 0.25 : 0.75);
    else if (shape == LAYER_POINTS && !open_marker)
        emit(sheet, "<path fill=\"%s\" d=\"", colour);
    else
        emit(sheet,
             "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" stroke-dasharray=\"%s\" d=\"",
             colour,
             meaning == ROLE_FIT    ? 2
             : meaning == ROLE_AXIS ? 0.6
                                    : 1.2,
             shape == LAYER_LINE ? dashes : "none");
}

static void close_path(const panel *sheet)
{
    emit(sheet, "\"/>\n");
}

static void add_marker(const panel *sheet, role meaning, double x, double y, size_t count)
{
    const double r = count > 2000 ? 1 : meaning == ROLE_UNUSED ? 1.4 : count > 40 ? 2.2 : 3;
    if (y > sheet->bottom)
        emit(sheet, "M%.1f %.1fl3 -5h-6Z", x, sheet->bottom - 1);
    else if (meaning == ROLE_TRIMMED)
        emit(sheet, "M%.1f %.1fl6 6m0 -6l-6 6", x - 3, y - 3);
    else
        emit(sheet, "M%.1f %.1fa%g %g 0 1 0 %g 0a%g %g 0 1 0 %g 0", x - r, y, r, r, 2 * r, r, r,
             -2 * r);
}

static bool has_place(const panel *sheet, const layer *content, size_t i)
{
    return i < content->count && !isnan(x_of(sheet, content->x[i]) + y_of(sheet, content->y[i]) +
                                        (content->y2 ? y_of(sheet, content->y2[i]) : 0));
}

/* The way back along the other edge of a band, from `last` to the gap before it. */
static void close_band(const panel *sheet, const layer *content, size_t last)
{
    for (size_t i = last; has_place(sheet, content, i); i--)
        emit(sheet, "L%.1f %.1f", x_of(sheet, content->x[i]), y_of(sheet, content->y2[i]));
    emit(sheet, "Z");
}

static void add_element(const panel *sheet, const layer *content, size_t i)
{
    const double x = x_of(sheet, content->x[i]), y = y_of(sheet, content->y[i]);
    const double zero = sheet->y.about->logarithmic ? sheet->bottom : y_of(sheet, 0);
    switch (content->shape) {
    case LAYER_POINTS:
        add_marker(sheet, content->role, x, y, content->count);
        break;
    case LAYER_STEMS:
        emit(sheet, "M%.1f %.1fV%.1f", x, zero, y);
        break;
    case LAYER_BARS: {
        const double half = 0.47 * layer_bar_width(content);
        const double left = x_of(sheet, content->x[i] - half),
                     right = x_of(sheet, content->x[i] + half);
        if (!isnan(left + right))
            emit(sheet, "M%.1f %.1fV%.1fH%.1fV%.1fZ", left, zero, y, right, zero);
        break;
    }
    case LAYER_ERROR_BARS:
        emit(sheet, "M%.1f %.1fh6m-3 0V%.1fm-3 0h6", x - 3, y, y_of(sheet, content->y2[i]));
        break;
    case LAYER_LINE:
    case LAYER_BAND:
        emit(sheet, "%c%.1f %.1f", has_place(sheet, content, i - 1) ? 'L' : 'M', x, y);
        if (content->shape == LAYER_BAND && !has_place(sheet, content, i + 1))
            close_band(sheet, content, i);
        break;
    }
}

static void write_layer(const panel *sheet, const layer *content)
{
    open_path(sheet, content->shape, content->role);
    for (size_t i = 0; i < content->count; i++) {
        if (has_place(sheet, content, i))
            add_element(sheet, content, i);
        if (i % 8 == 7)
            emit(sheet, "\n");
    }
    close_path(sheet);
}

static void write_rule(const panel *sheet, const rule *mark)
{
    const double at = mark->vertical ? x_of(sheet, mark->at) : y_of(sheet, mark->at);
    if (isnan(at))
        return;
    open_path(sheet, LAYER_LINE, mark->role);
    if (mark->vertical)
        emit(sheet, "M%.1f %.1fV%.1f", at, sheet->top, sheet->bottom);
    else
        emit(sheet, "M%.1f %.1fH%d", sheet->left, at, RIGHT);
    close_path(sheet);
}

static bool is_labelled(const rule *mark)
{
    return mark->vertical && mark->label && *mark->label;
}

/* Above the frame, each leaning away from an edge or a near neighbour. */
static void write_rule_labels(const panel *sheet, const figure *plot)
{
    for (size_t i = 0; i < plot->rule_count; i++) {
        const rule *mark = &plot->rules[i];
        const double x = x_of(sheet, mark->at);
        if (!is_labelled(mark) || !(x >= sheet->left && x <= RIGHT))
            continue;
        const double width = LETTER * (double)text_columns(mark->label, false);
        double lean = x + width / 2 > WIDTH ? -1 : 0;
        for (size_t k = 0; k < plot->rule_count; k++) {
            const rule *other = &plot->rules[k];
            const double apart = x - x_of(sheet, other->at);
            if (k != i && is_labelled(other) &&
                2 * fabs(apart) < width + LETTER * (double)(text_columns(other->label, false) + 1))
                lean = apart > 0 || (apart == 0 && i > k) ? 1 : -1;
        }
        write_text(sheet, x + lean * width / 2, sheet->top - TICK, " text-anchor=\"middle\"",
                   mark->label);
    }
}

/* Returns the baseline of its last line. */
static double write_legend(const panel *sheet, const figure *plot, double baseline)
{
    double x = RIGHT;
    layer entry;
    for (size_t i = 0; figure_legend_entry(plot, &i, &entry);) {
        const double width = 38 + (LETTER - 0.5) * (double)text_columns(entry.label, false);
        if (x + width > RIGHT) {
            x = sheet->left;
            baseline += LINE;
        }
        open_path(sheet, entry.shape, entry.role);
        if (entry.shape == LAYER_POINTS)
            add_marker(sheet, entry.role, x + 12, baseline - 4, 1);
        else if (entry.shape == LAYER_BAND || entry.shape == LAYER_BARS)
            emit(sheet, "M%.1f %.1fh18v-9h-18Z", x, baseline);
        else if (entry.shape == LAYER_LINE)
            emit(sheet, "M%.1f %.1fh18", x, baseline - 4);
        else
            emit(sheet, "M%.1f %.1fv-10", x + 12, baseline + 1);
        close_path(sheet);
        write_text(sheet, x + 22, baseline, "", entry.label);
        x += width;
    }
    return baseline;
}

static void write_ticks(const panel *sheet, const ticks *set, bool vertical)
{
    for (const struct tick *mark = set->marks; mark < set->marks + set->count; mark++) {
        const double x = vertical ? sheet->left : x_of(sheet, mark->at);
        const double y = vertical ? y_of(sheet, mark->at) : sheet->bottom;
        const bool negative = mark->label[0] == '-';
        char label[2 * LM_NUMBER_SIZE];
        lm_format(label, sizeof label, "%s%s", negative ? "−" : "", mark->label + negative);
        emit(sheet, "<path stroke=\"#000\" stroke-width=\"0.8\" d=\"M%.1f %.1f%s%d\"/>\n", x, y,
             vertical ? "h-" : "v", TICK);
        if (vertical)
            write_text(sheet, x - 2 * TICK, y + TICK, " text-anchor=\"end\"", label);
        else
            write_text(sheet, x, y + LINE, " text-anchor=\"middle\"", label);
    }
}

static void write_frame(const panel *sheet, const char *attributes)
{
    emit(sheet, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"%s/>\n", sheet->left,
         sheet->top, RIGHT - sheet->left, sheet->bottom - sheet->top, attributes);
}

static void write_panel(const figure *plot, size_t index, FILE *stream)
{
    panel sheet = {stream, scale_of(plot, false), scale_of(plot, true), 0, 0, PANEL - BELOW};
    scale_pad(&sheet.x, 0.02);
    scale_pad(&sheet.y, 0.04);
    const ticks y_ticks = ticks_stacked(&sheet.y, 8);
    for (size_t i = 0; i < y_ticks.count; i++)
        sheet.left = fmax(sheet.left, LETTER * (double)strlen(y_ticks.marks[i].label));
    sheet.left = fmax(sheet.left + 38, 60);

    emit(&sheet, "<g transform=\"translate(0 %zu)\">\n", index * PANEL);
    write_text(&sheet, sheet.left, LINE + 2, " font-size=\"13\" font-weight=\"bold\"", plot->title);
    sheet.top = write_legend(&sheet, plot, *plot->title ? LINE + 2 : 0) + 10;
    bool labelled = false;
    for (size_t i = 0; i < plot->rule_count; i++)
        labelled = labelled || is_labelled(&plot->rules[i]);
    sheet.top += labelled ? LINE - TICK : 0;
    emit(&sheet, "<clipPath id=\"frame%zu\">", index);
    write_frame(&sheet, "");
    emit(&sheet, "</clipPath>\n<g clip-path=\"url(#frame%zu)\">\n", index);
    for (size_t i = 0; i < plot->layer_count; i++)
        write_layer(&sheet, &plot->layers[i]);
    for (size_t i = 0; i < plot->rule_count; i++)
        write_rule(&sheet, &plot->rules[i]);
    emit(&sheet, "</g>\n");
    write_rule_labels(&sheet, plot);

    const ticks x_ticks = ticks_across(&sheet.x, (size_t)fmax(RIGHT - sheet.left, 0) / LETTER);
    write_frame(&sheet, " fill=\"none\" stroke=\"#000\" stroke-width=\"0.8\"");
    write_ticks(&sheet, &x_ticks, false);
    write_ticks(&sheet, &y_ticks, true);
    write_text(&sheet, (sheet.left + RIGHT) / 2, PANEL - 10, " text-anchor=\"middle\"",
               plot->x.name);
    write_text(&sheet, -(sheet.top + sheet.bottom) / 2, LINE,
               " text-anchor=\"middle\" transform=\"rotate(-90)\"", plot->y.name);
    emit(&sheet, "</g>\n");
}

void svg_write(const report *said, FILE *stream)
{
    size_t panels = 0;
    for (size_t i = 0; i < said->count; i++)
        panels += said->blocks[i].figure != NULL;
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
            "viewBox=\"0 0 %d %zu\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" "
            "stroke-linejoin=\"round\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            WIDTH, panels * PANEL, WIDTH, panels * PANEL);
    for (size_t i = 0, index = 0; i < said->count; i++)
        if (said->blocks[i].figure)
            write_panel(said->blocks[i].figure, index++, stream);
    fputs("</svg>\n", stream);
}
