#include "ui/model/kl-live-text.h"

#include "engine/lang/iec/iec.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"
#include "engine/lang/walk.h"
#include "engine/library/word.h"
#include "engine/vm/code.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-reference.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/model/kl-run-model-private.h"

/* A line has no room for more. */
enum { MOST_VALUES = 32, LONGEST_LINE = 2000, PROP_SHOWN = 1 };

struct _KlLiveText {
  GObject parent_instance;
  KlRunModel *run;
  bool is_shown;
  KlReport *traced;        /* the latest that lists what was skipped */
  GArray *skipped;         /* KlOrigin: those of the instances that are shown; NULL until needed */
  GHashTable *shown_units; /* KlPou to KlUnit */

  /* Of the loaded program; NULL until they are needed. */
  GHashTable *mentions; /* KlSource to its KlExpr that are variables, in the order of the text */
  GArray *instances;
};

G_DEFINE_FINAL_TYPE(KlLiveText, kl_live_text, G_TYPE_OBJECT)

static void note_mention(const KlExpr *expr, bool is_target, void *table) {
  if (expr->kind != KL_EXPR_VARIABLE || expr->variable->storage == KL_STORAGE_CONSTANT ||
      expr->origin.source == NULL)
    return;
  if (!g_hash_table_contains(table, expr->origin.source))
    g_hash_table_insert(table, expr->origin.source, g_ptr_array_new());
  g_ptr_array_add(g_hash_table_lookup(table, expr->origin.source), (void *)expr);
}

static int compare_mentions(gconstpointer a, gconstpointer b) {
  uint32_t left = (*(const KlExpr *const *)a)->origin.offset;
  uint32_t right = (*(const KlExpr *const *)b)->origin.offset;
  return (left > right) - (left < right);
}

static void sort_mentions(void *source, void *mentions, void *data) {
  g_ptr_array_sort(mentions, compare_mentions);
}

static const GPtrArray *get_mentions(KlLiveText *self, const KlSource *source) {
  if (self->mentions == NULL) {
    const GArray *stops = kl_run_model_get_program(self->run)->stops;
    self->mentions = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < stops->len; i++) {
      const KlStop *stop = &g_array_index(stops, KlStop, i);
      if (stop->statement != NULL && !stop->is_repeat)
        kl_statement_walk(stop->statement, note_mention, self->mentions);
    }
    g_hash_table_foreach(self->mentions, sort_mentions, NULL);
  }
  return g_hash_table_lookup(self->mentions, source);
}

static KlSource *find_source(KlLiveText *self, KlDocument *document) {
  const KlProgram *program = kl_run_model_get_program(self->run);
  const GPtrArray *sources = program != NULL ? kl_program_get_tree(program)->sources : NULL;
  for (guint i = 0; sources != NULL && i < sources->len; i++)
    if (g_str_equal(kl_source_get_path(sources->pdata[i]), kl_document_get_path(document)))
      return sources->pdata[i];
  return NULL;
}

/* Where the line is in the loaded program; with no source if it is not there as it now reads. */
static KlOrigin find_line(KlLiveText *self, KlDocument *document, int line) {
  KlSource *source = find_source(self, document);
  int old_line = kl_line_map_to_baseline(kl_document_get_line_map(document), line);
  if (source == NULL || old_line == 0)
    return (KlOrigin){ 0 };
  KlOrigin origin = kl_source_get_line(source, old_line);
  g_autofree char *text = kl_document_dup_line(document, line);
  bool is_same = strlen(text) == origin.length &&
                 memcmp(text, kl_source_get_text(source) + origin.offset, origin.length) == 0;
  return is_same ? origin : (KlOrigin){ 0 };
}

static bool is_live(KlLiveText *self) {
  return self->is_shown && kl_run_model_is_started(self->run);
}

static const KlUnit *get_shown_unit(KlLiveText *self, const KlPou *pou) {
  if (!g_hash_table_contains(self->shown_units, pou)) {
    g_autoptr(GPtrArray) units = kl_reference_list_instances(
        kl_program_get_tree(kl_run_model_get_program(self->run)), pou->unit);
    g_hash_table_insert(self->shown_units, (void *)pou, units->len > 0 ? units->pdata[0] : NULL);
  }
  return g_hash_table_lookup(self->shown_units, pou);
}

