// Derives the model of a cut mesh from the last one. What the cuts have not touched keeps its place
// in the job. The two models share its largest arrays, and the rest are copied.
//
// An element that is cut leaves its place as padding. Its pieces are added after all the whole
// elements, in the order of the cuts, and the phantom nodes after all the mesh's own. The job's
// layout therefore depends on the list of cuts alone, and a restart finds the same one.
#include <stdlib.h>
#include <string.h>

#include "../../host/crack/phantom.h"
#include "../../host/crack/segments.h"
#include "../../kernels/job/arrays.h"
#include "build.h"

static bool copy_array(Job *job, const Job *last, JobArray array)
{
    return array_extend(job, array, array_data(last, array), array_bytes(last, array));
}

// A piece has its whole element's nodes, and so its modes, but is far thinner to bend. With their
// full stiffness its phantom nodes would hold a crack shut.
#define PIECE_BENDING 0.1

static HourglassModuli moduli_of_a_piece(HourglassModuli whole)
{
    whole.bending *= PIECE_BENDING;
    return whole;
}

// The copies of the materials for pieces follow the materials.
static bool copy_materials(Model *model, const Job *last)
{
    Job *job = &model->job;
    int count = model->spec->materials.count;
    job->material_count = 2 * count;
    if (!copy_array(job, last, ARRAY_materials) || !copy_array(job, last, ARRAY_curves))
        return false;
    for (int index = 0; index < count; index++) {
        MOVE_TABLES(&job->materials[index], job->curves, last->curves);
        job->materials[count + index] = job->materials[index];
        job->materials[count + index].parts |= PART_CUT | PART_SHIELDED;
        job->materials[count + index].hourglass =
            moduli_of_a_piece(job->materials[index].hourglass);
    }
    complete_materials(job, 0);
    return true;
}

// The tile joins the last patch if that is of the same material. Returns its first element.
static int add_tile(Model *model, int material)
{
    Job *job = &model->job;
    int first = job->element_count;
    job->element_count += TILE;
    job->tile_material[first / TILE] = material;
    job->tile_record[first / TILE] = job->record_total;
    job->record_total += column(job->materials[material].layout.width);
    memset(model->ordering.mesh_element + first, -1, sizeof(int32_t[TILE]));
    if (job->patches[job->patch_count - 1].material != material)
        job->patches[job->patch_count++] = (Patch){material, first};
    job->patches[job->patch_count - 1].end_element = job->element_count;
    return first;
}

// In the material's last tile, or else in a new one.
static void add_piece(Model *model, int piece, int material)
{
    const Job *job = &model->job;
    const Ordering *ordering = &model->ordering;
    int place = job->element_count - TILE;
    while (place >= job->first_piece && job->tile_material[place / TILE] != material)
        place -= TILE;
    if (place < job->first_piece || ordering->mesh_element[place + TILE - 1] >= 0)
        place = add_tile(model, material);
    while (ordering->mesh_element[place] >= 0)
        place++;
    ordering->mesh_element[place] = piece;
    ordering->job_element[piece] = place;
}

static void add_cut(Model *model, const Cracks *cracks, int cut)
{
    const Job *job = &model->job;
    int piece = cracks->cuts[cut].piece;
    int place = model->ordering.job_element[piece];
    int material = job->tile_material[place / TILE];
    if (place < job->first_piece) {
        material += model->spec->materials.count;
        model->ordering.mesh_element[place] = -1;
        add_piece(model, piece, material);
    }
    add_piece(model, piece_made_by(cracks, cut), material);
}

// A cut adds at most two tiles, and as many patches.
static bool order_pieces(Model *model, const Model *last, const Cracks *cracks)
{
    Job *job = &model->job;
    const Ordering *old = &last->ordering;
    Ordering *ordering = &model->ordering;
    int tiles = 2 * (cracks->cut_count - last->cut_count);
    job->element_count += TILE * tiles;
    job->patch_count += tiles;
    ordering->job_element =
        EXTENDED(old->job_element, last->mesh.element_count, model->mesh.element_count);
    ordering->mesh_element =
        EXTENDED(old->mesh_element, last->job.element_count, job->element_count);
    bool ok = ordering->job_element && ordering->mesh_element &&
              copy_array(job, &last->job, ARRAY_patches) &&
              copy_array(job, &last->job, ARRAY_tile_material) &&
              copy_array(job, &last->job, ARRAY_tile_record);
    job->element_count = last->job.element_count;
    job->patch_count = last->job.patch_count;
    for (int cut = last->cut_count; ok && cut < cracks->cut_count; cut++)
        add_cut(model, cracks, cut);
    return ok;
}

