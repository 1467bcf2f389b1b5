#include "ui/mimic-editor/kl-mimic-draft.h"

#include "engine/mimic/files.h"
#include "engine/mimic/history.h"

struct _KlMimicDraft {
  GObject parent_instance;
  KlDocument *document;
  KlRunner *runner;
  KlMimic *mimic;
  KlDiagnostics *diagnostics;
  KlMimicPanel *panel; /* bound to the latest build */
  KlMimicPanel *live;  /* bound to the program that runs, which may be older; or NULL */
  const KlProgram *live_program;
  KlMimicHistory *history;
  GArray *selection;
  guint idle; /* set while the text is ahead */
};

G_DEFINE_FINAL_TYPE(KlMimicDraft, kl_mimic_draft, G_TYPE_OBJECT)

KlDocument *kl_mimic_draft_get_document(KlMimicDraft *self) { return self->document; }
KlMimic *kl_mimic_draft_get_mimic(KlMimicDraft *self) { return self->mimic; }
const GArray *kl_mimic_draft_get_selection(KlMimicDraft *self) { return self->selection; }

const KlBuild *kl_mimic_draft_get_build(KlMimicDraft *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner));
}

const GPtrArray *kl_mimic_draft_list_problems(KlMimicDraft *self) {
  return kl_diagnostics_get_sorted(self->diagnostics);
}

/* The run */

static const KlReport *get_report(KlMimicDraft *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  return kl_run_model_is_started(run) ? kl_run_model_get_report(run) : NULL;
}

static void drop_live(KlMimicDraft *self) {
  g_clear_pointer(&self->history, kl_mimic_history_free);
  g_clear_pointer(&self->live, kl_mimic_panel_free);
  self->live_program = NULL;
}

static void follow_run(KlMimicDraft *self) {
  const KlReport *report = self->mimic != NULL ? get_report(self) : NULL;
  if (report == NULL || report->program != self->live_program)
    drop_live(self);
  if (report != NULL && self->live == NULL) {
    g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
    self->live = kl_mimic_panel_new(self->mimic, report->program, unshown);
    self->live_program = report->program;
    self->history = kl_mimic_history_new(self->live);
  }
  if (report != NULL)
    kl_mimic_history_add(self->history, report->image);
  g_signal_emit_by_name(self, "updated");
}

KlMimicPanel *kl_mimic_draft_get_panel(KlMimicDraft *self, guint symbol, const uint8_t **image) {
  const KlReport *report = get_report(self);
  bool is_live = report != NULL && report->program == self->live_program &&
                 kl_mimic_panel_get_problem(self->panel, symbol) == NULL;
  *image = is_live ? report->image : NULL;
  return is_live ? self->live : self->panel;
}

KlMimicLook kl_mimic_draft_get_look(KlMimicDraft *self, bool is_dark) {
  return (KlMimicLook){ .palette = is_dark ? &kl_mimic_palette_dark : &kl_mimic_palette_light,
                        .get_samples = self->history ? kl_mimic_history_get_samples : NULL,
                        .samples_data = self->history };
}

/* Reading */

static void read_text(KlMimicDraft *self) {
  const KlBuild *build = kl_mimic_draft_get_build(self);
  g_autofree char *text = kl_document_dup_text(self->document);
  g_autoptr(KlSource) source = kl_source_new(kl_document_get_path(self->document), text);
  if (self->mimic == NULL || !g_str_equal(kl_source_get_text(self->mimic->source), text))
    drop_live(self);
  g_clear_handle_id(&self->idle, g_source_remove);
  g_clear_pointer(&self->panel, kl_mimic_panel_free);
  g_clear_pointer(&self->mimic, kl_mimic_unref);
  g_clear_pointer(&self->diagnostics, kl_diagnostics_free);
  self->diagnostics = kl_diagnostics_new();
  self->mimic = kl_mimic_parse(source, self->diagnostics);
  if (self->mimic != NULL)
    self->panel = kl_mimic_panel_new(self->mimic, build->program, self->diagnostics);
  if (self->mimic != NULL && build->panels != NULL)
    kl_mimic_panel_check_links(self->panel, build->panels, self->diagnostics);
  follow_run(self);
}

static bool have_same_kinds(const KlMimic *one, const KlMimic *other) {
  bool are_same = one != NULL && other != NULL && one->symbols->len == other->symbols->len;
  for (guint i = 0; are_same && i < one->symbols->len; i++)
    are_same = kl_mimic_get_symbol(one, i)->kind == kl_mimic_get_symbol(other, i)->kind;
  return are_same;
}

