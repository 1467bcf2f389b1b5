/* The comments of a text, which the tree does not keep. */
#include "engine/base/name.h"
#include "engine/diagram/from-text-private.h"
#include "engine/diagram/measure.h"
#include "engine/lang/characters.h"
#include "engine/lang/language.h"
#include "engine/lang/parts.h"

#include <string.h>

enum { WIDEST_NOTE = 700, MOST_NOTE_LINES = 20, LONGEST_QUOTE = 400 };

/* The end of the comment that starts here, or NULL. */
static const char *skip_comment(const KlDrafter *drafter, const char *at) {
  if ((at[0] == '(' || (at[0] == '/' && !drafter->is_krugol)) && at[1] == '*') {
    char closing = at[0] == '(' ? ')' : '/';
    const char *end = at + 2;
    while (*end != '\0' && (end[0] != '*' || end[1] != closing))
      end++;
    return *end != '\0' ? end + 2 : end;
  }
  bool starts = drafter->is_krugol ? at[0] == ':' : at[0] == '/' && at[1] == '/';
  return starts ? at + strcspn(at, "\n") : NULL;
}

/* A string, or else a character. */
static const char *skip_code(const KlDrafter *drafter, const char *at) {
  if (*at != '"' && *at != '\'')
    return g_utf8_next_char(at);
  bool has_escapes = drafter->scene->unit->language->dialect == KL_DIALECT_IEC;
  const char *end = at + 1;
  while (*end != '\0' && *end != '\n' && *end != *at)
    end += has_escapes && end[0] == '$' && end[1] != '\0' ? 2 : 1;
  return *end == *at ? end + 1 : end;
}

static uint32_t find_end_of_previous_unit(const KlScene *scene) {
  KlOrigin origin = kl_unit_get_text(scene->unit);
  uint32_t end = 0;
  for (guint i = 0; i < scene->tree->units->len; i++) {
    KlOrigin other = ((const KlUnit *)scene->tree->units->pdata[i])->origin;
    if (other.source == origin.source && kl_origin_get_limit(other) <= origin.offset)
      end = MAX(end, kl_origin_get_limit(other));
  }
  return end;
}

void kl_drafter_find_comments(KlDrafter *drafter) {
  KlOrigin unit = kl_unit_get_text(drafter->scene->unit);
  const char *text = drafter->text, *at = text + find_end_of_previous_unit(drafter->scene);
  KlTextComment comment = { .follows_code = at > text };
  while (at < text + kl_origin_get_limit(unit)) {
    const char *end = skip_comment(drafter, at);
    if (end != NULL) {
      comment.start = (uint32_t)(at - text);
      comment.end = (uint32_t)(end - text);
      if (comment.start > unit.offset || !comment.follows_code)
        g_array_append_val(drafter->comments, comment);
    } else if (kl_is_space(at) || *at == ';') {
      comment.follows_code &= *at != '\n';
      end = g_utf8_next_char(at);
    } else {
      end = skip_code(drafter, at);
      comment.code_end = (uint32_t)(end - text);
      comment.follows_code = true;
      /* They were about something else, such as the global variables. */
      if (comment.code_end <= unit.offset)
        g_array_set_size(drafter->comments, 0);
    }
    at = end;
  }
}

char *kl_drafter_quote(const KlDrafter *drafter, KlOrigin origin) {
  GString *quote = g_string_new(NULL);
  const char *at = drafter->text + origin.offset, *limit = at + origin.length;
  while (at < limit && quote->len < LONGEST_QUOTE) {
    const char *end = kl_is_space(at) ? g_utf8_next_char(at) : skip_comment(drafter, at);
    if (end == NULL) {
      end = skip_code(drafter, at);
      g_string_append_len(quote, at, MIN(end, limit) - at);
    } else if (quote->len > 0 && quote->str[quote->len - 1] != ' ') {
      g_string_append_c(quote, ' ');
    }
    at = end;
  }
  g_string_append(quote, at < limit ? "…" : "");
  return g_string_free(quote, FALSE);
}

const KlTextComment *kl_drafter_peek_comment(const KlDrafter *drafter, uint32_t limit) {
  if (drafter->next_comment == drafter->comments->len)
    return NULL;
  const KlTextComment *next =
      &g_array_index(drafter->comments, KlTextComment, drafter->next_comment);
  return next->start < limit ? next : NULL;
}

static bool is_block(const KlDrafter *drafter, const KlTextComment *comment) {
  return drafter->text[comment->start] != ':' && drafter->text[comment->start + 1] == '*';
}

/* Without its marks and indentation. A rule such as ": -----" is nothing. */
static char *read_comment(const KlDrafter *drafter, const KlTextComment *comment) {
  const char *start = drafter->text + comment->start, *end = drafter->text + comment->end;
  start += *start == ':' ? 1 : 2;
  if (is_block(drafter, comment) && end - start >= 2 && end[-2] == '*' &&
      strchr(")/", end[-1]) != NULL)
    end -= 2;
  g_autofree char *inside = g_strndup(start, (gsize)(end - start));
  g_auto(GStrv) lines = g_strsplit(g_strdelimit(inside, "\t", ' '), "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    g_strstrip(*line);
    if ((*line)[strspn(*line, "-=*_#:/~ ")] == '\0')
      **line = '\0';
  }
  char *text = g_strjoinv("\n", lines);
  return g_strstrip(text);
}

