#include "abaqus_types.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// A family's name is followed by its count of nodes, unless that is given here.
static const struct {
    const char *prefix;
    int dimension, nodes;
    const char *nature;
} FAMILIES[] = {{"C3D", 3},
                {"DC3D", 3},
                {"AC3D", 3, 0, "acoustic"},
                {"EC3D", 3, 0, "Eulerian"},
                {"F3D", 2, 0, "fluid"},
                {"CSS", 3},
                {"SC", 3},
                {"COH3D", 3, 0, "cohesive"},
                {"CPS", 2},
                {"CPEG", 2},
                {"CPE", 2},
                {"CAX", 2},
                {"CGAX", 2},
                {"DC2D", 2},
                {"DCAX", 2},
                {"AC2D", 2, 0, "acoustic"},
                {"COH2D", 2, 0, "cohesive"},
                {"COHAX", 2, 0, "cohesive"},
                {"M3D", 2},
                {"SFM3D", 2},
                {"R3D", 2},
                {"DS", 2},
                {"STRI3", 2, 3},
                {"STRI65", 2, 6},
                {"T2D", 1},
                {"T3D", 1},
                {"R2D", 1},
                {"RAX", 1},
                {"RB2D", 1},
                {"RB3D", 1},
                {"DC1D", 1},
                {"CONN2D", 1},
                {"CONN3D", 1},
                {"B21", 1, 2},
                {"B23", 1, 2},
                {"B31", 1, 2},
                {"B33", 1, 2},
                {"B22", 1, 3},
                {"B32", 1, 3},
                {"SAX1", 1, 2},
                {"SAX2", 1, 3},
                {"MAX1", 1, 2},
                {"SPRING1", 0, 1},
                {"SPRING", 1, 2},
                {"DASHPOT1", 0, 1},
                {"DASHPOT", 1, 2},
                {"GAPUNI", 1, 2},
                {"MASS", 0, 1},
                {"ROTARYI", 0, 1},
                {"DCOUP", 0, 1},
                {"S", 2}};

static int corners_of(int dimension, int nodes)
{
    if (dimension < 2)
        return nodes < 2 ? nodes : 2;
    if (dimension == 2)
        return nodes == 3 || nodes == 6 ? 3 : 4;
    return nodes == 4 || nodes == 10 ? 4 : nodes == 5 ? 5 : nodes == 6 || nodes == 15 ? 6 : 8;
}

CellShape abaqus_shape(const char *type)
{
    for (int k = 0; k < COUNT_OF(FAMILIES); k++) {
        size_t length = strlen(FAMILIES[k].prefix);
        if (strncasecmp(type, FAMILIES[k].prefix, length) != 0)
            continue;
        long nodes = FAMILIES[k].nodes ? FAMILIES[k].nodes : strtol(type + length, NULL, 10);
        int dimension = FAMILIES[k].dimension;
        if (nodes <= dimension || nodes > 27 || corners_of(dimension, (int)nodes) > nodes)
            break;
        int corners = corners_of(dimension, (int)nodes);
        bool quadratic = nodes == (dimension == 2 ? 6 : 10) && dimension > 1;
        bool solid =
            (corners == nodes || quadratic) && corners != 5 && dimension > 1 && !FAMILIES[k].nature;
        return (CellShape){NULL,
                           dimension,
                           (int)nodes,
                           solid,
                           corners,
                           FAMILIES[k].nature,
                           quadratic ? USUAL_MIDSIDES : NULL};
    }
    return (CellShape){NULL, 3, 0, false, 0};
}

int abaqus_face(const CellShape *shape, int side, int corners[4])
{
    static const char *const TETRAHEDRON[] = {"012", "031", "132", "230", NULL, NULL};
    static const char *const WEDGE[] = {"012", "354", "0341", "1452", "2530", NULL};
    static const char *const HEXAHEDRON[] = {"0123", "4765", "0451", "1562", "2673", "3740"};
    if (side < 0 || side >= SIDES || !shape->supported)
        return 0;
    if (shape->dimension == 2) {
        corners[0] = side;
        corners[1] = (side + 1) % shape->corner_count;
        return side < shape->corner_count ? 2 : 0;
    }
    const char *face = (shape->corner_count == 4   ? TETRAHEDRON
                        : shape->corner_count == 6 ? WEDGE
                                                   : HEXAHEDRON)[side];
    int count = 0;
    for (; face && face[count]; count++)
        corners[count] = face[count] - '0';
    return count;
}
