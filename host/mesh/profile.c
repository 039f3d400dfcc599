// A smooth or gently notched bar is one grid whose rows end on the outline. A deep notch is
// wrapped by two blocks inside a box, with regular grids beside the box and above it:
//
//     | core |  upper   |
//     |      +----------+
//     |      | \  flank |
//     |      |   \______|  shoulder
//     |      |root/
//     +------+---+
#include "profile.h"

#include <math.h>
#include <stdlib.h>

#include "../../kernels/real.h"

// Away from the notch each row is this much taller than the last, up to a multiple of the size.
#define GROWTH 1.15
#define TALLEST_ROW 6.0
// A notch that meets the surface more steeply than this, in radians, is wrapped.
#define STEEPEST_GRID_NOTCH 0.7

typedef struct {
    const Specimen *specimen;
    double size, top;     // of elements; of the mesh
    double outer, root;   // half widths
    double radius, angle; // of the notch, and how far round it runs
    double shoulder;      // the height at which the notch ends
    int rows;
    double *heights; // of the core's rows of nodes
} Outline;

typedef struct {
    double width, height; // of the core, and of the box
    double split;         // the angle on the notch that faces the box's corner
    int layers, root_rows, flank_columns;
} Wrap;

static bool add_row(Outline *outline, double height)
{
    if (!GROW(outline->heights, outline->rows + 1))
        return false;
    outline->heights[++outline->rows] = height;
    return true;
}

static bool add_even_rows(Outline *outline, double end)
{
    double start = outline->heights[outline->rows];
    int count = divisions(end - start, outline->size);
    bool ok = true;
    for (int row = 1; ok && row <= count; row++)
        ok = add_row(outline, row == count ? end : start + (end - start) * row / count);
    return ok;
}

// Grows rows until they pass the top, then shrinks them all to end on it.
static bool add_growing_rows(Outline *outline)
{
    int first = outline->rows;
    double start = outline->heights[first];
    double height = fmax(start - outline->heights[first - 1], outline->size);
    bool ok = true;
    while (ok && outline->heights[outline->rows] <
                     outline->top - (outline->rows > first ? height / 2 : 0)) {
        height = fmin(height * GROWTH, TALLEST_ROW * outline->size);
        ok = add_row(outline, outline->heights[outline->rows] + height);
    }
    double end = outline->heights[outline->rows];
    for (int row = first + 1; row <= outline->rows; row++)
        outline->heights[row] =
            outline->top - (end - outline->heights[row]) * (outline->top - start) / (end - start);
    return ok;
}

static double outline_width(const Outline *outline, double y)
{
    if (y >= outline->shoulder)
        return outline->outer;
    return outline->root + outline->radius - sqrt(outline->radius * outline->radius - y * y);
}

static void place(Mesh *mesh, int node, double x, double y)
{
    mesh->coordinates[node][0] = x;
    mesh->coordinates[node][1] = y;
}

static void join(Mesh *mesh, int *element, int a, int b, int c, int d)
{
    int32_t *corners = mesh_element(mesh, (*element)++);
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
}

// Places the core out to `width`, or with NAN out to the outline.
static int build_core(const Outline *outline, Profile *profile, double width)
{
    int across = profile->core_columns + 1;
    int element = 0;
    for (int j = 0; j <= outline->rows; j++) {
        double y = outline->heights[j];
        double edge = isnan(width) ? outline_width(outline, y) : width;
        for (int i = 0; i < across; i++) {
            int node = j * across + i;
            place(&profile->mesh, node, edge * ((double)i / profile->core_columns), y);
            if (i > 0 && j > 0)
                join(&profile->mesh, &element, node - across - 1, node - across, node, node - 1);
        }
    }
    return element;
}

static bool add_to(Mesh *mesh, const char *name, int node)
{
    MeshSet *set = mesh_make_set(mesh, name);
    return set && indices_add(&set->nodes, node);
}

static bool add_level_set(Mesh *mesh, const char *name, double y)
{
    bool ok = true;
    for (int node = 0; ok && node < mesh->node_count; node++)
        ok = mesh->coordinates[node][1] != y || add_to(mesh, name, node);
    return ok;
}

// Flat rows, as far out as a shear lip reaches, are about square by the time that a neck cracks.
static bool add_flat_rows(Outline *outline)
{
    double height = outline->size / outline->specimen->flattening;
    double y = height;
    bool ok = true;
    while (ok && height < outline->size && y < outline->top - outline->size) {
        ok = add_row(outline, y);
        height *= y > 0.2 * outline->outer ? GROWTH : 1;
        y += height;
    }
    return ok;
}

