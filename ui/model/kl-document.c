#include "ui/model/kl-document.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/xml.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/mimic/files.h"
#include "engine/project/project.h"
#include "ui/model/kl-document-base.h"

#include <glib/gi18n-lib.h>

struct _KlDocument {
  GtkSourceBuffer parent_instance;
  char *path, *name;
  char *base;
  KlTextFormat format;
  KlLineMap *line_map;
};

G_DEFINE_FINAL_TYPE(KlDocument, kl_document, GTK_SOURCE_TYPE_BUFFER)

const char *kl_document_get_path(KlDocument *self) { return self->path; }
const char *kl_document_get_name(KlDocument *self) { return self->name; }
KlTextFormat kl_document_get_format(KlDocument *self) { return self->format; }
KlLineMap *kl_document_get_line_map(KlDocument *self) { return self->line_map; }

const KlLanguage *kl_document_get_program_language(KlDocument *self) {
  /* It has the extension of diagrams. */
  return kl_path_is_project_file(self->path) ? NULL : kl_language_for_path(self->path);
}

bool kl_document_is_diagram(KlDocument *self) {
  return kl_document_get_program_language(self) == &kl_language_fbd;
}

bool kl_document_is_mimic(KlDocument *self) { return kl_path_is_mimic(self->path); }

bool kl_document_is_modified(KlDocument *self) {
  return gtk_text_buffer_get_modified(GTK_TEXT_BUFFER(self));
}

char *kl_document_dup_text(KlDocument *self) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(self), &start, &end);
  char *text = gtk_text_iter_get_text(&start, &end);
  char *out = text;
  for (const char *in = text; *in != '\0'; in++) {
    if (*in != '\r')
      *out++ = *in;
    else if (in[1] != '\n')
      *out++ = '\n';
  }
  *out = '\0';
  return text;
}

char *kl_document_dup_line(KlDocument *self, int line) {
  GtkTextIter start = kl_document_get_iter(self, (KlPosition){ line, 1 });
  GtkTextIter end = kl_document_get_iter(self, (KlPosition){ line, G_MAXINT });
  return gtk_text_iter_get_text(&start, &end);
}

static char *read_file(KlDocument *self, KlTextFormat *format, GError **error) {
  bool is_program = kl_document_get_program_language(self) != NULL;
  return kl_text_read(self->path, is_program ? KL_MAX_SOURCE_BYTES : KL_MAX_TABLE_BYTES, format,
                      error);
}

static char *sum_up(const char *text) {
  return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

static void take_as_base(KlDocument *self, const char *text) {
  g_free(self->base);
  self->base = sum_up(text);
}

const char *kl_document_get_base(KlDocument *self) { return self->base; }

void kl_document_set_base(KlDocument *self, const char *checksum) {
  g_free(self->base);
  self->base = g_strdup(checksum);
}

static bool is_continuation_byte(char byte) { return ((guchar)byte & 0xC0) == 0x80; }

void kl_document_set_text(KlDocument *self, const char *text) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(buffer, &start, &end);
  g_autofree char *old = gtk_text_iter_get_text(&start, &end);
  if (g_str_equal(old, text))
    return;

  size_t head = 0;
  while (old[head] == text[head])
    head++;
  while (head > 0 && text[head - 1] != '\n')
    head--;
  size_t old_tail = strlen(old);
  size_t tail = strlen(text);
  while (old_tail > head && tail > head && old[old_tail - 1] == text[tail - 1]) {
    old_tail--;
    tail--;
  }
  while (is_continuation_byte(text[tail])) {
    old_tail++;
    tail++;
  }

  gtk_text_iter_set_offset(&start, (int)g_utf8_strlen(old, (gssize)head));
  gtk_text_iter_set_offset(&end, (int)g_utf8_strlen(old, (gssize)old_tail));
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, text + head, (int)(tail - head));
  gtk_text_buffer_end_user_action(buffer);
}

bool kl_document_revert(KlDocument *self, GError **error) {
  KlTextFormat format;
  g_autofree char *text = read_file(self, &format, error);
  if (text == NULL)
    return false;
  take_as_base(self, text);
  self->format = format;
  kl_document_set_text(self, text);
  gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(self), FALSE);
  return true;
}

