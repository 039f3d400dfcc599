// Finds the node and the element of each probe.
#include "../../host/mesh/geometry.h"
#include "../../kernels/job/arrays.h"
#include "build.h"
#include "extensometers.h"

static double place_probe(const Model *model, int index, const double point[3], int *element)
{
    double gap = 0;
    *element = nearest_element(whole_mesh(model), point, &gap);
    model->job.probes[index] =
        (Probe){model->ordering.job_node[nearest_node(whole_mesh(model), point)],
                model->ordering.job_element[*element]};
    return gap;
}

static bool place_gauge_probes(const Model *model, Error *error)
{
    const Mesh *mesh = whole_mesh(model);
    Probe *probe = model->job.probes + first_gauge_probe(model);
    for (int index = 0; index < extensometer_count(model->spec); index++) {
        GaugeEnd ends[2];
        if (!find_gauge_ends(model, index, ends, error))
            return false;
        for (const GaugeEnd *end = ends; end < ends + 2; end++)
            for (int corner = 0; corner < mesh_corners(mesh); corner++)
                *probe++ =
                    (Probe){model->ordering.job_node[mesh_element(mesh, end->element)[corner]],
                            model->ordering.job_element[end->element]};
    }
    return true;
}

// A compact tension specimen has two more than the case names, above and below its mouth.
bool build_probes(Model *model, Error *error)
{
    const Case *spec = model->spec;
    Job *job = &model->job;
    job->probe_count = first_gauge_probe(model) + 2 * corner_count(job) * extensometer_count(spec);
    if (!array_allocate(job, ARRAY_probes))
        return fail_memory(error);
    int element = 0;
    for (int index = 0; index < spec->probes.count; index++) {
        const NamedVector *probe = &spec->probes.items[index];
        double point[3];
        for (int i = 0; i < 3; i++)
            point[i] = isnan(probe->value[i]) ? 0 : probe->value[i];
        double gap = place_probe(model, index, point, &element);
        if (gap > longest_edge(&model->mesh, element) && !model->domain->is_remeshed)
            return fail_case(spec, error, PATH("output", "probes", probe->name),
                             "the point is %.3g outside the mesh", gap);
    }
    for (int index = spec->probes.count; index < first_gauge_probe(model); index++) {
        double side = index == spec->probes.count ? 1e-5 : -1e-5;
        place_probe(model, index,
                    (double[3]){-MOUTH_OFFSET * spec->specimen.width, side * spec->specimen.width},
                    &element);
    }
    return place_gauge_probes(model, error);
}
