/* The plant as a service: it steps the models, and carries values along their wires. */
#include "engine/points/database.h"
#include "simio/plant/plant-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
  KlService base;
  KlPipingWork *work;
} PlantService;

const KlPlant *kl_plant_of(const KlProgram *program) {
  return kl_program_get_setup(program, &kl_plant_service);
}

guint kl_plant_count_models(const KlPlant *plant) { return plant != NULL ? plant->models->len : 0; }

const KlModel *kl_plant_get_model(const KlPlant *plant, guint index) {
  return &g_array_index(plant->models, KlModel, index);
}

const KlModel *kl_plant_find_driver(const KlPlant *plant, KlPlace variable) {
  guint number =
      plant != NULL
          ? GPOINTER_TO_UINT(g_hash_table_lookup(plant->drivers, GUINT_TO_POINTER(variable.offset)))
          : 0;
  return number > 0 ? kl_plant_get_model(plant, number - 1) : NULL;
}

static void clear_model(gpointer data) {
  KlModel *model = data;
  for (guint i = 0; i < model->wires->len; i++)
    g_free(g_array_index(model->wires, KlPlantWire, i).variable_name);
  g_array_unref(model->wires);
  kl_source_unref(model->origin.source);
  g_free(model->name);
  g_free(model->description);
  g_free(model->initial_state);
  g_free(model->settings);
}

static void free_plant(gpointer data) {
  KlPlant *plant = data;
  g_clear_pointer(&plant->piping, kl_piping_free);
  for (int stage = 0; stage < KL_STAGE_COUNT; stage++)
    g_ptr_array_unref(plant->stages[stage]);
  g_array_unref(plant->models);
  g_hash_table_unref(plant->by_name);
  g_hash_table_unref(plant->drivers);
  g_hash_table_unref(plant->signals);
  g_ptr_array_unref(plant->written);
  g_free(plant);
}

static void *prepare(const KlPreparation *preparation) {
  KlPlant *plant = g_new(KlPlant, 1);
  *plant = (KlPlant){ .models = g_array_new(FALSE, FALSE, sizeof(KlModel)),
                      .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                      .drivers = g_hash_table_new(NULL, NULL),
                      .signals = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                      .written = g_ptr_array_new() };
  g_array_set_clear_func(plant->models, clear_model);
  kl_signals_prepare(plant, preparation);
  if (preparation->element != NULL)
    kl_plant_read_models(plant, preparation);
  for (int stage = 0; stage < KL_STAGE_COUNT; stage++)
    plant->stages[stage] = g_ptr_array_new();
  for (guint i = 0; i < plant->models->len; i++) {
    KlModel *model = &g_array_index(plant->models, KlModel, i);
    g_ptr_array_add(plant->stages[model->class->stage], model);
  }
  if (plant->models->len > 0 || g_hash_table_size(plant->signals) > 0)
    return plant;
  free_plant(plant);
  return NULL;
}

static double load(const uint8_t *image, KlPlace place, bool is_inverted) {
  double value = kl_value_to_double(kl_value_load(image, place));
  return is_inverted ? value == 0 : value;
}

/* Whatever a program or a user has written, a model sees only numbers that it can work with. */
static void keep_in_range(const KlModel *model, uint8_t *image) {
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    if (port->type != KL_TYPE_F64 ||
        (port->role != KL_PORT_INPUT && (port->flags & KL_PORT_STATE) == 0))
      continue;
    double *value = (double *)(void *)(image + model->offset + port->offset);
    *value = isnan(*value) ? port->initial : CLAMP(*value, port->min, port->max);
  }
}

static void read_inputs(const KlModel *model, uint8_t *image) {
  for (guint i = 0; i < model->wires->len; i++) {
    const KlPlantWire *wire = &g_array_index(model->wires, KlPlantWire, i);
    if (wire->port->role == KL_PORT_INPUT)
      kl_value_store(image, kl_model_get_place(model, wire->port),
                     kl_value_real(KL_TYPE_F64, load(image, wire->variable, wire->is_inverted)));
  }
  keep_in_range(model, image);
}

static void write_outputs(const KlModel *model, KlHost *host) {
  for (guint i = 0; i < model->wires->len; i++) {
    const KlPlantWire *wire = &g_array_index(model->wires, KlPlantWire, i);
    if (wire->port->role != KL_PORT_OUTPUT)
      continue;
    double value = load(host->image, kl_model_get_place(model, wire->port), wire->is_inverted);
    if (wire->point != 0) {
      kl_host_simulate_quantity(host, kl_point_id_unpack(wire->point), value);
    } else {
      value = kl_type_is_integer(wire->variable.type) ? round(value) : value;
      kl_value_store(host->image, wire->variable, kl_value_real(KL_TYPE_F64, value));
      kl_host_simulate_write(host, wire->variable);
    }
  }
}

