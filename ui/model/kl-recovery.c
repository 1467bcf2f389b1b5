/* Each open workspace writes NAME.draft and holds a lock on NAME.lock, which the system releases
 * however the process ends. So a draft whose lock is free was left behind. */
#include "ui/model/kl-recovery.h"

#include "ui/model/kl-document-base.h"
#include "ui/model/kl-recall.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define MAIN "Draft"
#define DRAFT ".draft"
#define LOCK ".lock"

enum { VERSION = 1, TYPING_DELAY_MS = 2000, MOST_BYTES = 256 << 20 };

/* A draft's name, with its folder and no extension, and its lock. */
typedef struct {
  char *stem;
  int lock;
} Claim;

typedef struct {
  char *path, *base, *text;
  KlTextFormat format;
} Edit;

struct KlRecovery {
  KlWorkspace *workspace;
  char *folder;
  Claim own, found;
  GPtrArray *found_edits;
  GThreadPool *writer; /* one thread, so that drafts land in order */
  guint timer;
};

static void free_edit(void *data) {
  Edit *edit = data;
  g_free(edit->path);
  g_free(edit->base);
  g_free(edit->text);
  g_free(edit);
}

static char *dup_folder(KlWorkspace *workspace) {
  g_autofree char *recall = kl_recall_get_path(workspace);
  g_autofree char *hash = g_path_get_basename(recall);
  hash[strcspn(hash, ".")] = '\0';
  return g_build_filename(g_get_user_state_dir(), "klapan", "drafts", hash, NULL);
}

/* Claims */

static bool claim(Claim *claimed, const char *stem) {
  g_autofree char *path = g_strconcat(stem, LOCK, NULL);
  int lock = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (lock < 0)
    return false;
  if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
    g_close(lock, NULL);
    return false;
  }
  *claimed = (Claim){ g_strdup(stem), lock };
  return true;
}

static void release(Claim *claimed) {
  if (claimed->stem == NULL)
    return;
  g_autofree char *path = g_strconcat(claimed->stem, LOCK, NULL);
  g_unlink(path);
  g_close(claimed->lock, NULL);
  g_clear_pointer(&claimed->stem, g_free);
}

static void delete_draft(Claim *claimed) {
  g_autofree char *path = claimed->stem != NULL ? g_strconcat(claimed->stem, DRAFT, NULL) : NULL;
  if (path != NULL)
    g_unlink(path);
  release(claimed);
}

/* Writing. While there is a writer, `own` belongs to its thread. */

static void put_edit(GKeyFile *file, guint index, const Edit *edit) {
  g_autofree char *group = g_strdup_printf("File %u", index + 1);
  g_autofree char *uri = g_filename_to_uri(edit->path, NULL, NULL);
  g_key_file_set_string(file, group, "file", uri != NULL ? uri : "");
  g_key_file_set_string(file, group, "base", edit->base);
  g_key_file_set_string(file, group, "encoding", kl_encoding_name(edit->format.encoding));
  g_key_file_set_boolean(file, group, "bom", edit->format.has_bom);
  g_key_file_set_boolean(file, group, "crlf", edit->format.line_end == KL_LINE_END_CRLF);
  g_key_file_set_string(file, group, "text", edit->text);
}

static bool claim_new_name(KlRecovery *self) {
  g_autofree char *unique = g_uuid_string_random();
  g_autofree char *stem =
      g_strdup_printf("%s/%020" G_GINT64_FORMAT "-%.8s", self->folder, g_get_real_time(), unique);
  return g_mkdir_with_parents(self->folder, 0700) == 0 && claim(&self->own, stem);
}

static bool write_draft(KlRecovery *self, const GPtrArray *edits) {
  if (edits->len == 0) {
    delete_draft(&self->own);
    return true;
  }
  if (self->own.stem == NULL && !claim_new_name(self))
    return false;
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_key_file_set_integer(file, MAIN, "version", VERSION);
  for (guint i = 0; i < edits->len; i++)
    put_edit(file, i, edits->pdata[i]);
  g_autofree char *path = g_strconcat(self->own.stem, DRAFT, NULL);
  g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
  return g_file_set_contents_full(
      path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600, NULL);
}

static void write_in_thread(void *edits, void *data) {
  KlRecovery *self = data;
  if (!write_draft(self, edits))
    g_info("Could not write a draft in %s", self->folder);
  g_ptr_array_unref(edits);
}

static void start_writer(KlRecovery *self) {
  self->writer = g_thread_pool_new(write_in_thread, self, 1, FALSE, NULL);
}

static void finish_writer(KlRecovery *self) {
  g_thread_pool_free(g_steal_pointer(&self->writer), FALSE, TRUE);
}

static GPtrArray *list_edits(KlRecovery *self) {
  g_autoptr(GPtrArray) modified = kl_workspace_list_modified(self->workspace);
  GPtrArray *edits = g_ptr_array_new_with_free_func(free_edit);
  for (guint i = 0; i < modified->len; i++) {
    KlDocument *document = modified->pdata[i];
    Edit edit = { g_strdup(kl_document_get_path(document)),
                  g_strdup(kl_document_get_base(document)), kl_document_dup_text(document),
                  kl_document_get_format(document) };
    g_ptr_array_add(edits, g_memdup2(&edit, sizeof edit));
  }
  return edits;
}

static gboolean on_due(void *data) {
  KlRecovery *self = data;
  self->timer = 0;
  g_thread_pool_push(self->writer, list_edits(self), NULL);
  return G_SOURCE_REMOVE;
}

static void on_typed(KlRecovery *self) {
  if (self->timer == 0)
    self->timer = g_timeout_add(TYPING_DELAY_MS, on_due, self);
}

