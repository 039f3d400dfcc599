// The directory of a sweep or a calibration, which several processes may share.
#pragma once

#include "../../host/base/file.h"
#include "../case/document.h"

enum { BATCH_FORMAT_VERSION = 1 };

// Waits for the directory's lock, which goes with the descriptor; -1 on failure.
int folder_lock(const char *directory, Error *error);

// A checksum of what a document says, whatever its layout and comments.
unsigned long document_checksum(unsigned long checksum, const Node *node);

typedef enum { FOLDER_EMPTY, FOLDER_OURS, FOLDER_OTHERS } FolderUse;

// By its batch.json, whether the directory holds the batch with this fingerprint, or other results.
FolderUse folder_use(const char *directory, unsigned long fingerprint);
// Removes the results of any earlier batch, and marks the directory as this one's.
bool folder_claim(const char *directory, unsigned long fingerprint, Error *error);
bool fail_occupied(const char *directory, Error *error);

// As in DIRECTORY/jobs/0001, for job 0.
bool job_directory(char path[PATH_SIZE], const char *directory, int job, Error *error);
