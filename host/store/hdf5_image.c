#include "hdf5_image.h"

#include <hdf5.h>
#include <stdlib.h>

// HDF5 looks for a file of this name even when it works in memory. There can be none.
#define NO_FILE "/dev/null/cupcone"
enum { IMAGE_INCREMENT = 1 << 20 };

static hid_t memory_type(StoredType type)
{
    return type == STORED_REAL      ? H5T_NATIVE_DOUBLE
           : type == STORED_INTEGER ? H5T_NATIVE_INT64
                                    : H5T_NATIVE_UCHAR;
}

static hid_t access_in_memory(void)
{

    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, IMAGE_INCREMENT, false);
    return access;
}

// Without times, the same state gives the same bytes.
static bool write_array(hid_t file, const StoredArray *array)
{
    hsize_t shape[2] = {array->rows, array->columns};
    hid_t type = memory_type(array->type);
    hid_t space = H5Screate_simple(array->columns == 1 ? 1 : 2, shape, NULL);
    hid_t links = H5Pcreate(H5P_LINK_CREATE);
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    H5Pset_obj_track_times(creation, false);
    hid_t dataset = H5Dcreate2(file, array->name, type, space, links, creation, H5P_DEFAULT);
    bool ok = H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array->data) >= 0;
    ok = H5Dclose(dataset) >= 0 && ok;
    H5Pclose(creation);
    H5Pclose(links);
    H5Sclose(space);
    return ok;
}

static bool write_image(const Store *store, Bytes *image)
{
    hid_t access = access_in_memory();
    hid_t file = H5Fcreate(NO_FILE, H5F_ACC_TRUNC, H5P_DEFAULT, access);
    bool ok = file >= 0;
    for (int k = 0; ok && k < store->count; k++)
        ok = write_array(file, &store->arrays[k]);
    ssize_t size =
        ok && H5Fflush(file, H5F_SCOPE_LOCAL) >= 0 ? H5Fget_file_image(file, NULL, 0) : -1;
    *image = (Bytes){size > 0 ? malloc((size_t)size) : NULL, (size_t)size};
    ok = image->data && H5Fget_file_image(file, image->data, image->size) == size;
    H5Fclose(file);
    H5Pclose(access);
    return ok;
}

typedef struct {
    Store *store;
    size_t image_size;
} Reader;

// No array is compressed, so none has more items than the file has bytes.
static bool read_dataset(const Reader *reader, hid_t dataset, const char *name)
{
    hsize_t shape[2] = {0, 1};
    hid_t space = H5Dget_space(dataset);
    hid_t own = H5Dget_type(dataset);
    int rank = H5Sget_simple_extent_ndims(space);
    bool ok = (rank == 1 || rank == 2) && H5Sget_simple_extent_dims(space, shape, NULL) == rank &&
              shape[1] > 0 && shape[0] <= reader->image_size / shape[1];
    StoredType type = H5Tget_class(own) == H5T_FLOAT ? STORED_REAL
                      : H5Tget_size(own) == 1        ? STORED_TEXT
                                                     : STORED_INTEGER;
    void *data = ok ? store_array(reader->store, name, type, shape[0], shape[1]) : NULL;
    H5Tclose(own);
    H5Sclose(space);
    return data && H5Dread(dataset, memory_type(type), H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0;
}

static herr_t read_link(hid_t file, const char *name, const H5L_info_t *link, void *reader)
{
    hid_t object = link->type == H5L_TYPE_HARD ? H5Oopen(file, name, H5P_DEFAULT) : -1;
    bool ok =
        object >= 0 && (H5Iget_type(object) != H5I_DATASET || read_dataset(reader, object, name));
    H5Oclose(object);
    return ok ? 0 : -1;
}

static bool read_image(Store *store, const void *image, size_t size)
{
    hid_t access = access_in_memory();
    H5Pset_file_image(access, (void *)image, size);
    hid_t file = H5Fopen(NO_FILE, H5F_ACC_RDONLY, access);
    bool ok = file >= 0 &&
              H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, read_link, &(Reader){store, size}) >= 0;
    H5Fclose(file);
    H5Pclose(access);
    return ok;
}

// The library is not thread-safe, and CGNS shares it. H5E_BEGIN_TRY keeps it from printing, and
// host/output/frame.c says why it must not tidy up at exit.
bool store_to_hdf5(const Store *store, Bytes *image, Error *error)
{
    bool ok = !store->out_of_memory;
    *image = (Bytes){0};
#pragma omp critical(cgns)
    {
        H5dont_atexit();
        H5E_BEGIN_TRY
        ok = ok && write_image(store, image);
        H5E_END_TRY
    }
    return ok || fail_memory(error);
}

bool store_from_hdf5(Store *store, const char *path, const void *image, size_t size, Error *error)
{
    bool ok = false;
#pragma omp critical(cgns)
    {
        H5dont_atexit();
        H5E_BEGIN_TRY
        ok = read_image(store, image, size);
        H5E_END_TRY
    }
    if (store->out_of_memory)
        return fail_memory(error);
    return ok || fail_at(error, path, 0, "the file is damaged: its arrays cannot be read");
}
