// The fast writer and reader of numbers, against the C library's.
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "../../host/base/digits.h"
#include "../check.h"

static bool agrees(double value)
{
    char expected[DIGITS_SIZE];
    char text[DIGITS_SIZE + 1];
    (void)snprintf(expected, sizeof expected, "%.17g", value);
    *write_digits(text, value) = '\0';
    if (strcmp(text, expected) != 0)
        printf("%s for %s\n", text, expected);
    return strcmp(text, expected) == 0;
}

static void random_numbers_of_every_size(void)
{
    uint64_t state = 1;
    bool all = true;
    for (int k = 0; all && k < 400000; k++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        all = agrees(ldexp((double)(state >> 11), k % 140 - 120) * (k % 3 == 0 ? -1 : 1));
    }
    CHECK(all);
}

static void numbers_beside_powers_of_ten_and_of_two(void)
{
    for (int power = -70; power <= 70; power++) {
        const double edges[] = {pow(10, power), pow(2, power)};
        for (int k = 0; k < 2; k++)
            CHECK(agrees(edges[k]) && agrees(nextafter(edges[k], 0)) &&
                  agrees(nextafter(edges[k], INFINITY)));
    }
}

// With eighteen digits that end in 5, these are ties.
static void short_numbers_and_ties(void)
{
    for (int k = 1; k < 4000; k++)
        CHECK(agrees(k) && agrees(k / 1000.0) && agrees(1e15 + k / 4.0) &&
              agrees(1 + ldexp(k, -17)));
    CHECK(agrees(0) && agrees(INFINITY) && agrees(-5e-324) && agrees(-1.7976931348623157e308));
}

static bool reads_alike(const char *format, int precision, double value)
{
    char text[400];
    (void)snprintf(text, sizeof text, format, precision, value);
    return read_digits(text) == strtod(text, NULL);
}

// Whole numbers from 2^53 up lie on ties.
static void numbers_read_as_strtod_reads_them(void)
{
    uint64_t state = 2;
    bool all = true;
    for (int k = 0; all && k < 400000; k++) {
        char whole[32];
        state = state * 6364136223846793005U + 1442695040888963407U;
        double value = ldexp((double)(state >> 11), k % 130 - 110) * (k % 3 == 0 ? -1 : 1);
        (void)snprintf(whole, sizeof whole, "%llu", (unsigned long long)(state >> k % 13));
        all = reads_alike("%.*f", k % 31, value) && reads_alike("%.*g", 1 + k % 21, value) &&
              read_digits(whole) == strtod(whole, NULL);
    }
    CHECK(all);
}

int main(void)
{
    RUN(random_numbers_of_every_size);
    RUN(numbers_beside_powers_of_ten_and_of_two);
    RUN(short_numbers_and_ties);
    RUN(numbers_read_as_strtod_reads_them);
    return check_summary();
}
