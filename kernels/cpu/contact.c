#include "contact.h"

#include "../contact/forces.h"

void watch_surface(const Job *job, const Clock *clock, int patch, double peaks[PEAKS])
{
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++) {
        double travel = surface_travel(job, clock, k);
        peaks[PEAK_TRAVEL] = travel > peaks[PEAK_TRAVEL] ? travel : peaks[PEAK_TRAVEL];
    }
}

void touch_surface_nodes(const Job *job, const Clock *clock, int patch, double peaks[PEAKS])
{
    (void)peaks;
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++)
        if (job->surface[k].first_touch < job->surface[k].end_touch)
            touch_node(job, clock, &job->surface[k], patch_tally(job, patch));
}

void push_surface_nodes(const Job *job, const Clock *clock, int patch, double peaks[PEAKS])
{
    (void)peaks;
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++)
        push_surface_node(job, clock, k, patch_tally(job, patch));
}
