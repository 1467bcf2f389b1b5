/* Located variables and their points. It takes two services, since values go out before the
 * database has its turn, and come in after. */
#include "engine/base/forces.h"
#include "engine/lang/iec/ties.h"
#include "engine/points/database.h"
#include "engine/vm/services.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
  uint8_t last[8]; /* what the variable was given, so that a change by anyone else shows */
  uint64_t has_warned;
} Memory;

typedef struct {
  KlTie of;
  KlPlace point, variable;
  uint32_t memory;
  bool comes_in, goes_out;
} Tie;

static void *prepare_outward(const KlPreparation *preparation) {
  g_autoptr(GArray) found = kl_tree_list_ties(kl_preparation_get_tree(preparation), NULL);
  if (found->len == 0)
    return NULL;
  GArray *ties = g_array_new(FALSE, FALSE, sizeof(Tie));
  for (guint i = 0; i < found->len; i++) {
    KlTie of = g_array_index(found, KlTie, i);
    char area = kl_variable_get_area(of.variable);
    g_autofree char *key = g_strconcat("tie ", of.variable->location, NULL);
    Tie tie = {
      .of = of,
      .point = kl_variable_get_place(of.point),
      .variable = kl_variable_get_place(of.variable),
      .memory = preparation->allocate(
          preparation,
          (KlMemory){ .key = key, .form = kl_type_id(of.variable->type), .size = sizeof(Memory) }),
      /* When the plant runs alone, the outputs are another controller's. */
      .comes_in = area != 'Q' || preparation->project.is_plant_only,
      .goes_out = area != 'I',
    };
    g_array_append_val(ties, tie);
  }
  return ties;
}

static void *prepare_inward(const KlPreparation *preparation) {
  GArray *ties = (GArray *)preparation->get_setup(preparation, &kl_tie_outward_service);
  return ties != NULL ? g_array_ref(ties) : NULL;
}

static void free_ties(gpointer ties) { g_array_unref(ties); }

static Memory *get_memory(const KlHost *host, const Tie *tie) {
  return (Memory *)(void *)(host->image + tie->memory);
}

/* Returns whether the variable has changed since this was last called. */
static bool note_value(const KlHost *host, const Tie *tie) {
  const uint8_t *value = host->image + tie->variable.offset;
  size_t size = kl_type_size(tie->variable.type);
  bool has_changed = memcmp(get_memory(host, tie)->last, value, size) != 0;
  memcpy(get_memory(host, tie)->last, value, size);
  return has_changed;
}

static void copy_out(const KlHost *host, const Tie *tie) {
  kl_value_store(host->image, tie->point, kl_value_load(host->image, tie->variable));
}

/* Setting the variable from outside, or in a program of the plant, is setting its point. */
static void pass_settings_on(KlService *service) {
  const GArray *ties = service->setup;
  KlHost *host = service->host;
  for (guint i = 0; i < ties->len; i++) {
    const Tie *tie = &g_array_index(ties, Tie, i);
    if (tie->comes_in && note_value(host, tie) &&
        kl_image_find_force(host->image, tie->variable.offset) == NULL) {
      copy_out(host, tie);
      kl_host_simulate_write(host, tie->point);
    }
  }
}

static void warn_of_misfit(KlHost *host, const Tie *tie, KlValue value) {
  if (get_memory(host, tie)->has_warned != 0)
    return;
  get_memory(host, tie)->has_warned = 1;
  g_autofree char *number = kl_value_format(value);
  g_autofree char *text = g_strdup_printf(
      _("%s is %s, which does not fit the %s at %s"), tie->of.point->name.text, number,
      kl_type_name_in(KL_DIALECT_IEC, tie->variable.type), tie->of.variable->location);
  host->log(host, (KlEvent){ .status = KL_STATUS_DIAGNOSTIC, .text = text });
}

static void copy_in(KlHost *host, const Tie *tie) {
  KlValue value = kl_value_load(host->image, tie->point);
  if (kl_type_is_integer(tie->variable.type)) {
    double whole = round(kl_value_to_double(value));
    KlValue word = kl_value_real(tie->variable.type, whole);
    if (kl_value_to_double(word) != whole)
      warn_of_misfit(host, tie, value);
    value = word;
  }
  kl_value_store(host->image, tie->variable, value);
  note_value(host, tie);
}

static void take_inputs(KlService *service) {
  const GArray *ties = service->setup;
  for (guint i = 0; i < ties->len; i++)
    if (g_array_index(ties, Tie, i).comes_in)
      copy_in(service->host, &g_array_index(ties, Tie, i));
}

static void give_outputs(KlService *service) {
  const GArray *ties = service->setup;
  for (guint i = 0; i < ties->len; i++) {
    const Tie *tie = &g_array_index(ties, Tie, i);
    bool has_changed = note_value(service->host, tie);
    if (tie->goes_out && (has_changed || !tie->comes_in))
      copy_out(service->host, tie);
  }
}

static void list_sources(const void *setup, KlPlace place, KlSourceFunc func, void *data) {
  const GArray *ties = setup;
  for (guint i = 0; i < ties->len; i++) {
    const Tie *tie = &g_array_index(ties, Tie, i);
    if (place.offset == tie->variable.offset) {
      func(tie->of.point->name.text, tie->point, data);
    } else if (place.offset == tie->point.offset) {
      g_autofree char *name = kl_variable_format_name(tie->of.variable);
      func(name, tie->variable, data);
    }
  }
}

const KlServiceClass kl_tie_outward_service = {
  .role = N_("its located variable"),
  .prepare = prepare_outward,
  .free_setup = free_ties,
  .list_sources = list_sources,
  .before_plant = pass_settings_on,
  .before_inputs = pass_settings_on,
  .after_programs = give_outputs,
};

const KlServiceClass kl_tie_inward_service = {
  .role = N_("its database variable"),
  .prepare = prepare_inward,
  .free_setup = free_ties,
  .list_sources = list_sources,
  .before_programs = take_inputs,
};
