/* The three uses of the picker: a file, a column, and the methods to list. */
#ifndef TUI_CHOICES_H
#define TUI_CHOICES_H

#include "tui/state.h"

void choices_files(explorer *ui);
void choices_columns(explorer *ui);
void choices_methods(explorer *ui);
/* A key for the open picker. */
void choices_press(explorer *ui, input event);

#endif
