#include "units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <udunits2.h>

#include "../../host/base/text.h"

static const struct {
    const char *kind, *unit[2];
} DIMENSIONS[] = {
    [PURE_NUMBER] = {"a pure number", {"", ""}},
    [LENGTH] = {"a length", {"mm", "m"}},
    [TIME] = {"a time", {"s", "s"}},
    [MASS] = {"a mass", {"t", "kg"}},
    [FORCE] = {"a force", {"N", "N"}},
    [STRESS] = {"a stress", {"MPa", "Pa"}},
    [DENSITY] = {"a density", {"t/mm^3", "kg/m^3"}},
    [VELOCITY] = {"a velocity", {"mm/s", "m/s"}},
    [ANGLE] = {"an angle", {"degree", "degree"}},
    [TOUGHNESS] = {"an energy per area", {"N/mm", "J/m^2"}},
    [RATE] = {"a rate", {"s-1", "s-1"}},
    [TEMPERATURE] = {"an absolute temperature", {"K", "K"}},
    [SPECIFIC_HEAT] = {"a specific heat", {"mJ/(t K)", "J/(kg K)"}},
};

const char *unit_name(int system, Dimension dimension)
{
    return DIMENSIONS[dimension].unit[system];
}

void units_close(Units *units)
{
#pragma omp critical(udunits)
    if (units->database)
        ut_free_system(units->database);
    units->database = NULL;
}

// Conversion must not turn 69 GPa into 69000.00000000001 MPa.
static double round_to_15_digits(double value)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.15g", value);
    return strtod(digits, NULL);
}

// UDUNITS knows the micro sign, but not the Greek mu that some keyboards give, nor "deg".
static void respell(const char *unit, char spelled[64])
{
    (void)snprintf(spelled, 64, "%s", strcmp(unit, "deg") == 0 ? "degree" : unit);
    for (char *mu = strstr(spelled, "\xCE\xBC"); mu; mu = strstr(mu, "\xCE\xBC")) {
        mu[0] = '\xC2';
        mu[1] = '\xB5';
    }
}

// To UDUNITS an angle is a pure number, so the two are told apart by name.
static bool is_angle(const char *unit)
{
    return strstr(unit, "deg") || strstr(unit, "rad") || strstr(unit, "\xC2\xB0");
}

// NAN for a unit that is not known, and zero for one of another dimension.
static double look_up_factor(ut_system *database, const char *unit, const char *wanted)
{
    ut_unit *from = ut_parse(database, unit, UT_UTF8);
    ut_unit *to = ut_parse(database, wanted, UT_UTF8);
    cv_converter *converter = from && to ? ut_get_converter(from, to) : NULL;
    double factor = from ? 0 : NAN;
    // Reciprocal and shifted units convert too, but not by a factor.
    if (converter && cv_convert_double(converter, 0) == 0)
        factor = cv_convert_double(converter, 1);
    cv_free(converter);
    ut_free(from);
    ut_free(to);
    return factor;
}

bool units_factor(Units *units, const char *unit, Dimension dimension, double *factor, Error *error)
{
    char spelled[64];
    respell(unit, spelled);
    const char *wanted = unit_name(units->system, dimension);
    *factor = 1;
    if (strcmp(spelled, wanted) == 0)
        return true;
        // The library is not thread-safe.
#pragma omp critical(udunits)
    {
        ut_set_error_message_handler(ut_ignore);
        if (!units->database)
            units->database = ut_read_xml(NULL);
        if (units->database)
            *factor = round_to_15_digits(look_up_factor(units->database, spelled, wanted));
    }
    if (!units->database)
        return fail(error, STATUS_SYSTEM,
                    "cannot read the UDUNITS database; install libudunits2-data");
    if (isnan(*factor) || strlen(unit) >= sizeof spelled)
        return fail(error, STATUS_BAD_INPUT, "'%.60s' is not a known unit", unit);
    if (!(*factor > 0) || is_angle(spelled) != (dimension == ANGLE))
        return fail(error, STATUS_BAD_INPUT, "'%s' is the wrong unit: this is %s%s%s", unit,
                    DIMENSIONS[dimension].kind, *wanted ? ", such as " : "", wanted);
    return true;
}

bool units_parse(Units *units, const char *text, Dimension dimension, double *value, Error *error)
{
    const char *unit = number_parse(text, value);
    if (!unit)
        return fail(error, STATUS_BAD_INPUT, "'%.60s' is not a number", text);
    while (*unit == ' ' || strncmp(unit, "\xC2\xA0", 2) == 0)
        unit += *unit == ' ' ? 1 : 2;
    if (!*unit)
        return true;
    unit += strncmp(unit, "1/s", 3) == 0 ? 1 : 0;
    unit = strcmp(unit, "/s") == 0 ? "s-1" : unit;
    // UDUNITS would read the rest of "1 000" or "1.2.3" as a factor.
    if (isdigit((unsigned char)*unit) || strchr(".,+-*/_'", *unit))
        return fail(error, STATUS_BAD_INPUT,
                    "'%.60s' is not a number; write it with a decimal point and no separators",
                    text);
    double factor = 1;
    if (!units_factor(units, unit, dimension, &factor, error))
        return false;
    *value = factor == 1 ? *value : round_to_15_digits(*value * factor);
    return isfinite(*value) || fail(error, STATUS_BAD_INPUT, "'%.60s' is too large", text);
}
