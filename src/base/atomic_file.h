/* A file that appears whole or not at all. It is written beside its target, flushed to the disk
   and then renamed. A symbolic link is followed, a replaced file's permissions are kept, and a
   device or a pipe is simply written to. */
#ifndef LM_BASE_ATOMIC_FILE_H
#define LM_BASE_ATOMIC_FILE_H

#include <limits.h>
#include <stdio.h>

#include "base/error.h"

typedef struct lm_atomic_file {
    FILE *stream;
    bool exists; /* after a failure: the cause was a file that may not be replaced */

    const char *path;
    bool replace, direct;
    char target[PATH_MAX], temporary[PATH_MAX];
} lm_atomic_file;

/* On success, write to `file->stream` and call lm_atomic_commit, which finds any failed write.
   `path` must last until then. */
bool lm_atomic_open(lm_atomic_file *file, const char *path, bool replace, lm_error *error);
/* Closes the stream. On failure the target is as it was and nothing is left behind. */
bool lm_atomic_commit(lm_atomic_file *file, lm_error *error);

#endif
