#include "ui/panels/kl-panel.h"

typedef struct {
  KlRunModel *model;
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

KlRunModel *kl_panel_get_model(gpointer self) {
  KlPanelPrivate *priv = kl_panel_get_instance_private(self);
  return priv->model;
}

char *kl_panel_submit_name(gpointer self, KlAddName add, const char *text) {
  g_autofree char *name = g_strstrip(g_strdup(text));
  g_autoptr(GError) error = NULL;
  if (name[0] == '\0' || add(kl_panel_get_model(self), name, &error))
    return NULL;
  return g_strdup(error->message);
}
