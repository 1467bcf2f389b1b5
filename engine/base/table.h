/* CSV as spreadsheets save it, read row by row, and written so that text stays text. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/base/value.h"

typedef struct {
  const char *text; /* unquoted and trimmed; "" if empty */
  KlOrigin origin;
} KlCell;

typedef enum { KL_HEADING_UNKNOWN, KL_HEADING_KNOWN, KL_HEADING_REQUIRED } KlHeadingKind;

/* How to tell the header from a title above it: it is the row that has a required heading, and
 * the most known ones. That also settles the separator. */
typedef struct {
  KlHeadingKind (*classify)(const char *heading, const void *data);
  const void *data;
  const char *required; /* for the message if there is no header: "“name”" */
} KlTableShape;

typedef struct KlTable KlTable;

/* Reads up to the header. NULL after an error. Later errors also go to `diagnostics`. */
KlTable *kl_table_open(const char *path, const KlTableShape *shape, KlDiagnostics *diagnostics);
KlTable *kl_table_new(KlSource *source, const KlTableShape *shape, KlDiagnostics *diagnostics);
void kl_table_free(KlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTable, kl_table_free)

KlSource *kl_table_get_source(const KlTable *table);
char kl_table_get_separator(const KlTable *table);
guint kl_table_get_width(const KlTable *table);
const KlCell *kl_table_get_header(const KlTable *table);
void kl_table_report_repeated_column(KlTable *table, guint column, guint earlier);

/* A cell for each heading, valid until the next call; NULL at the end. Passes over blank rows,
 * and over malformed ones after reporting them. */
const KlCell *kl_table_next_row(KlTable *table);

/* As kl_value_parse(), but reports its error, and refuses a "1,234" that may mean 1234. */
bool kl_table_read_value(KlTable *table, const KlCell *cell, KlType type, KlValue *value);

/* Headings are the same when their keys are: letter case, spaces and punctuation are ignored. */
char *kl_table_heading_key(const char *heading);

/* Both put an apostrophe before text that a spreadsheet would take for a formula. A CSV cell is
 * quoted if need be; a TSV cell never is, and its tabs and line ends become spaces. */
void kl_table_append_csv(GString *out, const char *text);
void kl_table_append_tsv(GString *out, const char *text);
