#include "opened.h"

#include <string.h>

#include "../crack/segments.h"
#include "series.h"

// The whole mesh's nodes keep their numbers. The end of a cut is a new node, numbered 0.
static int add_vertex(const Cracks *cracks, const Frame *frame, int piece, const Vertex *vertex,
                      Opened *opened)
{
    if (vertex->node >= 0)
        return vertex->node;
    const Job *job = frame->job;
    int node = opened->mesh.node_count++;
    double shape[4];
    shape_functions(cracks, cracks->pieces[piece].element, vertex->at, shape);
    opened->mesh.node_ids[node] = 0;
    opened->mesh.coordinates[node][0] = vertex->at.x;
    opened->mesh.coordinates[node][1] = vertex->at.y;
    for (int k = 0; k < 8; k++) {
        int from = 2 * corner_node(job, frame->ordering->job_element[piece], k / 2) + k % 2;
        opened->job.reference[2 * node + k % 2] += shape[k / 2] * job->reference[from];
        opened->job.position[2 * node + k % 2] += shape[k / 2] * job->position[from];
        opened->job.observed_velocity[2 * node + k % 2] +=
            shape[k / 2] * job->observed_velocity[from];
    }
    return node;
}

// As a fan of quadrilaterals, of which the last may be a triangle.
static void add_cells(const Cracks *cracks, const Frame *frame, int piece, Opened *opened)
{
    const Polygon *polygon = &cracks->pieces[piece].polygon;
    Mesh *mesh = &opened->mesh;
    int32_t nodes[MAX_VERTICES] = {0};
    for (int k = 0; k < polygon->count; k++)
        nodes[k] = add_vertex(cracks, frame, piece, &polygon->vertices[k], opened);
    for (int k = 1; k + 1 < polygon->count; k += 2) {
        const int32_t corners[4] = {nodes[0], nodes[k], nodes[k + 1],
                                    nodes[k + 2 < polygon->count ? k + 2 : k + 1]};
        memcpy(mesh_element(mesh, mesh->element_count), corners, sizeof corners);
        mesh->element_ids[mesh->element_count] = frame->mesh->element_ids[piece];
        opened->ordering.job_element[mesh->element_count++] = frame->ordering->job_element[piece];
    }
}

static void copy_whole_nodes(const Cracks *cracks, const Frame *frame, Opened *opened)
{
    opened->mesh.node_count = cracks->whole.node_count;
    for (int node = 0; node < cracks->whole.node_count; node++) {
        opened->mesh.node_ids[node] = cracks->whole.node_ids[node];
        for (int i = 0; i < 2; i++) {
            int from = 2 * frame->ordering->job_node[node] + i;
            opened->mesh.coordinates[node][i] = cracks->whole.coordinates[node][i];
            opened->job.reference[2 * node + i] = frame->job->reference[from];
            opened->job.position[2 * node + i] = frame->job->position[from];
            opened->job.observed_velocity[2 * node + i] = frame->job->observed_velocity[from];
        }
    }
}

bool open_cracks(const Cracks *cracks, Frame *frame, Opened *opened, Error *error)
{
    *opened = (Opened){.job = *frame->job};
    if (!cracks || cracks->cut_count == 0)
        return true;
    int nodes = cracks->whole.node_count + 4 * cracks->cut_count;
    int cells = cracks->piece_count + 4 * cracks->cut_count;
    Job *job = &opened->job;
    job->reference = POOL_ARRAY(&opened->pool, 2 * nodes, double);
    job->position = POOL_ARRAY(&opened->pool, 2 * nodes, double);
    job->observed_velocity = POOL_ARRAY(&opened->pool, 2 * nodes, double);
    opened->ordering = (Ordering){POOL_ARRAY(&opened->pool, nodes, int32_t),
                                  POOL_ARRAY(&opened->pool, cells, int32_t)};
    if (!job->reference || !job->position || !job->observed_velocity ||
        !opened->ordering.job_node || !opened->ordering.job_element)
        return fail_memory(error);
    if (!mesh_allocate(&opened->mesh, 2, nodes, cells, error))
        return false;
    for (int node = 0; node < nodes; node++)
        opened->ordering.job_node[node] = node;
    copy_whole_nodes(cracks, frame, opened);
    opened->mesh.element_count = 0;
    for (int piece = 0; piece < cracks->piece_count; piece++)
        if (!cracks->pieces[piece].is_image)
            add_cells(cracks, frame, piece, opened);
    frame->mesh = &opened->mesh;
    frame->ordering = &opened->ordering;
    frame->job = job;
    return true;
}

void opened_free(Opened *opened)
{
    mesh_free(&opened->mesh);
    pool_free(&opened->pool);
}

static bool add_point(Series *paths, int number, const Cut *cut, int end)
{
    double *row = series_add_row(paths);
    if (row)
        memcpy(row, (double[]){number, cut->ends[end].x, cut->ends[end].y, cut->time},
               sizeof(double[4]));
    return row != NULL;
}

// From the end of its second tip to that of its first.
static bool add_path(const Cracks *cracks, int crack, int number, Series *paths)
{
    bool ok = true;
    for (int k = cracks->cut_count - 1; ok && k >= 0; k--)
        if (cracks->cuts[k].crack == crack && cracks->cuts[k].backward)
            ok = add_point(paths, number, &cracks->cuts[k], 1);
    for (int k = 0, count = 0; ok && k < cracks->cut_count; k++)
        if (cracks->cuts[k].crack == crack && !cracks->cuts[k].backward)
            ok = (count++ > 0 || add_point(paths, number, &cracks->cuts[k], 0)) &&
                 add_point(paths, number, &cracks->cuts[k], 1);
    return ok;
}

bool write_crack_paths(const Cracks *cracks, const Job *job, const char *directory, Error *error)
{
    static const char *const COLUMNS[] = {"crack", "x", "y", "time"};
    Series paths = {0};
    bool ok = true;
    for (int k = 0; ok && k < COUNT_OF(COLUMNS); k++)
        ok = series_add_column(&paths, NULL, COLUMNS[k]);
    for (int crack = 0, number = 0; ok && crack < cracks->crack_count; crack++)
        ok = !counts_as_crack(cracks, job, crack) || add_path(cracks, crack, ++number, &paths);
    ok = ok ? series_save(&paths, directory, "cracks.csv", error) : fail_memory(error);
    series_free(&paths);
    return ok;
}
