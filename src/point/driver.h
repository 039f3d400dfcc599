// One material point, strained by the kernels' own update under mixed control.
#pragma once

#include "../../host/state/quantities.h"

enum { MAX_FREE = 5 };

// The strain moves `along` one direction as it is told. Along the `free` ones it takes whatever
// leaves the stress with no part in the `forbidden` ones.
typedef struct {
    Sym along;
    int free_count; // 0, or all; the last three are the shears
    Sym free[MAX_FREE], forbidden[MAX_FREE];
} Control;

// A principal stress with this triaxiality and Lode parameter, a von Mises value of 1, and its
// largest value along y.
Sym stress_direction(double triaxiality, double lode);
// These hold the stress to a direction, and drive the strain along y or the equivalent strain.
Control axial_control(Sym direction);
Control equivalent_control(Sym direction);

typedef struct {
    Material material;
    Point point;
    Sym strain;         // total
    bool failed;        // it has met its criterion of failure, and has softened if it does
    double strain_rate; // along the control; 0 for a slow test
    double largest_substep, substep;
    double free_rates[MAX_FREE]; // of the last substep, as a guess for the next
} Driver;

Driver driver_start(const Material *material, double largest_substep);

// Strains the point by `amount` along the control, in as many substeps as accuracy takes.
// False if no state satisfies the control.
bool driver_move(Driver *driver, const Control *control, double amount);

void driver_quantities(const Driver *driver, double values[OUT_COUNT]);