// A smooth bar necks over about its own width, so that much is kept fine.
static bool grid_rows(Outline *outline)
{
    if (is_upright(outline->specimen))
        return add_even_rows(outline, outline->top);
    if (outline->specimen->flattening > 1 && !add_flat_rows(outline))
        return false;
    double fine = outline->shoulder > 0 ? outline->shoulder : 2 * outline->outer;
    fine = fmax(fine, outline->shoulder > 0 ? 0 : outline->heights[outline->rows] + outline->size);
    if (outline->shoulder == 0 && fine > outline->top - outline->size)
        return add_even_rows(outline, outline->top);
    return add_even_rows(outline, fine) && add_growing_rows(outline);
}

static bool grid_profile(Outline *outline, Profile *profile, Error *error)
{
    if (!grid_rows(outline))
        return fail_memory(error);
    int columns = profile->core_columns = divisions(outline->root, outline->size);
    int rows = profile->core_rows = outline->rows;
    if (!mesh_allocate(&profile->mesh, 2, (columns + 1) * (rows + 1), columns * rows, error))
        return false;
    build_core(outline, profile, NAN);
    bool ok = add_level_set(&profile->mesh, outline->specimen->kind == WIRE ? "front" : "top",
                            outline->top);
    for (int j = 0; ok && j <= rows; j++)
        ok = add_to(&profile->mesh, "surface", j * (columns + 1) + columns);
    return ok || fail_memory(error);
}

// The length of the notch's outline, with the flat flank of a notch deeper than its radius.
static double notch_length(const Outline *outline)
{
    return outline->radius * outline->angle +
           fmax(outline->outer - outline->root - outline->radius, 0);
}

static void notch_point(const Outline *outline, double along, double point[2])
{
    double angle = fmin(along / outline->radius, outline->angle);
    point[0] =
        outline->root + outline->radius * (1 - cos(angle)) + (along - angle * outline->radius);
    point[1] = outline->radius * sin(angle);
}

static Wrap plan_wrap(const Outline *outline)
{
    double size = outline->size;
    double margin = fmin(fmax(outline->radius / 4, 2 * size), 0.4 * outline->root);
    Wrap wrap = {.width = outline->root - margin, .split = fmin(0.6 * outline->angle, PI / 4)};
    wrap.height = outline->shoulder + fmin(margin, (outline->top - outline->shoulder) / 2);
    double arc = wrap.split * outline->radius;
    wrap.layers = divisions(margin, size);
    wrap.root_rows = divisions(fmax(arc, wrap.height / 1.3), size);
    wrap.flank_columns = divisions(notch_length(outline) - arc, 1.2 * size);
    return wrap;
}

// The box's side starts with rows of the element size, or of what fits, and stretches above.
static bool wrapped_rows(Outline *outline, const Wrap *wrap)
{
    double even = fmin(outline->size * wrap->root_rows, wrap->height);
    bool ok = true;
    for (int row = 1; ok && row <= wrap->root_rows; row++) {
        double s = (double)row / wrap->root_rows;
        ok = add_row(outline,
                     wrap->height - even * (1 - s) - (wrap->height - even) * (1 - pow(s, 4)));
    }
    return ok && add_growing_rows(outline);
}

// The node in column `i` of the grid above the box, in the core's row `j`.
static int upper_node(const Profile *profile, const Wrap *wrap, int i, int j)
{
    int across = profile->core_columns + 1;
    if (i == 0)
        return j * across + profile->core_columns;
    return across * (profile->core_rows + 1) + (j - wrap->root_rows) * wrap->flank_columns + i - 1;
}

// The node on spoke `spoke` of the wrap, in `layer`: 0 on the box, `layers` on the notch.
static int wrap_node(const Profile *profile, const Wrap *wrap, int spoke, int layer)
{
    int past_corner = spoke > wrap->root_rows ? spoke - wrap->root_rows : 0;
    if (layer == 0)
        return upper_node(profile, wrap, past_corner, spoke - past_corner);
    return upper_node(profile, wrap, wrap->flank_columns, profile->core_rows) +
           spoke * wrap->layers + layer;
}

static void build_upper(const Outline *outline, Profile *profile, const Wrap *wrap, int *element)
{
    for (int j = wrap->root_rows; j <= outline->rows; j++) {
        for (int i = 1; i <= wrap->flank_columns; i++) {
            double x = outline->outer -
                       (outline->outer - wrap->width) * (1 - (double)i / wrap->flank_columns);
            place(&profile->mesh, upper_node(profile, wrap, i, j), x, outline->heights[j]);
            if (j > wrap->root_rows)
                join(&profile->mesh, element, upper_node(profile, wrap, i - 1, j - 1),
                     upper_node(profile, wrap, i, j - 1), upper_node(profile, wrap, i, j),
                     upper_node(profile, wrap, i - 1, j));
        }
    }
}

