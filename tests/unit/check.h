/* What the unit tests of the numerics share. */
#ifndef FSI_TESTS_CHECK_H
#define FSI_TESTS_CHECK_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>

static int failures;

/* Also fails for NaN. */
static inline void expect_within(const char *what, const char *of, double value, double low,
                                 double high)
{
    if (value >= low && value <= high)
        return;
    printf("%s of %s is %g, not in [%g, %g]\n", what, of, value, low, high);
    failures++;
}

/* Repeatable, and uniform between -1 and 1. */
static inline double noise(void)
{
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(seed >> 11) / 0x1p52 - 1;
}

#endif
