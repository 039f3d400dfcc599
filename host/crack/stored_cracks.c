#include "stored_cracks.h"

static void transfer_cuts(Store *store, Cut *cuts, size_t count)
{
    TRANSFER_EACH(store, "cracks/cuts/piece", cuts, count, piece);
    TRANSFER_EACH(store, "cracks/cuts/crack", cuts, count, crack);
    TRANSFER_EACH(store, "cracks/cuts/from_edge", cuts, count, from.edge);
    TRANSFER_EACH(store, "cracks/cuts/from_fraction", cuts, count, from.fraction);
    TRANSFER_EACH(store, "cracks/cuts/to_edge", cuts, count, to.edge);
    TRANSFER_EACH(store, "cracks/cuts/to_fraction", cuts, count, to.fraction);
    TRANSFER_EACH(store, "cracks/cuts/mirror", cuts, count, mirror);
    TRANSFER_EACH(store, "cracks/cuts/backward", cuts, count, backward);
    TRANSFER_EACH(store, "cracks/cuts/initial", cuts, count, initial);
    TRANSFER_EACH(store, "cracks/cuts/across_ligament", cuts, count, across_ligament);
    TRANSFER_EACH(store, "cracks/cuts/time", cuts, count, time);
}

static bool is_mirror(int32_t axis)
{
    return axis >= NO_MIRROR && axis < 2;
}

static void cut_again(Store *store, Cracks *cracks)
{
    size_t count = store_rows(store, "cracks/cuts/piece");
    Cut *cuts = POOL_ARRAY(&store->pool, count, Cut);
    store->out_of_memory = store->out_of_memory || !cuts;
    if (cuts)
        transfer_cuts(store, cuts, count);
    for (size_t k = (size_t)cracks->cut_count;
         cuts && k < count && !store->misfit && !store->out_of_memory; k++) {
        if (is_mirror(cuts[k].mirror) && cracks_can_cut(cracks, &cuts[k]))
            store->out_of_memory = !cracks_cut(cracks, cuts[k]);
        else
            store_refuse(store, "cracks/cuts");
    }
}

static void transfer_tips(Store *store, Cracks *cracks)
{
    while (store->reading && !store->out_of_memory &&
           (size_t)cracks->tip_count < store_rows(store, "cracks/tips/face")) {
        store->out_of_memory = !GROW(cracks->tips, cracks->tip_count);
        if (!store->out_of_memory)
            cracks->tips[cracks->tip_count++] = (Tip){0};
    }
    Tip *tips = cracks->tips;
    int count = cracks->tip_count;
    TRANSFER_EACH(store, "cracks/tips/face", tips, count, face);
    TRANSFER_EACH(store, "cracks/tips/crack", tips, count, crack);
    TRANSFER_EACH(store, "cracks/tips/mirror", tips, count, mirror);
    TRANSFER_EACH(store, "cracks/tips/backward", tips, count, backward);
    TRANSFER_EACH(store, "cracks/tips/pivot", tips, count, pivot);
    TRANSFER_EACH(store, "cracks/tips/initial", tips, count, initial);
    TRANSFER_EACH(store, "cracks/tips/x", tips, count, at.x);
    TRANSFER_EACH(store, "cracks/tips/y", tips, count, at.y);
    TRANSFER_EACH(store, "cracks/tips/heading_x", tips, count, heading.x);
    TRANSFER_EACH(store, "cracks/tips/heading_y", tips, count, heading.y);
    for (int k = 0; k < count; k++)
        if (tips[k].face / SIDES >= cracks->whole.element_count || tips[k].face % SIDES >= 4 ||
            tips[k].pivot >= cracks->whole.node_count || !is_mirror(tips[k].mirror))
            store_refuse(store, "cracks/tips");
}

void transfer_cracks(Store *store, Cracks *cracks)
{
    if (store->reading)
        cut_again(store, cracks);
    else
        transfer_cuts(store, cracks->cuts, (size_t)cracks->cut_count);
    transfer_tips(store, cracks);
    TRANSFER(store, "cracks/count", cracks->crack_count);
}

void transfer_segments(Store *store, const Job *job)
{
#define TRANSFER_POINTS(member)                                                                    \
    TRANSFER_EACH(store, store_name(store, "cracks/point_%d/" #member, k), job->segments,          \
                  job->segment_count, points[k].member)
    for (int k = 0; k < SEGMENT_POINTS; k++) {
        TRANSFER_POINTS(max_area);
        TRANSFER_POINTS(plastic_strain);
        TRANSFER_POINTS(stiffness);
        TRANSFER_POINTS(strength);
        TRANSFER_POINTS(softening);
        TRANSFER_POINTS(secant);
        TRANSFER_POINTS(offset);
        TRANSFER_POINTS(jump);
        TRANSFER_POINTS(cohesion);
        TRANSFER_POINTS(contact);
        TRANSFER_POINTS(passed);
    }
}
