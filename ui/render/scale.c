#include "render/scale.h"

#include <math.h>

#include "render/figure_parts.h"

/* Beyond it the width of a range could overflow. */
#define FARTHEST 1e307

static double transformed(const axis *about, double value)
{
    if (about->logarithmic)
        return value > 0 && isfinite(value) ? fmin(fmax(log10(value), -300), 300) : NAN;
    return fabs(value) > FARTHEST && isfinite(value) ? copysign(FARTHEST, value) : value;
}

static void include(scale *range, double value)
{
    if (!isfinite(value) || (range->about->logarithmic && value <= 0))
        return;
    range->low = value < range->low ? value : range->low;
    range->high = value > range->high ? value : range->high;
}

double layer_bar_width(const layer *bars)
{
    return bars->count > 1 ? fabs(bars->x[1] - bars->x[0]) : 1;
}

static void include_layer(scale *range, const layer *content, bool vertical)
{
    const bool bars = content->shape == LAYER_BARS;
    const double margin = bars ? layer_bar_width(content) / 2 : 0;
    for (size_t i = 0; i < content->count; i++) {
        if (!vertical) {
            include(range, content->x[i] - margin);
            include(range, content->x[i] + margin);
            continue;
        }
        include(range, content->y[i]);
        if (content->y2)
            include(range, content->y2[i]);
    }
    if (vertical && (bars || content->shape == LAYER_STEMS))
        include(range, 0);
}

scale scale_of(const figure *plot, bool vertical)
{
    const axis *about = vertical ? &plot->y : &plot->x;
    scale range = {about, about->low, about->high};
    if (!(about->low < about->high)) {
        range = (scale){about, INFINITY, -INFINITY};
        for (size_t i = 0; i < plot->layer_count; i++)
            include_layer(&range, &plot->layers[i], vertical);
        for (size_t i = 0; i < plot->rule_count; i++)
            if (plot->rules[i].vertical != vertical)
                include(&range, plot->rules[i].at);
        if (isnan(about->high) && about->low > range.low && about->low < range.high)
            range.low = about->low;
    }
    range.low = transformed(about, range.low);
    range.high = transformed(about, range.high);
    if (!isfinite(range.low) || !isfinite(range.high))
        return (scale){about, 0, 1};
    const double size = fmax(fabs(range.low), fabs(range.high));
    if (range.high - range.low > (about->logarithmic ? 1e-9 : fmax(1e-14 * size, 1e-300)))
        return range;
    if (about->logarithmic)
        return (scale){about, range.low - 0.5, range.high + 0.5};
    const double margin = about->whole_numbers || size < 1e-290 ? fmax(1, size * 1e-9) : size / 10;
    return (scale){about, range.low - margin, range.high + margin};
}

double scale_place(const scale *range, double value)
{
    const double place =
        (transformed(range->about, value) - range->low) / (range->high - range->low);
    return isfinite(place) ? place : NAN;
}

double scale_value(const scale *range, double place)
{
    const double value = range->low + place * (range->high - range->low);
    return range->about->logarithmic ? pow(10, value) : value;
}

void scale_pad(scale *range, double share)
{
    const double margin = share * (range->high - range->low);
    if (range->low != 0 || range->about->logarithmic)
        range->low -= margin;
    range->high += margin;
}
