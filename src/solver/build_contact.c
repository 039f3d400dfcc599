// Turns the case's contacts into interfaces, and makes the first search.
#include <stdlib.h>
#include <string.h>

#include "../../kernels/contact/forces.h"
#include "model.h"

// In sizes of a face. Candidates against a rigid shape cost so little that its margin is wide.
#define RIGID_MARGIN 6.0
#define SURFACE_MARGIN 1.5
// Overlaps at the start, in the same measure, that draw a warning and an error.
#define NOTABLE_OVERLAP 0.002
#define LARGEST_OVERLAP 0.1

static const MeshSet *surface_set(const Model *model, const CaseContact *contact, const char *key,
                                  const char *name, Error *error)
{
    const char *const *path = PATH("contact", contact->motion.name, key);
    const MeshSet *set = model_set(model, name, path, error);
    if (!set || set->faces.count > 0 || set->elements.count > 0)
        return set;
    case_error(model->spec, error, path, "the set '%.60s' has neither faces nor elements", name);
    return NULL;
}

static Interface describe_interface(const CaseContact *contact, int condition)
{
    Interface interface = {.shape = contact->shape,
                           .condition = condition,
                           .friction = contact->friction,
                           .radius = contact->radius,
                           .point_count = contact->profile.count};
    for (int i = 0; i < 3; i++) {
        interface.origin[i] = isnan(contact->point[i]) ? 0 : contact->point[i];
        interface.direction[i] = isnan(contact->direction[i]) ? 0 : contact->direction[i];
    }
    double length = triple_length(triple_of(interface.direction));
    if (length > 0)
        triple_store(interface.direction, triple_scale(1 / length, triple_of(interface.direction)));
    else
        interface.direction[2] = 1;
    return interface;
}

// Profiles follow the hardening tables in the job's curves.
static bool add_interfaces(Model *model, Error *error)
{
    const Case *spec = model->spec;
    Job *job = &model->job;
    int points = 0;
    for (int index = 0; index < spec->materials.count; index++)
        points += spec->materials.items[index].hardening_points.count;
    for (int index = 0; index < spec->contacts.count; index++) {
        const CaseContact *contact = &spec->contacts.items[index];
        Sides *sides = &model->contact.sides[index];
        job->interfaces[index] = describe_interface(contact, spec->boundaries.count + index);
        job->interfaces[index].first_point = points;
        if (contact->profile.count > 0)
            memcpy(job->curves + 2 * (size_t)points, contact->profile.points,
                   2 * sizeof(double) * (size_t)contact->profile.count);
        points += contact->profile.count;
        job->couples_surfaces = job->couples_surfaces || contact->shape == SHAPE_SURFACE;
        if (!(sides->own = surface_set(model, contact, "surface", contact->surface, error)) ||
            (contact->shape == SHAPE_SURFACE &&
             !(sides->other = surface_set(model, contact, "against", contact->against, error))))
            return false;
    }
    return true;
}

static double choose_margin(const Model *model)
{
    const ContactLists *lists = &model->contact.lists;
    double logarithms = 0;
    for (int k = 0; k < lists->surface_count; k++)
        logarithms += log(lists->surface[k].size);
    return (model->job.couples_surfaces ? SURFACE_MARGIN : RIGID_MARGIN) *
           exp(logarithms / lists->surface_count);
}

static double initial_overlap(const Job *job, const SurfaceNode *own, ContactPair pair)
{
    const Interface *interface = &job->interfaces[pair.interface];
    if (interface->shape == SHAPE_SURFACE)
        return -nearest_facet(job, own, &pair).gap;
    return -rigid_clearance(job, interface, triple_of(own->anchor), shape_offset(job, interface, 0))
                .gap;
}

static bool check_overlap(Model *model, int index, Error *error)
{
    const Job *job = &model->job;
    const char *name = model->spec->contacts.items[index].motion.name;
    const SurfaceNode *worst = job->surface;
    double deepest = 0;
    for (const SurfaceNode *own = job->surface;
         own < job->surface + model->contact.lists.surface_count; own++) {
        for (int k = own->first_pair; k < own->end_pair; k++) {
            double overlap = job->pairs[k].interface == index
                                 ? initial_overlap(job, own, job->pairs[k]) / own->size
                                 : 0;
            worst = overlap > deepest ? own : worst;
            deepest = fmax(deepest, overlap);
        }
    }
    char text[200];
    (void)snprintf(text, sizeof text,
                   "the surfaces overlap at the start by %.3g, near (%.4g, %.4g, %.4g)",
                   deepest * worst->size, worst->anchor[0], worst->anchor[1], worst->anchor[2]);
    if (deepest > NOTABLE_OVERLAP)
        warn(&model->warnings, "in the contact '%.60s', %s; the first steps will push them apart",
             name, text);
    return deepest <= LARGEST_OVERLAP ||
           fail_case(model->spec, error, PATH("contact", name),
                     "%s; move them apart, or check the normal's sign", text);
}

bool build_contact(Model *model, Error *error)
{
    Job *job = &model->job;
    Contact *contact = &model->contact;
    job->interface_count = model->spec->contacts.count;
    if (job->interface_count == 0)
        return true;
    *contact = (Contact){.mesh = &model->mesh,
                         .ordering = &model->ordering,
                         .sides = calloc((size_t)job->interface_count, sizeof(Sides)),
                         .side_count = job->interface_count};
    if (!contact->sides || !array_allocate(job, ARRAY_interfaces))
        return fail_memory(error);
    if (!add_interfaces(model, error) ||
        !adjacency_build(&model->mesh, &contact->adjacency, error) ||
        !list_surfaces(contact, job, error))
        return false;
    if (contact->lists.surface_count == 0)
        return fail_case(model->spec, error, PATH("contact"),
                         "none of these sets reaches the surface of the mesh");
    job->contact_margin = choose_margin(model);
    bool ok = list_pairs(contact, job, 0, error) && install_contact(contact, job, error);
    for (int index = 0; ok && index < job->interface_count; index++)
        ok = check_overlap(model, index, error);
    return ok;
}
