#include "ui/model/kl-line-map.h"

typedef struct {
  int after, count;
} Shift;

struct KlLineMap {
  GArray *shifts; /* oldest first */
};

KlLineMap *kl_line_map_new(void) {
  KlLineMap *map = g_new(KlLineMap, 1);
  map->shifts = g_array_new(FALSE, FALSE, sizeof(Shift));
  return map;
}

void kl_line_map_free(KlLineMap *map) {
  g_array_unref(map->shifts);
  g_free(map);
}

void kl_line_map_reset(KlLineMap *map) { g_array_set_size(map->shifts, 0); }

void kl_line_map_shift(KlLineMap *map, int after, int count) {
  Shift shift = { after, count };
  if (count != 0)
    g_array_append_val(map->shifts, shift);
}

static int move(int line, int after, int count) {
  if (line <= after)
    return line;
  return line + count > after ? line + count : 0;
}

int kl_line_map_from_baseline(const KlLineMap *map, int line) {
  for (guint i = 0; i < map->shifts->len; i++) {
    Shift shift = g_array_index(map->shifts, Shift, i);
    line = move(line, shift.after, shift.count);
  }
  return line;
}

int kl_line_map_to_baseline(const KlLineMap *map, int line) {
  for (guint i = map->shifts->len; i > 0; i--) {
    Shift shift = g_array_index(map->shifts, Shift, i - 1);
    line = move(line, shift.after, -shift.count);
  }
  return line;
}
