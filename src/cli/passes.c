// The table of a drawing's passes, in the units that a mill uses.
#include <math.h>
#include <string.h>

#include "cli.h"

enum { WIDTH = 9 };

// A value is shown times its factor for the case's units, mm or SI, plus its shift.
typedef struct {
    const char *key, *heading[2], *unit;
    int decimals; // or if negative, so many significant digits
    double factors[2], shift;
} Column;

static const Column COLUMNS[] = {
    {"exit_diameter", {"", "diameter"}, "mm", -4, {1, 1e3}},
    {"reduction", {"reduc-", "tion"}, "%", 1, {100, 100}},
    {"drawing_force", {"", "force"}, "kN", -4, {1e-3, 1e-3}},
    {"stress_ratio", {"stress", "ratio"}, "", 2, {1, 1}},
    {"die_pressure", {"die", "pressure"}, "MPa", 0, {1, 1e-6}},
    {"power", {"", "power"}, "kW", -3, {1e-6, 1e-3}},
    {"mean_temperature", {"mean", "temp."}, "deg C", 0, {1, 1}, -273.15},
    {"surface_temperature", {"surface", "temp."}, "deg C", 0, {1, 1}, -273.15},
    {"surface_residual_stress", {"surface", "residual"}, "MPa", 0, {1, 1e-6}},
    {"axis_damage", {"axis", "damage"}, "", -3, {1, 1}},
    {"damage_ratio", {"damage", "ratio"}, "", 2, {1, 1}}};

static bool is_shown(const json_t *passes, const Column *column)
{
    for (size_t k = 0; k < json_array_size(passes); k++)
        if (fabs(figure(json_array_get(passes, k), column->key)) > 0)
            return true;
    return false;
}

static void print_cell(const Column *column, double value)
{
    if (isnan(value))
        (void)fprintf(stderr, " %*s", WIDTH - 1, "-");
    else if (column->decimals < 0 && fabs(value) < pow(10, -column->decimals - 1) - 0.5)
        (void)fprintf(stderr, " %#*.*g", WIDTH - 1, -column->decimals, value);
    else
        (void)fprintf(stderr, " %*.*f", WIDTH - 1, column->decimals > 0 ? column->decimals : 0,
                      value);
}

static const char *remark_on(const json_t *pass, bool snapped)
{
    return snapped                                         ? "  snaps"
           : figure(pass, "damage_ratio") >= 1             ? "  the wire bursts inside"
           : json_is_true(json_object_get(pass, "steady")) ? ""
                                                           : "  not steady";
}

void print_passes(const json_t *summary)
{
    const json_t *passes = json_object_get(summary, "passes");
    int system = strcmp(words_of(summary, "units"), "si") == 0;
    for (int line = 0; line < 3; line++) {
        (void)fprintf(stderr, "  %4s", line == 1 ? "pass" : "");
        for (const Column *column = COLUMNS; column < COLUMNS + COUNT_OF(COLUMNS); column++)
            if (is_shown(passes, column))
                (void)fprintf(stderr, "%*s", WIDTH,
                              line < 2 ? column->heading[line] : column->unit);
        (void)fputc('\n', stderr);
    }
    for (size_t k = 0; k < json_array_size(passes); k++) {
        const json_t *pass = json_array_get(passes, k);
        (void)fprintf(stderr, "  %4zu", k + 1);
        for (const Column *column = COLUMNS; column < COLUMNS + COUNT_OF(COLUMNS); column++)
            if (is_shown(passes, column))
                print_cell(column,
                           figure(pass, column->key) * column->factors[system] + column->shift);
        (void)fprintf(stderr, "%s\n",
                      remark_on(pass, k + 1 == json_array_size(passes) &&
                                          json_is_true(json_object_get(summary, "snapped"))));
    }
}
