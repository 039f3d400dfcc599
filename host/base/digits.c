#include "digits.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

__extension__ typedef unsigned __int128 Wide;

enum { PRECISION = 17 };
#define TOO_MANY_DIGITS UINT64_C(100000000000000000)

// Up to the 32nd, which times a significand of 53 bits still fits in 128.
static Wide power_of_five(int power)
{
    static const uint64_t SMALL[] = {1,           5,           25,        125,        625,
                                     3125,        15625,       78125,     390625,     1953125,
                                     9765625,     48828125,    244140625, 1220703125, 6103515625,
                                     30517578125, 152587890625};
    return (Wide)SMALL[power / 2] * SMALL[power - power / 2];
}

// significand 2^exponent 10^power = significand 5^power 2^(exponent + power), in whole numbers and
// so exactly. A tie rounds to even.
static uint64_t scale(uint64_t significand, int exponent, int power)
{
    Wide product = significand * power_of_five(power);
    int shift = -(exponent + power);
    if (shift <= 0)
        return (uint64_t)product << -shift;
    uint64_t whole = (uint64_t)(product >> shift);
    Wide rest = product - ((Wide)whole << shift);
    Wide half = (Wide)1 << (shift - 1);
    return whole + (rest > half || (rest == half && whole % 2 == 1));
}

// Eight digits, two at a time.
static void spell_eight(char *to, uint32_t number)
{
    const uint32_t pairs[4] = {number / 1000000, number / 10000 % 100, number / 100 % 100,
                               number % 100};
    for (int k = 0; k < 4; k++) {
        *to++ = (char)('0' + pairs[k] / 10);
        *to++ = (char)('0' + pairs[k] % 10);
    }
}

// Puts the point after `before` digits, and drops the zeros at the end of the fraction.
static char *spell(char *to, uint64_t number, int before)
{
    enum { EIGHT_DIGITS = 100000000 };
    char digits[PRECISION];
    digits[0] = (char)('0' + number / EIGHT_DIGITS / EIGHT_DIGITS);
    spell_eight(digits + 1, (uint32_t)(number / EIGHT_DIGITS % EIGHT_DIGITS));
    spell_eight(digits + 9, (uint32_t)(number % EIGHT_DIGITS));
    int count = PRECISION;
    while (count > before && digits[count - 1] == '0')
        count--;
    if (before <= 0) {
        memcpy(to, "0.000", sizeof "0.000");
        memcpy(to + 2 - before, digits, sizeof digits);
        return to + 2 - before + count;
    }
    memcpy(to + 1, digits, sizeof digits);
    for (int k = 0; k < before; k++)
        to[k] = digits[k];
    to[before] = '.';
    return to + count + (count > before);
}

char *write_digits(char *to, double value)
{
    double size = fabs(value);
    if (!(size >= 1e-15 && size < 1e16))
        return to + snprintf(to, DIGITS_SIZE, "%.17g", value);
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    uint64_t significand = (bits & ((UINT64_C(1) << 52) - 1)) | UINT64_C(1) << 52;
    int exponent = (int)(bits >> 52) - 1023;
    // The decade of 2^exponent, by log10(2) = 78913 / 2^18. The value's own may be the next.
    int decade = (exponent * 78913 + (100 << 18)) / (1 << 18) - 100;
    uint64_t number = scale(significand, exponent - 52, PRECISION - 1 - decade);
    if (number >= TOO_MANY_DIGITS)
        number = scale(significand, exponent - 52, PRECISION - 1 - ++decade);
    if (value < 0)
        *to++ = '-';
    if (decade >= -4)
        return spell(to, number, decade + 1);
    to = spell(to, number, 1);
    *to++ = 'e';
    *to++ = '-';
    *to++ = (char)('0' - decade / 10);
    *to++ = (char)('0' - decade % 10);
    return to;
}
