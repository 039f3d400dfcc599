// Finds every pair within the margin. Facets are sorted into cubic cells as wide as the furthest
// that a near node can be from a facet's first corner, so a node looks in 27 cells at most.
#include <stdlib.h>

#include "../../kernels/contact/shapes.h"
#include "contact.h"

typedef struct {
    int64_t cell;
    int32_t facet;
} Entry;

typedef struct {
    Job view; // with the lists' own surface
    ContactLists *lists;
    double time, width;
    Entry *entries; // for each facet; each interface's are sorted by cell
} Search;

// Cells wrap round after 2^20, which only adds candidates.
static int64_t cell_at(const Search *search, Triple x, int shift)
{
    int64_t cell = 0;
    for (int i = 0; i < 3; i++, shift /= 3) {
        double place = fmod(floor(x.c[i] / search->width), 1 << 20);
        cell = cell << 20 |
               ((isfinite(place) ? (int64_t)place : 0) + shift % 3 - 1 + (2 << 20)) % (1 << 20);
    }
    return cell;
}

enum { OWN_CELL = 13, CELLS_AROUND = 27 };

static int compare_entries(const void *a, const void *b)
{
    const Entry *first = a;
    const Entry *second = b;
    if (first->cell != second->cell)
        return first->cell < second->cell ? -1 : 1;
    return first->facet - second->facet;
}

static void sort_facets(Search *search, const Contact *contact)
{
    const Job *job = &search->view;
    const Facet *facets = search->lists->facets;
    search->width = job->contact_margin;
    for (int k = 0; k < search->lists->facet_count; k++)
        for (int corner = 1; corner < facet_corners(job); corner++)
            search->width = fmax(
                search->width, job->contact_margin +
                                   triple_length(triple_add(facet_corner(job, &facets[k], corner),
                                                            -1, facet_corner(job, &facets[k], 0))));
    for (int k = 0; k < search->lists->facet_count; k++)
        search->entries[k] =
            (Entry){cell_at(search, facet_corner(job, &facets[k], 0), OWN_CELL), k};
    for (const Sides *sides = contact->sides; sides < contact->sides + contact->side_count; sides++)
        qsort(search->entries + sides->first_facet, (size_t)(sides->end_facet - sides->first_facet),
              sizeof(Entry), compare_entries);
}

