// A store as the bytes of an HDF5 file, with a dataset for each array. The file is made in memory,
// so that a full disk is an ordinary failed write.
#pragma once

#include "../base/file.h"
#include "store.h"

// Free `image->data` whether or not this succeeds.
bool store_to_hdf5(const Store *store, Bytes *image, Error *error);

// Adds the file's arrays to the store. `path` is for messages.
bool store_from_hdf5(Store *store, const char *path, const void *image, size_t size, Error *error);