static GtkSourceLanguage *find_syntax(KlDocument *self) {
  GtkSourceLanguageManager *manager = gtk_source_language_manager_get_default();
  const KlLanguage *language = kl_document_get_program_language(self);
  if (language != NULL && !kl_document_is_diagram(self))
    return gtk_source_language_manager_get_language(manager, language->id);
  if (kl_document_is_mimic(self))
    return gtk_source_language_manager_get_language(manager, "xml");
  return gtk_source_language_manager_guess_language(manager, self->name, NULL);
}

KlDocument *kl_document_open(const char *path, GError **error) {
  g_autoptr(KlDocument) self = g_object_new(KL_TYPE_DOCUMENT, NULL);
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
  self->path = g_strdup(path);
  self->name = g_filename_display_basename(path);
  g_autofree char *text = read_file(self, &self->format, error);
  if (text == NULL)
    return NULL;
  take_as_base(self, text);

  gtk_text_buffer_begin_irreversible_action(buffer);
  gtk_text_buffer_set_text(buffer, text, -1);
  gtk_text_buffer_end_irreversible_action(buffer);
  gtk_text_buffer_set_modified(buffer, FALSE);
  GtkTextIter start = kl_document_get_iter(self, (KlPosition){ 1, 1 });
  gtk_text_buffer_place_cursor(buffer, &start);
  kl_line_map_reset(self->line_map);
  gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(self), find_syntax(self));
  return g_steal_pointer(&self);
}

bool kl_document_has_file_changed(KlDocument *self) {
  if (!g_file_test(self->path, G_FILE_TEST_IS_REGULAR))
    return false;
  g_autofree char *text = read_file(self, NULL, NULL);
  g_autofree char *checksum = text != NULL ? sum_up(text) : NULL;
  return g_strcmp0(checksum, self->base) != 0;
}

static KlTextFormat as_utf8(KlTextFormat format) {
  return (KlTextFormat){ .encoding = KL_ENCODING_UTF8, .line_end = format.line_end };
}

/* XML names its encoding, and other tools believe it. */
static char *dup_text_as_utf8(KlDocument *self) {
  g_autofree char *old = kl_document_dup_text(self);
  GString *text = g_string_new(old);
  kl_xml_declare_utf8(text);
  return g_string_free(text, FALSE);
}

bool kl_document_save(KlDocument *self, KlSaveFlags flags, GError **error) {
  if (!(flags & KL_SAVE_OVERWRITE) && kl_document_has_file_changed(self)) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                _("Another program has changed “%s” since it was opened."), self->name);
    return false;
  }
  KlTextFormat format = flags & KL_SAVE_AS_UTF8 ? as_utf8(self->format) : self->format;
  g_autofree char *text =
      flags & KL_SAVE_AS_UTF8 ? dup_text_as_utf8(self) : kl_document_dup_text(self);
  if (!kl_text_write(self->path, text, format, error))
    return false;
  if (flags & KL_SAVE_AS_UTF8)
    kl_document_set_text(self, text);
  take_as_base(self, text);
  self->format = format;
  gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(self), FALSE);
  g_signal_emit_by_name(self, "saved");
  return true;
}

bool kl_document_save_copy(KlDocument *self, const char *path, GError **error) {
  g_autofree char *text = kl_document_dup_text(self);
  g_autoptr(GBytes) encoded = kl_text_encode(text, self->format, NULL);
  if (encoded != NULL)
    return kl_text_write(path, text, self->format, error);
  g_autofree char *wide = dup_text_as_utf8(self);
  return kl_text_write(path, wide, as_utf8(self->format), error);
}

GtkTextIter kl_document_get_iter(KlDocument *self, KlPosition position) {
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_line_offset(GTK_TEXT_BUFFER(self), &iter, MAX(position.line, 1) - 1,
                                          MAX(position.column, 1) - 1);
  return iter;
}

GtkTextIter kl_document_get_cursor(KlDocument *self) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_mark(buffer, &iter, gtk_text_buffer_get_insert(buffer));
  return iter;
}

void kl_document_skip_indent(GtkTextIter *iter) {
  while (!gtk_text_iter_ends_line(iter) && g_unichar_isspace(gtk_text_iter_get_char(iter)))
    gtk_text_iter_forward_char(iter);
}

