/* Finding and naming what a file holds. */
#include "engine/lang/fbd/file.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/characters.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

KlFbdFile *kl_fbd_file_ref(KlFbdFile *file) { return g_atomic_rc_box_acquire(file); }

static void clear_file(gpointer data) {
  KlFbdFile *file = data;
  kl_source_unref(file->source);
  g_hash_table_unref(file->by_name);
  kl_arena_free(file->arena);
}

void kl_fbd_file_unref(KlFbdFile *file) { g_atomic_rc_box_release_full(file, clear_file); }

const KlDiagram *kl_fbd_file_find(const KlFbdFile *file, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  return g_hash_table_lookup(file->by_name, key);
}

const KlDiagram *kl_fbd_file_find_program(const KlFbdFile *file) {
  const KlDiagram *started = file->started != NULL ? kl_fbd_file_find(file, file->started) : NULL;
  if (started != NULL && started->kind == KL_POU_PROGRAM)
    return started;
  for (uint32_t i = 0; i < file->diagram_count; i++)
    if (file->diagrams[i].kind == KL_POU_PROGRAM)
      return &file->diagrams[i];
  return NULL;
}

const KlFbdElement *kl_diagram_find(const KlDiagram *diagram, uint64_t id) {
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (diagram->elements[i].id == id)
      return &diagram->elements[i];
  return NULL;
}

static bool covers(KlOrigin origin, uint32_t offset) {
  return offset >= origin.offset && offset - origin.offset < origin.length;
}

const KlDiagram *kl_fbd_file_find_at(const KlFbdFile *file, uint32_t offset) {
  for (uint32_t i = 0; i < file->diagram_count; i++)
    if (covers(file->diagrams[i].origin, offset))
      return &file->diagrams[i];
  return NULL;
}

const KlFbdElement *kl_diagram_find_at(const KlDiagram *diagram, uint32_t offset) {
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (covers(diagram->elements[i].origin, offset))
      return &diagram->elements[i];
  return NULL;
}

bool kl_diagram_is_drawn(const KlDiagram *diagram) { return g_str_equal(diagram->language, "FBD"); }

char *kl_fbd_element_describe(const KlFbdElement *element) {
  enum { MOST_CHARACTERS = 40 };
  g_autofree char *id = g_strdup_printf("%" PRIu64, element->id);
  g_autofree char *text =
      g_utf8_substring(element->text, 0, MIN(MOST_CHARACTERS, g_utf8_strlen(element->text, -1)));
  g_strdelimit(text, "\n\t", ' ');
  switch (element->kind) {
  case KL_FBD_BLOCK:
    return g_strdup_printf(_("block “%s” (id %s)"), text, id);
  case KL_FBD_TEXT:
    return g_strdup_printf(_("computed text (id %s)"), id);
  case KL_FBD_READ:
  case KL_FBD_WRITE:
  case KL_FBD_READ_WRITE:
    return g_strdup_printf(_("box “%s” (id %s)"), text, id);
  case KL_FBD_CONNECTOR:
  case KL_FBD_CONTINUATION:
    return g_strdup_printf(_("connector “%s” (id %s)"), text, id);
  case KL_FBD_COMMENT:
    return g_strdup_printf(_("comment (id %s)"), id);
  default:
    return g_strdup_printf(_("element “%s” (id %s)"), text, id);
  }
}

char *kl_fbd_pin_describe(const KlFbdPin *pin) {
  g_autofree char *element = kl_fbd_element_describe(pin->element);
  if (pin->name[0] == '\0')
    return g_steal_pointer(&element);
  return g_strdup_printf(pin->is_output ? _("%s, output “%s”") : _("%s, input “%s”"), element,
                         pin->name);
}

bool kl_fbd_is_name(const char *text) {
  return kl_is_name(text) && g_utf8_strlen(text, -1) <= KL_MAX_NAME_LENGTH;
}

bool kl_fbd_check_name(const char *name, KlOrigin origin, KlDiagnostics *diagnostics) {
  if (kl_fbd_is_name(name))
    return true;
  kl_diagnostics_error(diagnostics, origin, "syntax",
                       _("“%.*s” is not a name: it must be up to %d letters, digits and “_”, and "
                         "start with no digit"),
                       KL_MAX_NAME_LENGTH, name, KL_MAX_NAME_LENGTH);
  return false;
}

char *kl_fbd_element_make_name(const KlFbdElement *element) {
  if (kl_fbd_is_name(element->instance_name))
    return g_strdup(element->instance_name);
  const char *stem = element->kind == KL_FBD_TEXT ? "Text"
                     : element->kind == KL_FBD_BLOCK && kl_fbd_is_name(element->text)
                         ? element->text
                         : "Box";
  return g_strdup_printf("%s_%" PRIu64, stem, element->id);
}

const char *kl_fbd_name_type(KlType type) {
  static const char *const names[KL_TYPE_COUNT] = {
    [KL_TYPE_BOOL] = "BOOL",     [KL_TYPE_I8] = "SINT",   [KL_TYPE_I16] = "INT",
    [KL_TYPE_I32] = "DINT",      [KL_TYPE_F32] = "REAL",  [KL_TYPE_F64] = "LREAL",
    [KL_TYPE_STRING] = "string", [KL_TYPE_TIME] = "TIME", [KL_TYPE_DATETIME] = "DT",
  };
  return names[type];
}

KlType kl_fbd_find_type(const char *name) {
  for (KlType type = 0; type < KL_TYPE_COUNT; type++)
    if (kl_fbd_name_type(type) != NULL && g_ascii_strcasecmp(kl_fbd_name_type(type), name) == 0)
      return type;
  return KL_TYPE_NONE;
}
