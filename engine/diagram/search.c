/* Finds the shapes of a scene that have a text. */
#include "engine/base/name.h"
#include "engine/diagram/index.h"

#include <string.h>

static void append(GString *out, const char *text) {
  if (text != NULL)
    g_string_append_c(g_string_append(out, text), ' ');
}

static bool has_words(const KlSceneShape *shape, GStrv words) {
  g_autoptr(GString) all = g_string_new(NULL);
  append(all, shape->title);
  append(all, shape->caption);
  append(all, shape->text);
  for (uint32_t i = 0; i < shape->input_count; i++)
    append(all, shape->inputs[i].name);
  for (uint32_t i = 0; i < shape->output_count; i++)
    append(all, shape->outputs[i].name);
  const KlPoint *point = shape->variable != NULL ? shape->variable->point : NULL;
  append(all, point != NULL && point->row != NULL ? point->row->description : NULL);
  g_autofree char *folded = kl_name_fold(all->str);
  while (*words != NULL && strstr(folded, *words) != NULL)
    words++;
  return *words == NULL;
}

static int compare_places(gconstpointer a, gconstpointer b) {
  KlRect first = (*(const KlSceneShape *const *)a)->rect,
         second = (*(const KlSceneShape *const *)b)->rect;
  double difference = first.y != second.y ? first.y - second.y : first.x - second.x;
  return (difference > 0) - (difference < 0);
}

GPtrArray *kl_scene_search(const KlScene *scene, const char *words) {
  g_autofree char *folded = g_strstrip(kl_name_fold(words));
  g_auto(GStrv) wanted = g_strsplit(folded, " ", -1);
  GPtrArray *found = g_ptr_array_new();
  for (guint i = 0; wanted[0] != NULL && i < scene->shapes->len; i++)
    if (has_words(scene->shapes->pdata[i], wanted))
      g_ptr_array_add(found, scene->shapes->pdata[i]);
  g_ptr_array_sort(found, compare_places);
  return found;
}
