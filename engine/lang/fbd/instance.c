#include "engine/lang/fbd/instance.h"

#include "engine/base/name.h"

const KlFbdInstance *kl_tree_find_instance(const KlTree *tree, const char *path, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->diagram != NULL && g_str_equal(unit->name.key, key) &&
        (path == NULL || g_str_equal(kl_source_get_path(unit->origin.source), path)))
      return unit->diagram;
  }
  return NULL;
}

const KlFbdElement *kl_fbd_instance_find(const KlFbdInstance *instance, KlOrigin origin) {
  for (uint32_t i = 0; origin.source != NULL && i < instance->diagram->element_count; i++)
    if (instance->nodes[i].origin.source == origin.source)
      return &instance->diagram->elements[i];
  return NULL;
}
