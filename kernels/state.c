#include "state.h"

enum { UPDATE_APART, UPDATE_READ, UPDATE_REPLACED, UPDATE_SUMMED, UPDATE_SUMMED_APART };

const VariableInfo *variable_info(int variable)
{
#define AS_INFO(ID, name, rank, users, initial, update, transfer, unit, output)                    \
    {#name,                                                                                        \
     RANK_##rank,                                                                                  \
     users,                                                                                        \
     initial,                                                                                      \
     UPDATE_##update >= UPDATE_SUMMED,                                                             \
     TRANSFER_##transfer,                                                                          \
     UNIT_##unit,                                                                                  \
     OUTPUT_##output},
    static const VariableInfo TABLE[VARIABLE_COUNT] = {ELEMENT_VARIABLES(AS_INFO)};
    return &TABLE[variable];
}

// A plane tensor has xx, yy, zz and xy. A hexahedron has four hourglass modes, and a quadrilateral
// has one.
int variable_components(int variable, int parts)
{
    static const int COUNTS[][2] = {
        [RANK_SCALAR] = {1, 1}, [RANK_TENSOR] = {4, 6}, [RANK_VECTORS] = {2, 12}};
    return COUNTS[variable_info(variable)->rank][(parts & PART_SOLID) != 0];
}

RecordLayout record_layout(int parts)
{
    RecordLayout layout = {.width = 0};
    for (int variable = 0; variable < VARIABLE_COUNT; variable++) {
        bool stored = uses(parts, variable_info(variable)->users);
        layout.offset[variable] = stored ? (int32_t)column(layout.width) : NOT_STORED;
        layout.width += stored ? variable_components(variable, parts) : 0;
    }
    ASSERT(layout.offset[STRAIN] == (int32_t)column(STRAIN) && layout.width <= MAX_RECORD_WIDTH);
    return layout;
}
