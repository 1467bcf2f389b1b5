#include "engine/library/sound-list.h"

#include "engine/base/limits.h"
#include "engine/base/source.h"
#include "engine/library/sound-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

struct KlSoundList {
  GHashTable *names; /* by number; NULL if the number is repeated */
  bool is_malformed;
};

/* Takes off spaces and quotation marks, also those that a word processor makes. */
static char *unquote(const char *start, const char *end) {
  static const char *const marks[] = { " ", "\t", "\u00A0", "\"", "“", "”", "«", "»" };
  for (ptrdiff_t before = -1; before != end - start;) {
    before = end - start;
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
      ptrdiff_t size = (ptrdiff_t)strlen(marks[i]);
      if (end - start >= size && memcmp(start, marks[i], size) == 0)
        start += size;
      if (end - start >= size && memcmp(end - size, marks[i], size) == 0)
        end -= size;
    }
  }
  return g_strndup(start, end - start);
}

static void check_file(const char *folder, const char *name, KlOrigin origin,
                       KlDiagnostics *diagnostics) {
  g_autofree char *found = kl_sound_file_find(folder, KL_SOUND_FOLDER, name);
  g_autofree char *path = found != NULL ? g_build_filename(folder, found, NULL) : NULL;
  if (found == NULL)
    kl_diagnostics_warning(diagnostics, origin, "missing-sound",
                           _("“%s” is not in the project’s folder, nor in its “%s”"), name,
                           KL_SOUND_FOLDER);
  else if (kl_sound_file_measure(path) < 0)
    kl_diagnostics_warning(diagnostics, origin, "bad-sound", _("“%s” is not a WAV file"), found);
}

static void read_line(KlSoundList *list, const char *folder, KlOrigin origin,
                      KlDiagnostics *diagnostics) {
  g_autofree char *copy =
      g_strndup(kl_source_get_text(origin.source) + origin.offset, origin.length);
  const char *line = g_strstrip(copy);
  if (line[0] == '\0' || strchr(";#[", line[0]) != NULL)
    return;
  /* A quoted name may hold both “=” and “;”, and so may a comment after the number. */
  const char *name_end = line[0] == '"' ? strchr(line + 1, '"') : line;
  const char *equals = name_end != NULL ? strchr(name_end, '=') : NULL;
  g_autofree char *name = equals != NULL ? unquote(line, equals) : NULL;
  g_autofree char *digits =
      equals != NULL ? unquote(equals + 1, equals + strcspn(equals, ";#")) : NULL;
  gint64 number = 0;
  if (equals == NULL || name[0] == '\0' ||
      !g_ascii_string_to_signed(digits, 10, G_MININT64, G_MAXINT64, &number, NULL)) {
    kl_diagnostics_warning(
        diagnostics, origin, "bad-sound-list",
        _("expected a line such as “\"horn.wav\" = 1”; until it is mended, ПрЗвук plays nothing"));
    list->is_malformed = true;
  } else if (number < 0 || number > INT16_MAX) {
    kl_diagnostics_warning(diagnostics, origin, "bad-value", _("expected a code from 0 to %d"),
                           INT16_MAX);
  } else if (g_hash_table_contains(list->names, GINT_TO_POINTER(number))) {
    kl_diagnostics_warning(diagnostics, origin, "duplicate-row",
                           _("sound %d is listed twice, so it does not play"), (int)number);
    g_hash_table_insert(list->names, GINT_TO_POINTER(number), NULL);
  } else {
    check_file(folder, name, origin, diagnostics);
    g_hash_table_insert(list->names, GINT_TO_POINTER(number), g_steal_pointer(&name));
  }
}

KlSoundList *kl_sound_list_read(const char *folder, KlDiagnostics *diagnostics) {
  KlSoundList *list = g_new0(KlSoundList, 1);
  list->names = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autofree char *found = kl_sound_file_find(folder, "Bin", "PlaySound.ini");
  if (found == NULL)
    return list;
  g_autofree char *path = g_build_filename(folder, found, NULL);
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_text_read(path, KL_MAX_SOURCE_BYTES, NULL, &error);
  g_autoptr(KlSource) source = kl_source_new(path, text != NULL ? text : "");
  list->is_malformed = text == NULL;
  if (text == NULL)
    kl_diagnostics_warning(diagnostics, (KlOrigin){ .source = source }, "bad-sound-list", "%s",
                           error->message);
  int lines = kl_source_get_position(source, kl_source_get_length(source)).line;
  for (int line = 1; line <= lines; line++)
    read_line(list, folder, kl_source_get_line(source, line), diagnostics);
  return list;
}

void kl_sound_list_free(KlSoundList *list) {
  g_hash_table_unref(list->names);
  g_free(list);
}

KlPlayResult kl_sound_list_find(const KlSoundList *list, int number, const char **name) {
  if (number < 0)
    return KL_PLAY_BAD_NUMBER;
  if (list->is_malformed)
    return KL_PLAY_BAD_LIST;
  if (!g_hash_table_contains(list->names, GINT_TO_POINTER(number)))
    return KL_PLAY_NO_FILE;
  *name = g_hash_table_lookup(list->names, GINT_TO_POINTER(number));
  return *name != NULL ? KL_PLAY_STARTED : KL_PLAY_REPEATED_NUMBER;
}
