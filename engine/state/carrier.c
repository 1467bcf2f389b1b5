#include "engine/state/carrier.h"

#include "engine/base/error.h"
#include "engine/base/time.h"
#include "engine/runtime/resume.h"
#include "engine/vm/code.h"

#include <glib/gi18n-lib.h>

struct KlCarrier {
  KlAdoption adoption; /* first, so that an adoption is its carrier */
  const KlSnapshot *snapshot;
  const KlLaunch *launch;
  bool is_same_run, has_io_state;
  KlRuntime *runtime;
  KlMap *map;
  uint8_t *image;
  GArray *rescaled; /* KlPlace */
  KlJournal *journal;
  GHashTable *losses; /* a set of what the account lists as lost */
  KlCarryOver *account;
};

/* Takes `text`. */
static void note(const KlCarrier *carrier, KlChange change, char *text) {
  if (change == KL_CHANGE_LOST && g_hash_table_contains(carrier->losses, text)) {
    g_free(text);
    return;
  }
  if (change == KL_CHANGE_LOST)
    g_hash_table_add(carrier->losses, text);
  g_ptr_array_add(carrier->account->lists[change], text);
}

/* Adoption */

/* Whether the part, which is sound, stays so with these bytes at that offset of the image. */
static bool can_take(const KlCarrier *carrier, const KlMemory *part, uint32_t offset,
                     const void *bytes, size_t size) {
  if (offset - part->offset + size > part->size)
    return false;
  if (part->bounds == NULL)
    return true;
  g_autofree uint8_t *trial = g_memdup2(carrier->image + part->offset, part->size);
  memcpy(trial + (offset - part->offset), bytes, size);
  return kl_bounds_hold(part->bounds, trial);
}

static bool can_take_any(const KlMemory *part, KlPlace place) {
  for (const KlBound *bound = part->bounds; bound != NULL && bound->size > 0; bound++)
    if (place.offset - part->offset - bound->offset < bound->size)
      return place.type == KL_TYPE_BOOL;
  return true;
}

static const KlMemory *move_offset(const KlCarrier *carrier, uint32_t *offset) {
  return kl_carry_over_move(carrier->account, offset)
             ? kl_map_get(carrier->map, kl_map_find(carrier->map, *offset))
             : NULL;
}

static bool move(const KlAdoption *self, KlPlace *place, const void *value) {
  const KlCarrier *carrier = (const KlCarrier *)self;
  KlPlace moved = *place;
  const KlMemory *part = move_offset(carrier, &moved.offset);
  if (part == NULL || moved.type == KL_TYPE_NONE ||
      kl_map_get_place(carrier->map, moved.offset).type != moved.type ||
      !(value != NULL ? can_take(carrier, part, moved.offset, value, kl_type_size(moved.type))
                      : can_take_any(part, moved)))
    return false;
  *place = moved;
  return true;
}

static uint32_t find_nth(const KlAdoption *self, const char *key_prefix, uint32_t number) {
  const KlCarrier *carrier = (const KlCarrier *)self;
  for (guint i = 0; i < carrier->snapshot->map->parts->len; i++) {
    const KlMemory *part = kl_map_get(carrier->snapshot->map, i);
    uint32_t offset = part->offset;
    if (g_str_has_prefix(part->key, key_prefix) && --number == 0)
      return kl_carry_over_move(carrier->account, &offset) ? offset : 0;
  }
  return 0;
}

static void lose(const KlAdoption *self, const char *format, const char *name, KlPlace place) {
  const KlCarrier *carrier = (const KlCarrier *)self;
  int index = name == NULL ? kl_map_find(carrier->snapshot->map, place.offset) : -1;
  if (index >= 0)
    name = kl_map_get(carrier->snapshot->map, index)->label;
  GString *text = g_string_new(format);
  g_string_replace(text, "%s", name != NULL ? name : "?", 1);
  note(carrier, KL_CHANGE_LOST, g_string_free(text, FALSE));
}

/* Parts */

