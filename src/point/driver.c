#include "driver.h"

#include <string.h>

#include "../../host/base/linear.h"
#include "../../kernels/materials/update.h"

// Laws take their damage from the start of a step, so a substep may change it by only this.
#define LARGEST_DAMAGE_STEP 1e-4
#define SMALLEST_SUBSTEP 1e-12
#define STRESS_TOLERANCE 1e-7
enum { NEWTON_ITERATIONS = 40, HALVINGS = 30, SPARE_TRIES = 100000, TRIES_PER_SUBSTEP = 1000 };

static Sym diagonal(double x, double y, double z)
{
    return (Sym){{x, y, z}};
}

static Sym diagonal_cross(Sym a, Sym b)
{
    return diagonal(a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                    a.c[0] * b.c[1] - a.c[1] * b.c[0]);
}

static Sym unit(Sym t)
{
    return sym_scale(1 / sqrt(contract(t, t)), t);
}

Sym stress_direction(double triaxiality, double lode)
{
    double angle = acos(lode) / 3;
    Sym shape = diagonal(cos(angle + 2 * PI / 3), cos(angle), cos(angle - 2 * PI / 3));
    return sym_shift(sym_scale(2.0 / 3, shape), triaxiality);
}

Control equivalent_control(Sym direction)
{
    Sym across = unit(diagonal_cross(direction, diagonal(1, 1, 1)));
    Control control = {sym_scale(1.5, deviator(direction)),
                       MAX_FREE,
                       {across, diagonal(1, 1, 1)},
                       {across, unit(diagonal_cross(direction, across))}};
    for (int k = 0; k < SHEARS; k++)
        control.free[2 + k].c[XY + k] = control.forbidden[2 + k].c[XY + k] = sqrt(0.5);
    return control;
}

Control axial_control(Sym direction)
{
    Control control = equivalent_control(direction);
    control.along = diagonal(0, 1, 0);
    control.free[0] = diagonal(1, 0, 0);
    control.free[1] = diagonal(0, 0, 1);
    return control;
}

Driver driver_start(const Material *material, double largest_substep)
{
    Driver driver = {
        .material = *material, .largest_substep = largest_substep, .substep = largest_substep};
    driver.point = virgin_point(material);
    return driver;
}

// One try at a substep.
typedef struct {
    double rates[MAX_FREE]; // along the free directions, for each unit along the control
    Sym increment;
    Point point;
    Flow flow;
    double residual[MAX_FREE], misfit, tolerance;
} Attempt;

// Only a material with axes of its own shears under normal stresses.
static int unknown_count(const Driver *driver, const Control *control)
{
    bool shears = driver->material.parts & (PART_ANISOTROPY | PART_USER_LAW);
    return control->free_count == 0 ? 0 : shears ? MAX_FREE : 2;
}

static Attempt attempt(const Driver *driver, const Control *control, double amount,
                       const double rates[MAX_FREE])
{
    Attempt a = {.increment = control->along, .point = driver->point};
    int count = unknown_count(driver, control);
    for (int k = 0; k < count; k++)
        a.increment = sym_add(a.increment, a.rates[k] = rates[k], control->free[k]);
    a.increment = sym_scale(amount, a.increment);
    a.point.strain = sym_add(a.point.strain, 1, a.increment);
    a.point.inverse_step = driver->strain_rate / fabs(amount);
    clear_gains(&a.point);
    double thickening = 0;
    a.flow = material_update(&driver->material, driver->material.parts, &a.point, &thickening);
    for (int k = 0; k < count; k++)
        a.misfit += square(a.residual[k] = contract(a.flow.stress, control->forbidden[k]));
    a.misfit = a.flow.diverged ? INFINITY : sqrt(a.misfit);
    // The anisotropic return is not solved as closely as the others.
    double share =
        driver->material.parts & PART_ANISOTROPY ? 2 * ANISOTROPIC_TOLERANCE : STRESS_TOLERANCE;
    a.tolerance = share * (sqrt(contract(a.flow.stress, a.flow.stress)) +
                           fabs(amount) * driver->material.solid.shear_modulus);
    return a;
}

