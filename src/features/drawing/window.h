// A window meshes only the wire near the die, and moves back along it as the wire is drawn.
#pragma once

#include "wire.h"

// Moves it by `count` rows: the state of each row goes to the one `count` ahead, and the hindmost
// are repeated behind themselves.
bool move_window(Wire *wire, Simulation *simulation, int count, Error *error);

// The elastic and kinetic energy of a state that the host holds.
double held_energy(const Simulation *simulation);
