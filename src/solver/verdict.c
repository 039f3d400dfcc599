#include "verdict.h"

#define HIGHEST_ENERGY_ERROR 0.01
#define DEEPEST_PENETRATION 0.02
#define HIGHEST_KINETIC_RATIO 0.05
#define HIGHEST_HOURGLASS_RATIO 0.05

static double total_energy(const Ledger *ledger, int row)
{
    return ledger_total(ledger, row, TOTAL_KINETIC) + ledger_total(ledger, row, TOTAL_INTERNAL) +
           ledger_total(ledger, row, TOTAL_HOURGLASS) + ledger_total(ledger, row, TOTAL_VISCOUS) +
           ledger_total(ledger, row, TOTAL_CONTACT) + ledger_total(ledger, row, TOTAL_FRICTION) +
           ledger_total(ledger, row, TOTAL_DELETED);
}

static void judge_energy(const Ledger *ledger, Verdict *verdict)
{
    double largest = 0;
    double imbalance = 0;
    double hourglass = 0;
    for (int row = 0; row < ledger->history.row_count; row++) {
        double total = total_energy(ledger, row);
        largest = fmax(largest, total);
        imbalance = fmax(imbalance, fabs(total - total_energy(ledger, 0) -
                                         ledger_total(ledger, row, TOTAL_EXTERNAL)));
        hourglass = fmax(hourglass, fabs(ledger_total(ledger, row, TOTAL_HOURGLASS)));
    }
    verdict->energy_error = largest > 0 ? imbalance / largest : 0;
    verdict->hourglass_ratio = largest > 0 ? hourglass / largest : 0;
}

// Without yield before the peak, the ratio is that at the peak.
static double worst_kinetic_ratio(const Ledger *ledger, int peak)
{
    double worst = NAN;
    for (int row = 0; row <= peak; row++) {
        double internal = ledger_total(ledger, row, TOTAL_INTERNAL);
        if (internal > 0 &&
            (row == peak || ledger_total(ledger, row, TOTAL_MAX_PLASTIC_STRAIN) > 0))
            worst = fmax(worst, ledger_total(ledger, row, TOTAL_KINETIC) / internal);
    }
    return worst;
}

// A force that falls because the set is drawn back is unloading, not fracture.
static double half_peak_displacement(const Ledger *ledger, int peak)
{
    const LoadPoint top = ledger_load(ledger, peak);
    for (int row = peak + 1; top.force > 0 && row < ledger->history.row_count; row++) {
        LoadPoint before = ledger_load(ledger, row - 1);
        LoadPoint after = ledger_load(ledger, row);
        if (after.force <= top.force / 2 && before.force > top.force / 2 &&
            after.displacement >= before.displacement - 1e-9 * fabs(before.displacement))
            return before.displacement + (after.displacement - before.displacement) *
                                             (before.force - top.force / 2) /
                                             (before.force - after.force);
    }
    return NAN;
}

// The pieces of a long bar can ring with more than the force that broke it.
static bool has_snapped(const Ledger *ledger, int row, int peak)
{
    LoadPoint now = ledger_load(ledger, row);
    LoadPoint top = ledger_load(ledger, peak);
    bool cracked = has_grown_a_crack(ledger, row) || ledger_total(ledger, row, TOTAL_DELETED) > 0 ||
                   ledger_total(ledger, row, TOTAL_MAX_DAMAGE) > 0.5;
    return cracked && now.force < top.force / 2 && now.displacement >= top.displacement;
}

static void judge_load(const Ledger *ledger, Verdict *verdict)
{
    int peak = 0;
    for (int row = 1; row < ledger->history.row_count && !has_snapped(ledger, row, peak); row++)
        if (ledger_load(ledger, row).force > ledger_load(ledger, peak).force)
            peak = row;
    verdict->peak_force = ledger_load(ledger, peak).force;
    verdict->displacement_at_peak = ledger_load(ledger, peak).displacement;
    verdict->kinetic_ratio = worst_kinetic_ratio(ledger, peak);
    if (verdict->max_damage > 0 || has_grown_a_crack(ledger, ledger->history.row_count - 1))
        verdict->fracture_displacement = half_peak_displacement(ledger, peak);
}

Verdict judge_history(const Ledger *ledger)
{
    Verdict verdict = {.peak_force = NAN,
                       .displacement_at_peak = NAN,
                       .fracture_displacement = NAN,
                       .kinetic_ratio = NAN};
    int last = ledger->history.row_count - 1;
    if (last < 0)
        return verdict;
    verdict.max_damage = ledger_total(ledger, last, TOTAL_MAX_DAMAGE);
    verdict.max_plastic_strain = ledger_total(ledger, last, TOTAL_MAX_PLASTIC_STRAIN);
    verdict.max_penetration = ledger->running[MAX_PENETRATION];
    judge_energy(ledger, &verdict);
    if (ledger->load_column >= 0)
        judge_load(ledger, &verdict);
    return verdict;
}

void judge_drawing(const Ledger *ledger, bool snapped, Verdict *verdict)
{
    int last = ledger->history.row_count - 1;
    for (int row = 0; row <= last; row++) {
        if (ledger_load(ledger, row).force > verdict->peak_force) {
            verdict->peak_force = ledger_load(ledger, row).force;
            verdict->displacement_at_peak = ledger_load(ledger, row).displacement;
        }
    }
    verdict->fracture_displacement = snapped ? ledger_load(ledger, last).displacement : NAN;
    verdict->kinetic_ratio = last < 0 ? NAN
                                      : ledger_total(ledger, last, TOTAL_KINETIC) /
                                            ledger_total(ledger, last, TOTAL_INTERNAL);
}

void advise_on_result(const Model *model, const Verdict *verdict, int distorted_elements,
                      Warnings *warnings)
{
    if (verdict->energy_error > HIGHEST_ENERGY_ERROR)
        warn(warnings, "the energy balance is out by %.1f %%; refine the mesh, or load more gently",
             100 * verdict->energy_error);
    if (verdict->kinetic_ratio > HIGHEST_KINETIC_RATIO &&
        model->spec->initial_velocities.count == 0)
        warn(warnings,
             "kinetic energy reached %.3g %% of the internal energy before the peak force, so the "
             "run is "
             "not quasi-static; if it should be, lengthen analysis.duration%s",
             100 * verdict->kinetic_ratio, model->added_mass > 0 ? " or scale the mass less" : "");
    if (verdict->hourglass_ratio > HIGHEST_HOURGLASS_RATIO)
        warn(warnings,
             "hourglass control took %.1f %% of the energy; refine the mesh, and spread loads over "
             "more nodes",
             100 * verdict->hourglass_ratio);
    if (verdict->max_penetration > DEEPEST_PENETRATION)
        warn(warnings,
             "a node went %.1f %% of an element into a contact; load more slowly, and of two "
             "surfaces name the finer as 'surface'",
             100 * verdict->max_penetration);
    if (distorted_elements > 0)
        warn(warnings,
             "%d elements were deleted for being inverted or crushed, not for their damage",
             distorted_elements);
}
