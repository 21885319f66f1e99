/* The listed methods beside the view, with their intervals on one axis. */
#ifndef TUI_PANEL_H
#define TUI_PANEL_H

#include "tui/state.h"

/* Its width on a screen so wide; 0 if there is no room. */
size_t panel_width(const explorer *ui, size_t screen_width);
/* The height at which it shows every method. */
size_t panel_height(const explorer *ui);
void panel_draw(explorer *ui, canvas *grid, area place);

#endif
