/* The inside of a terminal plot: layers drawn in dots, two by four to a cell, and in markers. */
#ifndef RENDER_RASTER_H
#define RENDER_RASTER_H

#include "render/canvas.h"
#include "render/scale.h"

void raster_figure(canvas *grid, area place, const figure *plot, const scale *x, const scale *y);
/* What stands for a layer in the legend. */
uint32_t raster_sample(const layer *entry, size_t column, bool ascii, bool heavy);
/* Whether a fit is drawn two dots thick: where there is room, or another solid line beside it. */
bool raster_is_heavy(const figure *plot, size_t rows);
/* The cell among `count` that holds a place from 0 to 1; false for a place outside. */
bool raster_cell(double place, size_t count, size_t *index);

#endif