static void show_unit(KlLiveText *self, const KlUnit *unit) {
  if (unit->pou != NULL && g_hash_table_lookup(self->shown_units, unit->pou) != unit) {
    g_hash_table_insert(self->shown_units, unit->pou, (void *)unit);
    g_clear_pointer(&self->skipped, g_array_unref);
  }
}

void kl_live_text_choose_unit(KlLiveText *self, const KlUnit *unit) {
  show_unit(self, unit);
  g_signal_emit_by_name(self, "changed");
}

static bool overlaps(KlOrigin a, KlOrigin b) {
  return a.source == b.source && a.offset < b.offset + b.length && b.offset < a.offset + a.length;
}

static const KlPou *find_pou(KlLiveText *self, KlOrigin line) {
  const KlIecModule *module =
      line.source != NULL ? kl_program_get_tree(kl_run_model_get_program(self->run))->iec : NULL;
  for (guint i = 0; module != NULL && i < module->pous->len; i++)
    if (overlaps(((const KlPou *)module->pous->pdata[i])->origin, line))
      return module->pous->pdata[i];
  return NULL;
}

const KlUnit *kl_live_text_get_unit(KlLiveText *self, KlDocument *document, int line) {
  const KlPou *pou = find_pou(self, find_line(self, document, line));
  return pou != NULL ? get_shown_unit(self, pou) : NULL;
}

static const KlVariable *resolve(KlLiveText *self, const KlUnit *unit, const char *reference) {
  bool is_exact = false;
  const KlVariable *variable = kl_reference_resolve(
      kl_program_get_tree(kl_run_model_get_program(self->run)), unit, reference,
      kl_run_model_is_started(self->run) ? kl_run_model_get_report(self->run)->image : NULL,
      &is_exact);
  return is_exact ? variable : NULL;
}

const KlVariable *kl_live_text_resolve(KlLiveText *self, KlDocument *document, int line,
                                       const char *reference) {
  const KlUnit *unit = kl_live_text_get_unit(self, document, line);
  return unit != NULL ? resolve(self, unit, reference) : NULL;
}

