/* Which part of one map is which of another. */
#include "engine/state/map.h"

#include <string.h>

enum { MOST_LINES = 3 };

/* The indices of the parts that have one name and no partner yet, in the order of the code. */
typedef struct {
  GArray *from, *to;
} Namesakes;

static void free_namesakes(gpointer data) {
  Namesakes *namesakes = data;
  g_array_unref(namesakes->from);
  g_array_unref(namesakes->to);
  g_free(namesakes);
}

/* NULL if the key has no more lines than that. */
static Namesakes *find_namesakes(GHashTable *groups, const char *key, int dropped_lines) {
  g_autofree char *name = g_strdup(key);
  for (int i = 0; i < dropped_lines; i++) {
    char *end = strrchr(name, '\n');
    if (end == NULL)
      return NULL;
    *end = '\0';
  }
  Namesakes *namesakes = g_hash_table_lookup(groups, name);
  if (namesakes == NULL) {
    namesakes = g_new(Namesakes, 1);
    *namesakes = (Namesakes){ g_array_new(FALSE, FALSE, sizeof(int)),
                              g_array_new(FALSE, FALSE, sizeof(int)) };
    g_hash_table_insert(groups, g_steal_pointer(&name), namesakes);
  }
  return namesakes;
}

static void group(GHashTable *groups, const KlMap *map, const int *partners, int dropped_lines,
                  bool is_from) {
  for (int i = 0; i < (int)map->parts->len; i++) {
    Namesakes *namesakes =
        partners[i] < 0 ? find_namesakes(groups, kl_map_get(map, i)->key, dropped_lines) : NULL;
    if (namesakes != NULL)
      g_array_append_val(is_from ? namesakes->from : namesakes->to, i);
  }
}

static void pair(const Namesakes *namesakes, int *forward, int *backward) {
  for (guint i = 0; i < MIN(namesakes->from->len, namesakes->to->len); i++) {
    int from = g_array_index(namesakes->from, int, i), to = g_array_index(namesakes->to, int, i);
    forward[from] = to;
    backward[to] = from;
  }
}

static int *new_partners(const KlMap *map) {
  int *partners = g_new(int, map->parts->len + 1);
  for (guint i = 0; i <= map->parts->len; i++)
    partners[i] = -1;
  return partners;
}

int *kl_map_match(const KlMap *from, const KlMap *to) {
  int *forward = new_partners(from);
  g_autofree int *backward = new_partners(to);
  for (int dropped_lines = 0; dropped_lines < MOST_LINES; dropped_lines++) {
    g_autoptr(GHashTable) groups =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_namesakes);
    group(groups, from, forward, dropped_lines, true);
    group(groups, to, backward, dropped_lines, false);
    GHashTableIter iter;
    gpointer value = NULL;
    g_hash_table_iter_init(&iter, groups);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
      const Namesakes *namesakes = value;
      /* With more on one side the order proves nothing, and a fresh block is the safer guess. */
      if (dropped_lines == 0 || namesakes->from->len == namesakes->to->len)
        pair(namesakes, forward, backward);
    }
  }
  return forward;
}
