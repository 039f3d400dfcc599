#include "handle.h"

bool fail_backend(const BackendHandle *handle, const Reason *why, Error *error)
{
    return fail(error, STATUS_SYSTEM, "the %s back end failed: %s", handle->backend->name,
                why->text);
}

bool handle_fetch(const BackendHandle *handle, const JobArray *arrays, Error *error)
{
    Reason why;
    for (; *arrays != ARRAY_COUNT; arrays++)
        if (!handle->backend->fetch(handle->batch, handle->slot, *arrays, &why))
            return fail_backend(handle, &why, error);
    return true;
}

bool handle_send(const BackendHandle *handle, const JobArray *arrays, Error *error)
{
    Reason why;
    for (; *arrays != ARRAY_COUNT; arrays++)
        if (!handle->backend->send(handle->batch, handle->slot, *arrays, &why))
            return fail_backend(handle, &why, error);
    return true;
}

bool handle_fetch_state(const BackendHandle *handle, Error *error)
{
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array_role(array) == ROLE_STATE && !handle_fetch(handle, ARRAYS(array), error))
            return false;
    return true;
}

bool handle_reload(const BackendHandle *handle, Job *job, Clock *clock, Error *error)
{
    Reason why;
    handle->backend->unload(handle->batch, handle->slot);
    return handle->backend->load(handle->batch, handle->slot, job, clock, &why) ||
           fail_backend(handle, &why, error);
}
