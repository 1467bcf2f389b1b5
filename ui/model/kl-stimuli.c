#include "ui/model/kl-stimuli.h"

#include "engine/base/name.h"
#include "ui/model/kl-display.h"

typedef struct {
  KlPointId id;
  KlPlace field;
  KlValue value;
} FieldSetting;

struct KlStimuli {
  GArray *fields;               /* FieldSetting */
  GHashTable *inputs, *presets; /* key to the value as text, since its type may be edited */
  GHashTable *generators;       /* key to KlGenerator */
  GArray *transmitters;         /* KlTransmitter */
  GPtrArray *failures;          /* as kl_plant_format_failure() gives them, oldest first */
};

static GHashTable *table_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

KlStimuli *kl_stimuli_new(void) {
  KlStimuli *stimuli = g_new(KlStimuli, 1);
  *stimuli = (KlStimuli){ g_array_new(FALSE, FALSE, sizeof(FieldSetting)),
                          table_new(),
                          table_new(),
                          table_new(),
                          g_array_new(FALSE, FALSE, sizeof(KlTransmitter)),
                          g_ptr_array_new_with_free_func(g_free) };
  return stimuli;
}

void kl_stimuli_free(KlStimuli *stimuli) {
  g_hash_table_unref(stimuli->inputs);
  g_hash_table_unref(stimuli->presets);
  g_hash_table_unref(stimuli->generators);
  g_array_unref(stimuli->transmitters);
  g_array_unref(stimuli->fields);
  g_ptr_array_unref(stimuli->failures);
  g_free(stimuli);
}

void kl_stimuli_clear(KlStimuli *stimuli) {
  g_hash_table_remove_all(stimuli->inputs);
  g_hash_table_remove_all(stimuli->presets);
  g_hash_table_remove_all(stimuli->generators);
  g_array_set_size(stimuli->transmitters, 0);
  g_array_set_size(stimuli->fields, 0);
  kl_stimuli_drop_failures(stimuli);
}

bool kl_stimuli_is_empty(const KlStimuli *stimuli) {
  return g_hash_table_size(stimuli->inputs) == 0 && g_hash_table_size(stimuli->presets) == 0 &&
         g_hash_table_size(stimuli->generators) == 0 && stimuli->transmitters->len == 0 &&
         stimuli->fields->len == 0 && stimuli->failures->len == 0;
}

static char *make_key(const KlVariable *variable) {
  g_autofree char *name = kl_variable_format_name(variable);
  return kl_name_key(name, -1);
}

static GHashTable *get_values(const KlStimuli *stimuli, const KlVariable *variable) {
  return variable->is_written ? stimuli->presets : stimuli->inputs;
}

static void drop_field(KlStimuli *stimuli, KlPointId id, uint32_t offset) {
  for (guint i = stimuli->fields->len; i-- > 0;) {
    const FieldSetting *setting = &g_array_index(stimuli->fields, FieldSetting, i);
    if (kl_point_id_pack(setting->id) == kl_point_id_pack(id) && setting->field.offset == offset)
      g_array_remove_index(stimuli->fields, i);
  }
}

void kl_stimuli_set_field(KlStimuli *stimuli, const KlVariable *point, KlPlace field,
                          KlValue value) {
  const FieldSetting setting = { point->point->id, field, value };
  drop_field(stimuli, setting.id, field.offset);
  g_array_append_val(stimuli->fields, setting);
}

void kl_stimuli_set_value(KlStimuli *stimuli, const KlVariable *variable, KlValue value) {
  if (variable->storage == KL_STORAGE_POINT)
    drop_field(stimuli, variable->point->id, offsetof(KlPassport, raw));
  g_hash_table_insert(get_values(stimuli, variable), make_key(variable), kl_value_format(value));
}

static char *make_port_key(KlModelPort port) {
  g_autofree char *name = kl_model_port_format_name(port);
  return kl_name_key(name, -1);
}

static GHashTable *get_port_values(const KlStimuli *stimuli, KlModelPort port) {
  return port.port->role == KL_PORT_INPUT ? stimuli->inputs : stimuli->presets;
}

void kl_stimuli_set_port(KlStimuli *stimuli, KlModelPort port, KlValue value) {
  g_hash_table_insert(get_port_values(stimuli, port), make_port_key(port), kl_value_format(value));
}

