#include "unit_spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/memory.h"

typedef enum { OTHER, IMPERIAL, WEIGHT, TON, DEGREE, OTHER_ANGLE, SCALE } Family;

typedef struct {
    const char *spellings; // with blanks between
    const char *name;      // for UDUNITS
    Family family;
    const char *as_force; // of a weight; NULL for a ton, which may be metric, long or short
    double zero;          // of a scale
} Symbol;

// clang-format off
static const Symbol SYMBOLS[] = {
    {"m meter meters metre metres", "m"}, {"km", "km"}, {"dm", "dm"}, {"nm", "nm"},
    {"cm centimeter centimeters centimetre centimetres", "cm"},
    {"mm millimeter millimeters millimetre millimetres мм", "mm"},
    {"µm um micron microns micrometer micrometers micrometre micrometres мкм", "um"},
    {"in ins inch inches \" zoll", "inch", IMPERIAL}, {"ft foot feet", "ft", IMPERIAL},
    {"mil mils thou", "0.001 inch", IMPERIAL}, {"cc", "cm^3"},
    {"s sec secs second seconds sek", "s"}, {"ms msec millisecond milliseconds", "ms"},
    {"µs us µsec usec microsecond microseconds", "us"}, {"ns", "ns"},
    {"min mins minute minutes", "minute"}, {"h hr hrs hour hours", "hour"}, {"Hz", "Hz"},
    {"mps", "m/s"}, {"fps", "ft/s"}, {"fpm", "ft/minute"}, {"ips", "inch/s"}, {"ipm", "inch/minute"},
    {"kph kmh", "km/hour"}, {"mph", "mile/hour"},
    {"kg kgs kilogram kilograms", "kg", WEIGHT, "kgf"}, {"g gram grams", "g", WEIGHT, "0.001 kgf"},
    {"lb lbs pound pounds", "lb", WEIGHT, "lbf"}, {"lbm", "lb", WEIGHT, "lb"},
    {"tonne tonnes", "t", WEIGHT, "1000 kgf"}, {"t", "t", WEIGHT}, {"ton tons", "t", TON},
    {"Mg", "t"}, {"mg", "mg"},
    {"N newton newtons Н", "N"}, {"kN kilonewton kilonewtons кН", "kN"}, {"daN", "10 N"}, {"cN", "cN"},
    {"MN meganewton meganewtons", "MN"}, {"mN millinewton millinewtons", "mN"}, {"µN uN", "uN"},
    {"kgf kp кгс", "kgf"}, {"gf", "0.001 kgf"}, {"tf tonnef", "1000 kgf"}, {"lbf lbsf", "lbf"},
    {"kip kips klb klbs klbf", "1000 lbf"}, {"ozf", "0.0625 lbf"},
    {"Pa pascal pascals", "Pa"}, {"hPa", "hPa"}, {"kPa", "kPa"}, {"bar", "bar"}, {"kbar", "kbar"},
    {"MPa megapascal megapascals МПа", "MPa"}, {"GPa gigapascal gigapascals ГПа", "GPa"},
    {"psi", "psi"}, {"ksi kpsi", "1000 psi"}, {"Msi Mpsi", "1000000 psi"},
    {"J joule joules Nm", "J"}, {"kJ kNm", "kJ"}, {"mJ Nmm", "mJ"}, {"MJ", "MJ"}, {"W", "W"}, {"kW", "kW"},
    {"mW", "mW"}, {"MW", "MW"}, {"hp", "horsepower"},
    {"cal", "calorie"}, {"kcal", "1000 calorie"}, {"Btu", "Btu"}, {"V volt volts", "V"}, {"mV", "mV"},
    {"% percent pct perc prozent", "0.01"}, {"‰ permille promille mε mstrain millistrain", "0.001"},
    {"µε uε µe ue µstrain ustrain microstrain microstrains ppm", "1e-6"},
    {"° deg degs degree degrees", "degree", DEGREE}, {"rad rads radian radians", "rad", OTHER_ANGLE},
    {"mrad", "mrad", OTHER_ANGLE}, {"grad gon", "0.9 degree", OTHER_ANGLE},
    {"K °K degK kelvin", "K", SCALE}, {"C °C degC celsius", "K", SCALE, .zero = 273.15},
    {"F °F degF fahrenheit", "K/1.8", SCALE, .zero = 459.67 / 1.8}, {"°R degR rankine", "K/1.8", SCALE},
};
// clang-format on

enum { MAX_TERMS = 8 };

typedef struct {
    const Symbol *symbol;
    int power;
} Term;

typedef struct {
    Term terms[MAX_TERMS];
    int count;
    Spelling *spelling;
} Product;

// Returns the spelling that matches, or NULL.
static const char *spelling_of(const Symbol *symbol, const char *word, size_t length, bool exact)
{
    for (const char *at = symbol->spellings; *at; at += strspn(at, " ")) {
        size_t own = strcspn(at, " ");
        if (own == length && (exact ? strncmp : strncasecmp)(at, word, length) == 0)
            return at;
        at += own;
    }
    return NULL;
}

