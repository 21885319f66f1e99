/* liblongmem: estimate and simulate long memory. See longmem(3). */
#ifndef LONGMEM_H
#define LONGMEM_H

/* Why a call failed: one line with the cause and the way out. */
typedef struct lm_error {
    char text[512];
} lm_error;

typedef enum lm_status { LM_OK = 0, LM_BOUND = 1, LM_FAILED = 2 } lm_status;

#endif
