#include "pointing.h"

#include "../../../host/state/areas.h"
#include "../../../kernels/job/record.h"

// The pointed wire starts with at most this share of its flow stress as its pull.
#define LARGEST_FIRST_PULL 0.9

typedef struct {
    const Plan *plan;
    const Pass *pass;
    const Wire *wire;
    const Section *section;
    double radius; // of the section
} Pointing;

// The wire's radius at y, over that with which it enters. It stays a hair clear of the die.
static double narrowing(const Pointing *pointing, double y)
{
    const Table *profile = &pointing->pass->profile;
    y = fmin(y, pointing->pass->exit);
    const double *row = table_row(profile->points, profile->count, y);
    double radius =
        row[1] + table_slope(profile->points, profile->count, row) * fmax(y - row[0], 0);
    return fmin((1 - 1e-6) * radius / pointing->radius, 1);
}

static double area_at(const Pointing *pointing, double y)
{
    return area_ratio(&pointing->plan->spec, narrowing(pointing, y));
}

// The y of the next row of nodes, such that the row between keeps its volume.
static double next_height(const Pointing *pointing, double y)
{
    double next = y + pointing->wire->row_height;
    for (int iteration = 0; iteration < 8; iteration++)
        next = y + pointing->wire->row_height / area_at(pointing, (y + next) / 2);
    return next;
}

static void place_row(const Pointing *pointing, int row, double y)
{
    const Wire *wire = pointing->wire;
    const Job *job = &wire->simulation->job;
    double half = wire->row_height / 2;
    double slope = (narrowing(pointing, y + half) - narrowing(pointing, y - half)) / (2 * half);
    double speed = pointing->pass->speed * area_at(pointing, INFINITY) / area_at(pointing, y);
    for (int fibre = 0; fibre < wire->node_fibre_count; fibre++) {
        size_t at = nodal_total(job, wire_node(wire, fibre, row));
        job->position[at + 1] = y;
        job->velocity[at + 1] = speed;
        for (size_t axis = 0; axis < (size_t)job_dimension(job); axis += 2) {
            double place = pointing->section->places[fibre][axis / 2];
            job->position[at + axis] = place * narrowing(pointing, y);
            job->velocity[at + axis] = place * slope * speed;
        }
    }
}

// Siebel's formula, as a share of the flow stress.
static double likely_pull(const Pointing *pointing)
{
    const Pass *pass = pointing->pass;
    double strain = even_strain(&pointing->plan->spec, 1 - pass_reduction(pass));
    return (1 + pass->friction / pass->half_angle) * strain + 2.0 / 3 * pass->half_angle;
}

// Pointed wire has been hardened, so that it can bear the pull, and starts with that in place of
// its residual stress. It takes no damage.
static void fill_row(const Pointing *pointing, int row, double y)
{
    const Wire *wire = pointing->wire;
    const Job *job = &wire->simulation->job;
    const Material *material = wire_kernel(wire);
    double strain = even_strain(&pointing->plan->spec, area_at(pointing, y));
    double drawn =
        strain > 0 ? strain / even_strain(&pointing->plan->spec, area_at(pointing, INFINITY)) : 0;
    for (int fibre = 0; fibre < wire->fibre_count; fibre++) {
        Point point = pointing->section->points[fibre];
        double halfway =
            monotonic_yield(&material->solid.hardening, point.plastic_strain + strain / 2).stress;
        harden_in_tension(wire, &point, strain);
        point.strain = sym_scale(1 - drawn, point.strain);
        pull_point(
            wire, &point,
            drawn * point.integrity *
                fmin(likely_pull(pointing) * halfway + pointing->pass->back_tension / 2,
                     LARGEST_FIRST_PULL * axial_strength(material, &point, point.yield_stress)));
        int element = wire_element(wire, fibre, row);
        set_point(element_record(job, element), material, material->parts, &point);
        set_element_value(job, element, SHIELDED, strain > 0);
    }
}

// The undeformed mesh is the wire before its first pass, on which a nonlocal length is measured.
static void undraw_reference(const Pointing *pointing, double travel)
{
    const Wire *wire = pointing->wire;
    const Job *job = &wire->simulation->job;
    double widening = pointing->plan->diameter / (2 * pointing->pass->entry_radius);
    double front = job->position[nodal_total(job, wire_node(wire, 0, wire->rows)) + 1] - travel;
    for (int k = 0; k < wire->node_fibre_count * (wire->rows + 1); k++) {
        int row = k % (wire->rows + 1);
        double *x = job->reference + nodal_total(job, wire_node(wire, k / (wire->rows + 1), row));
        x[1] = front - (wire->rows - row) * wire->row_height * pointing->pass->entry_area;
        for (int axis = 0; axis < job_dimension(job); axis += 2)
            x[axis] *= widening;
    }
}

// The back of the window bears the axial stress of the wire behind it, residual stress and all.
static void hold_back(const Wire *wire)
{
    const Model *model = wire->simulation->model;
    const Job *job = &wire->simulation->job;
    const Material *material = wire_kernel(wire);
    const Condition *back = &job->conditions[1];
    const Indices *faces = &mesh_find_set(&model->mesh, "back")->faces;
    for (BoundaryEntry *entry = job->entries + back->first_entry;
         entry < job->entries + back->end_entry; entry++) {
        entry->share = 0;
        for (const int32_t *face = faces->items; face < faces->items + faces->count; face++) {
            const Point point = element_point(job, model->ordering.job_element[*face / SIDES]);
            int32_t nodes[4];
            for (int corner = mesh_face_nodes(&model->mesh, *face, nodes); corner-- > 0;)
                if (model->ordering.job_node[nodes[corner]] == entry->node)
                    entry->share +=
                        true_stress(material, point_stress(material, material->parts, &point),
                                    point.strain)
                            .c[YY] *
                        face_corner_area(job, &model->mesh, &model->ordering, job->position, *face,
                                         corner)
                            .c[1];
        }
        job->entry_sums[entry - job->entries].force[1] = entry->share;
    }
}

void point_wire(const Plan *plan, const Pass *pass, const Wire *wire, const Section *section,
                double travel)
{
    const Pointing pointing = {plan, pass, wire, section, section->places[wire->skin_nodes][0]};
    double y = 0;
    place_row(&pointing, 0, y);
    for (int row = 0; row < wire->rows; row++) {
        double next = next_height(&pointing, y);
        fill_row(&pointing, row, (y + next) / 2);
        place_row(&pointing, row + 1, next);
        y = next;
    }
    undraw_reference(&pointing, travel);
    hold_back(wire);
}
