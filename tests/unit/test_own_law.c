// The example of a user's law, at a point. tests/validation/own_law.py builds the whole program
// with it.
#undef LAW_HEADER
#define LAW_HEADER "nonlinear_damage.h"

#include "../../kernels/materials/update.h"
#include "../check.h"

static void it_follows_its_formula_in_shear(void)
{
    const Material material = {.parts = PART_USER_LAW,
                               .solid = {80e3, 160e3, {HARDENING_LINEAR, 300}},
                               .law = {0.5, 1.5, 2}};
    Point point = virgin_point(&material);
    Flow flow = elastic_flow();
    CHECK(kernel_for(material.parts | PART_NONLOCAL | PART_DELETION) == KERNEL_user_law);
    for (int step = 0; step < 100; step++) {
        point.strain.c[XY] += 0.005;
        clear_gains(&point);
        flow = material_update(&material, material.parts, &point, &(double){0});
    }
    double used = (1 / sqrt(3) - 300 / 240e3) * exp(-0.5) / 0.5;
    CHECK_NEAR(point.used_ductility, used, 1e-9);
    CHECK_NEAR(von_mises_of(flow.stress), 300 * (1 - used * used), 1e-6);
}

int main(void)
{
    RUN(it_follows_its_formula_in_shear);
    return check_summary();
}
