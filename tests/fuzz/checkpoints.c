// A checksum guards a checkpoint's bytes, so an input is a list of edits, which are made to a sound
// checkpoint and sealed with a new checksum. The sound ones are the stored runs of format 1 that
// run.sh unpacks, and the same runs written again in the present format.
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/base/checksum.h"
#include "../../host/base/text.h"
#include "../../host/store/archive.h"
#include "../../src/run/checkpoint.h"
#include "fuzz.h"

static const char *const RUNS[] = {"crack", "deletion", "phase_field", "solid_contact",
                                   "two_passes"};
static const double VALUES[] = {
    0,      1,    -1,    2,        3,  7, 100, 1e4, -1e4, 2147483647, -2147483648.0,
    1e-300, 1e15, 1e300, INFINITY, NAN};

typedef struct {
    Document document;
    Case spec;
    Archive first, present;
} Sample;

typedef struct {
    uint8_t kind, value;
    uint16_t array;
    uint32_t place;
} Edit;

static const char *scratch_directory(void)
{
    static char name[64];
    (void)snprintf(name, sizeof name, "checkpoint_%d", (int)getpid());
    return name;
}

static void load_sample(const char *name, Sample *sample, const char *path)
{
    char own[PATH_SIZE];
    Bytes text;
    Error error;
    Run run;
    (void)snprintf(own, sizeof own, "stored/%s/case.yaml", name);
    bool ok = text_read(own, 1 << 20, &text, &error) &&
              document_parse(&sample->document, name, text.data, &error) &&
              case_from_document(&sample->document, ".", &sample->spec, &error);
    free(text.data);
    (void)snprintf(own, sizeof own, "stored/%s/stopped/checkpoint.bin", name);
    if (!ok || !archive_read(own, &sample->first, &error) ||
        !directory_make(scratch_directory(), &error))
        abort();
    write_bytes(path, (const uint8_t *)sample->first.bytes.data, sample->first.bytes.size);
    if (!run_create(&run, &sample->spec, scratch_directory(), true, &error) ||
        !checkpoint_write(&run, &error) || !archive_read(path, &sample->present, &error))
        abort();
    run_free(&run);
}

// Small blocks matter most, and lie at either end of the file.
static void edit_bytes(char *bytes, size_t size, Edit edit)
{
    size_t span = edit.kind & 4 && size > 16384 ? 8192 : size - 16;
    size_t at = edit.place % span & ~(size_t)3;
    at = edit.kind & 8 ? (size - 16 - at) & ~(size_t)3 : at;
    double value = VALUES[edit.value % COUNT_OF(VALUES)];
    int32_t whole = fabs(value) < 3e9 ? (int32_t)value : edit.array;
    if (edit.kind & 1)
        memcpy(bytes + at, &whole, sizeof whole);
    else
        memcpy(bytes + (at & ~(size_t)7), &value, sizeof value);
}

static void edit_store(Store *store, Edit edit)
{
    StoredArray *array = &store->arrays[edit.array % store->count];
    size_t count = array->rows * array->columns;
    double value = VALUES[edit.value % COUNT_OF(VALUES)];
    if (edit.kind % 8 == 0)
        array->name = store_name(store, "%s_gone", array->name);
    else if (edit.kind % 8 == 1)
        array->rows = edit.place % (array->rows + 1);
    else if (edit.kind % 8 == 2 && array->type != STORED_TEXT)
        array->type = array->type == STORED_REAL ? STORED_INTEGER : STORED_REAL;
    else if (count > 0 && array->type == STORED_REAL)
        ((double *)array->data)[edit.place % count] = value;
    else if (count > 0 && array->type == STORED_INTEGER)
        ((int64_t *)array->data)[edit.place % count] =
            fabs(value) < 1e18 ? (int64_t)value : edit.place >> 16;
    else if (count > 0)
        ((uint8_t *)array->data)[edit.place % count] = edit.value;
}

static Edit edit_at(const uint8_t *data)
{
    Edit edit;
    memcpy(&edit, data, sizeof edit);
    return edit;
}

static void write_first_format(const Sample *sample, const char *path, const uint8_t *data,
                               size_t size)
{
    size_t total = sample->first.bytes.size;
    char *bytes = copy_and_extend(sample->first.bytes.data, total, total, 1);
    for (size_t at = 1; at + sizeof(Edit) <= size; at += sizeof(Edit))
        edit_bytes(bytes, total, edit_at(data + at));
    uint64_t checksum = checksum_add(0, bytes, total - sizeof checksum);
    memcpy(bytes + total - sizeof checksum, &checksum, sizeof checksum);
    write_bytes(path, (const uint8_t *)bytes, total);
    free(bytes);
}

static void write_present_format(const Sample *sample, const uint8_t *data, size_t size)
{
    Store store = {0};
    Error error;
    if (!archive_unpack(&sample->present, &store, &error))
        abort();
    for (size_t at = 1; at + sizeof(Edit) <= size; at += sizeof(Edit))
        edit_store(&store, edit_at(data + at));
    (void)archive_write(&store, CHECKPOINT_FORMAT_VERSION, scratch_directory(), CHECKPOINT_NAME, "",
                        &error);
    store_free(&store);
}

void resume_edited_checkpoint(const uint8_t *data, size_t size)
{
    static Sample samples[COUNT_OF(RUNS)];
    char path[PATH_SIZE];
    Error error;
    if (size == 0 || !path_join(path, scratch_directory(), CHECKPOINT_NAME, &error))
        return;
    int index = *data / 2 % COUNT_OF(RUNS);
    if (!samples[index].first.version)
        load_sample(RUNS[index], &samples[index], path);
    if (*data % 2)
        write_first_format(&samples[index], path, data, size);
    else
        write_present_format(&samples[index], data, size);
    Run run;
    run_create(&run, &samples[index].spec, scratch_directory(), true, &error);
    run_free(&run);
}
