/* A model's part of the image, as it is carried over to another program. */
#include "engine/base/name.h"
#include "simio/plant/plant-private.h"

static bool adopt_state(void *state, const void *class, const KlAdoption *adoption) {
  return kl_failure_set_is_sound(state, ((const KlModelClass *)class)->failures);
}

static guint count_ports(const KlModelClass *class) {
  guint count = 0;
  while (class->ports[count].name != NULL)
    count++;
  return count;
}

void kl_model_allocate(KlModel *model, const KlPreparation *preparation) {
  const KlModelClass *class = model->class;
  g_autofree char *name = kl_name_fold(model->name);
  g_autofree char *key = g_strconcat(KL_MODEL_KEY_PREFIX, name, NULL);
  model->initial_state = g_malloc0(class->state_size);
  /* One for each port, one for the flag that it is given, and the end. */
  model->settings = g_new0(KlSetting, 2 * count_ports(class) + 1);
  model->offset = preparation->allocate(preparation, (KlMemory){ .key = key,
                                                                 .label = model->name,
                                                                 .form = class->element,
                                                                 .size = class->state_size,
                                                                 .initial = model->initial_state,
                                                                 .bounds = class->bounds,
                                                                 .settings = model->settings,
                                                                 .adopt = adopt_state,
                                                                 .context = class });
}

static KlSettingKind choose_kind(const KlModel *model, const KlPort *port) {
  for (guint i = 0; i < model->wires->len; i++)
    if (g_array_index(model->wires, KlPlantWire, i).port == port)
      return KL_SETTING_WIRED;
  return port->role == KL_PORT_PARAMETER ? KL_SETTING_FIXED : KL_SETTING_PLAIN;
}

/* Where the model notes that the project gives the port; 0 if it does not. */
static uint32_t find_given_flag(const KlModelClass *class, const KlPort *port) {
  if (class->note_given == NULL)
    return 0;
  g_autofree uint8_t *state = g_malloc0(class->state_size);
  class->note_given(state, port);
  const uint8_t *flag = memchr(state, true, class->state_size);
  return flag != NULL ? (uint32_t)(flag - state) : 0;
}

void kl_model_list_settings(KlModel *model) {
  KlSetting *next = model->settings;
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    uint32_t flag = find_given_flag(model->class, port);
    if (port->role != KL_PORT_OUTPUT)
      *next++ = (KlSetting){ port->offset, kl_type_size(port->type), choose_kind(model, port) };
    if (flag != 0)
      *next++ = (KlSetting){ flag, sizeof(bool), KL_SETTING_FIXED };
  }
}