// The first patch of pieces has all the phantom nodes.
static bool order_phantoms(Model *model, const Model *last)
{
    Job *job = &model->job;
    int whole = whole_mesh(model)->node_count;
    int32_t *job_node = EXTENDED(last->ordering.job_node, whole, model->mesh.node_count);
    model->ordering.job_node = job_node;
    for (int node = whole; job_node && node < model->mesh.node_count; node++)
        job_node[node] = model->whole_nodes + node - whole;
    job->node_count =
        model->whole_nodes + (model->mesh.node_count - whole + TILE - 1) / TILE * TILE;
    for (int index = model->whole_patches; index < job->patch_count; index++) {
        job->patches[index].first_node =
            index == model->whole_patches ? model->whole_nodes : job->node_count;
        job->patches[index].end_node = job->node_count;
    }
    return job_node != NULL;
}

static bool connect_pieces(Model *model, const Model *last, const Cracks *cracks)
{
    Job *job = &model->job;
    if (!array_share(job, &last->job, ARRAY_reference,
                     sizeof(double) * nodal_total(job, model->whole_nodes)) ||
        !array_share(job, &last->job, ARRAY_connectivity,
                     array_bytes(&last->job, ARRAY_connectivity)) ||
        !copy_array(job, &last->job, ARRAY_piece_shapes))
        return false;
    copy_nodes(model, cracks->whole.node_count);
    for (int patch = model->whole_patches; patch < job->patch_count; patch++)
        connect_patch(model, &job->patches[patch]);
    place_pieces(cracks, last->cut_count, &model->ordering, job);
    return true;
}

static bool copy_masses(Model *model, const Model *last)
{
    const Job *job = &model->job;
    int elements = last->job.element_count;
    model->volume = EXTENDED(last->volume, elements, job->element_count);
    model->element_mass = EXTENDED(last->element_mass, elements, job->element_count);
    model->stable_step = EXTENDED(last->stable_step, elements, job->element_count);
    model->mass_factor = last->mass_factor;
    model->corner_mass = last->corner_mass;
    model->node_mass = EXTENDED(last->node_mass, model->whole_nodes, job->node_count);
    model->mirrored = EXTENDED(last->mirrored, model->whole_nodes, job->node_count);
    return model->volume && model->element_mass && model->stable_step && model->node_mass &&
           model->mirrored;
}

// An element that is cut keeps its number in its larger piece.
static int successor_of(const Model *model, const Model *last, int element)
{
    return model->ordering.job_element[last->ordering.mesh_element[element]];
}

static bool copy_probes(Model *model, const Model *last)
{
    Job *job = &model->job;
    if (!copy_array(job, &last->job, ARRAY_probes))
        return false;
    for (Probe *probe = job->probes; probe < job->probes + job->probe_count; probe++)
        probe->element = successor_of(model, last, probe->element);
    return true;
}

static bool derive(Model *model, const Model *last, const Cracks *cracks, Error *error)
{
    Job *job = &model->job;
    arrays_forget(job, ROLE_CONSTANT);
    arrays_forget(job, ROLE_STATE);
    if (!phantom_mesh(cracks, &last->mesh, &model->mesh, error))
        return false;
    if (!copy_materials(model, &last->job) || !order_pieces(model, last, cracks) ||
        !order_phantoms(model, last) || !connect_pieces(model, last, cracks) ||
        !copy_masses(model, last) || !copy_probes(model, last) ||
        !copy_array(job, &last->job, ARRAY_interfaces))
        return fail_memory(error);
    model->limiting_element = last->limiting_element;
    bool ok = lump_pieces(model, cracks, error) && build_boundaries(model, error);
    if (model->ordering.mesh_element[model->limiting_element] < 0)
        model->limiting_element = successor_of(model, last, model->limiting_element);
    return ok;
}

Model *model_cut(const Model *last, const Cracks *cracks, Error *error)
{
    Model *model = calloc(1, sizeof *model);
    if (!model) {
        (void)fail_memory(error);
        return NULL;
    }
    *model = (Model){last->domain,
                     last->spec,
                     .cut_count = cracks->cut_count,
                     .whole_patches = last->whole_patches,
                     .whole_nodes = last->whole_nodes,
                     .job = last->job,
                     .mass = last->mass,
                     .added_mass = last->added_mass,
                     .capped_elements = last->capped_elements};
    if (derive(model, last, cracks, error))
        return model;
    model_free_beside(model, last);
    return NULL;
}

void model_free_beside(Model *model, const Model *keeper)
{
#define LEAVE(member) model->member = model->member == keeper->member ? NULL : model->member
    LEAVE(mass_factor);
    LEAVE(corner_mass);
    LEAVE(mesh.coordinates);
    LEAVE(mesh.node_ids);
    LEAVE(mesh.element_ids);
    arrays_leave_to(&model->job, &keeper->job);
    model_free(model);
}
