#include "engine/base/source.h"

#include <string.h>

/* Characters are counted ahead in blocks, so that a column costs little on a line of any length. */
enum { BLOCK_SIZE = 1024 };

struct KlSource {
  char *path;
  char *text;
  uint32_t length;
  GArray *line_starts;       /* uint32_t */
  GArray *characters_before; /* uint32_t, for each block */
  KlPosition start;
  KlOrigin element; /* of a part */
  char *label;
};

static uint32_t count_characters(const char *text, uint32_t size) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < size; i++)
    count += ((unsigned char)text[i] & 0xC0) != 0x80;
  return count;
}

KlSource *kl_source_new(const char *path, const char *text) {
  KlSource *source = g_atomic_rc_box_new0(KlSource);
  source->path = g_strdup(path);
  source->text = g_strdup(text);
  source->length = (uint32_t)strlen(text);
  source->start = (KlPosition){ 1, 1 };

  source->line_starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  for (const char *line = text; line != NULL;) {
    uint32_t start = (uint32_t)(line - text);
    g_array_append_val(source->line_starts, start);
    const char *end = strchr(line, '\n');
    line = end != NULL ? end + 1 : NULL;
  }

  source->characters_before = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  uint32_t characters = 0;
  for (uint32_t start = 0; start <= source->length; start += BLOCK_SIZE) {
    g_array_append_val(source->characters_before, characters);
    characters += count_characters(text + start, MIN(BLOCK_SIZE, source->length - start));
  }
  return source;
}

KlSource *kl_source_new_part(KlOrigin element, uint32_t start, const char *text,
                             const char *label) {
  KlSource *part = kl_source_new(element.source->path, text);
  part->start = kl_source_get_position(element.source, start);
  part->element = element;
  part->label = g_strdup(label);
  kl_source_ref(element.source);
  return part;
}

KlSource *kl_source_ref(KlSource *source) { return g_atomic_rc_box_acquire(source); }

static void clear_source(gpointer data) {
  KlSource *source = data;
  g_free(source->path);
  g_free(source->text);
  g_free(source->label);
  g_clear_pointer(&source->element.source, kl_source_unref);
  g_array_unref(source->line_starts);
  g_array_unref(source->characters_before);
}

void kl_source_unref(KlSource *source) { g_atomic_rc_box_release_full(source, clear_source); }

const char *kl_source_get_path(const KlSource *source) { return source->path; }
const char *kl_source_get_label(const KlSource *source) { return source->label; }
const char *kl_source_get_text(const KlSource *source) { return source->text; }
uint32_t kl_source_get_length(const KlSource *source) { return source->length; }

static uint32_t line_start(const KlSource *source, guint index) {
  return g_array_index(source->line_starts, uint32_t, index);
}

static uint32_t characters_before(const KlSource *source, uint32_t offset) {
  uint32_t rest = offset % BLOCK_SIZE;
  return g_array_index(source->characters_before, uint32_t, offset / BLOCK_SIZE) +
         count_characters(source->text + offset - rest, rest);
}

KlPosition kl_source_get_position(const KlSource *source, uint32_t offset) {
  offset = MIN(offset, source->length);
  guint low = 0;
  guint high = source->line_starts->len;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (line_start(source, middle) <= offset)
      low = middle;
    else
      high = middle;
  }
  uint32_t start = line_start(source, low);
  uint32_t column = offset - start < BLOCK_SIZE
                        ? count_characters(source->text + start, offset - start)
                        : characters_before(source, offset) - characters_before(source, start);
  return (KlPosition){ .line = (int)low + source->start.line,
                       .column = (int)column + (low == 0 ? source->start.column : 1) };
}

KlOrigin kl_source_get_line(KlSource *source, int line) {
  guint count = source->line_starts->len;
  guint index = (guint)MIN(MAX(line, source->start.line) - source->start.line, (int)count - 1);
  uint32_t start = line_start(source, index);
  uint32_t end = index + 1 < count ? line_start(source, index + 1) - 1 : source->length;
  return (KlOrigin){ source, start, end - start };
}

KlOrigin kl_origin_in_file(KlOrigin origin) {
  return origin.source != NULL && origin.source->label != NULL ? origin.source->element : origin;
}

KlPosition kl_origin_get_start(KlOrigin origin) {
  return kl_source_get_position(origin.source, origin.offset);
}

KlPosition kl_origin_get_end(KlOrigin origin) {
  return kl_source_get_position(origin.source, origin.offset + origin.length);
}

KlOrigin kl_origin_join(KlOrigin first, KlOrigin last) {
  if (last.offset + last.length > first.offset)
    first.length = last.offset + last.length - first.offset;
  return first;
}

char *kl_origin_describe(KlOrigin origin) {
  g_autofree char *path_name = g_path_get_basename(origin.source->path);
  g_autofree char *name = g_utf8_make_valid(path_name, -1);
  return g_strdup_printf("%s:%d", name, kl_origin_get_start(origin).line);
}

char *kl_origin_append_to(KlOrigin origin, const char *text) {
  g_autofree char *place = kl_origin_describe(origin);
  return g_strdup_printf("%s (%s)", text, place);
}
