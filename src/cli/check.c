#include "../../host/mesh/geometry.h"
#include "../../host/mesh/read.h"
#include "../solver/summary.h"
#include "cli.h"

static int print_json(json_t *description)
{
    if (!description)
        return complain(STATUS_SYSTEM, "out of memory");
    json_dumpf(description, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(description);
    return 0;
}

static void print_counts(const Mesh *mesh)
{
    static const char *const NAMES[2][9] = {
        {[3] = "triangles", [4] = "quadrilaterals"},
        {[4] = "tetrahedra", [6] = "wedges", [8] = "hexahedra"}};
    int counts[9] = {0};
    for (int element = 0; element < mesh->element_count; element++)
        counts[distinct_nodes(mesh_element(mesh, element), mesh_corners(mesh))]++;
    printf("mesh       ");
    for (int corners = 8; corners > 0; corners--) {
        const char *name = NAMES[mesh->dimension == 3][corners];
        if (counts[corners] > 0)
            printf("%d %s, ", counts[corners], name ? name : "collapsed elements");
    }
    printf("%d nodes", mesh->node_count);
    if (mesh->unused_nodes > 0)
        printf(", and %d that no element uses", mesh->unused_nodes);
    Extremes extremes = mesh_extremes(mesh);
    printf(
        "\nworst      element %lld, of quality %.2g\nthinnest   element %lld, about %.3g across\n",
        (long long)mesh->element_ids[extremes.worst], extremes.quality,
        (long long)mesh->element_ids[extremes.thinnest], extremes.thickness);
    if (*mesh->ignored)
        printf("ignored    %s\n", mesh->ignored);
}

// `length` is the unit's name, or empty if it is not known.
static void print_mesh(const Mesh *mesh, const char *length)
{
    bool solid = mesh->dimension == 3;
    Box box = mesh_bounds(mesh);
    print_counts(mesh);
    printf("%-11s%.7g %s%s\n", solid ? "volume" : "area", mesh_measure(mesh), length,
           !*length ? ""
           : solid  ? "^3"
                    : "^2");
    printf("bounds     ");
    for (int axis = 0; axis < mesh->dimension; axis++)
        printf("%s%c from %g to %g", axis ? ", " : "", "xyz"[axis], box.low[axis], box.high[axis]);
    putchar('\n');
    for (int index = 0; index < mesh->set_count; index++) {
        const MeshSet *set = &mesh->sets[index];
        printf("%-11s%s: %d nodes, %d elements, %d faces\n", index ? "" : "sets", set->name,
               set->nodes.count, set->elements.count, set->faces.count);
    }
}

static void print_model(const Model *model)
{
    const Case *spec = model->spec;
    json_t *description = describe_model(model);
    if (spec->title)
        printf("%s\n", spec->title);
    print_mesh(&model->mesh, unit_name(spec->units, LENGTH));
    printf("mass       %.6g %s in the mesh", model->mass, unit_name(spec->units, MASS));
    if (model->added_mass > 0)
        printf(", and scaling adds %.3g times that", model->added_mass / model->mass);
    printf("\ntime step  %.4g s, set by %s\n", model->stable_step[model->limiting_element],
           element_place(model, model->limiting_element).text);
    printf("duration   %g s%s\n", model->job.duration,
           isnan(model->input->duration) ? " (auto)" : "");
    printf("steps      %.0f, or more as elements distort\n",
           json_number_value(json_object_get(description, "steps")));
    printf("memory     %.3g MB\n",
           json_number_value(json_object_get(description, "memory_bytes")) / 1e6);
    json_decref(description);
}

static int check_mesh(const Arguments *arguments)
{
    Mesh mesh;
    Error error;
    int status = 0;
    if (!mesh_read(arguments->operand, &mesh, &error))
        status = complain((int)error.status, error.text);
    else if (arguments->given & OPTION_JSON)
        status = print_json(describe_mesh(&mesh));
    else
        print_mesh(&mesh, "");
    if (status == 0 && mesh.flipped_elements > 0)
        (void)fprintf(stderr,
                      "warning: %d of the mesh's elements are inside out, and will be turned\n",
                      mesh.flipped_elements);
    mesh_free(&mesh);
    return status;
}

static int check_case(const CupconeCase *input, bool json)
{
    Case spec;
    Model model = {0};
    Error error;
    int status = 0;
    if (!case_from_document(&input->document, input->directory, &spec, &error) ||
        (spec.has_mesh && !model_build(&spec, &model, &error)))
        status = complain((int)error.status, error.text);
    else if (!spec.has_mesh)
        puts(json ? "{\"nodes\": 0, \"elements\": 0, \"measure\": 0, \"sets\": {}}"
                  : "a material point with no mesh, for 'cupcone point'");
    else if (json)
        status = print_json(describe_model(&model));
    else
        print_model(&model);
    (void)fflush(stdout);
    for (int i = 0; status == 0 && i < model.warnings.count; i++)
        (void)fprintf(stderr, "warning: %s\n", model.warnings.text[i]);
    model_free(&model);
    case_free(&spec);
    return status;
}

int command_check(const Arguments *arguments)
{
    if (is_mesh_path(arguments->operand))
        return check_mesh(arguments);
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    if (status == 0)
        status = check_case(input, arguments->given & OPTION_JSON);
    cupcone_case_free(input);
    return status;
}
