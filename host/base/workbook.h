// Excel's .xlsx workbooks. A cell becomes the text that a CSV file would have for it, with all the
// digits of its number. A row's line is its number in the sheet.
#pragma once

#include "file.h"
#include "sheet.h"

bool is_zip_archive(const Bytes *bytes);

// Fills in a sheet that has only its name. `part` is as for sheet_read.
bool workbook_read(const Bytes *bytes, const char *part, Sheet *sheet, Error *error);
