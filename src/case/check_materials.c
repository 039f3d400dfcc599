// Checks each material as a whole, and completes it for the kernels.
#include "curve_file.h"
#include "schema.h"

#define AT(...) PATH("materials", material->name, __VA_ARGS__)

// The file's rows take its place, so that the written case stands alone.
static bool load_hardening_table(Case *spec, CaseMaterial *material, Units *units, Error *error)
{
    static const Dimension COLUMNS[2] = {PURE_NUMBER, STRESS};
    Table *table = &material->hardening_points;
    if ((table->count > 0) == (material->hardening_file != NULL))
        return fail_case(spec, error, AT("hardening"), "a table takes either 'points' or 'file'");
    if (material->hardening_file &&
        !curve_read(material->hardening_file, units, COLUMNS, &spec->pool, table, error))
        return false;
    material->hardening_file = NULL;
    if (table->points[0] != 0)
        return fail_case(
            spec, error, AT("hardening", "points"),
            "the first row must give the yield stress at a plastic strain of 0, not %g",
            table->points[0]);
    for (const double *row = table->points; row < table->points + 2 * (size_t)table->count;
         row += 2)
        if (table_slope(table->points, table->count, row) <= -material->kernel.solid.shear_modulus)
            return fail_case(spec, error, AT("hardening", "points"),
                             "the stress falls too steeply after a plastic strain of %g", row[0]);
    material->kernel.solid.hardening.points = table->points;
    material->kernel.solid.hardening.point_count = table->count;
    return true;
}

static bool check_damage(const Case *spec, const CaseMaterial *material, Error *error)
{
    const Material *kernel = &material->kernel;
    if (kernel->law != LAW_ELASTIC && !material->hardens)
        return fail_case(spec, error, AT("hardening"),
                         "this material's law needs a hardening block");
    if (material->is_nonlocal && !law_damages(kernel->law))
        return fail_case(spec, error, AT("nonlocal"),
                         "there is no damage to smooth; add a damage law");
    if (material->fails && !law_damages(kernel->law))
        return fail_case(spec, error, AT("failure"),
                         "there is no damage to fail by; add a damage law");
    if (material->fails && kernel->critical_damage > 1 - RESIDUAL_INTEGRITY)
        return fail_case(spec, error, AT("failure", "critical"),
                         "damage stops at %g, so this is never reached", 1 - RESIDUAL_INTEGRITY);
    return true;
}

static bool check_material(Case *spec, CaseMaterial *material, Units *units, Error *error)
{
    Material *kernel = &material->kernel;
    kernel->density =
        material->density * (spec->scales_mass && spec->mass_factor > 0 ? spec->mass_factor : 1);
    kernel->solid.shear_modulus = material->young_modulus / (2 * (1 + material->poisson_ratio));
    kernel->solid.bulk_modulus = material->young_modulus / (3 * (1 - 2 * material->poisson_ratio));
    kernel->solid.nonlocal = material->is_nonlocal;
    if (!check_damage(spec, material, error))
        return false;
    if (material->hardens && kernel->law == LAW_ELASTIC)
        kernel->law = LAW_VON_MISES;
    bool tabulated = material->hardens && kernel->solid.hardening.law == HARDENING_TABLE;
    return !tabulated || load_hardening_table(spec, material, units, error);
}

bool check_materials(Case *spec, Units *units, Error *error)
{
    for (int index = 0; index < spec->materials.count; index++)
        if (!check_material(spec, &spec->materials.items[index], units, error))
            return false;
    return true;
}
