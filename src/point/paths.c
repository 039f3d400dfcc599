#include "paths.h"

#include <string.h>

#include "driver.h"

// Of strain. A short path takes finer ones.
#define PATH_SUBSTEP 1e-5
#define LOCUS_SUBSTEP 1e-4

static bool name_columns(Series *series, const char *const *names, Error *error)
{
    for (; *names; names++)
        if (!series_add_column(series, NULL, *names))
            return fail_memory(error);
    return true;
}

static bool add_row(Series *series, const double *values, Error *error)
{
    double *row = series_add_row(series);
    for (int k = 0; row && k < series->column_count; k++)
        row[k] = values[k];
    return row || fail_memory(error);
}

// The point's quantities, and then its strains.
enum { STRAIN_COLUMN = OUT_COUNT, VALUE_COUNT = STRAIN_COLUMN + 3 };

// Lists the values that a path has as columns, and returns their number.
static int choose_columns(int parts, int columns[VALUE_COUNT])
{
    static const int FIRST[] = {STRAIN_COLUMN + YY,
                                OUT_STRESS + YY,
                                OUT_MISES,
                                OUT_MEAN_STRESS,
                                OUT_TRIAXIALITY,
                                OUT_PLASTIC_STRAIN,
                                OUT_DAMAGE,
                                OUT_PHASE_FIELD,
                                OUT_LODE,
                                OUT_EQUIVALENT_PLASTIC_STRAIN,
                                OUT_TEMPERATURE_RISE};
    int count = COUNT_OF(FIRST);
    memcpy(columns, FIRST, sizeof FIRST);
    for (int quantity = OUT_FRACTURE_INDICATOR; quantity <= OUT_TEMPERATURE; quantity++)
        if (quantity_applies(quantity, parts))
            columns[count++] = quantity;
    columns[count++] = STRAIN_COLUMN + XX;
    columns[count++] = STRAIN_COLUMN + ZZ;
    return count;
}

static bool name_path_columns(int parts, Series *series, Error *error)
{
    static const char *const STRAINS[] = {"lateral_strain_2", "strain", "lateral_strain_3"};
    int columns[VALUE_COUNT];
    const char *names[VALUE_COUNT + 1] = {0};
    for (int k = choose_columns(parts, columns); k-- > 0;)
        names[k] = columns[k] >= STRAIN_COLUMN     ? STRAINS[columns[k] - STRAIN_COLUMN]
                   : columns[k] == OUT_STRESS + YY ? "stress"
                                                   : quantity_name(columns[k]);
    return name_columns(series, names, error);
}

static bool record(const Driver *driver, Series *series, Error *error)
{
    double values[VALUE_COUNT];
    double row[VALUE_COUNT] = {0};
    int columns[VALUE_COUNT];
    driver_quantities(driver, values);
    memcpy(values + STRAIN_COLUMN, driver->strain.c, 3 * sizeof(double));
    for (int k = choose_columns(driver->material.parts, columns); k-- > 0;)
        row[k] = values[columns[k]];
    return add_row(series, row, error);
}

static Driver start(const Case *spec, double substep)
{
    Driver driver =
        driver_start(&spec->materials.items[spec->point.material_index].kernel, substep);
    driver.strain_rate = spec->point.present ? spec->point.strain_rate : 0;
    driver.point.length = spec->point.present ? spec->point.length : 1;
    return driver;
}

typedef struct {
    Control control;
    double amount;
} Leg;

// The way from the row before, or from no strain, to a row of the path.
static Leg leg_to(const CasePoint *point, int index)
{
    const Rows *rows = point->path == POINT_TABLE ? &point->points : &point->strain;
    const double *row = rows->values + (size_t)index * (size_t)rows->width;
    Sym change = sym_zero();
    for (int k = 0; k < rows->width; k++)
        change.c[k] = row[k] - (index > 0 ? row[k - rows->width] : 0);
    if (rows->width >= 3) {
        double length = sqrt(contract(change, change));
        return (Leg){{.along = sym_scale(length > 0 ? 1 / length : 0, change)}, length};
    }
    double triaxiality = rows->width == 2                   ? row[1]
                         : point->path == POINT_TRIAXIALITY ? point->triaxiality
                                                            : 1.0 / 3;
    Sym direction = point->path == POINT_SHEAR
                        ? stress_direction(0, 0)
                        : stress_direction(triaxiality, isnan(point->lode) ? 1 : point->lode);
    return (Leg){axial_control(direction), change.c[0]};
}