static const Symbol *find_symbol(const char *word, size_t length, Spelling *spelling)
{
    const Symbol *found = NULL;
    for (const Symbol *symbol = SYMBOLS; symbol < SYMBOLS + COUNT_OF(SYMBOLS); symbol++)
        if (spelling_of(symbol, word, length, true))
            return symbol;
    for (const Symbol *symbol = SYMBOLS; symbol < SYMBOLS + COUNT_OF(SYMBOLS); symbol++) {
        const char *match = spelling_of(symbol, word, length, false);
        if (match && found)
            (void)snprintf(spelling->doubt, sizeof spelling->doubt, "%.*s or %.*s", (int)length,
                           spelling_of(found, word, length, false), (int)length, match);
        else if (match && strncmp(match, "grad ", 5) == 0)
            (void)snprintf(spelling->doubt, sizeof spelling->doubt, "deg, as in German, or gon");
        found = match ? symbol : found;
    }
    spelling->case_changed = spelling->case_changed || found;
    return found;
}

// In "deg C" the first word is no angle.
static bool add_term(Product *product, const Symbol *symbol, int power)
{
    if (product->count > 0 && product->terms[product->count - 1].symbol->family == DEGREE &&
        symbol->family == SCALE)
        product->count--;
    if (product->count == MAX_TERMS)
        return false;
    product->terms[product->count++] = (Term){symbol, power};
    return true;
}

// A mass or a metre is often run together with a temperature, as in kgK and mK.
static bool add_word(Product *product, const char *word, size_t length, int sign, int power)
{
    const Symbol *whole = find_symbol(word, length, product->spelling);
    for (size_t cut = 1; !whole && sign < 0 && cut < length && cut < 4; cut++) {
        const Symbol *first = find_symbol(word, cut, product->spelling);
        const Symbol *scale = first && (first->family == WEIGHT || strcmp(first->name, "m") == 0)
                                  ? find_symbol(word + cut, length - cut, product->spelling)
                                  : NULL;
        if (scale && scale->family == SCALE)
            return add_term(product, first, sign) && add_term(product, scale, sign * power);
    }
    return whole && add_term(product, whole, sign * power);
}

// As in ^2, **2, ^(-3), 2 or -3. A bare 1 is the number of a channel, and no power.
static const char *read_power(const char *text, int *power)
{
    const char *digits = text + (*text == '^' ? 1 : strncmp(text, "**", 2) == 0 ? 2 : 0);
    digits += digits > text && *digits == '(';
    *power = 1;
    if (!isdigit((unsigned char)digits[*digits == '-']) || (digits == text && *text == '1'))
        return text;
    *power = (*digits == '-' ? -1 : 1) * (digits[*digits == '-'] - '0');
    return digits + 1 + (*digits == '-');
}

static bool read_product(const char *text, Product *product)
{
    int sign = 1;
    text += text[0] == '1' && text[1 + strspn(text + 1, " ")] == '/';
    while (*(text += strspn(text, " *._-()[]"))) {
        size_t length = strcspn(text, " *._-()[]/^0123456789");
        int power = 1;
        bool divides = *text == '/' || (length == 3 && strncasecmp(text, "per", 3) == 0);
        const char *next =
            divides ? text + (length ? length : 1) : read_power(text + length, &power);
        if (!divides && (length == 0 || !add_word(product, text, length, sign, power)))
            return false;
        sign = divides ? -1 : sign;
        text = next;
    }
    return product->count > 0;
}

// A ton is the tonne, unless it stands beside inches or feet.
static const char *name_of(const Product *product, const Symbol *symbol, bool as_force)
{
    bool weighs = symbol->family == WEIGHT || symbol->family == TON;
    if (weighs && as_force && !symbol->as_force)
        (void)snprintf(product->spelling->doubt, sizeof product->spelling->doubt,
                       "a metric, a long or a short ton; write tf for the metric one");
    if (weighs && as_force)
        return symbol->as_force ? symbol->as_force : "1000 kgf";
    for (int k = 0; symbol->family == TON && k < product->count; k++)
        if (product->terms[k].symbol->family == IMPERIAL)
            return "ton";
    return symbol->name;
}

bool respell_unit(const char *unit, Dimension dimension, Spelling *spelling)
{
    *spelling = (Spelling){0};
    Product product = {.spelling = spelling};
    if (!read_product(unit, &product))
        return false;
    bool as_force = dimension == FORCE || dimension == STRESS || dimension == TOUGHNESS;
    for (const Term *term = product.terms; term < product.terms + product.count; term++) {
        size_t used = strlen(spelling->text);
        (void)snprintf(spelling->text + used, sizeof spelling->text - used, "%s(%s)^%d",
                       used ? " " : "", name_of(&product, term->symbol, as_force), term->power);
        spelling->is_angle |= term->symbol->family == DEGREE || term->symbol->family == OTHER_ANGLE;
    }
    spelling->zero =
        product.count == 1 && product.terms[0].power == 1 ? product.terms[0].symbol->zero : 0;
    return true;
}
