// Assertions for the C tests. A failed check is reported, and the test goes on.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

static int checks_made, checks_failed;

static inline bool check_that(bool holds, const char *text, const char *file, int line)
{
    checks_made++;
    if (!holds && checks_failed++ < 40)
        printf("%s:%d: failed: %s\n", file, line, text);
    return holds;
}

static inline bool check_near(double value, double expected, double tolerance, const char *text,
                              const char *file, int line)
{
    bool holds = check_that(fabs(value - expected) <= tolerance, text, file, line);
    if (!holds && checks_failed <= 40)
        printf("    %.12g is not %.12g +- %.3g\n", value, expected, tolerance);
    return holds;
}

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define CHECK_RELATIVE(value, expected, fraction)                                                  \
    CHECK_NEAR(value, expected, (fraction)*fabs((double)(expected)))
#define RUN(test) (puts(#test), (test)())

static inline int check_summary(void)
{
    printf("%d checks, %d wrong\n", checks_made, checks_failed);
    return checks_failed > 0 || checks_made == 0;
}

// Uniform on [-1, 1), by SplitMix64, so that a seed means the same everywhere.
static inline double random_signed(uint64_t *seed)
{
    uint64_t z = *seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-52 - 1;
}
