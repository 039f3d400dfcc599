// Checks the block that `cupcone point` reads.

#include "curve_file.h"
#include "schema.h"

static bool find_material(Case *spec, Error *error)
{
    CasePoint *point = &spec->point;
    const CaseMaterial *material =
        point->material ? case_material(spec, point->material) : spec->materials.items;
    point->material_index = material ? (int)(material - spec->materials.items) : 0;
    return material || fail_case(spec, error, PATH("point", "material"),
                                 "'%.60s' is not one of the materials", point->material);
}

// The columns go by their places, so a header that puts them otherwise must not pass.
static const char *fault_of_heading(const CaseTable *table, int column)
{
    const char *heading = table->columns[column].heading;
    int width = table->rows.width;
    bool of_triaxiality = width == 2 && column == 1;
    if (has_any_of(heading, "triax") != of_triaxiality &&
        (!of_triaxiality || named_quantity(heading) == NAMES_STRAIN))
        return "two columns are the axial strain and then the triaxiality";
    if (!of_triaxiality && named_quantity(heading) && named_quantity(heading) != NAMES_STRAIN)
        return "the path needs strains";
    if (has_any_of(heading, "gamma γ"))
        return "shear strains are the tensor's, which are half the engineering ones";
    if (column == 4 && (strstr(heading, "xz") || strstr(heading, "zx") || strstr(heading, "13") ||
                        strstr(heading, "31")))
        return "the order of the strains is xx, yy, zz, xy, yz, zx";
    return NULL;
}

// The file's rows take its place, so that the written case stands alone.
static bool check_table(Case *spec, Units *units, Error *error)
{
    CasePoint *point = &spec->point;
    if ((point->points.count > 0) == (point->file != NULL))
        return fail_case(spec, error, PATH("point"), "a table takes either 'points' or 'file'");
    if (point->file) {
        const CaseTable *table =
            table_read(spec, &(TableRequest){"point", point->file, point->sheet}, units, error);
        if (!table)
            return false;
        for (int k = 0; k < table->rows.width; k++)
            if (fault_of_heading(table, k))
                return fail_at(error, table->file, 0, "column %d is '%s', but %s",
                               table->columns[k].number, table->columns[k].heading,
                               fault_of_heading(table, k));
        point->points = table->rows;
    }
    point->file = point->sheet = NULL;
    int width = point->points.width;
    return width <= 3 || width == 6 ||
           fail_case(spec, error, PATH("point", "points"),
                     "a row holds an axial strain, that and a triaxiality, or 3 or 6 components of "
                     "strain; these have %d numbers",
                     width);
}

// Under enough pressure the axis shortens as the stress grows, and so cannot drive it.
static bool check_triaxiality(const Case *spec, double triaxiality, const char *key, Error *error)
{
    double nu = spec->materials.items[spec->point.material_index].poisson_ratio;
    double lode = isnan(spec->point.lode) ? 1 : spec->point.lode;
    double least = -2.0 / 3 * cos(acos(lode) / 3) * (1 + nu) / (1 - 2 * nu);
    return triaxiality > least ||
           fail_case(
               spec, error, PATH("point", key),
               "the axial strain cannot drive a triaxiality of %g or less; give a table of strains",
               least);
}

bool check_point(Case *spec, Units *units, Error *error)
{
    const CasePoint *point = &spec->point;
    if (!find_material(spec, error) ||
        (point->path == POINT_TABLE && !check_table(spec, units, error)))
        return false;
    for (int row = 0; point->points.width == 2 && row < point->points.count; row++)
        if (!check_triaxiality(spec, point->points.values[2 * row + 1], "points", error))
            return false;
    return point->path != POINT_TRIAXIALITY ||
           check_triaxiality(spec, point->triaxiality, "triaxiality", error);
}