static void on_modified_changed(KlRecovery *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add(0, on_due, self);
}

/* Finding */

static KlTextFormat get_format(GKeyFile *file, const char *group) {
  g_autofree char *name = g_key_file_get_string(file, group, "encoding", NULL);
  bool is_crlf = g_key_file_get_boolean(file, group, "crlf", NULL);
  KlTextFormat format = { .has_bom = g_key_file_get_boolean(file, group, "bom", NULL),
                          .line_end = is_crlf ? KL_LINE_END_CRLF : KL_LINE_END_LF };
  for (KlEncoding encoding = 0; encoding <= KL_ENCODING_KOI8R; encoding++)
    if (g_strcmp0(name, kl_encoding_name(encoding)) == 0)
      format.encoding = encoding;
  return format;
}

/* A damaged draft, or one of another version, gives nothing and is left alone. */
static void read_found(KlRecovery *self, const char *path) {
  g_autoptr(GBytes) bytes = kl_file_read(path, MOST_BYTES, NULL);
  g_autoptr(GKeyFile) file = g_key_file_new();
  if (bytes == NULL || g_bytes_get_size(bytes) == 0 ||
      !g_key_file_load_from_bytes(file, bytes, G_KEY_FILE_NONE, NULL) ||
      g_key_file_get_integer(file, MAIN, "version", NULL) != VERSION)
    return;
  g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
  for (char **group = groups; *group != NULL; group++) {
    g_autofree char *uri = g_key_file_get_string(file, *group, "file", NULL);
    Edit *edit = g_new(Edit, 1);
    *edit = (Edit){ uri != NULL ? g_filename_from_uri(uri, NULL, NULL) : NULL,
                    g_key_file_get_string(file, *group, "base", NULL),
                    g_key_file_get_string(file, *group, "text", NULL), get_format(file, *group) };
    if (edit->path != NULL && edit->base != NULL && edit->text != NULL)
      g_ptr_array_add(self->found_edits, edit);
    else
      free_edit(edit);
  }
}

static int compare_newest_first(const void *one, const void *other) {
  return strcmp(*(char *const *)other, *(char *const *)one);
}

static void find_draft(KlRecovery *self) {
  g_autoptr(GDir) folder = g_dir_open(self->folder, 0, NULL);
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;)
    if (g_str_has_suffix(name, DRAFT))
      g_ptr_array_add(paths, g_build_filename(self->folder, name, NULL));
  g_ptr_array_sort(paths, compare_newest_first);
  for (guint i = 0; i < paths->len && self->found_edits->len == 0; i++) {
    g_autofree char *stem = g_strndup(paths->pdata[i], strlen(paths->pdata[i]) - strlen(DRAFT));
    if (claim(&self->found, stem))
      read_found(self, paths->pdata[i]);
    if (self->found_edits->len == 0)
      release(&self->found);
  }
}

GPtrArray *kl_recovery_list_found(KlRecovery *self) {
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < self->found_edits->len; i++)
    g_ptr_array_add(paths, g_strdup(((Edit *)self->found_edits->pdata[i])->path));
  return paths;
}

void kl_recovery_discard(KlRecovery *self) {
  delete_draft(&self->found);
  g_ptr_array_set_size(self->found_edits, 0);
  find_draft(self);
}

static bool bring_back(KlRecovery *self, const Edit *edit, GError **error) {
  if (!g_file_test(edit->path, G_FILE_TEST_EXISTS) &&
      !kl_text_write(edit->path, edit->text, edit->format, NULL) &&
      !kl_text_write(edit->path, edit->text, (KlTextFormat){ 0 }, error))
    return false;
  KlDocument *document = kl_workspace_get_document(self->workspace, edit->path, error);
  if (document == NULL)
    return false;
  kl_document_set_text(document, edit->text);
  if (kl_document_is_modified(document))
    kl_document_set_base(document, edit->base);
  return true;
}

bool kl_recovery_accept(KlRecovery *self, GError **error) {
  bool is_whole = true;
  for (guint i = 0; i < self->found_edits->len; i++) {
    const Edit *edit = self->found_edits->pdata[i];
    if (!bring_back(self, edit, is_whole ? error : NULL) && is_whole) {
      g_autofree char *name = g_filename_display_basename(edit->path);
      g_prefix_error(error, "%s: ", name);
      is_whole = false;
    }
  }
  /* The old draft goes only once the new one is on the disk. */
  g_autoptr(GPtrArray) edits = list_edits(self);
  finish_writer(self);
  bool is_kept = write_draft(self, edits);
  start_writer(self);
  if (is_whole && is_kept)
    kl_recovery_discard(self);
  else if (is_whole)
    g_ptr_array_set_size(self->found_edits, 0);
  return is_whole;
}

KlRecovery *kl_recovery_new(KlWorkspace *workspace) {
  KlRecovery *self = g_new0(KlRecovery, 1);
  self->workspace = g_object_ref(workspace);
  self->folder = dup_folder(workspace);
  self->found_edits = g_ptr_array_new_with_free_func(free_edit);
  find_draft(self);
  start_writer(self);
  g_signal_connect_swapped(workspace, "modified-changed", G_CALLBACK(on_modified_changed), self);
  g_signal_connect_swapped(workspace, "edited", G_CALLBACK(on_typed), self);
  return self;
}

void kl_recovery_free(KlRecovery *self) {
  g_signal_handlers_disconnect_by_data(self->workspace, self);
  g_clear_handle_id(&self->timer, g_source_remove);
  finish_writer(self);
  delete_draft(&self->own);
  release(&self->found);
  g_ptr_array_unref(self->found_edits);
  g_object_unref(self->workspace);
  g_free(self->folder);
  g_free(self);
}
