/* What the files of the plant service share. */
#pragma once

#include "engine/points/point-table.h"
#include "simio/plant/piping.h"
#include "simio/plant/plant.h"

/* A ВА or a ВД. */
typedef struct {
  KlPointId id;
  uint32_t offset;       /* of its passport */
  const KlPointRow *row; /* may be NULL */
  uint32_t before;       /* if plant programs may write it: where its value is noted; else 0 */
} KlSignal;

struct KlPlant {
  GArray *models;                    /* KlModel, in the project's order */
  GPtrArray *stages[KL_STAGE_COUNT]; /* KlModel */
  GHashTable *by_name;               /* kl_name_fold() to a model's number, from 1 */
  GHashTable *drivers; /* a variable's offset to the number of the model that writes it */
  KlPiping *piping;

  GHashTable *signals; /* kl_point_id_pack() to KlSignal */
  GPtrArray *written;  /* KlSignal: those with `before` */
  uint32_t failed;     /* the offset of the signals' faults */
};

/* configure.c: reads the project's <plant>. */
void kl_plant_read_models(KlPlant *plant, const KlPreparation *preparation);
/* 0 if there is none. */
uint32_t kl_plant_find_model(const KlPlant *plant, const char *name);

/* model-memory.c */
#define KL_MODEL_KEY_PREFIX "model "
/* Gives a model that has its class and name its room in the image. */
void kl_model_allocate(KlModel *model, const KlPreparation *preparation);
/* Once it is wired. */
void kl_model_list_settings(KlModel *model);

/* signals.c */
void kl_signals_prepare(KlPlant *plant, const KlPreparation *preparation);
const KlSignal *kl_signals_find(const KlPlant *plant, uint32_t point);
/* Takes the faults off the signals, so that the plant works on true values. */
void kl_signals_restore(const KlPlant *plant, KlHost *host);
/* Around the plant's programs: what they write to an input becomes its signal. */
void kl_signals_note_values(const KlPlant *plant, KlHost *host);
void kl_signals_take_values(const KlPlant *plant, KlHost *host);
void kl_signals_distort(const KlPlant *plant, KlHost *host);
/* False if too many signals have faults. */
bool kl_signals_set_failure(const KlPlant *plant, KlHost *host, const KlFailure *failure);
/* One of the points that have faults, counted from 0; returns 0 past the last. */
uint32_t kl_signals_get_failed(const KlPlant *plant, const uint8_t *image, guint slot,
                               KlFailureSet *failures);

/* failure.c */
/* `possible` has a bit for each KlFailureKind. */
bool kl_failure_set_is_sound(const KlFailureSet *set, unsigned possible);
void kl_plant_apply_failure(const KlPlant *plant, KlHost *host, const KlFailure *failure);
