// What has failed in a job so far.
#pragma once

typedef struct {
    int failed, distorted, weakened; // the elements deleted for each cause, and those weakened
    int first_element;               // of the mesh: the first to fail or be cut; -1 for none
    double first_time;
    double kinetic_energy; // of the nodes that have lost their last element
} Losses;

static inline void note_failure(Losses *losses, int element, double time)
{
    if (losses->first_element < 0) {
        losses->first_element = element;
        losses->first_time = time;
    }
}
