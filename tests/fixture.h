// Builds simulations from YAML for the C tests, on the target named on the command line.
#pragma once

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../src/run/run.h"
#include "check.h"

enum { SKIPPED = 77 };

static inline void require(bool ok, const Error *error)
{
    if (!ok) {
        printf("cannot go on: %s\n", error->text);
        exit(1);
    }
}

// A target is a CPU vector level, or `double` or `gpu` for the CUDA back end that is linked in.
static inline BackendHandle open_path(const char *target, int capacity, GpuPath path)
{
    bool cuda = strcmp(target, "double") == 0 || strcmp(target, "gpu") == 0;
    BackendHandle handle = {cuda ? cuda_backend() : cpu_backend(), NULL, 0};
    BatchOptions options = {capacity, 2, cuda ? NULL : target, 0, path};
    Reason why;
    if (!handle.backend->open(&options, &handle.batch, &why)) {
        printf("skipped: %s\n", why.text);
        exit(SKIPPED);
    }
    return handle;
}

static inline BackendHandle open_target(const char *target, int capacity)
{
    const char *path = getenv("CUPCONE_GPU_PATH");
    return open_path(target, capacity,
                     path && strcmp(path, "grid") == 0 ? PATH_GRID : PATH_BY_SIZE);
}

typedef struct {
    Document document;
    Case spec;
    Run run;
} Fixture;

// `settings` ends with NULL. The state can be changed before fixture_start.
static inline Simulation *fixture_build(Fixture *fixture, const char *yaml,
                                        const char *const *settings)
{
    Error error;
    require(document_parse(&fixture->document, "test", yaml, &error), &error);
    for (; settings && *settings; settings++)
        require(document_set(&fixture->document, *settings, &error), &error);
    require(case_from_document(&fixture->document, ".", &fixture->spec, &error), &error);
    require(run_create(&fixture->run, &fixture->spec, NULL, false, &error), &error);
    return &fixture->run.simulation;
}

static inline void fixture_start(Fixture *fixture, BackendHandle handle)
{
    Error error;
    require(run_start(&fixture->run, handle, &error), &error);
}

static inline void fixture_advance(Fixture *fixture)
{
    Error error;
    Run *run = &fixture->run;
    require(runs_advance(&run, 1, &error), &error);
    require(run->simulation.ending != ENDED_BY_FAILURE, &run->simulation.failure);
}

static inline void fixture_free(Fixture *fixture)
{
    run_free(&fixture->run);
    case_free(&fixture->spec);
    document_free(&fixture->document);
}

// A grid in a temporary Gmsh file, which `setting` names as the mesh.
typedef struct {
    int cells[3]; // none along z for quadrilaterals
    double size[3];
    double distortion; // how far inner nodes stray, as a part of a cell
    char path[32], setting[64];
} Grid;

static inline void write_grid_nodes(const Grid *grid, FILE *file, int count)
{
    uint64_t seed = 7;
    (void)fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", count);
    for (int node = 0; node < count; node++) {
        (void)fprintf(file, "%d", node + 1);
        for (int axis = 0, rest = node; axis < 3; rest /= grid->cells[axis++] + 1) {
            int cells = grid->cells[axis];
            int i = rest % (cells + 1);
            double stray = i > 0 && i < cells ? grid->distortion * random_signed(&seed) : 0;
            (void)fprintf(file, " %.17g", cells ? grid->size[axis] * (i + stray) / cells : 0);
        }
        (void)fputc('\n', file);
    }
}

static inline void write_grid(Grid *grid)
{
    (void)snprintf(grid->path, sizeof grid->path, "/tmp/cupcone-grid-XXXXXX");
    FILE *file = fdopen(mkstemp(grid->path), "w");
    (void)snprintf(grid->setting, sizeof grid->setting, "mesh={file: %s}", grid->path);
    int row = grid->cells[0] + 1;
    int layer = row * (grid->cells[1] + 1);
    bool solid = grid->cells[2] > 0;
    int flat = grid->cells[0] * grid->cells[1];
    int count = flat * (solid ? grid->cells[2] : 1);
    write_grid_nodes(grid, file, layer * (grid->cells[2] + 1));
    (void)fprintf(file, "$EndNodes\n$Elements\n%d\n", count);
    for (int cell = 0; cell < count; cell++) {
        int first =
            1 + cell % grid->cells[0] + cell % flat / grid->cells[0] * row + cell / flat * layer;
        (void)fprintf(file, "%d %d 0", cell + 1, solid ? 5 : 3);
        for (int n = first; n <= first + (solid ? layer : 0); n += layer)
            (void)fprintf(file, " %d %d %d %d", n, n + 1, n + row + 1, n + row);
        (void)fputc('\n', file);
    }
    (void)fprintf(file, "$EndElements\n");
    (void)fclose(file);
}

static const char ELASTIC_BLOCK[] =
    "analysis: {geometry: plane_strain, duration: 1}\n"
    "materials: {m: {density: 1e-3, young_modulus: 1000, poisson_ratio: 0.3}}\n";

static const char *const GEOMETRIES[] = {
    "analysis.geometry=axisymmetric", "analysis.geometry=plane_strain", "analysis.geometry=solid"};

// An elastic block on a grid, with up to two more settings. The grid is flattened if need be.
static inline Simulation *build_block(Fixture *fixture, int geometry, Grid grid, const char *first,
                                      const char *second)
{
    grid.cells[2] = geometry == SOLID ? grid.cells[2] : 0;
    write_grid(&grid);
    Simulation *simulation = fixture_build(fixture, ELASTIC_BLOCK,
                                           PATH(grid.setting, GEOMETRIES[geometry], first, second));
    (void)unlink(grid.path);
    return simulation;
}

static const char BREAKING_BAR[] =
    "analysis: {geometry: axisymmetric, duration: 1e-4}\n"
    "mesh: {specimen: round_bar, length: 20, diameter: 18, notch_radius: 4, notch_diameter: 10,\n"
    "       element_size: 1.25}\n"
    "materials:\n"
    "  m: {density: 2.7e-9, young_modulus: 69000, poisson_ratio: 0.3,\n"
    "      hardening: {law: table, points: [[0, 150], [0.1, 360], [1, 590]]},\n"
    "      lemaitre: {strength: 0.6}, nonlocal: {length: 1}, failure: {critical: 0.5}}\n"
    "boundaries: {top: {displacement: {y: 1}}}\n"
    "output: {rows: 50, probes: {centre: [0, 0]}}\n";
