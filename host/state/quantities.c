#include "quantities.h"

#include "../../kernels/job/record.h"

typedef struct {
    const char *name;
    Unit unit;
    int users; // it is shown if a material has any of these parts
} QuantityInfo;

#define USERS_SHOWN(users) ANY_MATERIAL
#define USERS_SHOWN_IF_USED(users) (users)
#define AS_QUANTITY_INFO(ID, name, rank, users, initial, update, transfer, unit, output)           \
    IF_SHOWN_##output({#name, UNIT_##unit, USERS_##output(users)}, )

// clang-format off
static const QuantityInfo QUANTITIES[OUT_COUNT] = {
    {"stress_xx", UNIT_STRESS, ANY_MATERIAL},
    {"stress_yy", UNIT_STRESS, ANY_MATERIAL},
    {"stress_zz", UNIT_STRESS, ANY_MATERIAL},
    {"stress_xy", UNIT_STRESS, ANY_MATERIAL},
    {"stress_yz", UNIT_STRESS, PART_SOLID},
    {"stress_zx", UNIT_STRESS, PART_SOLID},
    {"mises", UNIT_STRESS, ANY_MATERIAL},
    {"mean_stress", UNIT_STRESS, ANY_MATERIAL},
    {"triaxiality", UNIT_NONE, ANY_MATERIAL},
    {"lode", UNIT_NONE, ANY_MATERIAL},
    ELEMENT_VARIABLES(AS_QUANTITY_INFO)
    {"temperature", UNIT_TEMPERATURE, PART_HEATING},
    {"thickness", UNIT_LENGTH, PART_PLANE_STRESS},
    {"status", UNIT_NONE, ANY_MATERIAL}};
// clang-format on

const char *quantity_name(int quantity)
{
    return QUANTITIES[quantity].name;
}

Unit quantity_unit(int quantity)
{
    return QUANTITIES[quantity].unit;
}

bool quantity_applies(int quantity, int parts)
{
    return uses(parts, QUANTITIES[quantity].users);
}

void point_quantities(const Material *material, const Point *point, double values[OUT_COUNT])
{
    Sym stress =
        true_stress(material, point_stress(material, material->parts, point), point->strain);
    for (int k = 0; k < COMPONENTS; k++)
        values[OUT_STRESS + k] = stress.c[k];
    values[OUT_MISES] = von_mises_of(stress);
    values[OUT_MEAN_STRESS] = trace(stress) / 3;
    bool sheared = values[OUT_MISES] > 1e-12 * fabs(values[OUT_MEAN_STRESS]);
    values[OUT_TRIAXIALITY] = sheared ? values[OUT_MEAN_STRESS] / values[OUT_MISES] : 0;
    values[OUT_LODE] = sheared ? lode_parameter(stress) : 0;
#define AS_VALUE(ID, name, rank, users, initial, update, transfer, unit, output)                   \
    IF_SHOWN_##output(values[OUT_##ID] = point->name;)
    ELEMENT_VARIABLES(AS_VALUE)
    if (!uses(material->parts, variable_info(EQUIVALENT_PLASTIC_STRAIN)->users))
        values[OUT_EQUIVALENT_PLASTIC_STRAIN] = point->plastic_strain;
    values[OUT_TEMPERATURE] = material->thermal.initial_temperature + point->temperature_rise;
    values[OUT_THICKNESS] = 0;
    values[OUT_STATUS] = point->weakened ? ELEMENT_WEAKENED : ELEMENT_ACTIVE;
}

static void record_quantities(const Job *job, const Material *material, const double *record,
                              double values[OUT_COUNT])
{
    Point point = load_point(record, material, material->parts);
    if (!bears_load(record))
        point.strain = sym_zero();
    point_quantities(material, &point, values);
    if (material->parts & PART_PLANE_STRESS)
        values[OUT_THICKNESS] = job->thickness * load_variable(record, material, STRETCH);
    if (material->parts & PART_CUT)
        values[OUT_STATUS] = SHOWN_AS_CUT;
    if (!bears_load(record))
        values[OUT_STATUS] = ELEMENT_DELETED;
}

void element_quantities(const Job *job, int element, double values[OUT_COUNT])
{
    record_quantities(job, element_material(job, element), element_record(job, element), values);
}

void probe_quantities(const Job *job, int element, const double *copy, double values[OUT_COUNT])
{
    const Material *material = element_material(job, element);
    double tile[MAX_RECORD_WIDTH * TILE] = {0};
    for (int k = 0; k < material->layout.width; k++)
        tile[column(k)] = copy[k];
    record_quantities(job, material, tile, values);
}
