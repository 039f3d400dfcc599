// Random bytes seldom get past a container's own checks. So unless an input is such a file already,
// it describes the contents, and is packed into a sound one.
#include <cgns_io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "fuzz.h"

enum { DEEPEST = 8, MAX_VALUES = 512 };

void write_bytes(const char *path, const uint8_t *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        abort();
    (void)fwrite(data, 1, size, file);
    (void)fclose(file);
}

// Each line is the name of a part, a blank, and its XML.
void write_workbook(const char *path, const uint8_t *data, size_t size)
{
    write_bytes(path, data, size);
    char *text = size > 0 && *data != 'P' ? strndup((const char *)data, size) : NULL;
    zip_t *zip = text ? zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL) : NULL;
    char *rest = text;
    for (char *line = NULL; zip && (line = strtok_r(NULL, "\n", &rest));) {
        char *xml = line + strcspn(line, " ");
        if (*xml)
            *xml++ = '\0';
        zip_source_t *source = zip_source_buffer(zip, xml, strlen(xml), 0);
        zip_int64_t index = zip_file_add(zip, line, source, 0);
        if (index < 0)
            zip_source_free(source);
        else
            zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    }
    if (zip && zip_close(zip) != 0)
        zip_discard(zip);
    free(text);
}

static void write_values(int file, double node, const char *type, char *text)
{
    double reals[MAX_VALUES];
    int32_t integers[MAX_VALUES];
    cgsize_t count = 0;
    for (char *end = NULL; *type != 'C' && count < MAX_VALUES; text = end, count++) {
        reals[count] = strtod(text, &end);
        integers[count] = (int32_t)strtol(text, NULL, 10);
        if (end == text)
            break;
    }
    count = *type == 'C' ? (cgsize_t)strlen(text) : count;
    if (count > 0 && cgio_set_dimensions(file, node,
                                         *type == 'C'   ? "C1"
                                         : *type == 'R' ? "R8"
                                                        : "I4",
                                         1, &count) == 0)
        cgio_write_all_data(file, node,
                            *type == 'C'   ? (void *)text
                            : *type == 'R' ? (void *)reals
                                           : integers);
}

// Each line is a node: a blank for each level of depth, its name, its label, C, I or R, and its
// data.
void write_cgns(const char *path, const uint8_t *data, size_t size)
{
    int file = 0;
    double parents[DEEPEST + 1];
    (void)remove(path);
    if (size > 0 && *data > 127) {
        write_bytes(path, data, size);
        return;
    }
    char *text = strndup((const char *)data, size);
    if (!text || cgio_open_file(path, CGIO_MODE_WRITE, CGIO_FILE_ADF, &file) != 0 ||
        cgio_get_root_id(file, parents) != 0)
        abort();
    char *rest = text;
    size_t reached = 0;
    for (char *line = NULL; (line = strtok_r(NULL, "\n", &rest));) {
        size_t depth = strspn(line, " ");
        const char *name = strtok_r(NULL, " ", &line);
        const char *label = name ? strtok_r(NULL, " ", &line) : NULL;
        const char *type = label ? strtok_r(NULL, " ", &line) : NULL;
        double node = 0;
        if (!label || depth > reached || depth == DEEPEST ||
            cgio_create_node(file, parents[depth], name, &node) != 0)
            continue;
        reached = depth + 1;
        parents[reached] = node;
        cgio_set_label(file, node, label);
        if (type)
            write_values(file, node, type, line);
    }
    cgio_close_file(file);
    free(text);
}