static void step_stage(PlantService *service, KlStage stage, const KlModelStep *step) {
  const KlPlant *plant = service->base.setup;
  const GPtrArray *models = plant->stages[stage];
  for (guint i = 0; i < models->len; i++) {
    const KlModel *model = models->pdata[i];
    read_inputs(model, step->image);
    if (model->class->step != NULL)
      model->class->step(step->image + model->offset, step);
    if (stage != KL_STAGE_DRIVES)
      write_outputs(model, service->base.host);
  }
  if (stage != KL_STAGE_DRIVES || models->len == 0)
    return;
  kl_piping_step(plant->piping, service->work, step);
  for (guint i = 0; i < models->len; i++)
    write_outputs(models->pdata[i], service->base.host);
}

static void before_plant(KlService *service) {
  const KlImageHeader *header = kl_image_header(service->host->image);
  double period = (double)header->period_us / G_USEC_PER_SEC;
  const KlModelStep step = { .seconds = header->cycle > 1 ? period : 0,
                             .period = period,
                             .image = service->host->image };
  kl_signals_restore(service->setup, service->host);
  for (KlStage stage = 0; stage < KL_STAGE_COUNT; stage++)
    step_stage((PlantService *)service, stage, &step);
  kl_signals_note_values(service->setup, service->host);
}

static void before_programs(KlService *service) {
  kl_signals_take_values(service->setup, service->host);
  kl_signals_distort(service->setup, service->host);
}

static void start(KlService *service) {
  const KlPlant *plant = service->setup;
  if (plant->piping != NULL)
    ((PlantService *)service)->work = kl_piping_work_new(plant->piping);
}

static void stop(KlService *service) {
  g_clear_pointer(&((PlantService *)service)->work, kl_piping_work_free);
}

static void apply(KlService *service, const void *request, size_t size) {
  KlFailure failure;
  g_return_if_fail(size == sizeof failure);
  memcpy(&failure, request, sizeof failure);
  kl_plant_apply_failure(service->setup, service->host, &failure);
}

static const KlModel *find_owner(const KlPlant *plant, KlPlace place) {
  for (guint i = 0; i < plant->models->len; i++)
    if (place.offset - kl_plant_get_model(plant, i)->offset <
        kl_plant_get_model(plant, i)->class->state_size)
      return kl_plant_get_model(plant, i);
  return NULL;
}

static bool adopt_command(const void *setup, void *command, size_t size,
                          const KlAdoption *adoption) {
  if (size != sizeof(KlFailure))
    return false;
  KlFailureTarget *target = &((KlFailure *)command)->target;
  if (target->model == 0)
    return true;
  KlPlace place = { .offset = adoption->find_nth(adoption, KL_MODEL_KEY_PREFIX, target->model) };
  const KlModel *model = find_owner(setup, place);
  if (model != NULL)
    target->model = kl_plant_find_model(setup, model->name);
  return model != NULL;
}

/* A wired variable comes of a model's output, and that of what the model's inputs are wired to. */
static void list_sources(const void *setup, KlPlace place, KlSourceFunc func, void *data) {
  KlPlace value = { place.offset - (uint32_t)offsetof(KlPassport, raw), place.type };
  const KlModel *owner = find_owner(setup, place);
  const KlModel *driver = owner == NULL ? kl_plant_find_driver(setup, place) : NULL;
  const KlModel *model = owner != NULL    ? owner
                         : driver != NULL ? driver
                                          : kl_plant_find_driver(setup, value);
  for (guint i = 0; model != NULL && i < model->wires->len; i++) {
    const KlPlantWire *wire = &g_array_index(model->wires, KlPlantWire, i);
    bool drives_place =
        wire->variable.offset == (wire->point != 0 && driver == NULL ? value : place).offset;
    g_autofree char *port = g_strconcat(model->name, ".", wire->port->name, NULL);
    if (owner != NULL && wire->port->role == KL_PORT_INPUT)
      func(wire->variable_name, wire->variable, data);
    else if (owner == NULL && wire->port->role == KL_PORT_OUTPUT && drives_place)
      func(g_strdelimit(port, "-", '_'), kl_model_get_place(model, wire->port), data);
  }
}

const KlServiceClass kl_plant_service = {
  .element = "plant",
  .role = N_("the plant"),
  .id = "plant",
  .size = sizeof(PlantService),
  .prepare = prepare,
  .free_setup = free_plant,
  .list_sources = list_sources,
  .adopt_command = adopt_command,
  .start = start,
  .apply = apply,
  .before_plant = before_plant,
  .before_programs = before_programs,
  .stop = stop,
};
