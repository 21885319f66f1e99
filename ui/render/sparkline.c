#include <math.h>
#include <stdlib.h>

#include "render/memory.h"
#include "render/raster.h"

static double mean_of_present(const double *values, size_t count)
{
    double mean = NAN;
    size_t present = 0;
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i]))
            mean = present++ == 0 ? values[i]
                                  : mean + (values[i] / (double)present - mean / (double)present);
    return mean;
}

void canvas_sparkline(canvas *grid, area place, const double *values, size_t count)
{
    static const char ascii_levels[] =
        "__.-~''"; /* one short of a full cell, so that rows stay apart */
    const size_t width = count < place.width ? count : place.width;
    double *means = memory_new(width, sizeof *means), low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < width; i++) {
        const size_t first = i * count / width;
        means[i] = mean_of_present(values + first, (i + 1) * count / width - first) / 2;
        low = fmin(low, means[i]);
        high = fmax(high, means[i]);
    }
    for (size_t i = 0, level = 0; i < width; i++)
        if (raster_cell((means[i] - low) / (high > low ? high - low : 1), sizeof ascii_levels - 1,
                        &level))
            canvas_put(grid, place.x + i, place.y, ROLE_DATA,
                       grid->ascii ? (uint32_t)ascii_levels[level] : U'▁' + (uint32_t)level);
    free(means);
}