/* Symbols have no names, so the selection survives only what leaves them in their places. */
static void reread(KlMimicDraft *self) {
  g_autoptr(KlMimic) former = self->mimic != NULL ? kl_mimic_ref(self->mimic) : NULL;
  read_text(self);
  if (!have_same_kinds(former, self->mimic))
    g_array_set_size(self->selection, 0);
  g_signal_emit_by_name(self, "changed");
}

void kl_mimic_draft_catch_up(KlMimicDraft *self) {
  if (self->idle != 0)
    reread(self);
}

static void on_idle(void *data) {
  KL_MIMIC_DRAFT(data)->idle = 0;
  reread(data);
}

static void on_text_changed(KlMimicDraft *self) {
  if (self->idle == 0)
    self->idle = g_idle_add_once(on_idle, self);
}

bool kl_mimic_draft_commit(KlMimicDraft *self, KlMimicEdit *edit, const GArray *selection,
                           GError **error) {
  g_autoptr(KlMimicEdit) owned = edit;
  g_autofree char *text = kl_mimic_edit_finish(owned, error);
  if (text == NULL)
    return false;
  g_autoptr(GArray) chosen = g_array_copy(selection ? (GArray *)selection : self->selection);
  g_array_set_size(self->selection, 0);
  kl_document_set_text(self->document, text);
  read_text(self);
  for (guint i = 0; i < chosen->len; i++) {
    int index = kl_mimic_edit_get_new_index(owned, g_array_index(chosen, guint, i));
    if (index >= 0)
      g_array_append_val(self->selection, index);
  }
  g_signal_emit_by_name(self, "changed");
  return true;
}

/* The selection */

int kl_mimic_draft_get_selected(KlMimicDraft *self) {
  return self->selection->len == 1 ? g_array_index(self->selection, int, 0) : -1;
}

bool kl_mimic_draft_is_selected(KlMimicDraft *self, guint symbol) {
  for (guint i = 0; i < self->selection->len; i++)
    if (g_array_index(self->selection, guint, i) == symbol)
      return true;
  return false;
}

void kl_mimic_draft_select(KlMimicDraft *self, const guint *symbols, guint count) {
  g_array_append_vals(g_array_set_size(self->selection, 0), symbols, count);
  g_signal_emit_by_name(self, "changed");
}

bool kl_mimic_draft_go_to(KlMimicDraft *self, KlPosition position) {
  kl_mimic_draft_catch_up(self);
  int found = -1;
  for (guint i = 0; self->mimic != NULL && i < self->mimic->symbols->len; i++) {
    const KlXmlElement *element = kl_mimic_get_symbol(self->mimic, i)->element;
    KlPosition start = kl_origin_get_start(element->origin);
    int last_line = MAX(kl_origin_get_end(element->origin).line,
                        kl_source_get_position(self->mimic->source, element->last_tag).line);
    if (start.line <= position.line && position.line <= last_line &&
        (found < 0 || start.column <= position.column))
      found = (int)i;
  }
  if (found >= 0)
    kl_mimic_draft_select(self, &(guint){ (guint)found }, 1);
  return found >= 0;
}

/* The object */

KlMimicDraft *kl_mimic_draft_new(KlDocument *document, KlRunner *runner) {
  KlMimicDraft *self = g_object_new(KL_TYPE_MIMIC_DRAFT, NULL);
  KlRunModel *run = kl_runner_get_run_model(runner);
  self->document = g_object_ref(document);
  self->runner = g_object_ref(runner);
  gtk_text_buffer_set_max_undo_levels(GTK_TEXT_BUFFER(document), 0);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_text_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(reread), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "updated", G_CALLBACK(follow_run), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "state-changed", G_CALLBACK(follow_run), self, G_CONNECT_SWAPPED);
  read_text(self);
  return self;
}

static void kl_mimic_draft_finalize(GObject *object) {
  KlMimicDraft *self = KL_MIMIC_DRAFT(object);
  g_clear_handle_id(&self->idle, g_source_remove);
  drop_live(self);
  g_clear_pointer(&self->panel, kl_mimic_panel_free);
  g_clear_pointer(&self->mimic, kl_mimic_unref);
  kl_diagnostics_free(self->diagnostics);
  g_array_unref(self->selection);
  g_object_unref(self->document);
  g_object_unref(self->runner);
  G_OBJECT_CLASS(kl_mimic_draft_parent_class)->finalize(object);
}

static void kl_mimic_draft_class_init(KlMimicDraftClass *klass) {
  const GType type = KL_TYPE_MIMIC_DRAFT;
  G_OBJECT_CLASS(klass)->finalize = kl_mimic_draft_finalize;
  g_signal_new("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("updated", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_mimic_draft_init(KlMimicDraft *self) {
  self->selection = g_array_new(FALSE, FALSE, sizeof(guint));
}
