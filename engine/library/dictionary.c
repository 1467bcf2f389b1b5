#include "engine/library/dictionary.h"

#include "engine/base/path.h"
#include "engine/base/table.h"
#include "engine/base/xml-rules.h"
#include "engine/points/database.h"

#include <glib/gi18n-lib.h>

struct KlDictionaries {
  GHashTable *entries; /* key_of() to Entry */
};

typedef struct {
  KlDictionaryEntry base;
  KlOrigin origin; /* owns its source, which is NULL for a built-in entry */
} Entry;

typedef enum { DICTIONARY, CODE, STATUS, TEXT, COLUMN_COUNT } Column;

/* In the form of kl_table_heading_key(). */
static const char *const headings[COLUMN_COUNT][7] = {
  [DICTIONARY] = { "dictionary", "словарь", "кодсловаря" },
  [CODE] = { "event", "code", "событие", "кодсобытия", "код" },
  [STATUS] = { "status", "статус", "кодстатуса" },
  [TEXT] = { "text", "текст", "текстсобытия", "текстсообщения", "сообщение", "формат" },
};

typedef struct {
  KlDictionaries *dictionaries;
  const KlPreparation *preparation;
  KlTable *table;
  int columns[COLUMN_COUNT]; /* where each is in the table, or -1 */
} Reader;

static gpointer key_of(int dictionary, int code) {
  return GUINT_TO_POINTER((guint)(uint16_t)dictionary << 16 | (uint16_t)code);
}

const KlDictionaryEntry *kl_dictionary_find(const KlDictionaries *dictionaries, int dictionary,
                                            int code) {
  return dictionaries == NULL
             ? NULL
             : g_hash_table_lookup(dictionaries->entries, key_of(dictionary, code));
}

static void free_entry(gpointer data) {
  Entry *entry = data;
  kl_format_free(entry->base.format);
  g_clear_pointer(&entry->origin.source, kl_source_unref);
  g_free(entry);
}

static int find_column(const char *heading) {
  g_autofree char *key = kl_table_heading_key(heading);
  for (int column = 0; column < COLUMN_COUNT; column++)
    if (g_strv_contains(headings[column], key))
      return column;
  return -1;
}

static KlHeadingKind classify_heading(const char *heading, const void *data) {
  int column = find_column(heading);
  if (column == TEXT)
    return KL_HEADING_REQUIRED;
  return column < 0 ? KL_HEADING_UNKNOWN : KL_HEADING_KNOWN;
}

static bool read_header(Reader *reader) {
  KlDiagnostics *diagnostics = reader->preparation->diagnostics;
  const KlCell *header = kl_table_get_header(reader->table);
  for (int column = 0; column < COLUMN_COUNT; column++)
    reader->columns[column] = -1;
  for (guint i = 0; i < kl_table_get_width(reader->table); i++) {
    int column = find_column(header[i].text);
    if (column >= 0 && reader->columns[column] >= 0)
      kl_table_report_repeated_column(reader->table, i, (guint)reader->columns[column]);
    else if (column >= 0)
      reader->columns[column] = (int)i;
    else if (header[i].text[0] != '\0')
      kl_diagnostics_warning(diagnostics, header[i].origin, "unknown-column",
                             _("the column “%s” is not known, and is ignored"), header[i].text);
  }
  bool is_whole = reader->columns[DICTIONARY] >= 0 && reader->columns[CODE] >= 0;
  if (!is_whole)
    kl_diagnostics_error(diagnostics, header->origin, "missing-column",
                         _("a dictionary needs the columns “dictionary”, “event” and “text”"));
  return is_whole;
}

static bool read_code(const Reader *reader, const KlCell *cell, int *code) {
  KlValue value = { 0 };
  if (cell->text[0] != '\0' && !kl_table_read_value(reader->table, cell, KL_TYPE_I32, &value))
    return false;
  *code = (int)value.integer;
  if (cell->text[0] != '\0' && *code >= 0 && *code <= INT16_MAX)
    return true;
  kl_diagnostics_error(reader->preparation->diagnostics, cell->origin, "bad-value",
                       _("expected a code from 0 to %d"), INT16_MAX);
  return false;
}