static void build_wrap(const Outline *outline, Profile *profile, const Wrap *wrap, int *element)
{
    double arc = wrap->split * outline->radius;
    for (int spoke = 0; spoke <= wrap->root_rows + wrap->flank_columns; spoke++) {
        double on_flank = (double)(spoke - wrap->root_rows) / wrap->flank_columns;
        double end[2];
        notch_point(outline,
                    on_flank > 0 ? arc + on_flank * (notch_length(outline) - arc)
                                 : arc * spoke / wrap->root_rows,
                    end);
        const double *start = profile->mesh.coordinates[wrap_node(profile, wrap, spoke, 0)];
        for (int layer = 1; layer <= wrap->layers; layer++) {
            double s = (double)layer / wrap->layers;
            place(&profile->mesh, wrap_node(profile, wrap, spoke, layer),
                  start[0] + s * (end[0] - start[0]), start[1] + s * (end[1] - start[1]));
            if (spoke > 0)
                join(&profile->mesh, element, wrap_node(profile, wrap, spoke - 1, layer - 1),
                     wrap_node(profile, wrap, spoke - 1, layer),
                     wrap_node(profile, wrap, spoke, layer),
                     wrap_node(profile, wrap, spoke, layer - 1));
        }
    }
}

static bool add_wrapped_surface(Profile *profile, const Wrap *wrap)
{
    int spokes = wrap->root_rows + wrap->flank_columns;
    bool ok = true;
    for (int spoke = 0; ok && spoke <= spokes; spoke++)
        ok = add_to(&profile->mesh, "surface", wrap_node(profile, wrap, spoke, wrap->layers));
    for (int layer = 1; ok && layer < wrap->layers; layer++)
        ok = add_to(&profile->mesh, "surface", wrap_node(profile, wrap, spokes, layer));
    for (int j = wrap->root_rows; ok && j <= profile->core_rows; j++)
        ok = add_to(&profile->mesh, "surface", upper_node(profile, wrap, wrap->flank_columns, j));
    return ok;
}

static bool wrapped_profile(Outline *outline, Profile *profile, Error *error)
{
    Wrap wrap = plan_wrap(outline);
    if (!wrapped_rows(outline, &wrap))
        return fail_memory(error);
    profile->core_columns = divisions(wrap.width, outline->size);
    profile->core_rows = outline->rows;
    int spokes = wrap.root_rows + wrap.flank_columns;
    int elements = profile->core_columns * outline->rows + spokes * wrap.layers +
                   wrap.flank_columns * (outline->rows - wrap.root_rows);
    if (!mesh_allocate(&profile->mesh, 2, wrap_node(profile, &wrap, spokes, wrap.layers) + 1,
                       elements, error))
        return false;
    int element = build_core(outline, profile, wrap.width);
    build_upper(outline, profile, &wrap, &element);
    build_wrap(outline, profile, &wrap, &element);
    return (add_level_set(&profile->mesh, "top", outline->top) &&
            add_wrapped_surface(profile, &wrap)) ||
           fail_memory(error);
}

static void thin_the_middle(const Specimen *specimen, Mesh *mesh)
{
    double reach =
        (isnan(specimen->imperfection_length) ? specimen->length : specimen->imperfection_length) /
        2;
    for (int node = 0; specimen->imperfection > 0 && node < mesh->node_count; node++)
        mesh->coordinates[node][0] *=
            1 - specimen->imperfection * fmax(1 - mesh->coordinates[node][1] / reach, 0);
}

static Outline describe_outline(const Specimen *specimen)
{
    Outline outline = {.specimen = specimen,
                       .size = specimen->element_size,
                       .top = is_upright(specimen) ? specimen->length : specimen->length / 2,
                       .outer = specimen->width / 2,
                       .root = specimen->width / 2};
    if (specimen->notch_radius > 0) {
        outline.root = specimen->notch_width / 2;
        outline.radius = specimen->notch_radius;
        outline.angle = acos(fmax(1 - (outline.outer - outline.root) / outline.radius, 0));
        outline.shoulder = outline.radius * sin(outline.angle);
    }
    return outline;
}

bool profile_mesh(const Specimen *specimen, Profile *profile, Error *error)
{
    Outline outline = describe_outline(specimen);
    if (!check_element_count((outline.outer / outline.size + 1) * (outline.top / outline.size + 1),
                             error))
        return false;
    outline.heights = calloc(1, sizeof(double));
    if (!outline.heights)
        return fail_memory(error);
    bool ok = outline.angle > STEEPEST_GRID_NOTCH ? wrapped_profile(&outline, profile, error)
                                                  : grid_profile(&outline, profile, error);
    free(outline.heights);
    if (ok && is_upright(specimen))
        return add_level_set(&profile->mesh, specimen->kind == WIRE ? "back" : "bottom", 0) ||
               fail_memory(error);
    if (ok)
        thin_the_middle(specimen, &profile->mesh);
    return ok;
}
