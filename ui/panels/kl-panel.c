#include "ui/panels/kl-panel.h"

#include "engine/mimic/sight.h"
#include "ui/model/kl-name-search.h"
#include "ui/panels/kl-completing.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlRunModel *model;
  bool is_operators;
} KlPanelPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(KlPanel, kl_panel, ADW_TYPE_BIN)

static void kl_panel_dispose(GObject *object) {
  KlRunModel *model = kl_panel_get_model(object);
  if (model != NULL)
    g_signal_handlers_disconnect_by_data(model, object);
  G_OBJECT_CLASS(kl_panel_parent_class)->dispose(object);
}

static void kl_panel_finalize(GObject *object) {
  KlPanelPrivate *priv = kl_panel_get_instance_private(KL_PANEL(object));
  g_clear_object(&priv->model);
  G_OBJECT_CLASS(kl_panel_parent_class)->finalize(object);
}

static void kl_panel_class_init(KlPanelClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_panel_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_panel_finalize;
}

static void kl_panel_init(KlPanel *self) { gtk_widget_add_css_class(GTK_WIDGET(self), "kl-panel"); }

void kl_panel_set_model(KlPanel *self, KlRunModel *model) {
  KlPanelPrivate *priv = kl_panel_get_instance_private(self);
  g_return_if_fail(priv->model == NULL);
  priv->model = g_object_ref(model);
  KL_PANEL_GET_CLASS(self)->attach(self, model);
}

GtkWidget *kl_panel_new_for_operator(GType type, KlRunModel *model) {
  KlPanel *self = g_object_new(type, NULL);
  KlPanelPrivate *priv = kl_panel_get_instance_private(self);
  priv->is_operators = true;
  kl_panel_set_model(self, model);
  return GTK_WIDGET(self);
}

bool kl_panel_is_operators(gpointer self) {
  KlPanelPrivate *priv = kl_panel_get_instance_private(self);
  return priv->is_operators;
}

bool kl_panel_may_show(gpointer self, const char *name) {
  const KlProgram *program = kl_run_model_get_program(kl_panel_get_model(self));
  return !kl_panel_is_operators(self) ||
         (program != NULL && (name[0] == '#' || kl_operator_sees_variable(program, name)));
}

KlRunModel *kl_panel_get_model(gpointer self) {
  KlPanelPrivate *priv = kl_panel_get_instance_private(self);
  return priv->model;
}

char *kl_panel_submit_name(gpointer self, KlAddName add, const char *text) {
  g_autofree char *name = g_strstrip(g_strdup(text));
  g_autoptr(GError) error = NULL;
  if (name[0] != '\0' && !kl_panel_may_show(self, name))
    return g_strdup_printf(_("The controller has no variable “%s”"), name);
  if (name[0] == '\0' || add(kl_panel_get_model(self), name, &error))
    return NULL;
  return g_strdup(error->message);
}

static GStrv list_names(void *self, const char *text) {
  g_auto(GStrv) names = kl_name_search(kl_run_model_get_program(kl_panel_get_model(self)), text);
  g_autoptr(GStrvBuilder) shown = g_strv_builder_new();
  for (char **name = names; *name != NULL; name++)
    if (kl_panel_may_show(self, *name))
      g_strv_builder_add(shown, *name);
  return g_strv_builder_end(shown);
}

void kl_panel_offer_names(gpointer self, GtkEntry *entry) {
  kl_completing_attach(entry, list_names, self);
}
