// report.html: one offline page that draws whatever JSON it is given. Its sources are in report/.
#pragma once

#include <jansson.h>

#include "../base/file.h"

// Made at build time. The data go in place of its "@DATA@".
extern const unsigned char REPORT_PAGE[];

// Takes the reference to `data`, which is NULL if memory ran out.
bool page_write(json_t *data, const char *directory, Error *error);

json_t *json_base64(const void *data, size_t size);