static bool fail_to_follow(const Driver *driver, Error *error)
{
    return fail(
        error, STATUS_FAILED,
        "at a plastic strain of %g and a damage of %g, no state of the material follows the path",
        driver->point.plastic_strain, acting_damage(driver->material.parts, &driver->point));
}

bool point_history(const Case *spec, Series *series, Error *error)
{
    const CasePoint *point = &spec->point;
    int legs = (point->path == POINT_TABLE ? point->points : point->strain).count;
    double length = 0;
    for (int index = 0; index < legs; index++)
        length += fabs(leg_to(point, index).amount);
    if (!(length > 0 && length <= LONGEST_POINT_PATH))
        return fail_case(spec, error, PATH("point"),
                         "the path's length in strain must be above 0 and at most %g, not %g",
                         LONGEST_POINT_PATH, length);
    Driver driver = start(spec, fmin(PATH_SUBSTEP, length / 20000));
    bool ok =
        name_path_columns(driver.material.parts, series, error) && record(&driver, series, error);
    for (int index = 0; ok && index < legs; index++) {
        Leg leg = leg_to(point, index);
        int steps = (int)fmax(round(point->steps * fabs(leg.amount) / length), 1);
        for (int step = 0; ok && step < steps; step++)
            ok = (driver_move(&driver, &leg.control, leg.amount / steps) ||
                  fail_to_follow(&driver, error)) &&
                 record(&driver, series, error);
    }
    return ok;
}

// Without a `failure` block, a point has failed when the criterion that is its damage has reached
// 1, or it has lost nearly all of its strength. Softening comes after failure.
static bool has_failed(const Driver *driver)
{
    const Material *material = &driver->material;
    bool unjudged = isinf(material->critical_damage) && !(material->parts & PART_PRINCIPAL);
    return driver->failed || driver->point.initiation_stress > 0 ||
           (unjudged && material->parts & PART_CRITERION && driver->point.damage >= 1) ||
           point_continuity(material, material->parts, &driver->point) <=
               1.001 * RESIDUAL_INTEGRITY;
}

static bool add_locus_row(const Case *spec, double triaxiality, double lode, Series *series,
                          Error *error)
{
    Driver driver = start(spec, LOCUS_SUBSTEP);
    Control control = equivalent_control(stress_direction(triaxiality, lode));
    for (long step = 0;
         !has_failed(&driver) && (double)step * LOCUS_SUBSTEP < spec->point.locus_strain; step++)
        if (!driver_move(&driver, &control, LOCUS_SUBSTEP))
            return fail_to_follow(&driver, error);
    double scale = has_failed(&driver) ? 1 : NAN;
    const double row[] = {triaxiality, lode, scale * driver.point.equivalent_plastic_strain,
                          scale * driver.point.plastic_strain};
    return add_row(series, row, error);
}

bool point_locus(const Case *spec, Series *series, Error *error)
{
    const CasePoint *point = &spec->point;
    const CaseMaterial *material = &spec->materials.items[point->material_index];
    if (!(material->kernel.parts & (ANY_DAMAGE | PART_PRINCIPAL)))
        return fail_case(
            spec, error, PATH("materials", material->name),
            "this material never fails, so it has no locus; add a damage law or a fracture block");
    bool ok = name_columns(series, PATH("triaxiality", "lode", "failure_strain", "plastic_strain"),
                           error);
    for (int j = 0; j < point->locus_lodes.count; j++)
        for (int i = 0; ok && i < point->locus_triaxialities.count; i++)
            ok = add_locus_row(spec, point->locus_triaxialities.values[i],
                               point->locus_lodes.values[j], series, error);
    return ok;
}
