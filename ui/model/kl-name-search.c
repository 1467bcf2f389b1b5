#include "ui/model/kl-name-search.h"

#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-plant-view.h"

static bool fits(const char *name, const char *prefix) {
  g_autofree char *folded = kl_name_fold(name);
  const char *dot = strchr(folded, '.');
  return g_str_has_prefix(folded, prefix) || (dot != NULL && g_str_has_prefix(dot + 1, prefix));
}

/* Takes `name`. Returns whether it fits. */
static bool offer(GPtrArray *names, char *name, const char *prefix) {
  g_autofree char *owned = name;
  if (!fits(name, prefix))
    return false;
  g_ptr_array_add(names, g_steal_pointer(&owned));
  return true;
}

/* A port is offered once, by the name that is shown unless only another fits. */
static void offer_ports(GPtrArray *names, const KlModel *model, const char *prefix) {
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    const char *other = kl_port_get_name(port) == port->name ? port->name_ru : port->name;
    if (port->role != KL_PORT_PARAMETER &&
        !offer(names, kl_model_port_format_name((KlModelPort){ model, port }), prefix))
      offer(names, kl_plant_view_join_names(model, other), prefix);
  }
}

/* A diagram has so many of these that they are offered only after a dot. */
static bool is_inner(const KlVariable *variable) {
  return variable->is_wire || (variable->unit != NULL && variable->unit->is_copy);
}

static bool is_offered(const KlVariable *variable, const char *prefix) {
  if ((variable->location == NULL && kl_unit_is_pattern(variable->unit)) ||
      kl_variable_is_hidden(variable))
    return false;
  if (variable->whole != NULL)
    return strpbrk(prefix, ".[") != NULL;
  return !is_inner(variable) || strchr(prefix, '.') != NULL;
}

static void offer_compounds(GPtrArray *names, const KlIecModule *module, const char *prefix) {
  for (guint i = 0; module != NULL && i < module->compounds->len; i++)
    if (is_offered(module->compounds->pdata[i], prefix))
      offer(names, kl_variable_format_name(module->compounds->pdata[i]), prefix);
}

static int compare_names(gconstpointer a, gconstpointer b) {
  return kl_display_compare_naturally(*(char *const *)a, *(char *const *)b);
}

GStrv kl_name_search(const KlProgram *program, const char *text) {
  g_autofree char *prefix = g_strstrip(kl_name_fold(text));
  if (program == NULL || prefix[0] == '\0')
    return g_new0(char *, 1);
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len; i++)
    if (is_offered(variables->pdata[i], prefix))
      offer(names, kl_variable_format_name(variables->pdata[i]), prefix);
  offer_compounds(names, kl_program_get_tree(program)->iec, prefix);
  const KlPlant *plant = kl_plant_of(program);
  for (guint i = 0; i < kl_plant_count_models(plant); i++)
    offer_ports(names, kl_plant_get_model(plant, i), prefix);
  g_ptr_array_sort(names, compare_names);
  g_ptr_array_set_size(names, (int)MIN(names->len, KL_NAME_SEARCH_LIMIT));
  g_ptr_array_add(names, NULL);
  return (GStrv)g_ptr_array_free(names, FALSE);
}