void kl_stimuli_set_failure(KlStimuli *stimuli, const KlPlant *plant, const KlFailure *command) {
  for (guint i = stimuli->failures->len; i-- > 0;) {
    KlFailure kept;
    if (kl_plant_parse_failure(plant, stimuli->failures->pdata[i], &kept, NULL) &&
        kept.kind == command->kind && kl_plant_view_same_target(kept.target, command->target))
      g_ptr_array_remove_index(stimuli->failures, i);
  }
  if (!command->is_cleared)
    g_ptr_array_add(stimuli->failures, kl_plant_format_failure(plant, command));
}

void kl_stimuli_drop_failures(KlStimuli *stimuli) { g_ptr_array_set_size(stimuli->failures, 0); }

void kl_stimuli_drop_presets(KlStimuli *stimuli) { g_hash_table_remove_all(stimuli->presets); }

void kl_stimuli_set_generator(KlStimuli *stimuli, const KlVariable *variable,
                              KlGenerator generator) {
  g_hash_table_insert(stimuli->generators, make_key(variable),
                      g_memdup2(&generator, sizeof generator));
}

const KlGenerator *kl_stimuli_get_generator(const KlStimuli *stimuli, const KlVariable *variable) {
  if (variable->is_written || variable->type == KL_TYPE_STRING)
    return NULL;
  g_autofree char *key = make_key(variable);
  return g_hash_table_lookup(stimuli->generators, key);
}

static KlTransmitter *find_transmitter(const KlStimuli *stimuli, int16_t board, int16_t channel) {
  for (guint i = 0; i < stimuli->transmitters->len; i++) {
    KlTransmitter *transmitter = &g_array_index(stimuli->transmitters, KlTransmitter, i);
    if (transmitter->board == board && transmitter->channel == channel)
      return transmitter;
  }
  return NULL;
}

void kl_stimuli_set_transmitter(KlStimuli *stimuli, KlTransmitter transmitter) {
  KlTransmitter *known = find_transmitter(stimuli, transmitter.board, transmitter.channel);
  if (known != NULL)
    *known = transmitter;
  else
    g_array_append_val(stimuli->transmitters, transmitter);
}

const KlTransmitter *kl_stimuli_get_transmitter(const KlStimuli *stimuli, int16_t board,
                                                int16_t channel) {
  return find_transmitter(stimuli, board, channel);
}

static void apply_value(const KlStimuli *stimuli, const KlVariable *variable, KlRuntime *runtime) {
  g_autofree char *key = make_key(variable);
  const char *text = g_hash_table_lookup(get_values(stimuli, variable), key);
  KlValue value;
  if (text != NULL && kl_value_parse(variable->type, text, &value, NULL))
    kl_runtime_write(runtime, kl_variable_get_place(variable), value);
}

/* Does those that take a generator off, or else those that put one on. */
static void apply_generator(const KlStimuli *stimuli, const KlVariable *variable, bool removals,
                            KlRuntime *runtime) {
  const KlGenerator *generator = kl_stimuli_get_generator(stimuli, variable);
  if (generator != NULL && (generator->wave == KL_WAVE_NONE) == removals) {
    KlSimRequest request = kl_sim_request_generator(kl_variable_get_place(variable), *generator);
    kl_runtime_request(runtime, &request, sizeof request);
  }
}

/* A point that is no longer bound has no controls to undo its channel's settings with. */
static void apply_field(const FieldSetting *setting, KlRuntime *runtime) {
  const KlVariable *point = kl_display_find_point(kl_runtime_get_program(runtime), setting->id);
  const KlPointRow *row = point != NULL ? point->point->row : NULL;
  if (row != NULL &&
      (row->passport.board != 0 || row->passport.regulator.type != KL_REGULATOR_NONE))
    kl_runtime_write(runtime,
                     (KlPlace){ point->offset + setting->field.offset, setting->field.type },
                     setting->value);
}

static void apply_port(const KlStimuli *stimuli, KlModelPort port, KlRuntime *runtime) {
  g_autofree char *key = make_port_key(port);
  const char *text = g_hash_table_lookup(get_port_values(stimuli, port), key);
  KlValue value;
  if (text != NULL && kl_model_port_is_settable(port) &&
      kl_port_parse(port.port, text, &value, NULL))
    kl_runtime_write(runtime, kl_model_port_get_place(port), value);
}

