/* The rows of the I/O panel: a program's variables, plant models and HART transmitters, in
 * sections. */
#pragma once

#include "engine/debug/report.h"
#include "ui/model/kl-plant-view.h"

#include <gio/gio.h>

typedef enum {
  KL_IO_INPUTS,       /* no program or model writes them, but to clear them */
  KL_IO_PLANT,        /* the models; the ports of one that is expanded follow it */
  KL_IO_DRIVEN,       /* variables that a model writes */
  KL_IO_TRANSMITTERS, /* if the program calls HART functions */
  KL_IO_REGULATORS,
  KL_IO_OUTPUTS, /* database variables that a program writes */
  KL_IO_OTHERS,
  KL_IO_SECTION_COUNT,
} KlIoSection;

#define KL_TYPE_IO_ITEM (kl_io_item_get_type())
G_DECLARE_FINAL_TYPE(KlIoItem, kl_io_item, KL, IO_ITEM, GObject)

struct _KlIoItem {
  GObject parent_instance;
  KlIoSection section;
  bool is_heading;
  char *name;
  KlProgram *program;         /* keeps `variable` and `model` alive */
  const KlVariable *variable; /* NULL unless it is one */
  const KlVariable *tied;     /* the located variable that it stands for, or NULL */
  const KlModel *model;       /* itself, a port's, or the one that drives a variable */
  const KlPort *port;
  KlFailureTarget target; /* of a model or a point */
  bool is_expanded;       /* of a model */
  int16_t board, channel; /* of a transmitter */
  char *key;              /* of the name, for sorting */
  char *haystack;         /* what the filter searches */
};

/* A GListModel of KlIoItem. A section with no rows has no heading. */
#define KL_TYPE_IO_LIST (kl_io_list_get_type())
G_DECLARE_FINAL_TYPE(KlIoList, kl_io_list, KL, IO_LIST, GObject)

KlIoList *kl_io_list_new(void);

/* `program` may be NULL. A variable that stays keeps its item, so a view keeps its place. */
void kl_io_list_set_program(KlIoList *self, KlProgram *program);
/* Lists the transmitters that the run knows of. */
void kl_io_list_update(KlIoList *self, const KlReport *report);
/* Lists the inputs and outputs of the named model, or stops listing them. */
void kl_io_list_toggle_model(KlIoList *self, const char *name);
/* Keeps the rows whose name, tag or description holds every word, in any letter case and with
 * Latin look-alikes. */
void kl_io_list_set_filter(KlIoList *self, const char *words);
