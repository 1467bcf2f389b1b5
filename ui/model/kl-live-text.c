#include "ui/model/kl-live-text.h"

#include "engine/lang/walk.h"
#include "engine/library/word.h"
#include "engine/vm/code.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/model/kl-run-model-private.h"

/* A line has no room for more. */
enum { MOST_VALUES = 32, PROP_SHOWN = 1 };

struct _KlLiveText {
  GObject parent_instance;
  KlRunModel *run;
  bool is_shown;
  KlReport *traced; /* the latest that lists what was skipped */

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

static KlLineValue read_value(KlLiveText *self, const KlExpr *mention) {
  KlPlace place = kl_variable_get_place(mention->variable);
  KlValue value = kl_value_load(kl_run_model_get_report(self->run)->image, place);
  KlLineValue shown = {
    .name = g_strndup(kl_source_get_text(mention->origin.source) + mention->origin.offset,
                      mention->origin.length),
    .is_forced = kl_run_model_is_forced(self->run, place),
  };
  const KlBit *bits = kl_run_model_find_bits(self->run, place);
  if (bits != NULL && !kl_bit_is_code(bits) && kl_type_is_number(value.type) &&
      !kl_type_is_real(value.type))
    shown.value = kl_word_format_hex(value);
  else
    shown.value = value.type == KL_TYPE_STRING ? kl_subject_format_value(NULL, value)
                                               : kl_display_value(value);
  return shown;
}

static void clear_value(gpointer value) {
  g_free(((KlLineValue *)value)->name);
  g_free(((KlLineValue *)value)->value);
}

GArray *kl_live_text_list_values(KlLiveText *self, KlDocument *document, int line) {
  GArray *values = g_array_new(FALSE, FALSE, sizeof(KlLineValue));
  g_array_set_clear_func(values, clear_value);
  KlOrigin origin = is_live(self) ? find_line(self, document, line) : (KlOrigin){ 0 };
  const GPtrArray *mentions = origin.source != NULL ? get_mentions(self, origin.source) : NULL;
  if (mentions == NULL)
    return values;
  g_autoptr(GPtrArray) seen = g_ptr_array_new();
  guint forced = 0;
  for (guint i = find_first_mention(mentions, origin.offset); i < mentions->len; i++) {
    const KlExpr *mention = mentions->pdata[i];
    if (mention->origin.offset >= origin.offset + origin.length || values->len == MOST_VALUES)
      break;
    if (g_ptr_array_find(seen, mention->variable, NULL))
      continue;
    g_ptr_array_add(seen, mention->variable);
    KlLineValue value = read_value(self, mention);
    g_array_insert_val(values, value.is_forced ? forced++ : values->len, value);
  }
  return values;
}

static bool overlaps(KlOrigin a, KlOrigin b) {
  return a.source == b.source && a.offset < b.offset + b.length && b.offset < a.offset + a.length;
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
  const GArray *skipped = self->traced->skipped;
  for (guint i = 0; i < skipped->len; i++)
    if (overlaps(g_array_index(skipped, KlOrigin, i), all))
      add_spans(spans, g_array_index(skipped, KlOrigin, i), lines, first);
  return spans;
}

GArray *kl_live_text_get_skipped(KlLiveText *self) {
  return is_live(self) && self->traced != NULL ? self->traced->skipped : NULL;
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
  }
  if (self->is_shown)
    g_signal_emit_by_name(self, "changed");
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
  g_signal_connect_object(run, "state-changed", G_CALLBACK(on_updated), self, G_CONNECT_SWAPPED);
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

static void kl_live_text_init(KlLiveText *self) { self->is_shown = true; }