// One step of Newton's method by finite differences, shortened until it helps.
static Attempt improve(const Driver *driver, const Control *control, double amount, Attempt from)
{
    const double probe = 1e-3;
    int count = unknown_count(driver, control);
    double slopes[MAX_FREE * MAX_FREE];
    double step[MAX_FREE];
    double rates[MAX_FREE];
    for (int j = 0; j < count; j++) {
        memcpy(rates, from.rates, sizeof rates);
        rates[j] += probe;
        const Attempt near = attempt(driver, control, amount, rates);
        for (int i = 0; i < count; i++)
            slopes[i * count + j] = (near.residual[i] - from.residual[i]) / probe;
    }
    memcpy(step, from.residual, sizeof step);
    Attempt next = from;
    bool solved = solve_linear(slopes, step, count);
    for (int halving = 0; solved && halving < HALVINGS && !(next.misfit < from.misfit); halving++) {
        for (int k = 0; k < count; k++)
            rates[k] = from.rates[k] - ldexp(step[k], -halving);
        next = attempt(driver, control, amount, rates);
    }
    return next;
}

// At a single point a diffused field has no gradient.
static void diffuse(const Material *material, Point *point)
{
    if (material->parts & PART_PHASE_FIELD) {
        Coefficients terms =
            phase_field_coefficients(material, phase_field_source(material, point));
        point->phase_field = fmax(point->phase_field, terms.source / terms.capacity);
        point->integrity = degradation(&material->phase_field, point->phase_field);
    }
    if (material->parts & PART_NONLOCAL)
        point->nonlocal_damage = point->damage;
}

static bool meets_criterion(const Driver *driver)
{
    const Material *material = &driver->material;
    const Point *point = &driver->point;
    if (!(material->parts & PART_PRINCIPAL))
        return acting_damage(material->parts, point) >= material->critical_damage;
    Sym stress =
        true_stress(material, point_stress(material, material->parts, point), point->strain);
    double principal[3];
    principal_values(material->failure_criterion == FAILS_BY_STRAIN ? driver->strain : stress,
                     principal);
    return principal[0] >= material->critical_value;
}

static void accept(Driver *driver, const Attempt *a)
{
    const Material *material = &driver->material;
    driver->strain = sym_add(driver->strain, 1, a->increment);
    driver->point = a->point;
    memcpy(driver->free_rates, a->rates, sizeof a->rates);
    bool met = meets_criterion(driver);
    if (material->parts & PART_EVOLUTION) {
        initiate_softening(&a->flow, met, &driver->point);
        met = is_fully_degraded(&driver->point);
    }
    driver->failed = driver->failed || met;
    driver->point.weakened = driver->failed && material->parts & PART_WEAKENING;
}

static bool take_substep(Driver *driver, const Control *control, double amount)
{
    int parts = driver->material.parts;
    Attempt a = attempt(driver, control, amount, driver->free_rates);
    for (int i = 0; i < NEWTON_ITERATIONS && control->free_count > 0 && a.misfit > a.tolerance; i++)
        a = improve(driver, control, amount, a);
    diffuse(&driver->material, &a.point);
    bool hasty = fabs(acting_damage(parts, &a.point) - acting_damage(parts, &driver->point)) >
                 LARGEST_DAMAGE_STEP;
    if (!(a.misfit <= a.tolerance) || (hasty && fabs(amount) > driver->largest_substep / 64))
        return false;
    accept(driver, &a);
    return true;
}

static bool has_broken(const Driver *driver)
{
    return driver->failed && driver->material.parts & (PART_DELETION | PART_CRACKING);
}

bool driver_move(Driver *driver, const Control *control, double amount)
{
    // Substeps that only succeed when tiny would otherwise creep on for ever.
    double tries = SPARE_TRIES + TRIES_PER_SUBSTEP * fabs(amount) / driver->largest_substep;
    while (amount != 0 && !has_broken(driver)) {
        if (--tries < 0)
            return false;
        double part =
            fabs(amount) < 1.5 * driver->substep ? amount : copysign(driver->substep, amount);
        if (take_substep(driver, control, part)) {
            amount -= part;
            driver->substep = fmin(1.1 * driver->substep, driver->largest_substep);
        } else if ((driver->substep = fabs(part) / 2) <
                   SMALLEST_SUBSTEP * driver->largest_substep) {
            return false;
        }
    }
    driver->strain = sym_add(driver->strain, amount, control->along);
    return true;
}

void driver_quantities(const Driver *driver, double values[OUT_COUNT])
{
    Point point = driver->point;
    if (has_broken(driver))
        point.strain = sym_zero();
    point_quantities(&driver->material, &point, values);
}
