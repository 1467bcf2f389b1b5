/* RETAIN variables. The archive's cells hold a record for each: two cells of heading, then the
 * value. A run finds its values by the headings, so edits may move, add and remove variables. */
#include "engine/archive/runs.h"
#include "engine/archive/service.h"
#include "engine/base/name.h"
#include "engine/lang/parts.h"
#include "engine/vm/services.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { CELL = sizeof(uint32_t), HEADING_CELLS = 2, MOST_CELLS = UINT16_MAX };

typedef struct {
  uint64_t heading; /* a digest of the name and type; its low byte counts the value's cells */
  KlPlace place;
  uint32_t first; /* among the cells, from 0 */
} Record;

typedef struct {
  GArray *records;
  uint32_t count; /* of cells, with an empty heading at the end */
  uint32_t found; /* the offset of as many: the stored records, in this program's order */
} Setup;

static uint32_t count_cells(uint64_t heading) { return HEADING_CELLS + (heading & UINT8_MAX); }

static uint64_t read_heading(const uint32_t *cells) { return (uint64_t)cells[1] << 32 | cells[0]; }

static uint64_t make_heading(const KlVariable *variable) {
  g_autofree char *name = kl_variable_format_name(variable);
  g_autofree char *key = kl_name_key(variable->location != NULL ? variable->location : name, -1);
  g_autofree char *text = g_strjoin(" ", key, kl_type_id(variable->type), NULL);
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
  digest[14] = '\0';
  return g_ascii_strtoull(digest, NULL, 16) << 8 | (kl_type_size(variable->type) + CELL - 1) / CELL;
}

static bool is_kept(const KlVariable *variable) {
  return variable->is_retained && !variable->is_wire && variable->storage != KL_STORAGE_CONSTANT &&
         (variable->location != NULL || !kl_unit_is_pattern(variable->unit));
}

static void free_setup(gpointer setup) {
  g_array_unref(((Setup *)setup)->records);
  g_free(setup);
}

static void list_records(Setup *setup, const KlTree *tree, KlDiagnostics *diagnostics) {
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    if (!is_kept(variable))
      continue;
    Record record = { make_heading(variable), kl_variable_get_place(variable), setup->count };
    if (setup->count + count_cells(record.heading) + HEADING_CELLS > MOST_CELLS) {
      kl_diagnostics_warning(diagnostics, variable->name.origin, "limit",
                             _("retained memory is full after %u values: “%s” and those after it "
                               "are not kept between runs"),
                             setup->records->len, variable->name.text);
      return;
    }
    setup->count += count_cells(record.heading);
    g_array_append_val(setup->records, record);
  }
}

static void *prepare(const KlPreparation *preparation) {
  Setup *setup = g_new0(Setup, 1);
  setup->records = g_array_new(FALSE, FALSE, sizeof(Record));
  list_records(setup, kl_preparation_get_tree(preparation), preparation->diagnostics);
  if (setup->count == 0) {
    free_setup(setup);
    return NULL;
  }
  setup->count += HEADING_CELLS;
  kl_archive_provide_cells(preparation, KL_CELL_VARIABLE, (int)setup->count);
  setup->found = preparation->allocate(preparation,
                                       (KlMemory){ .key = "retained",
                                                   .size = (size_t)setup->count * CELL,
                                                   .flags = KL_MEMORY_ELASTIC | KL_MEMORY_OF_RUN });
  return setup;
}

static void find_stored(void *answer, void *data) {
  const KlService *service = data;
  const GArray *records = ((const Setup *)service->setup)->records;
  if (service->settings->archive == NULL)
    return;
  g_autofree uint32_t *cells = g_new0(uint32_t, MOST_CELLS + count_cells(UINT8_MAX));
  kl_archive_read_cells(service->settings->archive, KL_CELL_VARIABLE, cells, MOST_CELLS);
  g_autoptr(GHashTable) wanted = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint i = 0; i < records->len; i++)
    g_hash_table_add(wanted, &g_array_index(records, Record, i));
  for (uint32_t at = 0; at < MOST_CELLS && cells[at] != 0; at += count_cells(cells[at])) {
    uint64_t heading = read_heading(cells + at);
    const Record *record = g_hash_table_lookup(wanted, &heading);
    if (record != NULL)
      memcpy((uint32_t *)answer + record->first, cells + at, (size_t)count_cells(heading) * CELL);
  }
}

/* The file may have been damaged. */
static bool is_possible(KlType type, const char *bytes) {
  if (type == KL_TYPE_STRING)
    return memchr(bytes, 0, KL_STRING_SIZE) != NULL && g_utf8_validate(bytes, -1, NULL);
  return type != KL_TYPE_BOOL || (uint8_t)*bytes <= 1;
}

static void restore(KlService *service) {
  const Setup *setup = service->setup;
  KlHost *host = service->host;
  uint32_t *found = (uint32_t *)(void *)(host->image + setup->found);
  host->ask(host, found, (size_t)setup->count * CELL, find_stored, service);
  for (guint i = 0; service->settings->predecessor == NULL && i < setup->records->len; i++) {
    const Record *record = &g_array_index(setup->records, Record, i);
    const char *value = (const char *)(found + record->first + HEADING_CELLS);
    if (read_heading(found + record->first) == record->heading &&
        is_possible(record->place.type, value))
      memcpy(host->image + record->place.offset, value, kl_type_size(record->place.type));
  }
}

static void store(KlService *service) {
  const Setup *setup = service->setup;
  uint32_t cells[HEADING_CELLS + KL_STRING_SIZE / CELL];
  for (guint i = 0; i < setup->records->len; i++) {
    const Record *record = &g_array_index(setup->records, Record, i);
    cells[0] = (uint32_t)record->heading;
    cells[1] = (uint32_t)(record->heading >> 32);
    cells[HEADING_CELLS] = 0;
    memcpy(cells + HEADING_CELLS, service->host->image + record->place.offset,
           kl_type_size(record->place.type));
    kl_host_write_cells(service->host, KL_CELL_VARIABLE, (int)record->first + 1, cells,
                        (int)count_cells(record->heading));
  }
  kl_host_write_cell(service->host, KL_CELL_VARIABLE, (int)setup->count - HEADING_CELLS + 1, 0);
}

const KlServiceClass kl_retained_service = {
  .prepare = prepare,
  .free_setup = free_setup,
  .start = restore,
  .after_programs = store,
};
