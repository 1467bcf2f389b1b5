#include "engine/lang/fbd/dialect.h"

#include "engine/base/name.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/fbd/reader.h"

typedef struct {
  const KlFbdFile *file;
  bool has_ours, has_standard, has_codesys;
} Signs;

static bool needs_no_declaration(const char *name, gssize length) {
  g_autofree char *key = kl_name_key(name, length);
  KlPointId point;
  uint32_t number = 0;
  return kl_point_id_parse(key, false, &point) ||
         kl_language_find_implicit(&kl_language_fbd, key, false, &number) != NULL;
}

static bool is_in_name(char byte) {
  return g_ascii_isalnum(byte) || byte == '_' || (guchar)byte > 127;
}

/* By its variables, or by operators that the standard lacks. */
static bool is_krugol_expression(const char *text) {
  for (const char *at = text; *at != '\0' && *at != '\'' && *at != '"';) {
    const char *start = at;
    while (is_in_name(*at))
      at++;
    if (at > start ? needs_no_declaration(start, at - start)
                   : *at == '|' || *at == '!' || g_str_has_prefix(at, " #"))
      return true;
    at += at == start;
  }
  return false;
}

static void look_at_block(Signs *signs, const KlFbdElement *block) {
  if (kl_fbd_file_find(signs->file, block->text) != NULL)
    return;
  const KlEntry *standard = kl_fbd_find_standard(block->text);
  const KlEntry *entry = kl_fbd_choose_namesake(block, kl_catalogue_find(block->text));
  if (entry != NULL && entry == standard)
    signs->has_standard = true;
  else if (entry != NULL && (standard == NULL || !kl_fbd_has_pins_of(block, standard)))
    signs->has_ours |= !g_str_is_ascii(block->text) || kl_fbd_has_pins_of(block, entry);
}

static void look_at_element(Signs *signs, const KlFbdElement *element) {
  if (element->kind == KL_FBD_BLOCK)
    look_at_block(signs, element);
  else if (element->kind == KL_FBD_TEXT)
    *(g_str_equal(element->language, kl_dialect_id(KL_DIALECT_IEC)) ? &signs->has_standard
                                                                    : &signs->has_ours) = true;
  else if (element->kind <= KL_FBD_READ_WRITE)
    signs->has_ours |= is_krugol_expression(element->text);
  for (uint32_t i = 0; i < element->input_count; i++)
    signs->has_ours |= element->inputs[i].is_marked_delay;
}

static void look_at_variables(Signs *signs, KlFbdVariables variables) {
  for (uint32_t i = 0; i < variables.count; i++) {
    const KlFbdVariable *variable = &variables.items[i];
    signs->has_standard |=
        variable->section == KL_FBD_IN_OUT ||
        (variable->type == KL_TYPE_NONE && !variable->is_derived && variable->type_name[0] != '\0');
  }
}

static void look_at_xml(Signs *signs, const KlXmlElement *element) {
  const char *data = kl_fbd_has_tag(element, "data") ? kl_xml_get(element, "name") : NULL;
  signs->has_codesys |= data != NULL && g_str_has_prefix(data, KL_FBD_DATA_CODESYS);
  signs->has_standard |= kl_fbd_has_tag(element, "task") || kl_fbd_has_tag(element, "dataType") ||
                         kl_fbd_has_tag(element, "ST") || kl_xml_get(element, "address") != NULL;
  for (guint i = 0; i < element->children->len; i++)
    look_at_xml(signs, element->children->pdata[i]);
}

/* In our dialect a file with no program is a library, and could not run alone. */
static bool is_lone_block_of_a_tool(const KlFbdFile *file, const KlXmlElement *root) {
  return kl_fbd_file_find_program(file) == NULL &&
         kl_fbd_find_child(
             kl_fbd_find_child(kl_fbd_find_child(root, "instances"), "configurations"),
             "configuration") != NULL;
}

KlDialect kl_fbd_file_get_dialect(const KlFbdFile *file) {
  return file->is_standard ? KL_DIALECT_IEC : KL_DIALECT_KRUGOL;
}

void kl_fbd_choose_dialect(KlFbdFile *file, const KlXmlElement *root) {
  Signs signs = { .file = file, .has_standard = is_lone_block_of_a_tool(file, root) };
  const KlXmlElement *format = kl_fbd_find_data(root, KL_FBD_DATA_FORMAT);
  look_at_xml(&signs, root);
  file->runs_as_listed = signs.has_codesys;
  if (format != NULL) {
    file->is_standard =
        g_strcmp0(kl_xml_get(format, "dialect"), kl_dialect_id(KL_DIALECT_IEC)) == 0;
    return;
  }
  look_at_variables(&signs, file->globals);
  for (uint32_t i = 0; i < file->diagram_count; i++) {
    look_at_variables(&signs, file->diagrams[i].variables);
    for (uint32_t j = 0; j < file->diagrams[i].element_count && !signs.has_ours; j++)
      look_at_element(&signs, &file->diagrams[i].elements[j]);
  }
  file->is_standard = (signs.has_standard || signs.has_codesys) && !signs.has_ours;
}
