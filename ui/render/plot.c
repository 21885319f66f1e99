#include "render/canvas.h"
#include "render/figure_parts.h"

void canvas_figure(canvas *grid, area place, const figure *plot)
{
    canvas_label(grid, place.x, place.y, place.width, ROLE_HEADING, plot->title);
}