static int first_in_cell(const Search *search, const Sides *sides, int64_t cell)
{
    int low = sides->first_facet;
    for (int high = sides->end_facet; low < high;) {
        int middle = low + (high - low) / 2;
        if (search->entries[middle].cell < cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// A node cannot touch a face of an element that it belongs to.
static bool belongs_to(const Job *job, int node, const Facet *facet)
{
    for (int corner = 0; corner < corner_count(job); corner++)
        if (corner_node(job, facet->element, corner) == node)
            return true;
    return false;
}

// The node is taken to lean on all the corners of the nearest facet, with half its weight on each.
static bool add_near_facets(const Search *search, const Sides *sides, int node, Triple point)
{
    const Job *job = &search->view;
    const Facet *nearest = NULL;
    double least = job->contact_margin;
    for (int shift = 0; shift < CELLS_AROUND; shift++) {
        int64_t cell = cell_at(search, point, shift);
        for (int k = first_in_cell(search, sides, cell);
             k < sides->end_facet && search->entries[k].cell == cell; k++) {
            const Facet *facet = &search->lists->facets[search->entries[k].facet];
            double distance = triple_length(foot_on_facet(job, facet, point).away);
            if (!(distance <= job->contact_margin) || belongs_to(job, node, facet))
                continue;
            if (!indices_add(&search->lists->candidates, search->entries[k].facet))
                return false;
            nearest = distance <= least ? facet : nearest;
            least = fmin(least, distance);
        }
    }
    for (int corner = 0; nearest && corner < facet_corners(job); corner++)
        job->surface[nearest->nodes[corner]].mass_splitting += 1.0 / facet_corners(job);
    return true;
}

// Within the margin along y, the profile comes within the margin across.
static bool is_near_profile(const Job *job, const Interface *interface, Triple x)
{
    const double *points = job->curves + 2 * (size_t)interface->first_point;
    double margin = job->contact_margin;
    double radius = hypot(x.c[0], x.c[2]);
    for (const double *row = points; row < points + 2 * (size_t)(interface->point_count - 1);
         row += 2) {
        double low = fmax(row[0], x.c[1] - margin);
        double high = fmin(row[2], x.c[1] + margin);
        double slope = (row[3] - row[1]) / (row[2] - row[0]);
        if (low <= high && row[1] + slope * ((slope > 0 ? low : high) - row[0]) <= radius + margin)
            return true;
    }
    return false;
}

static bool is_near_shape(const Search *search, const Interface *interface, Triple point)
{
    const Job *job = &search->view;
    Triple offset = shape_offset(job, interface, search->time);
    if (interface->shape == SHAPE_PROFILE)
        return is_near_profile(
            job, interface,
            triple_add(triple_add(point, -1, offset), -1, triple_of(interface->origin)));
    return rigid_clearance(job, interface, point, offset).gap <= job->contact_margin;
}

static bool add_pair(const Search *search, const Sides *sides, int interface, int node)
{
    ContactLists *lists = search->lists;
    Triple point = nodal_triple(&search->view, search->view.position, node);
    ContactPair pair = {
        .interface = interface, .first_candidate = lists->candidates.count, .facet = -1};
    if (sides->other && !add_near_facets(search, sides, node, point))
        return false;
    pair.end_candidate = lists->candidates.count;
    if (sides->other ? pair.end_candidate == pair.first_candidate
                     : !is_near_shape(search, &search->view.interfaces[interface], point))
        return true;
    if (!GROW(lists->pairs, lists->pair_count))
        return false;
    lists->pairs[lists->pair_count++] = pair;
    return true;
}

static bool add_pairs(const Search *search, const Contact *contact, int *next)
{
    ContactLists *lists = search->lists;
    for (int index = 0; index < lists->surface_count; index++) {
        SurfaceNode *own = &lists->surface[index];
        triple_store(own->anchor, nodal_triple(&search->view, search->view.position, own->node));
        own->first_pair = lists->pair_count;
        for (int k = 0; k < contact->side_count; k++) {
            const Indices *nodes = &contact->sides[k].nodes;
            bool member = next[k] < nodes->count && nodes->items[next[k]] == index;
            next[k] += member;
            if (member && !add_pair(search, &contact->sides[k], k, own->node))
                return false;
        }
        own->end_pair = lists->pair_count;
    }
    return true;
}

// Counts each node's shares in its end_share, or with `place` puts them there. `last` is the
// pair, plus one, that each node was last given.
static void visit_shares(const Search *search, int32_t *last, bool place)
{
    ContactLists *lists = search->lists;
    for (int index = 0; index < lists->pair_count; index++) {
        const ContactPair *pair = &lists->pairs[index];
        for (int k = pair->first_candidate; k < pair->end_candidate; k++) {
            for (int corner = 0; corner < facet_corners(&search->view); corner++) {
                int node = lists->facets[lists->candidates.items[k]].nodes[corner];
                if (last[node] == index + 1)
                    continue;
                last[node] = index + 1;
                int at = lists->surface[node].end_share++;
                if (place)
                    lists->shares.items[at] = index;
            }
        }
    }
}

static bool add_shares(const Search *search, int32_t *marks)
{
    ContactLists *lists = search->lists;
    visit_shares(search, marks, false);
    for (SurfaceNode *own = lists->surface; own < lists->surface + lists->surface_count; own++) {
        int count = own->end_share;
        own->first_share = own->end_share = lists->shares.count;
        // The half allows for nodes that slide onto it before the next search.
        own->mass_splitting += count > 0 ? 0.5 + (own->end_pair > own->first_pair) : 0;
        while (count-- > 0)
            if (!indices_add(&lists->shares, 0))
                return false;
    }
    visit_shares(search, marks + lists->surface_count, true);
    return true;
}

bool list_pairs(Contact *contact, const Job *job, double time, Error *error)
{
    Pool pool = {0};
    ContactLists *lists = &contact->lists;
    Search search = {*job, lists, time, 0, POOL_ARRAY(&pool, lists->facet_count + 1, Entry)};
    search.view.surface = lists->surface;
    int *next = POOL_ARRAY(&pool, contact->side_count, int);
    int32_t *marks = POOL_ARRAY(&pool, 2 * lists->surface_count + 1, int32_t);
    lists->pair_count = lists->candidates.count = lists->shares.count = 0;
    for (SurfaceNode *own = lists->surface; own < lists->surface + lists->surface_count; own++)
        *own = (SurfaceNode){.node = own->node, .size = own->size};
    bool ok = search.entries && next && marks;
    if (ok)
        sort_facets(&search, contact);
    ok = ok && add_pairs(&search, contact, next) && add_shares(&search, marks);
    pool_free(&pool);
    return ok || fail_memory(error);
}
