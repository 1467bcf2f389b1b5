#include "ui/window/kl-saving.h"

#include "engine/base/error.h"
#include "ui/dialogs/kl-dialogs.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GtkWindow *parent;
  GPtrArray *documents;
  guint next;
  KlSaveFlags flags; /* what the user has allowed for the next one */
  KlSavingDone done;
  void *data;
} Saving;

static void save_rest(Saving *saving);

static Saving *begin(GtkWindow *parent, GPtrArray *documents, KlSavingDone done, void *data) {
  Saving *saving = g_new(Saving, 1);
  *saving = (Saving){
    .parent = parent, .documents = g_ptr_array_ref(documents), .done = done, .data = data
  };
  return saving;
}

static void finish(Saving *saving, bool may_go_on) {
  if (saving->done != NULL)
    saving->done(may_go_on, saving->data);
  g_ptr_array_unref(saving->documents);
  g_free(saving);
}

static void reload(Saving *saving) {
  g_autoptr(GError) error = NULL;
  if (!kl_document_revert(saving->documents->pdata[saving->next], &error))
    kl_dialog_tell(saving->parent, _("Could Not Reload"), error->message);
}

static void on_response(AdwMessageDialog *dialog, const char *response, Saving *saving) {
  g_signal_handlers_disconnect_by_data(dialog, saving);
  /* The answer may destroy the parent, and GTK would keep a dangling pointer to it. */
  gtk_window_set_transient_for(GTK_WINDOW(dialog), NULL);
  if (g_str_equal(response, "overwrite"))
    saving->flags |= KL_SAVE_OVERWRITE;
  else if (g_str_equal(response, "utf8"))
    saving->flags |= KL_SAVE_AS_UTF8;
  else if (!g_str_equal(response, "save")) {
    if (g_str_equal(response, "reload"))
      reload(saving);
    finish(saving, g_str_equal(response, "discard"));
    return;
  }
  save_rest(saving);
}

static void ask(Saving *saving, AdwMessageDialog *dialog) {
  g_signal_connect(dialog, "response", G_CALLBACK(on_response), saving);
  gtk_window_present(GTK_WINDOW(dialog));
}

static AdwMessageDialog *explain_failure(GtkWindow *parent, KlDocument *document,
                                         const GError *error) {
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG)) {
    AdwMessageDialog *dialog =
        kl_dialog_new_question(parent, _("File Changed on Disk"), error->message);
    kl_dialog_add_response(dialog, "reload", _("_Reload"), ADW_RESPONSE_DEFAULT);
    kl_dialog_add_response(dialog, "overwrite", _("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE);
    return dialog;
  }
  bool is_encoding = g_error_matches(error, KL_ERROR, KL_ERROR_ENCODING);
  g_autofree char *body = g_strdup_printf(
      "%s: %s\n\n%s", kl_document_get_name(document), error->message,
      is_encoding ? _("UTF-8 holds every character, but the vendor’s tools may not read it.")
                  : _("The edits are still in the editor. “Save a Copy” can put them elsewhere."));
  AdwMessageDialog *dialog =
      kl_dialog_new_question(parent, is_encoding ? _("Save as UTF-8?") : _("Could Not Save"), body);
  if (is_encoding)
    kl_dialog_add_response(dialog, "utf8", _("Save as _UTF-8"), ADW_RESPONSE_DEFAULT);
  else
    kl_dialog_add_response(dialog, "save", _("_Try Again"), ADW_RESPONSE_DEFAULT);
  return dialog;
}

static void save_rest(Saving *saving) {
  for (; saving->next < saving->documents->len; saving->next++) {
    KlDocument *document = saving->documents->pdata[saving->next];
    g_autoptr(GError) error = NULL;
    if (!kl_document_save(document, saving->flags, &error)) {
      ask(saving, explain_failure(saving->parent, document, error));
      return;
    }
    saving->flags = 0;
  }
  finish(saving, true);
}

void kl_saving_save(GtkWindow *parent, GPtrArray *documents, KlSavingDone done, void *data) {
  save_rest(begin(parent, documents, done, data));
}

void kl_saving_ask(GtkWindow *parent, GPtrArray *documents, KlSavingDone done, void *data) {
  Saving *saving = begin(parent, documents, done, data);
  if (documents->len == 0) {
    finish(saving, true);
    return;
  }
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < documents->len; i++) {
    g_string_append(names, i > 0 ? ", " : "");
    g_string_append_printf(names, _("“%s”"), kl_document_get_name(documents->pdata[i]));
  }
  g_autofree char *body =
      g_strdup_printf(_("The changes to %s will be lost unless they are saved."), names->str);
  AdwMessageDialog *dialog = kl_dialog_new_question(parent, _("Save Changes?"), body);
  kl_dialog_add_response(dialog, "discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE);
  kl_dialog_add_response(dialog, "save", _("_Save"), ADW_RESPONSE_SUGGESTED);
  ask(saving, dialog);
}
