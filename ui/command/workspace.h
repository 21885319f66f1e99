/* The user's work. Only the main thread touches it. */
#ifndef COMMAND_WORKSPACE_H
#define COMMAND_WORKSPACE_H

#include "command/command.h"
#include "command/run.h"

struct workspace {
    scene scene;
    uint64_t revision;  /* grows with every change of the scene */
    style style;        /* from the command line and the terminal */
    bool exploring;     /* the explorer is the front end */
    const char *view;   /* the name of the view that the explorer shows; `plot` sets it */
    char *view_command; /* the `plot` command behind it, with its arguments, or NULL */
    run *run;           /* the latest Monte Carlo run, or NULL */
    lm_sheet *offered;  /* a file that was read, but whose column is still to be picked */
    struct lesson *lesson;
    lm_sample *sample; /* the main thread's */
    atomic_bool interrupted;
};

workspace *workspace_new(void);
void workspace_free(workspace *work);

/* These take over the caller's references, and can be undone. A series replaces the one before
   (`sheet` may be NULL); a transform keeps its origin. */
void workspace_set_series(workspace *work, lm_series *series, lm_sheet *sheet);
void workspace_set_transformed(workspace *work, lm_series *series);
/* Cancels and frees the run before. */
void workspace_set_run(workspace *work, run *started);
/* An `act` calls this when its own text would not replay to the same numbers, as when it drew a
   seed: `save` writes this text in its place. */
void workspace_record_as(workspace *work, const char *format, ...) LM_PRINTF(2, 3);

/* The path of a bundled file or directory, such as "series/nile.csv". The caller frees it. */
char *data_path(const char *relative);

#endif
