// The directory of a batch, which several processes may share.
#pragma once

#include <jansson.h>

#include "../run/owner.h"
#include "../solver/simulation.h"

enum { BATCH_FORMAT_VERSION = 1 };

// Checksums of what the files that a batch reads hold.
typedef struct {
    unsigned long meshes, tables;
} Contents;

Contents contents_of(const Simulation *simulation);
void contents_add(Contents *sum, Contents more);

// A checksum of what a document says, whatever its layout and comments. Without `paths` it leaves
// out the names of files, so that they may move.
unsigned long document_checksum(unsigned long checksum, const Node *node, bool paths);

// What tells one batch from another.
typedef struct {
    unsigned long fingerprint; // with the names of files, and a calibration's data
    unsigned long definition;  // without
    unsigned long data;
    Contents contents;
    bool has_other_tables; // than the jobs in a folder that has no checksums of contents
} Identity;

// Of a calibration or an optimisation, by its case.
void identify_search(Identity *identity, const Document *document);

// Whether the directory holds a batch from before those checksums were stored.
bool folder_lacks_contents(const char *directory);

typedef enum { BATCH_SWEEP, BATCH_CALIBRATION, BATCH_OPTIMISATION, BATCH_VERIFICATION } BatchKind;

typedef struct {
    const char *directory;
    Identity identity;
    int part, parts; // that this process owns
    BatchKind kind;
    int job_count;
    json_t *job_files; // planned for a job, as for record_check
    json_t *inputs;
    bool force, resume;
    bool continues; // once it is open: it held this batch's work, which has been kept
    bool legacy;    // and release 0.1 began that work; see Job
    Owner owner;
} Folder;

// Takes the directory, and clears it if it is to start afresh. Nothing is removed if anything is
// refused. Close it either way; that also releases its JSON objects.
bool folder_open(Folder *folder, Error *error);
void folder_close(Folder *folder);

// Waits for this process's turn to change the files that all share.
bool folder_take_turn(const char *directory, Lock *turn, Error *error);

// As in DIRECTORY/jobs/0001, for job 0.
bool job_directory(char path[PATH_SIZE], const char *directory, int job, Error *error);
