#include "cgns_tree.h"

#include <cgns_io.h>
#include <cgnslib.h>
#include <string.h>
#include <sys/stat.h>

// No compression shrinks a mesh by more than this, so a larger array is a lie.
enum { MAX_COMPRESSION = 200, MAX_CHILDREN = 1000000 };

static bool note_failure(CgnsFile *file, const char *cause)
{
    char message[CGIO_MAX_ERROR_LENGTH + 1] = "";
    cgio_error_message(message);
    if (!file->failed)
        error_set_at(file->error, file->path, 0, "cannot be read as CGNS: %s",
                     cause ? cause : message);
    file->failed = true;
    return false;
}

bool cgns_open(CgnsFile *file, const char *path, Error *error)
{
    *file = (CgnsFile){.path = path, .file = -1, .error = error};
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return note_failure(file, "there is no such file");
    file->file_size = (size_t)status.st_size;
    if (cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_NONE, &file->file) != 0) {
        file->file = -1;
        return note_failure(file, NULL);
    }
    return cgio_get_root_id(file->file, &file->root) == 0 || note_failure(file, NULL);
}

void cgns_close(CgnsFile *file)
{
    if (file->file >= 0)
        cgio_close_file(file->file);
    pool_free(&file->pool);
}

const CgnsNode *cgns_children(CgnsFile *file, double parent)
{
    static const CgnsNode NONE = {0};
    int count = 0;
    if (file->failed ||
        ((cgio_number_children(file->file, parent, &count) != 0 || count < 0 ||
          count > MAX_CHILDREN) &&
         !note_failure(file, NULL)) ||
        count == 0)
        return &NONE;
    CgnsNode *nodes = POOL_ARRAY(&file->pool, count + 1, CgnsNode);
    double *ids = POOL_ARRAY(&file->pool, count, double);
    bool ok = nodes && ids && cgio_children_ids(file->file, parent, 1, count, &count, ids) == 0;
    for (int k = 0; ok && k < count; k++) {
        nodes[k].id = ids[k];
        ok = cgio_get_name(file->file, ids[k], nodes[k].name) == 0 &&
             cgio_get_label(file->file, ids[k], nodes[k].label) == 0;
    }
    return ok || note_failure(file, NULL) ? nodes : &NONE;
}

const CgnsNode *cgns_find(const CgnsNode *children, const char *name)
{
    while (*children->name && strcmp(children->name, name) != 0 &&
           strcmp(children->label, name) != 0)
        children++;
    return *children->name ? children : NULL;
}

// Before version 4 the call that names a type reads only HDF5, and after it the other is gone.
static int read_all(int file, double id, const char *type, void *data)
{
#if CGNS_VERSION < 4000
    (void)type;
    return cgio_read_all_data(file, id, data);
#else
    return cgio_read_all_data_type(file, id, type, data);
#endif
}

// Each item gets the room of a double, so that numbers can be widened where they lie.
static void *read_raw(CgnsFile *file, const CgnsNode *node, char type[CGIO_MAX_DATATYPE_LENGTH + 1],
                      size_t *count)
{
    cgsize_t sizes[CGIO_MAX_DIMENSIONS];
    int rank = 0;
    *count = 0;
    if (!node || file->failed ||
        ((cgio_get_data_type(file->file, node->id, type) != 0 ||
          cgio_get_dimensions(file->file, node->id, &rank, sizes) != 0) &&
         !note_failure(file, NULL)))
        return NULL;
    double total = rank > 0 && strchr("CIR", type[0]) && type[0];
    for (int k = 0; k < rank; k++)
        total *= sizes[k] > 0 ? (double)sizes[k] : 0;
    if (total == 0 || (total > (double)file->file_size * MAX_COMPRESSION &&
                       !note_failure(file, "an array claims to be larger than the file")))
        return NULL;
    void *data = pool_allocate(&file->pool, (size_t)total + 1, sizeof(double));
    if ((!data || read_all(file->file, node->id, type, data) != 0) &&
        !note_failure(file, data ? NULL : "out of memory"))
        return NULL;
    *count = (size_t)total;
    return data;
}

static double widened(const char *bytes, const char *type, size_t index)
{
    union {
        int32_t i4;
        int64_t i8;
        float r4;
        double r8;
    } item;
    size_t size = type[1] == '8' ? 8 : 4;
    memcpy(&item, bytes + size * index, size);
    return type[0] == 'I' ? (size == 8 ? (double)item.i8 : item.i4) : size == 8 ? item.r8 : item.r4;
}

CgnsArray cgns_numbers(CgnsFile *file, const CgnsNode *node)
{
    char type[CGIO_MAX_DATATYPE_LENGTH + 1] = "";
    CgnsArray array;
    array.at = read_raw(file, node, type, &array.count);
    array.count = type[0] == 'C' ? 0 : array.count;
    for (size_t k = array.count; k-- > 0;)
        array.at[k] = widened((const char *)array.at, type, k);
    return array;
}

const char *cgns_text(CgnsFile *file, const CgnsNode *node)
{
    char type[CGIO_MAX_DATATYPE_LENGTH + 1] = "";
    size_t count = 0;
    char *text = read_raw(file, node, type, &count);
    while (count > 0 && text[count - 1] == ' ')
        text[--count] = '\0';
    return text && type[0] == 'C' ? text : "";
}
