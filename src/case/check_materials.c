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

static bool check_lemaitre(const Case *spec, const CaseMaterial *material, Error *error)
{
    const Lemaitre *law = &material->kernel.lemaitre;
    return law->denominator != DENOMINATOR_MALCHER || !isnan(law->shear_strength) ||
           fail_case(spec, error, AT("lemaitre", "denominator"),
                     "Malcher's denominator needs a shear_strength");
}

static bool check_gtn(const Case *spec, CaseMaterial *material, Error *error)
{
    Gtn *law = &material->kernel.gtn;
    law->q3 = isnan(law->q3) ? law->q1 * law->q1 : law->q3;
    // The smaller root of 1 - 2 q1 f + q3 f^2, where the surface collapses.
    double ultimate = 1 / (law->q1 + sqrt(fmax(law->q1 * law->q1 - law->q3, 0)));
    law->largest_effective = (1 - RESIDUAL_INTEGRITY) * ultimate;
    law->acceleration = material->coalesces ? (1 / law->q1 - law->critical_porosity) /
                                                  (law->final_porosity - law->critical_porosity)
                                            : 1;
    if (material->coalesces && law->critical_porosity >= fmin(law->final_porosity, 1 / law->q1))
        return fail_case(spec, error, AT("gtn", "coalescence", "critical"),
                         "must be below the final porosity and 1/q1, so below %g",
                         fmin(law->final_porosity, 1 / law->q1));
    return gtn_effective_porosity(law, material->kernel.initial_damage) < law->largest_effective ||
           fail_case(spec, error, AT("gtn", "initial_porosity"),
                     "this leaves the material no strength");
}

static bool check_law(const Case *spec, CaseMaterial *material, Error *error)
{
    const Material *kernel = &material->kernel;
    if (kernel->law != LAW_ELASTIC && !material->hardens)
        return fail_case(spec, error, AT("hardening"),
                         "this material's law needs a hardening block");
    if (kernel->law == LAW_ROUSSELIER &&
        kernel->rousselier.d * kernel->rousselier.sigma1 * kernel->initial_damage >=
            yield_at(&kernel->solid.hardening, 0).stress)
        return fail_case(spec, error, AT("rousselier", "initial_porosity"),
                         "this leaves the material no strength");
    if (law_has(kernel->law, HEATS) && isnan(material->density))
        return fail_case(spec, error, PATH("materials", material->name), "heating needs a density");
    if (kernel->law == LAW_JOHNSON_COOK &&
        kernel->johnson_cook.melting_temperature <= kernel->johnson_cook.room_temperature)
        return fail_case(spec, error, AT("johnson_cook", "melting_temperature"),
                         "must be above the room temperature");
    return kernel->law == LAW_LEMAITRE ? check_lemaitre(spec, material, error)
                                       : kernel->law != LAW_GTN || check_gtn(spec, material, error);
}

static bool check_diffusion(const Case *spec, const CaseMaterial *material, Error *error)
{
    const Material *kernel = &material->kernel;
    if (kernel->has_phase_field && law_damages(kernel->law))
        return fail_case(spec, error, AT("phase_field"),
                         "the law has a damage of its own, and the two would soften the material "
                         "twice; the phase field goes with elasticity, von Mises and cam_clay");
    if (kernel->has_phase_field && material->is_nonlocal)
        return fail_case(spec, error, AT("nonlocal"),
                         "the phase field has its own length, and needs no smoothing");
    if (material->is_nonlocal && !law_damages(kernel->law))
        return fail_case(spec, error, AT("nonlocal"),
                         "there is no damage to smooth; add a damage law");
    for (const CaseMaterial *other = spec->materials.items; other < material; other++)
        if ((kernel->has_phase_field && other->is_nonlocal) ||
            (material->is_nonlocal && other->kernel.has_phase_field))
            return fail_case(spec, error, PATH("materials", material->name),
                             "a mesh has one diffused field, so this and '%s' cannot have one a "
                             "phase field and the other nonlocal damage",
                             other->name);
    bool driven = kernel->phase_field.elastic_weight > 0 ||
                  (kernel->phase_field.plastic_weight > 0 && material->hardens);
    return !kernel->has_phase_field || driven ||
           fail_case(spec, error, AT("phase_field", "elastic_weight"),
                     "nothing is left to drive the crack");
}

