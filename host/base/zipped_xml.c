#include "zipped_xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

// A spreadsheet's cell holds at most 32767 characters, of up to four bytes.
enum { LARGEST_XML = 1 << 30, LONGEST_TEXT = 1 << 17, BLOCK_SIZE = 1 << 16 };

typedef struct {
    XML_Parser parser;
    XmlReader reader;
    bool refused;
    size_t length;
    char text[LONGEST_TEXT];
    char block[BLOCK_SIZE];
} Parsing;

bool zipped_open(ZippedXml *archive, const char *path, const Bytes *bytes, Error *error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes->data, bytes->size, 0, &cause);
    *archive =
        (ZippedXml){source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL, path, error};
    if (!archive->zip) {
        zip_source_free(source);
        error_set_at(error, path, 0, "this is not a whole workbook, but damaged or cut short: %s",
                     zip_error_strerror(&cause));
    }
    zip_error_fini(&cause);
    return archive->zip != NULL;
}

void zipped_close(ZippedXml *archive)
{
    if (archive->zip)
        zip_discard(archive->zip);
}

bool zipped_has(const ZippedXml *archive, const char *name)
{
    return zip_name_locate(archive->zip, name, ZIP_FL_NOCASE) >= 0;
}

static const char *without_prefix(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    while (*attributes && strcmp(without_prefix(*attributes), name) != 0)
        attributes += 2;
    return *attributes ? attributes[1] : "";
}

static void stop_unless(Parsing *parsing, bool ok)
{
    parsing->refused = !ok;
    parsing->length = 0;
    if (!ok)
        XML_StopParser(parsing->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes)
{
    Parsing *parsing = data;
    if (!parsing->refused)
        stop_unless(parsing, parsing->reader.start(parsing->reader.context, without_prefix(name),
                                                   attributes));
}

static void on_end(void *data, const char *name)
{
    Parsing *parsing = data;
    parsing->text[parsing->length] = '\0';
    if (!parsing->refused && parsing->reader.end)
        stop_unless(parsing, parsing->reader.end(parsing->reader.context, without_prefix(name),
                                                 parsing->text));
}

static void on_text(void *data, const char *text, int length)
{
    Parsing *parsing = data;
    if (parsing->length + (size_t)length < LONGEST_TEXT) {
        memcpy(parsing->text + parsing->length, text, (size_t)length);
        parsing->length += (size_t)length;
    }
}

// A workbook declares no entities, and they could multiply without end.
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    XML_StopParser(((Parsing *)data)->parser, XML_FALSE);
}

// Returns the cause of a failure, or NULL.
static const char *parse_file(Parsing *parsing, zip_file_t *file)
{
    XML_SetUserData(parsing->parser, parsing);
    XML_SetElementHandler(parsing->parser, on_start, on_end);
    XML_SetCharacterDataHandler(parsing->parser, on_text);
    XML_SetStartDoctypeDeclHandler(parsing->parser, on_doctype);
    for (zip_int64_t total = 0, count = 1; count > 0; total += count) {
        count = zip_fread(file, parsing->block, BLOCK_SIZE);
        if (count < 0 || total > LARGEST_XML)
            return count < 0 ? zip_file_strerror(file) : "it unpacks to more than 1 GiB";
        if (XML_Parse(parsing->parser, parsing->block, (int)count, count == 0) != XML_STATUS_OK)
            return XML_ErrorString(XML_GetErrorCode(parsing->parser));
    }
    return NULL;
}

bool zipped_read(const ZippedXml *archive, const char *name, XmlReader reader)
{
    Parsing *parsing = calloc(1, sizeof *parsing);
    if (!parsing || !(parsing->parser = XML_ParserCreate(NULL))) {
        free(parsing);
        return fail_memory(archive->error);
    }
    parsing->reader = reader;
    zip_file_t *file = zip_fopen(archive->zip, name, ZIP_FL_NOCASE);
    const char *cause = file ? parse_file(parsing, file) : zip_strerror(archive->zip);
    if (cause && !parsing->refused)
        error_set_at(archive->error, archive->path, 0,
                     "this is not a whole workbook: its part %.200s cannot be read: %s", name,
                     cause);
    if (file)
        zip_fclose(file);
    XML_ParserFree(parsing->parser);
    free(parsing);
    return !cause;
}