static KlSceneShape *add_note(KlDrafter *drafter, const char *text, uint32_t start, uint32_t end) {
  if (text[0] == '\0')
    return NULL;
  KlOrigin origin = { drafter->source, start, end - start };
  KlSceneShape *note = kl_drafter_add_shape(drafter, KL_SHAPE_COMMENT, g_strdup(""), origin, 0, 0);
  note->statement = (KlOrigin){ 0 };
  note->text = kl_scene_keep(drafter->scene, text);
  kl_comment_measure(note, WIDEST_NOTE);
  return note;
}

static KlPosition locate(const KlDrafter *drafter, uint32_t offset) {
  return kl_source_get_position(drafter->source, offset);
}

static bool continues(const KlDrafter *drafter, const KlTextComment *last,
                      const KlTextComment *next) {
  if (next == NULL || next->follows_code || next->code_end != last->code_end ||
      is_block(drafter, last) || is_block(drafter, next))
    return false;
  KlPosition above = locate(drafter, last->start), below = locate(drafter, next->start);
  return below.line == above.line + 1 && below.column >= above.column - 2;
}

static void append_line(GString *text, const char *line) {
  if (text->len > 0 && line[0] != '\0')
    g_string_append_c(text, '\n');
  g_string_append(text, line);
}

/* Returns where the last of its lines ends. */
static uint32_t take_paragraph(KlDrafter *drafter, uint32_t limit, GString *text) {
  const KlTextComment *last = NULL;
  int lines = 0;
  do {
    last = &g_array_index(drafter->comments, KlTextComment, drafter->next_comment++);
    g_autofree char *line = read_comment(drafter, last);
    append_line(text, line);
  } while (++lines < MOST_NOTE_LINES &&
           continues(drafter, last, kl_drafter_peek_comment(drafter, limit)));
  return last->end;
}

KlSceneShape *kl_drafter_take_note(KlDrafter *drafter, uint32_t limit) {
  uint32_t start = kl_drafter_peek_comment(drafter, limit)->start;
  g_autoptr(GString) text = g_string_new(NULL);
  uint32_t end = take_paragraph(drafter, limit, text);
  return add_note(drafter, text->str, start, end);
}

/* Those that are declared before the comment, on its line. */
static char *list_declared(const KlDrafter *drafter, const KlTextComment *comment) {
  GString *names = g_string_new(NULL);
  GHashTable *scope = drafter->scene->unit->scope;
  KlOrigin line = kl_source_get_line(drafter->source, locate(drafter, comment->start).line);
  for (const char *at = drafter->text + line.offset;
       scope != NULL && at < drafter->text + comment->code_end;) {
    const char *end = kl_starts_name(at) ? kl_skip_name(at) : skip_code(drafter, at);
    g_autofree char *key = kl_name_key(at, end - at);
    const KlVariable *variable = g_hash_table_lookup(scope, key);
    if (variable != NULL && drafter->text + variable->name.origin.offset == at)
      g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", variable->name.text);
    at = end;
  }
  return g_string_free(names, FALSE);
}

KlSceneShape *kl_drafter_take_legend(KlDrafter *drafter, uint32_t limit) {
  g_autoptr(GString) legend = g_string_new(NULL);
  uint32_t start = kl_drafter_peek_comment(drafter, limit)->start, end = start;
  for (int lines = 0; lines < MOST_NOTE_LINES; lines++) {
    const KlTextComment *comment = kl_drafter_peek_comment(drafter, limit);
    g_autofree char *names = comment != NULL ? list_declared(drafter, comment) : g_strdup("");
    if (names[0] == '\0')
      break;
    g_autoptr(GString) meaning = g_string_new(NULL);
    end = take_paragraph(drafter, limit, meaning);
    g_autofree char *line = g_strconcat(names, " — ", meaning->str, NULL);
    append_line(legend, line);
  }
  return add_note(drafter, legend->str, start, end);
}

KlSceneShape *kl_drafter_take_label(KlDrafter *drafter, const KlSceneShape *box, uint32_t limit) {
  const KlTextComment *comment = kl_drafter_peek_comment(drafter, limit);
  if (comment == NULL || box->variable == NULL || is_block(drafter, comment))
    return NULL;
  g_autofree char *text = read_comment(drafter, comment);
  const char *rest = kl_skip_name(text);
  g_autofree char *key = kl_name_key(text, rest - text);
  if (!g_str_equal(key, box->variable->name.key) || *rest != ' ')
    return NULL;
  drafter->next_comment++;
  return add_note(drafter, rest + strspn(rest, " -:"), comment->start, comment->end);
}
