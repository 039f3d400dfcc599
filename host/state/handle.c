#include "handle.h"

typedef bool Copy(Batch *batch, int slot, JobArray array, Reason *why);

bool fail_backend(const BackendHandle *handle, const Reason *why, Error *error)
{
    return fail(error, STATUS_SYSTEM, "the %s back end failed: %s", handle->backend->name,
                why->text);
}

static bool is_on_backend(const BackendHandle *handle)
{
    return handle->batch && handle->residence == ON_BACKEND;
}

static bool copy_arrays(const BackendHandle *handle, Copy *copy, const JobArray *arrays,
                        Error *error)
{
    Reason why;
    for (; *arrays != ARRAY_COUNT; arrays++)
        if (!copy(handle->batch, handle->slot, *arrays, &why))
            return fail_backend(handle, &why, error);
    return true;
}

static bool copy_state(const BackendHandle *handle, Copy *copy, Error *error)
{
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array_role(array) == ROLE_STATE && !copy_arrays(handle, copy, ARRAYS(array), error))
            return false;
    return true;
}

bool handle_fetch(const BackendHandle *handle, const JobArray *arrays, Error *error)
{
    return !is_on_backend(handle) || copy_arrays(handle, handle->backend->fetch, arrays, error);
}

bool handle_send(const BackendHandle *handle, const JobArray *arrays, Error *error)
{
    return !is_on_backend(handle) || copy_arrays(handle, handle->backend->send, arrays, error);
}

bool handle_fetch_state(const BackendHandle *handle, Error *error)
{
    return !is_on_backend(handle) || copy_state(handle, handle->backend->fetch, error);
}

// The job leaves the back end before its arrays are replaced, so that nothing points at the old.
bool handle_hold(BackendHandle *handle, Residence residence, Error *error)
{
    if (!handle->batch || residence <= handle->residence)
        return true;
    if (!handle_fetch_state(handle, error))
        return false;
    if (residence == RESIZED_BY_HOST)
        handle->backend->unload(handle->batch, handle->slot);
    handle->residence = residence;
    return true;
}

bool handle_release(BackendHandle *handle, Job *job, Clock *clock, Error *error)
{
    Reason why;
    if (handle->residence == HELD_BY_HOST && !copy_state(handle, handle->backend->send, error))
        return false;
    if (handle->residence == RESIZED_BY_HOST &&
        !handle->backend->reload(handle->batch, handle->slot, job, clock, &why))
        return fail(error, STATUS_SYSTEM,
                    "the %s back end cannot take a job that has grown as it ran: %s",
                    handle->backend->name, why.text);
    handle->residence = ON_BACKEND;
    return true;
}
