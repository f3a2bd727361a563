/* The sentence that goes with an error code. */
#ifndef MG_MESSAGE_H
#define MG_MESSAGE_H

#include "base.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    char text[256];
} Message;

/* Words the error, and evaluates to its code. */
#define FAIL(message, code, ...)                                                                   \
    ((void)snprintf((message)->text, sizeof(message)->text, __VA_ARGS__), (code))

static inline int is_null(Message *message, const char *name) {
    return FAIL(message, DGTREALMP_ERROR_ARGUMENT, "Expected %s not to be NULL", name);
}

/* Words the errors that arise too deep to be worded on the spot, and passes `status` on. */
static inline int explained(Message *message, int status) {
    if (status == DGTREALMP_ERROR_MEMORY) return FAIL(message, status, "Out of memory");
    if (status == DGTREALMP_ERROR_CANCELLED) return FAIL(message, status, "The run was cancelled");
    return status;
}

#endif
