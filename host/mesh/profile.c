// A smooth or gently notched bar is one grid whose rows end on the outline. A deep notch is
// wrapped by two blocks inside a box, with regular grids beside the box and above it:
//
//     | core |  upper   |
//     |      +----------+
//     |      | \  flank |
//     |      |   \______|
//     |      |root/
//     +------+---+
//
// A sharp V is meshed as a U, whose flank is then raised. Shoulders are further rows, widened.
#include "profile.h"

#include <math.h>
#include <stdlib.h>

#include "../../kernels/real.h"
#include "outline.h"

// Away from the notch each row is this much taller than the last, up to a multiple of the size.
#define GROWTH 1.15
#define TALLEST_ROW 6.0
// A notch that meets the surface more steeply than this, in radians, is wrapped.
#define STEEPEST_GRID_NOTCH 0.7
// A shoulder has this many rows at least, and a grip's rows grow to this share of its width.
#define SHOULDER_ROWS 8
#define TALLEST_GRIP_ROW 0.15

typedef struct {
    const Specimen *specimen;
    Notch notch;      // as it is meshed
    double tallest;   // of the rows
    double size, top; // of elements; of the mesh, or so far of its parallel part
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
        height = fmin(height * GROWTH, outline->tallest);
        ok = add_row(outline, outline->heights[outline->rows] + height);
    }
    double end = outline->heights[outline->rows];
    for (int row = first + 1; row <= outline->rows; row++)
        outline->heights[row] =
            outline->top - (end - outline->heights[row]) * (outline->top - start) / (end - start);
    return ok;
}

// Beyond the parallel part. That of a bend bar ends on its anvils, so that a node rests on each.
static bool add_end_rows(Outline *outline)
{
    const Specimen *bar = outline->specimen;
    if (bar->kind == BEND_BAR) {
        outline->top = bar->length / 2;
        return add_growing_rows(outline);
    }
    if (!(bar->grip_width > 0))
        return true;
    double start = outline->top;
    double length = shoulder_length(bar);
    double last = start - outline->heights[outline->rows - 1];
    int count = divisions(length, fmax(fmin(1.5 * last, length / SHOULDER_ROWS), outline->size));
    bool ok = true;
    for (int row = 1; ok && row <= count; row++)
        ok = add_row(outline, start + length * row / count);
    outline->top = bar->length / 2;
    outline->tallest = fmax(outline->tallest, TALLEST_GRIP_ROW * bar->grip_width);
    if (outline->top - outline->heights[outline->rows] > outline->size / 2)
        return ok && add_growing_rows(outline);
    outline->heights[outline->rows] = outline->top;
    return ok;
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
        double edge = isnan(width) ? notch_width_at(&outline->notch, y) : width;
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
        height *= y > 0.2 * outline->notch.outer ? GROWTH : 1;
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
    double fine = outline->notch.reach > 0 ? outline->notch.reach : 2 * outline->notch.outer;
    fine =
        fmax(fine, outline->notch.reach > 0 ? 0 : outline->heights[outline->rows] + outline->size);
    if (outline->notch.reach == 0 && fine > outline->top - outline->size)
        return add_even_rows(outline, outline->top);
    return add_even_rows(outline, fine) && add_growing_rows(outline);
}

static bool grid_profile(Outline *outline, Profile *profile, Error *error)
{
    if (!grid_rows(outline) || !add_end_rows(outline))
        return fail_memory(error);
    int columns = profile->core_columns = divisions(outline->notch.root, outline->size);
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
    return outline->notch.radius * outline->notch.angle +
           fmax(outline->notch.outer - outline->notch.root - outline->notch.radius, 0);
}

static void notch_point(const Outline *outline, double along, double point[2])
{
    double angle = fmin(along / outline->notch.radius, outline->notch.angle);
    point[0] = outline->notch.root + outline->notch.radius * (1 - cos(angle)) +
               (along - angle * outline->notch.radius);
    point[1] = outline->notch.radius * sin(angle);
}

