#include "ui/model/kl-link.h"

#include "engine/debug/references.h"
#include "engine/lang/fbd/file.h"
#include "engine/lang/iec/syntax.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-plant-view.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(KlLink, kl_link, G_TYPE_OBJECT)

static void kl_link_finalize(GObject *object) {
  KlLink *self = KL_LINK(object);
  g_free(self->title);
  g_free(self->detail);
  g_free(self->path);
  g_clear_object(&self->children);
  G_OBJECT_CLASS(kl_link_parent_class)->finalize(object);
}

static void kl_link_class_init(KlLinkClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_link_finalize;
}

static void kl_link_init(KlLink *self) {}

/* The store owns the result. */
static KlLink *add_link(GListStore *store, const char *icon, const char *title, KlOrigin origin) {
  KlLink *link = g_object_new(KL_TYPE_LINK, NULL);
  link->icon = icon;
  link->title = g_strdup(title);
  if (origin.source != NULL) {
    link->path = g_strdup(kl_source_get_path(origin.source));
    link->position = kl_origin_get_start(origin);
  }
  g_list_store_append(store, link);
  g_object_unref(link);
  return link;
}

static KlLink *add_file(GListStore *store, const char *icon, const char *path) {
  g_autofree char *name = g_filename_display_basename(path);
  KlLink *link = add_link(store, icon, name, (KlOrigin){ 0 });
  link->path = g_strdup(path);
  return link;
}

static bool look_the_same(const KlLink *a, const KlLink *b) {
  return g_str_equal(a->icon, b->icon) && g_str_equal(a->title, b->title) &&
         g_strcmp0(a->detail, b->detail) == 0 && g_strcmp0(a->path, b->path) == 0;
}

static void update_store(GListStore *store, GListStore *fresh) {
  guint old_count = g_list_model_get_n_items(G_LIST_MODEL(store));
  guint count = g_list_model_get_n_items(G_LIST_MODEL(fresh));
  g_autoptr(GPtrArray) rest = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; i < count; i++) {
    g_autoptr(KlLink) old = g_list_model_get_item(G_LIST_MODEL(store), i);
    g_autoptr(KlLink) link = g_list_model_get_item(G_LIST_MODEL(fresh), i);
    if (rest->len > 0 || old == NULL || !look_the_same(old, link)) {
      g_ptr_array_add(rest, g_steal_pointer(&link));
      continue;
    }
    old->position = link->position;
    if (old->children != NULL)
      update_store(old->children, link->children);
  }
  guint kept = count - rest->len;
  g_list_store_splice(store, kept, old_count - kept, rest->pdata, rest->len);
}

/* In a PLCopen file, a unit's text may be screens below its name. */
static KlOrigin find_opening(const KlUnit *unit) {
  const KlDiagram *written = unit->pou != NULL ? unit->pou->data : NULL;
  if (written == NULL || kl_diagram_is_drawn(written))
    return unit->name.origin;
  return (KlOrigin){ .source = written->file->source, .offset = written->text_offset };
}

static void add_program(GListStore *store, const KlTree *tree, const char *path) {
  KlLink *file = add_file(store, "text-x-generic-symbolic", path);
  file->children = g_list_store_new(KL_TYPE_LINK);
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    const KlSource *source = unit->name.origin.source;
    if (source != NULL && !unit->is_copy && unit->outer == NULL &&
        g_str_equal(kl_source_get_path(source), path))
      add_link(file->children,
               unit->kind == KL_UNIT_PROGRAM ? "kl-cycle-symbolic" : "kl-function-symbolic",
               unit->name.text, find_opening(unit));
  }
  for (guint i = 0; tree->iec != NULL && i < tree->iec->types->len; i++) {
    const KlName *name = &((const KlDeclaration *)tree->iec->types->pdata[i])->name;
    if (name->origin.source != NULL && g_str_equal(kl_source_get_path(name->origin.source), path))
      add_link(file->children, "kl-variable-symbolic", name->text, name->origin);
  }
}

static void add_scenarios(GListStore *store, const KlSuite *suite) {
  for (guint i = 0; i < suite->files->len; i++) {
    const KlScenarioFile *file = suite->files->pdata[i];
    add_file(store, "kl-scenario-symbolic", kl_source_get_path(file->source));
  }
}

void kl_links_update_outline(GListStore *store, KlWorkspace *workspace) {
  const KlBuild *build = kl_workspace_get_build(workspace);
  const char *project_file = kl_workspace_get_project_file(workspace);
  g_autoptr(GListStore) fresh = g_list_store_new(KL_TYPE_LINK);
  if (project_file != NULL)
    add_file(fresh, "emblem-system-symbolic", project_file);
  if (build->project != NULL) {
    if (build->project->variables_path != NULL)
      add_file(fresh, "x-office-spreadsheet-symbolic", build->project->variables_path);
    for (guint i = 0; i < build->project->programs->len; i++)
      add_program(fresh, build->tree, build->project->programs->pdata[i]);
    for (guint i = 0; i < build->panel_paths->len; i++)
      add_file(fresh, "kl-mimic-symbolic", build->panel_paths->pdata[i]);
    add_scenarios(fresh, build->suite);
    if (project_file != NULL && build->project->variables_path == NULL)
      add_link(fresh, "list-add-symbolic", _("Start a Variable Table"), (KlOrigin){ 0 })->action =
          "win.add-table";
  }
  update_store(store, fresh);
}