static bool fits(const KlMemory *old, const KlMemory *new) {
  return g_str_equal(old->form, new->form) &&
         (old->size == new->size || (new->flags &KL_MEMORY_ELASTIC) != 0);
}

static void note_misfit(const KlCarrier *carrier, const KlMemory *old, const KlMemory *new) {
  if (new->label == NULL)
    return;
  note(carrier, KL_CHANGE_LOST,
       g_str_equal(old->form, new->form)
           ? g_strdup_printf(_("%s (its memory has another layout)"), new->label)
           : g_strdup_printf(_("%s (was %s, is now %s)"), new->label, old->form, new->form));
}

static void plan_moves(KlCarrier *carrier) {
  const KlSnapshot *snapshot = carrier->snapshot;
  g_autofree int *partners = kl_map_match(snapshot->map, carrier->map);
  g_autofree bool *is_matched = g_new0(bool, carrier->map->parts->len);
  for (guint i = 0; i < snapshot->map->parts->len; i++) {
    const KlMemory *old = kl_map_get(snapshot->map, i);
    const KlMemory *new = partners[i] >= 0 ? kl_map_get(carrier->map, partners[i]) : NULL;
    bool is_unused = (old->flags & KL_MEMORY_SPARE) != 0 &&
                     kl_bytes_are_zero(snapshot->image + old->offset, old->size);
    if (new != NULL)
      is_matched[partners[i]] = true;
    if (new != NULL && fits(old, new))
      g_array_append_val(
          carrier->account->moves,
          ((KlMove){ old->offset, (uint32_t)MIN(old->size, new->size), new->offset }));
    else if (new != NULL)
      note_misfit(carrier, old, new);
    else if (old->label != NULL && !is_unused)
      note(carrier, KL_CHANGE_LOST, g_strdup(old->label));
  }
  for (guint i = 0; i < carrier->map->parts->len; i++) {
    const KlMemory *part = kl_map_get(carrier->map, i);
    if (!is_matched[i] && part->label != NULL && (part->flags & KL_MEMORY_SPARE) == 0)
      note(carrier, KL_CHANGE_ADDED, g_strdup(part->label));
  }
}

/* The three-way merge of one setting. Returns whether the edit has changed it. */
static bool merge(const KlSetting *setting, uint8_t *value, const uint8_t *before,
                  const uint8_t *after) {
  if (setting->kind == KL_SETTING_WIRED)
    return false;
  bool is_edited = memcmp(before, after, setting->size) != 0;
  if (setting->kind == KL_SETTING_BITS)
    for (uint32_t i = 0; i < setting->size; i++)
      value[i] ^= (value[i] ^ after[i]) & (before[i] ^ after[i]);
  else if (is_edited || setting->kind == KL_SETTING_FIXED)
    memcpy(value, after, setting->size);
  return is_edited;
}

static void merge_settings(const KlCarrier *carrier, const KlMemory *part, KlMove move) {
  bool is_edited = false, is_rescaled = false;
  for (const KlSetting *setting = part->settings; setting != NULL && setting->size > 0; setting++) {
    if (!merge(setting, carrier->image + move.to + setting->offset,
               carrier->snapshot->initial + move.from + setting->offset,
               carrier->launch->program->image->data + move.to + setting->offset))
      continue;
    is_edited = true;
    is_rescaled |= setting->kind == KL_SETTING_SCALE;
  }
  if (is_edited && part->label != NULL)
    note(carrier, KL_CHANGE_EDITED, g_strdup(part->label));
  KlPlace value = kl_map_get_place(carrier->map, move.to);
  if (is_rescaled)
    g_array_append_val(carrier->rescaled, value);
}

static bool refuse_part(const KlMemory *part, GError **error) {
  g_autofree char *name = g_strndup(part->key, strcspn(part->key, "\n"));
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("the state is damaged: “%s” holds a value that it cannot have"),
              part->label != NULL ? part->label : name);
  return false;
}