static bool check_cracking(const Case *spec, CaseMaterial *material, Error *error)
{
    Material *kernel = &material->kernel;
    bool cracks = kernel->failure_action == FAILURE_CRACK;
    kernel->strain_threshold = spec->kinematics == KINEMATICS_FINITE
                                   ? exp(-2 * kernel->critical_value)
                                   : 1 + kernel->critical_value;
    if (cracks && kernel->has_phase_field)
        return fail_case(spec, error, AT("failure", "action"),
                         "the phase field is a crack already, and cannot have a sharp one too");
    if (cracks && !material->is_cohesive)
        return fail_case(spec, error, AT("failure"), "a crack needs 'cohesive: {toughness: ...}'");
    return cracks || kernel->criterion == CRITERION_DAMAGE ||
           fail_case(spec, error, AT("failure", "criterion"),
                     "this criterion goes with 'action: crack'");
}

// A local damage that does not soften the material may run to 1.
static double damage_ceiling(const Material *kernel)
{
    const Point damaged = {.damage = 0.5, .nonlocal = 0.5};
    if (kernel->has_phase_field)
        return 0.9999;
    return kernel->solid.nonlocal || point_continuity(kernel, kernel->law, &damaged) < 1
               ? 1 - RESIDUAL_INTEGRITY
               : 1;
}

static bool check_failure(const Case *spec, CaseMaterial *material, Error *error)
{
    Material *kernel = &material->kernel;
    double ceiling = damage_ceiling(kernel);
    if (material->fails && !check_cracking(spec, material, error))
        return false;
    if (!material->fails || kernel->criterion != CRITERION_DAMAGE) {
        kernel->critical_damage = INFINITY;
        return true;
    }
    if (!material_softens(kernel, kernel->law))
        return fail_case(spec, error, AT("failure"),
                         "there is no damage to fail by; add a damage law, or use action: crack "
                         "with the criterion principal_stress or principal_strain");
    if (kernel->has_phase_field && kernel->failure_action == FAILURE_WEAKEN)
        return fail_case(
            spec, error, AT("failure", "action"),
            "the phase field itself weakens a broken element, to its residual_stiffness");
    if (kernel->critical_damage <= kernel->initial_damage)
        return fail_case(spec, error, AT("failure", "critical"),
                         "must be above the initial porosity");
    return kernel->critical_damage <= ceiling ||
           fail_case(spec, error, AT("failure", "critical"),
                     "damage stops at %g, so this is never reached", ceiling);
}

static bool check_material(Case *spec, CaseMaterial *material, Units *units, Error *error)
{
    Material *kernel = &material->kernel;
    kernel->density =
        material->density * (spec->scales_mass && spec->mass_factor > 0 ? spec->mass_factor : 1);
    kernel->solid.shear_modulus = material->young_modulus / (2 * (1 + material->poisson_ratio));
    kernel->solid.bulk_modulus = material->young_modulus / (3 * (1 - 2 * material->poisson_ratio));
    if (law_has(kernel->law, HEATS))
        kernel->solid.heating =
            material->heat_fraction / (material->density * material->specific_heat);
    kernel->solid.nonlocal = material->is_nonlocal || kernel->has_phase_field;
    bool tabulated = material->hardens && kernel->solid.hardening.law == HARDENING_TABLE;
    bool ok = (!tabulated || load_hardening_table(spec, material, units, error)) &&
              check_law(spec, material, error) && check_diffusion(spec, material, error) &&
              check_failure(spec, material, error);
    if (material->hardens && kernel->law == LAW_ELASTIC)
        kernel->law = LAW_VON_MISES;
    return ok;
}

bool check_materials(Case *spec, Units *units, Error *error)
{
    for (int index = 0; index < spec->materials.count; index++)
        if (!check_material(spec, &spec->materials.items[index], units, error))
            return false;
    return true;
}
