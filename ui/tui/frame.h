/* The whole screen: the header, the tabs, any lesson, the body and the footer. */
#ifndef TUI_FRAME_H
#define TUI_FRAME_H

#include "tui/state.h"

/* Brings the estimates, the picture and the run's progress in step with the workspace. */
void frame_update(explorer *ui);
void frame_show(explorer *ui);
/* Says that this command is about to hold the screen up. */
void frame_show_working(explorer *ui, const char *text);

const char *frame_tab_name(size_t tab);
size_t frame_current_tab(const workspace *work);

#endif