static guint find_first_mention(const GPtrArray *mentions, uint32_t offset) {
  guint low = 0;
  for (guint high = mentions->len; low < high;) {
    guint middle = low + (high - low) / 2;
    if (((const KlExpr *)mentions->pdata[middle])->origin.offset < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static KlLineValue read_value(KlLiveText *self, const KlVariable *variable, KlOrigin name) {
  KlPlace place = kl_variable_get_place(variable);
  KlValue value = kl_value_load(kl_run_model_get_report(self->run)->image, place);
  KlLineValue shown = {
    .name = g_strndup(kl_source_get_text(name.source) + name.offset, name.length),
    .is_forced = kl_run_model_is_forced(self->run, place),
  };
  const KlBit *bits = kl_run_model_find_bits(self->run, place);
  if (bits != NULL && !kl_bit_is_code(bits) && kl_type_is_number(value.type) &&
      !kl_type_is_real(value.type))
    shown.value = kl_word_format_hex(value);
  else
    shown.value = value.type == KL_TYPE_STRING ? kl_subject_format_value(NULL, value)
                                               : kl_display_value_of(variable, value);
  return shown;
}

static void clear_value(gpointer value) {
  g_free(((KlLineValue *)value)->name);
  g_free(((KlLineValue *)value)->value);
}

typedef struct {
  GArray *values;
  GPtrArray *seen; /* KlVariable */
  guint forced;
} Listing;

static void list_value(KlLiveText *self, Listing *listing, const KlVariable *variable,
                       KlOrigin name) {
  GArray *values = listing->values;
  if (values->len == MOST_VALUES || g_ptr_array_find(listing->seen, variable, NULL))
    return;
  g_ptr_array_add(listing->seen, (void *)variable);
  KlLineValue value = read_value(self, variable, name);
  g_array_insert_val(values, value.is_forced ? listing->forced++ : values->len, value);
}

static void list_mentioned(KlLiveText *self, Listing *listing, KlOrigin line) {
  const GPtrArray *mentions = get_mentions(self, line.source);
  if (mentions == NULL)
    return;
  for (guint i = find_first_mention(mentions, line.offset); i < mentions->len; i++) {
    const KlExpr *mention = mentions->pdata[i];
    if (mention->origin.offset >= line.offset + line.length || listing->values->len == MOST_VALUES)
      break;
    list_value(self, listing, mention->variable, mention->origin);
  }
}

/* Unlike a member, a parameter's name or a part of a literal. */
static bool starts_reference(const char *text, const char *start, const char *end) {
  const char *before = start;
  while (before > text && g_ascii_isspace(before[-1]))
    before--;
  const char *after = end + strspn(end, " \t");
  bool is_formal = before > text && strchr("(,", before[-1]) != NULL &&
                   (g_str_has_prefix(after, ":=") || g_str_has_prefix(after, "=>"));
  bool is_member = start - text > 1 && start[-1] == '.' && start[-2] != '.';
  return !is_formal && !is_member && *end != '#' && (start == text || start[-1] != '#');
}

/* A call of a block becomes statements that the user never wrote, so this goes by the text. */
static void list_referred(KlLiveText *self, Listing *listing, KlDocument *document, int number,
                          KlOrigin line) {
  const KlPou *pou = find_pou(self, line);
  const KlUnit *unit = pou != NULL ? get_shown_unit(self, pou) : NULL;
  const char *text = kl_source_get_text(line.source);
  const char *first = text + line.offset;
  const char *last = first + MIN(line.length, LONGEST_LINE);
  for (const char *at = first; unit != NULL && at < last;
       at = MAX(g_utf8_next_char(at), kl_reference_skip_name(at))) {
    const char *end = kl_reference_skip(at);
    g_autofree char *reference =
        end > at && starts_reference(text, at, end) ? g_strndup(at, end - at) : NULL;
    const KlVariable *variable = reference != NULL ? resolve(self, unit, reference) : NULL;
    if (variable == NULL || variable->compound != NULL || variable->storage == KL_STORAGE_CONSTANT)
      continue;
    GtkTextIter iter = kl_document_get_iter(
        document, (KlPosition){ number, (int)g_utf8_strlen(first, at - first) + 1 });
    if (kl_document_is_code_at(document, &iter))
      list_value(self, listing, variable, (KlOrigin){ line.source, at - text, end - at });
  }
}

GArray *kl_live_text_list_values(KlLiveText *self, KlDocument *document, int line) {
  g_autoptr(GPtrArray) seen = g_ptr_array_new();
  Listing listing = { .values = g_array_new(FALSE, FALSE, sizeof(KlLineValue)), .seen = seen };
  g_array_set_clear_func(listing.values, clear_value);
  KlOrigin origin = is_live(self) ? find_line(self, document, line) : (KlOrigin){ 0 };
  if (origin.source != NULL && kl_document_get_program_language(document) == &kl_language_iec)
    list_referred(self, &listing, document, line, origin);
  else if (origin.source != NULL)
    list_mentioned(self, &listing, origin);
  return listing.values;
}

static void add_spans(GArray *spans, KlOrigin statement, const GArray *lines, int first) {
  for (guint i = 0; i < lines->len; i++) {
    KlOrigin line = g_array_index(lines, KlOrigin, i);
    if (!overlaps(statement, line))
      continue;
    KlLineSpan span = { first + (int)i, (int)(MAX(statement.offset, line.offset) - line.offset),
                        (int)MIN(statement.offset + statement.length - line.offset, line.length) };
    g_array_append_val(spans, span);
  }
}

GArray *kl_live_text_list_skipped(KlLiveText *self, KlDocument *document, int first, int last) {
  GArray *spans = g_array_new(FALSE, FALSE, sizeof(KlLineSpan));
  if (!is_live(self) || self->traced == NULL)
    return spans;
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(KlOrigin));
  KlOrigin all = { 0 };
  for (int line = first; line <= last; line++) {
    KlOrigin origin = find_line(self, document, line);
    g_array_append_val(lines, origin);
    if (origin.source != NULL)
      all = all.source != NULL ? kl_origin_join(all, origin) : origin;
  }
  const GArray *skipped = kl_live_text_get_skipped(self);
  for (guint i = 0; i < skipped->len; i++)
    if (overlaps(g_array_index(skipped, KlOrigin, i), all))
      add_spans(spans, g_array_index(skipped, KlOrigin, i), lines, first);
  return spans;
}

/* A diagram's view picks its own instance. */
static bool is_unit_shown(KlLiveText *self, const KlUnit *unit) {
  if (unit->pou == NULL)
    return true;
  const KlUnit *shown = get_shown_unit(self, unit->pou);
  return unit == shown || shown == NULL || (unit->diagram != NULL && !kl_unit_is_pattern(unit));
}

GArray *kl_live_text_get_skipped(KlLiveText *self) {
  if (!is_live(self) || self->traced == NULL)
    return NULL;
  if (self->skipped != NULL)
    return self->skipped;
  self->skipped = g_array_new(FALSE, FALSE, sizeof(KlOrigin));
  for (guint i = 0; i < self->traced->skipped->len; i++) {
    const KlFrame *statement = &g_array_index(self->traced->skipped, KlFrame, i);
    if (is_unit_shown(self, statement->unit))
      g_array_append_val(self->skipped, statement->origin);
  }
  return self->skipped;
}

const KlInstance *kl_live_text_find_instance(KlLiveText *self, KlDocument *document,
                                             const GtkTextIter *iter) {
  KlOrigin line = find_line(self, document, gtk_text_iter_get_line(iter) + 1);
  if (line.source == NULL)
    return NULL;
  if (self->instances == NULL)
    self->instances = kl_program_list_instances(kl_run_model_get_program(self->run));
  uint32_t offset = line.offset + (uint32_t)gtk_text_iter_get_line_index(iter);
  for (guint i = 0; i < self->instances->len; i++) {
    const KlInstance *instance = &g_array_index(self->instances, KlInstance, i);
    KlOrigin name = instance->call->name.origin;
    if (name.source == line.source && name.offset <= offset && offset <= name.offset + name.length)
      return instance;
  }
  return NULL;
}

char *kl_instance_format_name(const KlInstance *instance) {
  return g_strconcat(instance->name, instance->count > 0 ? "[1]" : "", NULL);
}

/* Following the run */

static void on_updated(KlLiveText *self) {
  KlReport *report = kl_run_model_get_report(self->run);
  if (is_live(self) && report->skipped != NULL && report != self->traced) {
    g_clear_pointer(&self->traced, kl_report_unref);
    self->traced = kl_report_ref(report);
    g_clear_pointer(&self->skipped, g_array_unref);
  }
  if (self->is_shown)
    g_signal_emit_by_name(self, "changed");
}

static void follow_stack(KlLiveText *self) {
  for (guint i = 0; i < kl_run_model_count_frames(self->run); i++)
    show_unit(self, g_array_index(kl_run_model_get_report(self->run)->frames, KlFrame, i).unit);
  on_updated(self);
}

static void restart_tracing(KlLiveText *self) {
  g_clear_pointer(&self->traced, kl_report_unref);
  if (kl_run_model_is_started(self->run)) {
    kl_session_set_tracing(self->run->session, self->is_shown);
    kl_run_model_wake(self->run);
  }
  g_signal_emit_by_name(self, "changed");
}

static void forget_program(KlLiveText *self) {
  g_clear_pointer(&self->traced, kl_report_unref);
  g_hash_table_remove_all(self->shown_units);
  g_clear_pointer(&self->skipped, g_array_unref);
  g_clear_pointer(&self->mentions, g_hash_table_unref);
  g_clear_pointer(&self->instances, g_array_unref);
}

KlLiveText *kl_live_text_new(KlRunModel *run) {
  KlLiveText *self = g_object_new(KL_TYPE_LIVE_TEXT, NULL);
  self->run = g_object_ref(run);
  g_signal_connect_object(run, "program-changed", G_CALLBACK(forget_program), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "restarted", G_CALLBACK(restart_tracing), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "updated", G_CALLBACK(on_updated), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "state-changed", G_CALLBACK(follow_stack), self, G_CONNECT_SWAPPED);
  return self;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_boolean(value, KL_LIVE_TEXT(object)->is_shown);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  KL_LIVE_TEXT(object)->is_shown = g_value_get_boolean(value);
  restart_tracing(KL_LIVE_TEXT(object));
}

static void kl_live_text_finalize(GObject *object) {
  forget_program(KL_LIVE_TEXT(object));
  g_hash_table_unref(KL_LIVE_TEXT(object)->shown_units);
  g_object_unref(KL_LIVE_TEXT(object)->run);
  G_OBJECT_CLASS(kl_live_text_parent_class)->finalize(object);
}

static void kl_live_text_class_init(KlLiveTextClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->finalize = kl_live_text_finalize;
  g_object_class_install_property(
      object_class, PROP_SHOWN,
      g_param_spec_boolean("shown", NULL, NULL, TRUE, G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  g_signal_new("changed", KL_TYPE_LIVE_TEXT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_live_text_init(KlLiveText *self) {
  self->is_shown = true;
  self->shown_units = g_hash_table_new(NULL, NULL);
}
