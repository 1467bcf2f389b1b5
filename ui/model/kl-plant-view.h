/* How the panels name and describe the plant's models, their ports, and faults. */
#pragma once

#include "simio/plant/plant.h"

/* An input or output of a model. */
typedef struct {
  const KlModel *model;
  const KlPort *port; /* NULL if there is none */
} KlModelPort;

KlModelPort kl_model_port_find(const KlPlant *plant, KlPlace place);

static inline KlPlace kl_model_port_get_place(KlModelPort self) {
  return kl_model_get_place(self.model, self.port);
}

/* The variable that stands for a port, by either of its names: "Н1.set_point". */
char *kl_plant_view_join_names(const KlModel *model, const char *port_name);
/* "Бак.level" or, in a Russian locale, "Бак.уровень". */
char *kl_model_port_format_name(KlModelPort self);
/* An input with no wire, or an output that the model goes on from. */
bool kl_model_port_is_settable(KlModelPort self);
/* "From ДВ1", "To ВД1, !ВД2"; NULL if it has no wire. */
char *kl_model_port_describe_wires(KlModelPort self);

const char *kl_port_get_name(const KlPort *port);
/* Translated; empty if it has none. */
const char *kl_port_get_unit(const KlPort *port);
/* Reads a value as it was typed, which must lie in the port's range. */
bool kl_port_parse(const KlPort *port, const char *text, KlValue *value, GError **error);

/* Pango markup: the headline outputs, with their values and units. */
char *kl_plant_view_summarise(const KlModel *model, const uint8_t *image);
/* The model that writes the variable, or a point's signal; or NULL. */
const KlModel *kl_plant_view_find_driver(const KlPlant *plant, const KlVariable *variable);

static inline bool kl_plant_view_same_target(KlFailureTarget a, KlFailureTarget b) {
  return a.point == b.point && a.model == b.model;
}

/* "Trip, Leak 2.5"; empty if there are none. */
char *kl_plant_view_describe_failures(const KlFailureSet *set);
/* Reads a fault's amount as it was typed, which must lie in its range. */
bool kl_plant_view_parse_amount(KlFailureKind kind, const char *text, double *amount,
                                GError **error);
