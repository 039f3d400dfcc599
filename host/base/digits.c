#include "digits.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 Wide;

enum { PRECISION = 17 };
#define TOO_MANY_DIGITS UINT64_C(100000000000000000)

// Up to the 32nd, which times a significand of 53 bits still fits in 128.
static Wide power_of_five(unsigned power)
{
    static const uint64_t SMALL[] = {1,           5,           25,        125,        625,
                                     3125,        15625,       78125,     390625,     1953125,
                                     9765625,     48828125,    244140625, 1220703125, 6103515625,
                                     30517578125, 152587890625};
    return (Wide)SMALL[power / 2U] * SMALL[power - power / 2U];
}

// significand 2^exponent 10^power = significand 5^power 2^(exponent + power), in whole numbers and
// so exactly. A tie rounds to even.
static inline uint64_t scale(uint64_t significand, int exponent, int power)
{
    Wide product = significand * power_of_five((unsigned)power);
    int shift = -(exponent + power);
    if (shift <= 0)
        return (uint64_t)product << -shift;
    // The power of five is odd, so the product has as many zero bits at its end as the significand.
    uint64_t halves = (uint64_t)(product >> (shift - 1));
    bool is_tie = __builtin_ctzll(significand) == shift - 1;
    return (halves + (is_tie ? halves >> 1 & 1 : 1)) / 2;
}

// Eight digits at once. The number is split into halves, quarters and then single digits, each in
// its own bits of one word. The multipliers divide by 100 and by 10.
static inline void spell_eight(char *to, uint32_t number)
{
    uint64_t halves = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (halves * 10486 >> 20) & UINT64_C(0x7F0000007F);
    uint64_t pairs = hundreds | (halves - 100 * hundreds) << 16;
    uint64_t tens = (pairs * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    uint64_t digits = (tens | (pairs - 10 * tens) << 8) + UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, sizeof digits);
}

// Puts the point after `before` digits, and drops the zeros at the end of the fraction.
static char *spell(char *to, uint64_t number, int before)
{
    enum { EIGHT_DIGITS = 100000000 };
    char digits[2 * PRECISION] = {0}; // so that copies can have a fixed length
    digits[0] = (char)('0' + number / EIGHT_DIGITS / EIGHT_DIGITS);
    spell_eight(digits + 1, (uint32_t)(number / EIGHT_DIGITS % EIGHT_DIGITS));
    spell_eight(digits + 9, (uint32_t)(number % EIGHT_DIGITS));
    int count = PRECISION;
    while (count > before && digits[count - 1] == '0')
        count--;
    if (before <= 0) {
        memcpy(to, "0.000", sizeof "0.000");
        memcpy(to + 2 - before, digits, PRECISION);
        return to + 2 - before + count;
    }
    memcpy(to, digits, PRECISION - 1);
    to[before] = '.';
    memcpy(to + before + 1, digits + before, PRECISION - 1);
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

// number / 10^places = (number 2^shift / 5^places) 2^-(shift + places). The shift leaves 63 or 64
// bits in the quotient, and any remainder sets the last, so the one rounding to 53 bits is right.
static double divide_exactly(uint64_t number, unsigned places)
{
    uint64_t divisor = (uint64_t)power_of_five(places);
    int shift = 63 + __builtin_clzll(number) - __builtin_clzll(divisor);
    Wide dividend = (Wide)number << shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    quotient |= (Wide)quotient * divisor != dividend;
    uint64_t bits = (uint64_t)(1023 - shift - (int)places) << 52;
    double power_of_two = 0;
    memcpy(&power_of_two, &bits, sizeof bits);
    return (double)quotient * power_of_two;
}

// Up to 19 digits fit in 64 bits, and so do 27 powers of five.
double read_digits(const char *text)
{
    uint64_t number = 0;
    unsigned places = 0;
    bool in_fraction = false;
    for (const char *at = text + (*text == '-' || *text == '+'); *at; at++) {
        if (*at == '.') {
            in_fraction = true;
            continue;
        }
        if (*at < '0' || *at > '9' || number >= 10 * TOO_MANY_DIGITS || places == 27)
            return strtod(text, NULL);
        number = 10 * number + (uint64_t)(*at - '0');
        places += in_fraction;
    }
    // If both are doubles exactly, their quotient is rounded once.
    bool small = number < UINT64_C(1) << 53 && places <= 22;
    double size = number == 0 ? 0
                  : small
                      ? (double)number / ((double)(uint64_t)power_of_five(places) * (1 << places))
                      : divide_exactly(number, places);
    return *text == '-' ? -size : size;
}