static KlLink *add_problem_row(GListStore *store, const char *icon, const char *text,
                               KlOrigin origin) {
  KlLink *link = add_link(store, icon, text, origin);
  if (origin.source != NULL)
    link->detail = kl_origin_describe(origin);
  return link;
}

static void add_problem(GListStore *store, const KlDiagnostic *diagnostic) {
  bool is_error = diagnostic->severity == KL_SEVERITY_ERROR;
  bool note_has_place = diagnostic->note_origin.source != NULL;
  g_autofree char *text =
      g_strjoin("\n", diagnostic->message, note_has_place ? NULL : diagnostic->note, NULL);
  KlLink *link =
      add_problem_row(store, is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic", text,
                      diagnostic->origin);
  link->style = is_error ? "error" : "warning";
  if (note_has_place)
    add_problem_row(store, "go-next-symbolic", diagnostic->note, diagnostic->note_origin);
}

void kl_links_update_problems(GListStore *store, KlWorkspace *workspace) {
  const GPtrArray *diagnostics =
      kl_diagnostics_get_sorted(kl_workspace_get_build(workspace)->diagnostics);
  g_autoptr(GListStore) fresh = g_list_store_new(KL_TYPE_LINK);
  for (KlSeverity severity = KL_SEVERITY_ERROR; severity <= KL_SEVERITY_WARNING; severity++) {
    for (guint i = 0; i < diagnostics->len; i++) {
      const KlDiagnostic *diagnostic = diagnostics->pdata[i];
      if (diagnostic->severity == severity)
        add_problem(fresh, diagnostic);
    }
  }
  update_store(store, fresh);
}

static void add_reference(GListStore *store, const char *icon, const char *text, const char *owner,
                          KlOrigin origin) {
  g_autofree char *place = kl_origin_describe(origin);
  KlLink *link = add_link(store, icon, text, origin);
  link->detail = g_strdup_printf("%s · %s", owner, place);
  link->is_code = true;
}

static void add_statements(GListStore *store, const GArray *references, bool writes) {
  KlOrigin last = { 0 };
  for (guint i = 0; i < references->len; i++) {
    const KlReference *reference = &g_array_index(references, KlReference, i);
    KlOrigin origin = reference->origin;
    KlOrigin line = kl_source_get_line(origin.source, kl_origin_get_start(origin).line);
    if (reference->writes != writes || (line.source == last.source && line.offset == last.offset))
      continue;
    last = line;
    g_autofree char *text = kl_display_excerpt(line);
    add_reference(store, "text-x-generic-symbolic", text, reference->unit->name.text, origin);
  }
}

static void add_wire(GListStore *store, const KlModel *model, const KlPlantWire *wire) {
  g_autofree char *port = kl_model_port_format_name((KlModelPort){ model, wire->port });
  bool is_input = wire->port->role == KL_PORT_INPUT;
  g_autofree char *text =
      g_strdup_printf("%s = %s%s", is_input ? port : wire->variable_name,
                      wire->is_inverted ? "!" : "", is_input ? wire->variable_name : port);
  add_reference(store, "applications-engineering-symbolic", text,
                model->description[0] != '\0' ? model->description : model->name, model->origin);
}

/* A wire joins a variable and a port, and the place may be either. */
static void add_wires(GListStore *store, const KlProgram *program, KlPlace place, bool writes) {
  const KlPlant *plant = kl_plant_of(program);
  const KlVariable *variable = kl_display_find_variable(program, place);
  bool is_point = variable != NULL && variable->storage == KL_STORAGE_POINT;
  uint32_t point = is_point ? kl_point_id_pack(variable->point->id) : 0;
  for (guint i = 0; i < kl_plant_count_models(plant); i++) {
    const KlModel *model = kl_plant_get_model(plant, i);
    for (guint k = 0; k < model->wires->len; k++) {
      const KlPlantWire *wire = &g_array_index(model->wires, KlPlantWire, k);
      bool wants_variable = writes != (wire->port->role == KL_PORT_INPUT);
      KlPlace end = wants_variable ? wire->variable : kl_model_get_place(model, wire->port);
      if (end.offset == place.offset || (wants_variable && is_point && wire->point == point))
        add_wire(store, model, wire);
    }
  }
}

static void add_users(GListStore *store, const KlProgram *program, KlPlace place, bool writes) {
  g_autoptr(GArray) references = kl_program_list_references(program, place);
  g_autoptr(GListStore) users = g_list_store_new(KL_TYPE_LINK);
  add_statements(users, references, writes);
  add_wires(users, program, place, writes);
  g_autofree char *title = g_strdup_printf(writes ? _("Writers: %u") : _("Readers: %u"),
                                           g_list_model_get_n_items(G_LIST_MODEL(users)));
  KlLink *group = add_link(store, writes ? "document-edit-symbolic" : "view-reveal-symbolic", title,
                           (KlOrigin){ 0 });
  group->children = g_steal_pointer(&users);
}

void kl_links_list_references(GListStore *store, const KlProgram *program, KlPlace place) {
  g_autoptr(GListStore) fresh = g_list_store_new(KL_TYPE_LINK);
  add_users(fresh, program, place, true);
  add_users(fresh, program, place, false);
  update_store(store, fresh);
}
