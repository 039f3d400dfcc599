#include "picture.h"

#include "../../../host/state/quantities.h"

static const int FIELDS[PICTURE_FIELDS] = {OUT_PLASTIC_STRAIN, OUT_DAMAGE, OUT_TEMPERATURE,
                                           OUT_STRESS + YY, OUT_MEAN_STRESS};

// The `k`th of `count` items that are spread evenly over `total`, with the first and the last.
static int spread(int k, int count, int total)
{
    return count > 1 ? k * (total - 1) / (count - 1) : 0;
}

void picture_take(Picture *picture, const Wire *wire, Span span)
{
    const Job *job = &wire->simulation->job;
    int rows = span.settled - span.upstream + 1;
    picture->rows = rows < PICTURE_ROWS ? rows : PICTURE_ROWS;
    picture->columns = wire->ray_count < PICTURE_COLUMNS ? wire->ray_count : PICTURE_COLUMNS;
    for (int k = 0; k < picture->rows * picture->columns; k++) {
        int row = span.upstream + spread(k / picture->columns, picture->rows, rows);
        int element = wire_element(
            wire, wire->ray[spread(k % picture->columns, picture->columns, wire->ray_count)], row);
        double values[OUT_COUNT];
        read_element(job, element, values);
        picture->cells[k][0] = element_centre_now(job, element).c[1];
        picture->cells[k][1] = element_radius(job, element);
        for (int field = 0; field < PICTURE_FIELDS; field++)
            picture->cells[k][2 + field] = values[FIELDS[field]];
        picture->skin[k / picture->columns] =
            (nodal_triple(job, job->position, wire_node(wire, wire->skin_nodes, row)).c[0] +
             nodal_triple(job, job->position, wire_node(wire, wire->skin_nodes, row + 1)).c[0]) /
            2;
    }
}

void picture_transfer(Picture *picture, int pass, Store *store)
{
    TRANSFER(store, store_name(store, "drawing/pictures/%d/rows", pass), picture->rows);
    TRANSFER(store, store_name(store, "drawing/pictures/%d/columns", pass), picture->columns);
    if (picture->rows < 0 || picture->rows > PICTURE_ROWS || picture->columns < 0 ||
        picture->columns > PICTURE_COLUMNS)
        picture->rows = picture->columns = store_refuse(store, "drawing/pictures");
    if (picture->rows == 0)
        return;
    TRANSFER_ARRAY(store, store_name(store, "drawing/pictures/%d/cells", pass), picture->cells,
                   picture->rows * picture->columns);
    TRANSFER_ARRAY(store, store_name(store, "drawing/pictures/%d/skin", pass), picture->skin,
                   picture->rows);
}

json_t *picture_json(const Picture *picture, const Pass *pass)
{
    json_t *json = json_pack("{si so}", "columns", picture->columns, "skin",
                             json_numbers(picture->skin, picture->rows, 1, 0));
    for (int k = 0; k < 2 + PICTURE_FIELDS; k++)
        json_object_set_new(json,
                            k == 0   ? "y"
                            : k == 1 ? "radius"
                                     : quantity_name(FIELDS[k - 2]),
                            json_numbers(&picture->cells[0][k], picture->rows * picture->columns,
                                         2 + PICTURE_FIELDS, k == 0 ? -pass->entry : 0));
    return json;
}