static const KlMemory *get_target(const KlCarrier *carrier, KlMove move) {
  return kl_map_get(carrier->map, kl_map_find(carrier->map, move.to));
}

static bool copy_parts(KlCarrier *carrier, GError **error) {
  const GArray *moves = carrier->account->moves;
  for (guint i = 0; i < moves->len; i++) {
    KlMove move = g_array_index(moves, KlMove, i);
    const KlMemory *part = get_target(carrier, move);
    if ((part->flags & KL_MEMORY_OF_RUN) != 0 && !carrier->is_same_run)
      continue;
    memcpy(carrier->image + move.to, carrier->snapshot->image + move.from, move.size);
    merge_settings(carrier, part, move);
    if (!kl_bounds_hold(part->bounds, carrier->image + move.to))
      return refuse_part(part, error);
    carrier->has_io_state |= move.to == kl_runtime_get_io_offset(carrier->runtime);
  }
  /* What refers to other parts is mended once they are all there. */
  for (guint i = 0; i < moves->len; i++) {
    const KlMemory *part = get_target(carrier, g_array_index(moves, KlMove, i));
    if (part->adopt != NULL &&
        !part->adopt(carrier->image + part->offset, part->context, &carrier->adoption))
      return refuse_part(part, error);
  }
  return true;
}

static void copy_header(const KlCarrier *carrier) {
  const KlImageHeader *old = &carrier->snapshot->header;
  KlImageHeader *header = (KlImageHeader *)(void *)carrier->image;
  int64_t period_us = header->period_us;
  memcpy(header, old, sizeof *header);
  header->period_us = period_us;
  if (period_us == old->period_us)
    return;
  g_autofree char *before = kl_duration_format(old->period_us);
  g_autofree char *after = kl_duration_format(period_us);
  note(carrier, KL_CHANGE_EDITED,
       g_strdup_printf(_("the period (was %s, is now %s)"), before, after));
}

KlCarrier *kl_carrier_new(const KlSnapshot *snapshot, const KlLaunch *launch, bool is_same_run,
                          GError **error) {
  /* Whatever is new starts as it would in a run that began at this time. */
  KlRuntimeSettings settings = launch->settings;
  settings.start_us = kl_snapshot_get_next_time(snapshot, settings.period_us);
  KlRuntime *runtime = kl_runtime_new(launch->program, &settings, launch->io, NULL);
  g_autoptr(KlCarrier) carrier = g_new(KlCarrier, 1);
  *carrier = (KlCarrier){
    .adoption = { move, find_nth, lose },
    .snapshot = snapshot,
    .launch = launch,
    .is_same_run = is_same_run,
    .runtime = runtime,
    .map = kl_map_new(launch->program, kl_runtime_get_backend(runtime)),
    .image = g_memdup2(kl_runtime_get_image(runtime), kl_runtime_get_image_size(runtime)),
    .rescaled = g_array_new(FALSE, FALSE, sizeof(KlPlace)),
    .journal = kl_journal_new(),
    .losses = g_hash_table_new(g_str_hash, g_str_equal),
    .account = kl_carry_over_new(),
  };
  copy_header(carrier);
  plan_moves(carrier);
  return copy_parts(carrier, error) ? g_steal_pointer(&carrier) : NULL;
}

void kl_carrier_free(KlCarrier *carrier) {
  kl_map_free(carrier->map);
  g_free(carrier->image);
  g_array_unref(carrier->rescaled);
  g_hash_table_unref(carrier->losses);
  g_clear_pointer(&carrier->journal, kl_journal_free);
  g_clear_pointer(&carrier->account, kl_carry_over_free);
  g_clear_pointer(&carrier->runtime, kl_runtime_free);
  g_free(carrier);
}

/* The journal */

