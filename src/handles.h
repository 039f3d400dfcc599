// What the public handles hold. For the library and the command line, not for users.
#pragma once

#include "cupcone.h"
#include "solver/hardware.h"
#include "solver/simulation.h"

struct CupconeCase {
    Document document;
    char directory[PATH_SIZE]; // that the case's files are relative to
    bool from_file;
};

struct CupconeSimulation {
    Case spec;
    Hardware hardware;
    Simulation simulation;
    char directory[PATH_SIZE];
};

// The status of a call, with the cause passed on if it failed.
CupconeStatus conclude(bool ok, const Error *cause, CupconeError *error);