bool kl_document_is_code_at(KlDocument *self, const GtkTextIter *iter) {
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER(self);
  GtkTextIter start = *iter;
  GtkTextIter end = *iter;
  gtk_text_iter_set_line_offset(&start, 0);
  gtk_text_iter_forward_line(&end);
  gtk_source_buffer_ensure_highlight(buffer, &start, &end);
  return !gtk_source_buffer_iter_has_context_class(buffer, iter, "comment") &&
         !gtk_source_buffer_iter_has_context_class(buffer, iter, "string");
}

static bool is_name_character(gunichar character) {
  return g_unichar_isalnum(character) || character == '_';
}

/* A dot belongs to a name only between two of its characters, and so not in "1..к1". */
static bool is_in_name(const GtkTextIter *iter) {
  if (gtk_text_iter_get_char(iter) != '.')
    return is_name_character(gtk_text_iter_get_char(iter));
  GtkTextIter before = *iter;
  GtkTextIter after = *iter;
  return gtk_text_iter_backward_char(&before) && gtk_text_iter_forward_char(&after) &&
         is_name_character(gtk_text_iter_get_char(&before)) &&
         is_name_character(gtk_text_iter_get_char(&after));
}

char *kl_document_dup_name_at(KlDocument *self, const GtkTextIter *iter) {
  GtkTextIter start = *iter;
  GtkTextIter end = *iter;
  for (GtkTextIter before = start; gtk_text_iter_backward_char(&before) && is_in_name(&before);)
    start = before;
  while (is_in_name(&end))
    gtk_text_iter_forward_char(&end);
  if (gtk_text_iter_equal(&start, &end) || g_unichar_isdigit(gtk_text_iter_get_char(&start)))
    return NULL;
  return gtk_text_iter_get_text(&start, &end);
}

/* The last line that an edit starting at `iter` leaves where it is. */
static int last_unmoved_line(const GtkTextIter *iter) {
  GtkTextIter before = *iter;
  while (!gtk_text_iter_starts_line(&before)) {
    gtk_text_iter_backward_char(&before);
    if (!g_unichar_isspace(gtk_text_iter_get_char(&before)))
      return gtk_text_iter_get_line(iter) + 1;
  }
  return gtk_text_iter_get_line(iter);
}

static void kl_document_insert_text(GtkTextBuffer *buffer, GtkTextIter *iter, const char *text,
                                    int length) {
  int after = last_unmoved_line(iter);
  int lines = gtk_text_buffer_get_line_count(buffer);
  GTK_TEXT_BUFFER_CLASS(kl_document_parent_class)->insert_text(buffer, iter, text, length);
  kl_line_map_shift(KL_DOCUMENT(buffer)->line_map, after,
                    gtk_text_buffer_get_line_count(buffer) - lines);
}

static void kl_document_delete_range(GtkTextBuffer *buffer, GtkTextIter *start, GtkTextIter *end) {
  kl_line_map_shift(KL_DOCUMENT(buffer)->line_map, last_unmoved_line(start),
                    gtk_text_iter_get_line(start) - gtk_text_iter_get_line(end));
  GTK_TEXT_BUFFER_CLASS(kl_document_parent_class)->delete_range(buffer, start, end);
}

static void kl_document_finalize(GObject *object) {
  KlDocument *self = KL_DOCUMENT(object);
  g_free(self->path);
  g_free(self->name);
  g_free(self->base);
  kl_line_map_free(self->line_map);
  G_OBJECT_CLASS(kl_document_parent_class)->finalize(object);
}

static void kl_document_class_init(KlDocumentClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_document_finalize;
  GTK_TEXT_BUFFER_CLASS(klass)->insert_text = kl_document_insert_text;
  GTK_TEXT_BUFFER_CLASS(klass)->delete_range = kl_document_delete_range;
  g_signal_new("saved", KL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  GtkSourceLanguageManager *manager = gtk_source_language_manager_get_default();
  gtk_source_language_manager_prepend_search_path(manager, "resource:///org/klapan/Studio/syntax/");
}

static void kl_document_init(KlDocument *self) { self->line_map = kl_line_map_new(); }
