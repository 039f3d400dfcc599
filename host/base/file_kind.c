#include "file_kind.h"

#include <string.h>
#include <strings.h>

#include "file.h"
#include "memory.h"

// How a kind shows: by the file's first bytes, by the start of a line near its top, by bytes
// anywhere there, or by the end of its name.
typedef enum { AT_START, ON_LINE, ANYWHERE, BY_SUFFIX } Place;

typedef struct {
    Place place;
    const char *mark, *name, *remedy;
    FileKind kind;
} Signature;

#define MESH_IT "; mesh it first, with Gmsh for one"
#define EXPORT_IT "; export its mesh in the format of Abaqus, CGNS or Gmsh"
#define RESAVE_IT "; save it as .xlsx or as CSV"
#define NAME_IT "; a case names it as mesh.file, and it must end in "
#define WORKBOOK "an Excel workbook", "; a case names it as a table's file", FILE_WORKBOOK
#define TABLE                                                                                      \
    "a table", "; a case names it as a table's file, and a sweep takes it by --table", FILE_TABLE
#define OLE "\xD0\xCF\x11\xE0"

// The first that fits is taken.
static const Signature SIGNATURES[] = {
    {AT_START, "ISO-10303", "a STEP geometry", MESH_IT},
    {AT_START, "**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "a Parasolid geometry", MESH_IT},
    {ANYWHERE, "S      1\n", "an IGES geometry", MESH_IT},
    {ANYWHERE, "S0000001", "an IGES geometry", MESH_IT},
    {ON_LINE, "facet normal", "an STL surface", MESH_IT},
    {BY_SUFFIX, ".stl", "an STL surface", MESH_IT},
    {BY_SUFFIX, ".geo", "a Gmsh script", MESH_IT},
    {ON_LINE, "*KEYWORD", "an LS-DYNA deck", EXPORT_IT},
    {ON_LINE, "*ELEMENT_", "an LS-DYNA deck", EXPORT_IT},
    {ON_LINE, "BEGIN BULK", "a Nastran deck", EXPORT_IT},
    {ON_LINE, "GRID   ", "a Nastran deck", EXPORT_IT},
    {ON_LINE, "/PREP7", "an Ansys file", EXPORT_IT},
    {ON_LINE, "NBLOCK,", "an Ansys file", EXPORT_IT},
    {AT_START, "# vtk DataFile", "a VTK file", EXPORT_IT},
    {ANYWHERE, "<VTKFile", "a VTK file", EXPORT_IT},
    {BY_SUFFIX, ".odb", "an Abaqus result", EXPORT_IT},
    {BY_SUFFIX, ".cae", "an Abaqus/CAE model", EXPORT_IT},
    {BY_SUFFIX, ".med", "a MED mesh", EXPORT_IT},
    {BY_SUFFIX, ".unv", "a universal file", EXPORT_IT},
    {AT_START, OLE, "an old Office file, such as an .xls workbook, or one with a password",
     RESAVE_IT},
    {ANYWHERE, "opendocument.spreadsheet", "an OpenDocument workbook", RESAVE_IT},
    {BY_SUFFIX, ".xlsb", "a binary Excel workbook", RESAVE_IT},
    {BY_SUFFIX, ".numbers", "a Numbers workbook", RESAVE_IT},
    {BY_SUFFIX, ".docx", "a Word document", ""},
    {AT_START, "MATLAB 5", "a MATLAB file", "; write its columns as CSV"},
    {AT_START, "TDSm", "a TDMS file", "; export its columns as CSV"},
    {AT_START, "%PDF", "a PDF document", ""},
    {AT_START, "{\\rtf", "a document in rich text", "; save it as plain text"},
    {AT_START, "\x89PNG", "a picture", ""},
    {AT_START, "\xFF\xD8\xFF", "a picture", ""},
    {AT_START, "\x1F\x8B", "compressed by gzip", "; unpack it"},
    {AT_START, "<!DOCTYPE html", "a web page", ""},
    {AT_START, "<html", "a web page", ""},
    {AT_START, "<?xml", "an XML file", ""},
    {AT_START, "cupcone\n", "a checkpoint", "; run its case with --resume"},
    {AT_START, "\x89HDF", "an HDF5 file", "; if it is a CGNS mesh, it must end in .cgns",
     FILE_CGNS},
    {ANYWHERE, "ADF Database", "a CGNS mesh", NAME_IT ".cgns", FILE_CGNS},
    {ON_LINE, "$MeshFormat", "a Gmsh mesh", NAME_IT ".msh", FILE_GMSH},
    {ON_LINE, "*Heading", "an Abaqus deck", NAME_IT ".inp", FILE_ABAQUS},
    {ON_LINE, "*Node", "an Abaqus deck", NAME_IT ".inp", FILE_ABAQUS},
    {BY_SUFFIX, ".xlsx", WORKBOOK},
    {BY_SUFFIX, ".xlsm", WORKBOOK},
    {AT_START, "PK\3\4", "a zip archive, or a workbook", "", FILE_WORKBOOK},
    {BY_SUFFIX, ".csv", TABLE},
    {BY_SUFFIX, ".tsv", TABLE},
    {ON_LINE, "materials:", "a case", "", FILE_CASE},
};

static bool shows(const Signature *signature, const char *path, const char *head, size_t size)
{
    size_t length = strlen(signature->mark);
    const char *dot = strrchr(path, '.');
    if (signature->place == BY_SUFFIX)
        return dot && strcasecmp(dot, signature->mark) == 0;
    bool starts_line = true;
    for (size_t at = 0; at + length <= size && (at == 0 || signature->place != AT_START); at++) {
        if ((starts_line || signature->place == ANYWHERE) &&
            strncasecmp(head + at, signature->mark, length) == 0)
            return true;
        starts_line = head[at] == '\n' || (starts_line && head[at] == ' ');
    }
    return false;
}

void name_other_kind(const char *path, FileKind expected, const char *wanted, Error *error)
{
    char head[4096];
    if (error->status != STATUS_BAD_INPUT || !is_regular_file(path))
        return;
    size_t size = file_head(path, head, sizeof head);
    const Signature *found = SIGNATURES;
    while (found < SIGNATURES + COUNT_OF(SIGNATURES) && !shows(found, path, head, size))
        found++;
    if (found == SIGNATURES + COUNT_OF(SIGNATURES) || found->kind == expected ||
        (found->kind == FILE_WORKBOOK && expected == FILE_TABLE))
        return;
    error_set_at(error, path, 0, "this is %s, not %s%s", found->name, wanted, found->remedy);
}