static void apply_plant(const KlStimuli *stimuli, KlRuntime *runtime) {
  const KlPlant *plant = kl_plant_of(kl_runtime_get_program(runtime));
  for (guint i = 0; i < kl_plant_count_models(plant); i++) {
    const KlModel *model = kl_plant_get_model(plant, i);
    for (const KlPort *port = model->class->ports; port->name != NULL; port++)
      apply_port(stimuli, (KlModelPort){ model, port }, runtime);
  }
  for (guint i = 0; i < stimuli->failures->len; i++) {
    KlFailure failure;
    if (kl_plant_parse_failure(plant, stimuli->failures->pdata[i], &failure, NULL))
      kl_runtime_command(runtime, &kl_plant_service, &failure, sizeof failure);
  }
}

void kl_stimuli_apply(const KlStimuli *stimuli, KlRuntime *runtime) {
  if (kl_stimuli_is_empty(stimuli))
    return;
  const GPtrArray *variables = kl_program_get_tree(kl_runtime_get_program(runtime))->variables;
  /* Removals come first, to make room. */
  for (guint i = 0; i < variables->len; i++)
    apply_generator(stimuli, variables->pdata[i], true, runtime);
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage != KL_STORAGE_CONSTANT) {
      apply_value(stimuli, variable, runtime);
      apply_generator(stimuli, variable, false, runtime);
    }
  }
  for (guint i = 0; i < stimuli->fields->len; i++)
    apply_field(&g_array_index(stimuli->fields, FieldSetting, i), runtime);
  apply_plant(stimuli, runtime);
  for (guint i = 0; i < stimuli->transmitters->len; i++) {
    KlSimRequest request =
        kl_sim_request_transmitter(g_array_index(stimuli->transmitters, KlTransmitter, i));
    kl_runtime_request(runtime, &request, sizeof request);
  }
}

static void review_variable(KlStimuli *stimuli, const KlVariable *variable,
                            const KlReport *report) {
  KlPlace place = kl_variable_get_place(variable);
  g_autofree char *key = make_key(variable);
  if (g_hash_table_contains(stimuli->inputs, key))
    g_hash_table_insert(stimuli->inputs, g_strdup(key),
                        kl_value_format(kl_value_load(report->image, place)));
  if (g_hash_table_contains(stimuli->generators, key))
    kl_stimuli_set_generator(stimuli, variable,
                             kl_sim_get_generator(report->image + report->io_offset, place));
}

static void review_field(FieldSetting *setting, const KlReport *report) {
  const KlVariable *point = kl_display_find_point(report->program, setting->id);
  if (point != NULL)
    setting->value = kl_value_load(
        report->image, (KlPlace){ point->offset + setting->field.offset, setting->field.type });
}

static void review_port(KlStimuli *stimuli, KlModelPort port, const uint8_t *image) {
  g_autofree char *key = make_port_key(port);
  if (g_hash_table_contains(stimuli->inputs, key))
    kl_stimuli_set_port(stimuli, port, kl_value_load(image, kl_model_port_get_place(port)));
}

static void review_plant(KlStimuli *stimuli, const KlReport *report) {
  const KlPlant *plant = kl_plant_of(report->program);
  for (guint i = 0; i < kl_plant_count_models(plant); i++) {
    const KlModel *model = kl_plant_get_model(plant, i);
    for (const KlPort *port = model->class->ports; port->name != NULL; port++)
      review_port(stimuli, (KlModelPort){ model, port }, report->image);
  }
  g_autoptr(GArray) present = kl_plant_list_failures(plant, report->image);
  kl_stimuli_drop_failures(stimuli);
  for (guint i = 0; i < present->len; i++)
    kl_stimuli_set_failure(stimuli, plant, &g_array_index(present, KlFailure, i));
}

void kl_stimuli_review(KlStimuli *stimuli, const KlReport *report) {
  const GPtrArray *variables = kl_program_get_tree(report->program)->variables;
  for (guint i = 0; i < variables->len; i++)
    review_variable(stimuli, variables->pdata[i], report);
  for (guint i = 0; i < stimuli->fields->len; i++)
    review_field(&g_array_index(stimuli->fields, FieldSetting, i), report);
  review_plant(stimuli, report);
  for (guint i = 0; i < stimuli->transmitters->len; i++) {
    KlTransmitter *kept = &g_array_index(stimuli->transmitters, KlTransmitter, i);
    *kept = kl_sim_get_transmitter(report->image + report->io_offset, kept->board, kept->channel);
  }
}
