#include "seat.h"

bool fail_backend(const Seat *seat, const Reason *why, Error *error)
{
    return fail(error, STATUS_SYSTEM, "the %s back end failed: %s", seat->backend->name, why->text);
}

bool seat_fetch(const Seat *seat, const Field *fields, Error *error)
{
    Reason why;
    for (; *fields != FIELD_COUNT; fields++)
        if (!seat->backend->fetch(seat->batch, seat->slot, *fields, &why))
            return fail_backend(seat, &why, error);
    return true;
}

bool seat_send(const Seat *seat, const Field *fields, Error *error)
{
    Reason why;
    for (; *fields != FIELD_COUNT; fields++)
        if (!seat->backend->send(seat->batch, seat->slot, *fields, &why))
            return fail_backend(seat, &why, error);
    return true;
}

bool seat_fetch_state(const Seat *seat, Error *error)
{
    for (Field field = 0; field < FIELD_COUNT; field++)
        if (field_role(field) == ROLE_STATE && !seat_fetch(seat, FIELDS(field), error))
            return false;
    return true;
}

bool seat_reload(const Seat *seat, Job *job, Clock *clock, Error *error)
{
    Reason why;
    seat->backend->unload(seat->batch, seat->slot);
    return seat->backend->load(seat->batch, seat->slot, job, clock, &why) ||
           fail_backend(seat, &why, error);
}
