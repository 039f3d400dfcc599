#include "contact.h"

#include "../contact/forces.h"

void watch_surface(const Job *job, const Clock *clock, int patch, double maxima[MAXIMA])
{
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++) {
        double travel = surface_travel(job, clock, k);
        maxima[MAXIMUM_TRAVEL] = travel > maxima[MAXIMUM_TRAVEL] ? travel : maxima[MAXIMUM_TRAVEL];
    }
}

void find_patch_contact_forces(const Job *job, const Clock *clock, int patch, double maxima[MAXIMA])
{
    (void)maxima;
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++)
        if (job->surface[k].first_pair < job->surface[k].end_pair)
            find_contact_forces(job, clock, &job->surface[k], patch_sums(job, patch));
}

void push_surface_nodes(const Job *job, const Clock *clock, int patch, double maxima[MAXIMA])
{
    (void)maxima;
    for (int k = job->patches[patch].first_surface; k < job->patches[patch].end_surface; k++)
        push_surface_node(job, clock, k, patch_sums(job, patch));
}
