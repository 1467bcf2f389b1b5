#include "ui/model/kl-reference.h"

#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"
#include "engine/vm/program.h"

static bool is_name_character(const char *at) {
  return *at == '_' || g_unichar_isalnum(g_utf8_get_char(at));
}

const char *kl_reference_skip_name(const char *text) {
  while (is_name_character(text))
    text = g_utf8_next_char(text);
  return text;
}

/* The comma or the bracket that ends the index at `text`; or the end of the line. */
static const char *skip_index(const char *text) {
  for (int depth = 0; *text != '\0' && *text != '\n'; text++) {
    if (depth == 0 && (*text == ']' || *text == ','))
      break;
    depth += (*text == '[' || *text == '(') - (*text == ']' || *text == ')');
  }
  return text;
}

static const char *skip_root(const char *text) {
  const char *end = kl_reference_skip_name(text);
  g_free(kl_iec_read_location(text, &end));
  return end;
}

const char *kl_reference_skip(const char *text) {
  const char *at = skip_root(text);
  while (at != text) {
    const char *next = at;
    if (*at == '.' && is_name_character(at + 1)) {
      at = kl_reference_skip_name(at + 1);
      continue;
    }
    while (*next == (next == at ? '[' : ','))
      next = skip_index(next + 1);
    if (next == at || *next != ']')
      break;
    at = next + 1;
  }
  return at;
}

static const char *skip_part_backwards(const char *line, const char *at) {
  for (int depth = 0; at > line && (depth > 0 || at[-1] == ']'); at--)
    depth += (at[-1] == ']') - (at[-1] == '[');
  while (at > line && is_name_character(g_utf8_prev_char(at)))
    at = g_utf8_prev_char(at);
  return at;
}

char *kl_reference_dup_at(const char *line, size_t offset) {
  const char *end = kl_reference_skip_name(line + offset + (line[offset] == '%'));
  const char *start = skip_part_backwards(line, end);
  while (start - line > 1 && start[-1] == '.' && start[-2] != '.')
    start = skip_part_backwards(line, start - 1);
  if (start > line && start[-1] == '%')
    end = skip_root(--start);
  return start < end && !g_ascii_isdigit(*start) ? g_strndup(start, end - start) : NULL;
}

static const KlVariable *find_root(const KlTree *tree, const KlUnit *scope, const char *text) {
  const char *end = kl_reference_skip_name(text);
  g_autofree char *location = kl_iec_read_location(text, &end);
  g_autofree char *key =
      location != NULL ? kl_name_key(location, -1) : kl_name_key(text, end - text);
  if (location != NULL)
    return tree->iec != NULL ? g_hash_table_lookup(tree->iec->locations, key) : NULL;
  const KlVariable *own = scope != NULL ? g_hash_table_lookup(scope->scope, key) : NULL;
  return own != NULL || tree->globals == NULL ? own : g_hash_table_lookup(tree->globals, key);
}

static bool read_index(const KlTree *tree, const KlUnit *scope, const char *text,
                       const uint8_t *image, int64_t *index) {
  if (g_ascii_string_to_signed(text, 10, INT64_MIN, INT64_MAX, index, NULL))
    return true;
  const KlVariable *variable =
      *kl_reference_skip_name(text) == '\0' ? find_root(tree, scope, text) : NULL;
  if (image == NULL || variable == NULL || !kl_type_is_integer(variable->type))
    return false;
  *index = kl_value_load(image, kl_variable_get_place(variable)).integer;
  return true;
}

const KlVariable *kl_reference_resolve(const KlTree *tree, const KlUnit *scope, const char *text,
                                       const uint8_t *image, bool *is_exact) {
  const KlVariable *variable = find_root(tree, scope, text);
  *is_exact = true;
  for (const char *at = skip_root(text); variable != NULL && *at != '\0';) {
    const char *end = *at == '.' ? kl_reference_skip_name(at + 1) : skip_index(at + 1);
    g_autofree char *part = g_strstrip(kl_name_key(at + 1, end - at - 1));
    int64_t index = 0;
    if (*at == '.') {
      variable = kl_variable_find_member(variable, part);
    } else if (read_index(tree, scope, part, image, &index) &&
               kl_variable_find_element(variable, index) != NULL) {
      variable = kl_variable_find_element(variable, index);
    } else {
      variable = kl_variable_find_element(variable, kl_variable_get_shape(variable)->low);
      *is_exact = false;
    }
    at = end + (*end == ']');
  }
  return variable;
}

GPtrArray *kl_reference_list_instances(const KlTree *tree, const KlUnit *unit) {
  GPtrArray *instances = g_ptr_array_new();
  for (guint i = 0; i < tree->units->len; i++) {
    KlUnit *other = tree->units->pdata[i];
    if ((unit->pou != NULL ? other->pou == unit->pou : other == unit) && !kl_unit_is_pattern(other))
      g_ptr_array_add(instances, other);
  }
  return instances;
}
