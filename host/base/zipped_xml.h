// The XML files in a zip archive, as calls for each element.
#pragma once

#include "file.h"

// Names come without their prefixes. `text` is what stood last within the element.
typedef struct {
    void *context;
    bool (*start)(void *context, const char *name, const char **attributes);
    bool (*end)(void *context, const char *name, const char *text); // may be NULL
} XmlReader;

typedef struct {
    struct zip *zip;
    const char *path;
    Error *error; // which a reader fills in before it returns false
} ZippedXml;

// The bytes must outlive the archive. Close it whether or not this succeeds.
bool zipped_open(ZippedXml *archive, const char *path, const Bytes *bytes, Error *error);
void zipped_close(ZippedXml *archive);

bool zipped_has(const ZippedXml *archive, const char *name);
bool zipped_read(const ZippedXml *archive, const char *name, XmlReader reader);

// Empty if there is none.
const char *xml_attribute(const char **attributes, const char *name);