static bool read_status(const Reader *reader, const KlCell *row, KlStatus *status) {
  const KlCell *cell = reader->columns[STATUS] < 0 ? NULL : &row[reader->columns[STATUS]];
  if (cell == NULL || cell->text[0] == '\0' || kl_status_parse(cell->text, status))
    return true;
  kl_diagnostics_error(reader->preparation->diagnostics, cell->origin, "bad-value",
                       _("“%s” is not a status; write a code from 1 to 11, or a name such as “%s”"),
                       cell->text, kl_status_name(KL_STATUS_NEW_ALARM));
  return false;
}

static void read_row(const Reader *reader, const KlCell *row) {
  KlDiagnostics *diagnostics = reader->preparation->diagnostics;
  Entry entry = { .base.status = KL_STATUS_USER, .origin = row[reader->columns[CODE]].origin };
  int dictionary = 0, code = 0;
  bool is_sound = read_code(reader, &row[reader->columns[DICTIONARY]], &dictionary);
  is_sound &= read_code(reader, &row[reader->columns[CODE]], &code);
  is_sound &= read_status(reader, row, &entry.base.status);
  const KlCell *text = &row[reader->columns[TEXT]];
  g_autoptr(GError) error = NULL;
  g_autoptr(KlFormat) format = kl_format_parse(text->text, &error);
  if (format == NULL)
    kl_diagnostics_error(diagnostics, text->origin, "bad-format", "%s", error->message);
  if (format == NULL || !is_sound)
    return;

  GHashTable *entries = reader->dictionaries->entries;
  const Entry *earlier = g_hash_table_lookup(entries, key_of(dictionary, code));
  if (earlier != NULL && earlier->origin.source != NULL) {
    kl_diagnostics_error(diagnostics, entry.origin, "duplicate-row",
                         _("dictionary %d already has event %d"), dictionary, code);
    kl_diagnostics_note_at(diagnostics, earlier->origin, _("the earlier one is here"));
    return;
  }
  entry.base.format = g_steal_pointer(&format);
  kl_source_ref(entry.origin.source);
  g_hash_table_insert(entries, key_of(dictionary, code), g_memdup2(&entry, sizeof entry));
}

static bool read_file(void *data, const KlXmlElement *element, GError **error) {
  static const KlTableShape shape = { .classify = classify_heading, .required = "“text”" };
  Reader *reader = data;
  g_autofree char *path =
      kl_path_resolve(reader->preparation->project.folder, kl_xml_get(element, "file"), error);
  if (path == NULL)
    return false;
  reader->table = kl_table_open(path, &shape, reader->preparation->diagnostics);
  if (reader->table != NULL && read_header(reader))
    for (const KlCell *row; (row = kl_table_next_row(reader->table)) != NULL;)
      read_row(reader, row);
  g_clear_pointer(&reader->table, kl_table_free);
  return true;
}

static const KlXmlRule rule = {
  .name = "dictionaries",
  .children = KL_XML_RULES({ "dictionary",
                             { "file" },
                             .required = 1,
                             .repeats = true,
                             .read = read_file,
                             .children = KL_XML_NO_CHILDREN }),
};

/* The manuals give only this one. */
static void add_system_entries(KlDictionaries *dictionaries) {
  Entry *entry = g_new0(Entry, 1);
  entry->base.status = KL_STATUS_NEW_WARNING;
  entry->base.format = kl_format_parse(KL_HIGH_WARNING_FORMAT, NULL);
  g_hash_table_insert(dictionaries->entries, key_of(KL_SYSTEM_DICTIONARY, 1), entry);
}

static void *prepare(const KlPreparation *preparation) {
  if (preparation->element == NULL && !preparation->is_called(preparation, "Message2") &&
      !preparation->is_called(preparation, "Message3"))
    return NULL;
  KlDictionaries *dictionaries = g_new(KlDictionaries, 1);
  dictionaries->entries = g_hash_table_new_full(NULL, NULL, NULL, free_entry);
  add_system_entries(dictionaries);
  Reader reader = { .dictionaries = dictionaries, .preparation = preparation };
  if (preparation->element != NULL)
    kl_xml_read(preparation->element, &rule, &reader, preparation->diagnostics);
  return dictionaries;
}

static void free_dictionaries(gpointer data) {
  KlDictionaries *dictionaries = data;
  g_hash_table_unref(dictionaries->entries);
  g_free(dictionaries);
}

const KlServiceClass kl_dictionary_service = {
  .element = "dictionaries",
  .prepare = prepare,
  .free_setup = free_dictionaries,
};