static Wrap plan_wrap(const Outline *outline)
{
    double size = outline->size;
    double margin = fmin(fmax(outline->notch.radius / 4, 2 * size), 0.4 * outline->notch.root);
    Wrap wrap = {.width = outline->notch.root - margin,
                 .split = fmin(0.6 * outline->notch.angle, PI / 4)};
    wrap.height = outline->notch.reach + fmin(margin, (outline->top - outline->notch.reach) / 2);
    double arc = wrap.split * outline->notch.radius;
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
            double x = outline->notch.outer -
                       (outline->notch.outer - wrap->width) * (1 - (double)i / wrap->flank_columns);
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
    double arc = wrap->split * outline->notch.radius;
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
    if (!wrapped_rows(outline, &wrap) || !add_end_rows(outline))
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

static double parallel_length(const Specimen *specimen)
{
    return specimen->kind == BEND_BAR ? specimen->span
           : specimen->grip_width > 0 ? specimen->parallel_length
                                      : specimen->length;
}

// The lift fades from the flank to the end of the parallel part.
static void raise_flank(const Outline *outline, Mesh *mesh)
{
    const Notch vee = bar_notch(outline->specimen, true);
    double top = parallel_length(outline->specimen) / 2;
    for (int node = 0; vee.reach > outline->notch.reach && node < mesh->node_count; node++) {
        double *x = mesh->coordinates[node];
        double low = notch_height_at(&outline->notch, x[0]);
        x[1] += (notch_height_at(&vee, x[0]) - low) * fmax(top - x[1], 0) / (top - low);
    }
}

static void shape_the_width(const Specimen *specimen, Mesh *mesh)
{
    double reach = (isnan(specimen->imperfection_length) ? parallel_length(specimen)
                                                         : specimen->imperfection_length) /
                   2;
    for (int node = 0; node < mesh->node_count; node++) {
        double *x = mesh->coordinates[node];
        if (specimen->imperfection > 0)
            x[0] *= 1 - specimen->imperfection * fmax(1 - x[1] / reach, 0);
        if (specimen->grip_width > 0)
            x[0] *= 2 * shoulder_width_at(specimen, x[1] - specimen->parallel_length / 2) /
                    specimen->width;
    }
}

// A bend bar's rows stay short enough to roll on its anvils.
static Outline describe_outline(const Specimen *specimen)
{
    Notch notch = bar_notch(specimen, true);
    if (notch.angle > STEEPEST_GRID_NOTCH)
        notch = bar_notch(specimen, false);
    double size = specimen->element_size;
    return (Outline){
        .specimen = specimen,
        .notch = notch,
        .tallest = specimen->kind == BEND_BAR
                       ? fmax(size, fmin(TALLEST_ROW * size, 0.75 * specimen->anvil_radius))
                       : TALLEST_ROW * size,
        .size = size,
        .top = is_upright(specimen) ? specimen->length : parallel_length(specimen) / 2};
}

bool profile_mesh(const Specimen *specimen, Profile *profile, Error *error)
{
    Outline outline = describe_outline(specimen);
    if (!check_element_count(
            (outline.notch.outer / outline.size + 1) * (outline.top / outline.size + 1), error))
        return false;
    outline.heights = calloc(1, sizeof(double));
    if (!outline.heights)
        return fail_memory(error);
    bool ok = outline.notch.angle > STEEPEST_GRID_NOTCH ? wrapped_profile(&outline, profile, error)
                                                        : grid_profile(&outline, profile, error);
    free(outline.heights);
    if (ok && is_upright(specimen))
        return add_level_set(&profile->mesh, specimen->kind == WIRE ? "back" : "bottom", 0) ||
               fail_memory(error);
    if (ok) {
        raise_flank(&outline, &profile->mesh);
        shape_the_width(specimen, &profile->mesh);
    }
    return ok;
}
