/* Runs the groups named on the command line, or all; --list names them. */
#include <stdio.h>
#include <stdlib.h>

#include "unit.h"

enum { MAX_GROUPS = 128, MESSAGE_SIZE = 4096 };

static struct {
    const char *name;
    const struct CMUnitTest *tests;
    size_t count;
} groups[MAX_GROUPS];
static size_t group_count;

void unit_register(const char *name, const struct CMUnitTest *tests, size_t count)
{
    if (group_count == MAX_GROUPS)
        abort();
    groups[group_count].name = name;
    groups[group_count].tests = tests;
    groups[group_count++].count = count;
}

const char *unit_path(const char *relative)
{
    static char path[MESSAGE_SIZE];
    const char *root = getenv("LONGMEM_SOURCE");
    snprintf(path, sizeof path, "%s/%s", root ? root : ".", relative);
    return path;
}

void unit_fail(const char *file, int line, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    _assert_true(0, message, file, line);
    abort();
}

void unit_near(double actual, double expected, double tolerance, const char *what, const char *file,
               int line)
{
    if (!(fabs(actual - expected) <= tolerance))
        unit_fail(file, line, "%s is %.15g, not %.15g within %g", what, actual, expected,
                  tolerance);
}

static int is_named(const char *name, int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], name) == 0)
            return 1;
    return argc == 1;
}

int main(int argc, char **argv)
{
    int failed = 0;
    int ran = 0;
    for (size_t i = 0; i < group_count; i++) {
        if (argc == 2 && strcmp(argv[1], "--list") == 0) {
            puts(groups[i].name);
            ran++;
        } else if (is_named(groups[i].name, argc, argv)) {
            failed += _cmocka_run_group_tests(groups[i].name, groups[i].tests, groups[i].count,
                                              NULL, NULL);
            ran++;
        }
    }
    return failed > 0 || ran == 0;
}
