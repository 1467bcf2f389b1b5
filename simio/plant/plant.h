/* The simulated plant: the models of a project's <plant>, and the faults of its signals. It runs
 * before the controller's input processing. Each input and output of a model is a variable, such as
 * "Бак.level" or "Бак.уровень", that kl_program_find() knows. */
#pragma once

#include "engine/project/project.h"
#include "simio/plant/model.h"

/* A fault for one more signal than this is refused with an event. */
enum { KL_PLANT_MAX_MODELS = 2000, KL_PLANT_MAX_FAILED_SIGNALS = 64 };

/* For kl_project_compile(). */
extern const KlServiceClass kl_plant_service;

/* The service's setup. */
typedef struct KlPlant KlPlant;

typedef struct {
  const KlPort *port;
  KlPlace variable;
  char *variable_name; /* as the project spells it */
  bool is_inverted;
  uint32_t point; /* by kl_point_id_pack(), if the variable is the value of a ВА or a ВД; else 0 */
} KlPlantWire;

typedef struct {
  const KlModelClass *class;
  char *name;
  char *description; /* never NULL */
  KlOrigin origin;   /* it keeps the source alive: a program may outlive its project */
  uint32_t offset;   /* of its state in the image */
  void *initial_state;
  KlSetting *settings;
  GArray *wires; /* KlPlantWire; an output may have several */
  int from, to;  /* of a branch of the piping: the indices of the models that it joins; else -1 */
} KlModel;

static inline KlPlace kl_model_get_place(const KlModel *model, const KlPort *port) {
  return (KlPlace){ model->offset + port->offset, port->type };
}

/* NULL if the program has neither a model nor a ВА or ВД. The functions below accept that. */
const KlPlant *kl_plant_of(const KlProgram *program);

guint kl_plant_count_models(const KlPlant *plant);
const KlModel *kl_plant_get_model(const KlPlant *plant, guint index);
/* The model that writes this variable in every cycle, or NULL. */
const KlModel *kl_plant_find_driver(const KlPlant *plant, KlPlace variable);

/* For the simulator, after `place` was written from outside. */
void kl_plant_note_write(KlHost *host, KlPlace place);

/* The faults that a target can have, a bit for each KlFailureKind; 0 if there is no such target. */
unsigned kl_plant_list_possible_failures(const KlPlant *plant, KlFailureTarget target);
/* Those that it has now. */
KlFailureSet kl_plant_get_failures(const KlPlant *plant, const uint8_t *image,
                                   KlFailureTarget target);
/* KlFailure: all that are present. */
GArray *kl_plant_list_failures(const KlPlant *plant, const uint8_t *image);

/* "Н1" or "ВА1". */
char *kl_plant_name_target(const KlPlant *plant, KlFailureTarget target);
/* Reads "Н1:trip" or "ВА1:drift=0.5". The error lists what the target can have. */
bool kl_plant_parse_failure(const KlPlant *plant, const char *text, KlFailure *failure,
                            GError **error);
/* What that reads back. */
char *kl_plant_format_failure(const KlPlant *plant, const KlFailure *failure);