static bool adopt_place(const KlCarrier *carrier, KlJournalEntry *entry) {
  if (entry->kind == KL_JOURNAL_RELEASE)
    return kl_carry_over_move(carrier->account, &entry->place.offset);
  KlType type = entry->place.type;
  if (type > KL_TYPE_NONE && type <= KL_TYPE_DATETIME && entry->size == kl_type_size(type) &&
      (entry->kind == KL_JOURNAL_WRITE || type != KL_TYPE_STRING) &&
      move(&carrier->adoption, &entry->place, entry->data))
    return true;
  lose(&carrier->adoption, _("what is entered for %s"), NULL, entry->place);
  return false;
}

static bool adopt_command(const KlCarrier *carrier, const KlJournalEntry *entry, void *bytes) {
  const KlServiceClass *class = entry->service;
  const void *setup = class != NULL ? kl_program_get_setup(carrier->launch->program, class) : NULL;
  return setup != NULL && (class->adopt_command == NULL ||
                           class->adopt_command(setup, bytes, entry->size, &carrier->adoption));
}

static bool adopt_request(const KlCarrier *carrier, const KlJournalEntry *entry, void *bytes) {
  const KlIoBackend *backend = kl_runtime_get_backend(carrier->runtime);
  return backend->adopt_request != NULL &&
         backend->adopt_request(bytes, entry->size, &carrier->adoption);
}

static bool add_entry(const KlCarrier *carrier, KlJournalEntry entry, KlJournal *journal) {
  g_autofree void *bytes = g_memdup2(entry.data, entry.size);
  bool is_adopted = entry.kind == KL_JOURNAL_REQUEST   ? adopt_request(carrier, &entry, bytes)
                    : entry.kind == KL_JOURNAL_COMMAND ? adopt_command(carrier, &entry, bytes)
                                                       : adopt_place(carrier, &entry);
  entry.data = bytes;
  if (is_adopted)
    kl_journal_add(journal, &entry);
  return is_adopted;
}

void kl_carrier_add_entry(KlCarrier *carrier, KlJournalEntry entry) {
  if (!add_entry(carrier, entry, carrier->journal) &&
      (entry.kind == KL_JOURNAL_REQUEST || entry.kind == KL_JOURNAL_COMMAND))
    note(carrier, KL_CHANGE_LOST, g_strdup(_("some commands to the simulator")));
}

void kl_carrier_add_answer(KlCarrier *carrier, KlJournalAnswer answer) {
  const KlMemory *part = move_offset(carrier, &answer.offset);
  if (part != NULL && answer.size > 0 &&
      can_take(carrier, part, answer.offset, answer.data, answer.size))
    kl_journal_add_answer(carrier->journal, answer);
}

static void add_planned_entries(const KlCarrier *carrier) {
  for (guint i = 0; i < kl_journal_get_length(carrier->launch->journal); i++) {
    KlJournalEntry entry = kl_journal_get(carrier->launch->journal, i);
    uint64_t past = carrier->snapshot->header.cycle;
    entry.cycle = MIN(entry.cycle, UINT64_MAX - past) + past;
    if (!entry.is_setup)
      kl_journal_add(carrier->journal, &entry);
  }
}

KlRuntime *kl_carrier_finish(KlCarrier *carrier, uint64_t answered, KlCarryOver **carry_over) {
  const KlSnapshot *snapshot = carrier->snapshot;
  g_autoptr(KlJournal) old_setup = kl_journal_new();
  for (guint i = 0; carrier->has_io_state && i < kl_journal_get_length(snapshot->setup); i++)
    add_entry(carrier, kl_journal_get(snapshot->setup, i), old_setup);
  add_planned_entries(carrier);
  const KlResumption resumption = {
    .image = carrier->image,
    .start_us = carrier->is_same_run ? snapshot->start_us
                                     : kl_runtime_get_settings(carrier->runtime)->start_us,
    .old_setup = old_setup,
    .new_setup = carrier->launch->journal,
    .rescaled = carrier->rescaled,
    .journal = g_steal_pointer(&carrier->journal),
    .answered = answered,
  };
  kl_runtime_resume(carrier->runtime, &resumption);
  if (carry_over != NULL)
    *carry_over = g_steal_pointer(&carrier->account);
  return g_steal_pointer(&carrier->runtime);
}
