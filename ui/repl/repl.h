/* The readline prompt. */
#ifndef REPL_REPL_H
#define REPL_REPL_H

#include "repl/runner.h"

/* Runs until the user leaves, and sets `*next` to NEXT_QUIT or NEXT_EXPLORE. */
exit_status repl_run(workspace *work, next_step *next);

#endif
