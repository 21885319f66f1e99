/* What the REPL and the explorer's `:` line share of readline: completion and the history. */
#ifndef COMMAND_EDITOR_H
#define COMMAND_EDITOR_H

#include "command/command.h"

/* Call it before readline reads anything, and as often as you like. It installs completion, reads
   the history once, and keeps readline away from signals and the environment. It leaves the input,
   display and terminal hooks to the front end, which puts them back when it leaves. */
void editor_prepare(const workspace *work);
/* Adds a line to the history, and to its file under $XDG_STATE_HOME/longmem. */
void editor_remember(const char *line);

#endif
