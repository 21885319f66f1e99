#include "base/error.h"

#include "base/text.h"

void lm_error_set(lm_error *error, const char *format, ...)
{
    if (!error)
        return;
    lm_error fresh;
    va_list arguments;
    va_start(arguments, format);
    lm_vformat(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    *error = fresh;
}
