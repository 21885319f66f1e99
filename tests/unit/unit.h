/* What every unit test includes. A file ends with TEST_GROUP(name, cmocka_unit_test(...), ...). */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

void unit_register(const char *name, const struct CMUnitTest *tests, size_t count);
/* The path of a file of the source tree, valid until the next call. */
const char *unit_path(const char *relative);
/* Fails the test. cmocka's own checks do not tell the analyser that they never return. */
_Noreturn void unit_fail(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void unit_near(double actual, double expected, double tolerance, const char *what, const char *file,
               int line);

#define TEST_GROUP(name, ...)                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const struct CMUnitTest tests[] = {__VA_ARGS__};                                    \
        unit_register(#name, tests, sizeof tests / sizeof tests[0]);                               \
    }

#define TEST(name) static void name(void **state __attribute__((unused)))

#define check(condition, ...) ((condition) ? (void)0 : unit_fail(__FILE__, __LINE__, __VA_ARGS__))
#define require(condition) check(condition, "%s", #condition)
/* In double precision, unlike cmocka's, and a NaN fails. */
#define assert_near(actual, expected, tolerance)                                                   \
    unit_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_contains(text, part)                                                                \
    check(strstr(text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

#endif
