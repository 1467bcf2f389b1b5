#include "ui/model/kl-io-list.h"

#include "engine/base/name.h"
#include "engine/lang/iec/ties.h"
#include "engine/lang/shape.h"
#include "simio/sim/sim.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>

/* Larger compounds are for the watch list, which folds them. */
enum { MOST_LEAVES = 16, MOST_LOCATED_LEAVES = 256 };

G_DEFINE_FINAL_TYPE(KlIoItem, kl_io_item, G_TYPE_OBJECT)

static void kl_io_item_finalize(GObject *object) {
  KlIoItem *self = KL_IO_ITEM(object);
  g_clear_pointer(&self->program, kl_program_unref);
  g_free(self->name);
  g_free(self->key);
  g_free(self->haystack);
  G_OBJECT_CLASS(kl_io_item_parent_class)->finalize(object);
}

static void kl_io_item_class_init(KlIoItemClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_io_item_finalize;
}

static void kl_io_item_init(KlIoItem *self) {}

static KlIoItem *item_new(KlIoSection section, const char *name) {
  KlIoItem *item = g_object_new(KL_TYPE_IO_ITEM, NULL);
  item->section = section;
  item->name = g_strdup(name);
  item->key = kl_name_key(name, -1);
  return item;
}

struct _KlIoList {
  GObject parent_instance;
  KlIoItem *headings[KL_IO_SECTION_COUNT];
  GPtrArray *sections[KL_IO_SECTION_COUNT]; /* KlIoItem */
  GPtrArray *shown;                         /* KlIoItem */
  GStrv words;
  bool has_hart;
};

static GType get_item_type(GListModel *model) { return KL_TYPE_IO_ITEM; }

static guint get_n_items(GListModel *model) { return KL_IO_LIST(model)->shown->len; }

static gpointer get_item(GListModel *model, guint index) {
  GPtrArray *shown = KL_IO_LIST(model)->shown;
  return index < shown->len ? g_object_ref(shown->pdata[index]) : NULL;
}

static void list_model_init(GListModelInterface *iface) {
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(KlIoList, kl_io_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void kl_io_list_finalize(GObject *object) {
  KlIoList *self = KL_IO_LIST(object);
  for (int i = 0; i < KL_IO_SECTION_COUNT; i++) {
    g_object_unref(self->headings[i]);
    g_ptr_array_unref(self->sections[i]);
  }
  g_ptr_array_unref(self->shown);
  g_strfreev(self->words);
  G_OBJECT_CLASS(kl_io_list_parent_class)->finalize(object);
}

static void kl_io_list_class_init(KlIoListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_io_list_finalize;
}

static GPtrArray *items_new(void) { return g_ptr_array_new_with_free_func(g_object_unref); }

static void kl_io_list_init(KlIoList *self) {
  const char *titles[] = { [KL_IO_INPUTS] = _("Inputs"),
                           [KL_IO_PLANT] = _("Plant"),
                           [KL_IO_DRIVEN] = _("Signals from the Plant"),
                           [KL_IO_TRANSMITTERS] = _("HART Transmitters"),
                           [KL_IO_REGULATORS] = _("Regulators"),
                           [KL_IO_OUTPUTS] = _("Outputs"),
                           [KL_IO_OTHERS] = _("Other Variables") };
  for (int i = 0; i < KL_IO_SECTION_COUNT; i++) {
    self->headings[i] = item_new(i, titles[i]);
    self->headings[i]->is_heading = true;
    self->sections[i] = items_new();
  }
  self->shown = items_new();
  self->words = g_new0(char *, 1);
}

KlIoList *kl_io_list_new(void) { return g_object_new(KL_TYPE_IO_LIST, NULL); }

static char *gather_words(const KlIoItem *item) {
  if (item->section == KL_IO_PLANT)
    return g_strjoin(" ", item->name, _(item->model->class->label), item->model->description, NULL);
  KlCaption caption = kl_display_caption(item->variable);
  const KlVariable *located = item->tied != NULL ? item->tied : item->variable;
  bool is_located = located != NULL && located->location != NULL;
  return g_strjoin(" ", item->name, caption.position, caption.description,
                   is_located ? located->location : "", is_located ? located->name.text : "",
                   item->section == KL_IO_TRANSMITTERS ? "HART" : "",
                   item->model != NULL ? item->model->name : NULL, NULL);
}

static bool matches(KlIoItem *item, GStrv words) {
  if (words[0] != NULL && item->haystack == NULL) {
    g_autofree char *text = gather_words(item);
    item->haystack = kl_name_fold(text);
  }
  return kl_display_has_words(item->haystack, words);
}

/* Reports only the stretch that differs. */
static void refilter(KlIoList *self) {
  g_autoptr(GPtrArray) old = self->shown;
  GPtrArray *shown = self->shown = items_new();
  for (int section = 0; section < KL_IO_SECTION_COUNT; section++) {
    guint start = shown->len;
    bool shows_ports = false;
    for (guint i = 0; i < self->sections[section]->len; i++) {
      KlIoItem *item = self->sections[section]->pdata[i];
      bool is_shown = item->port != NULL ? shows_ports : matches(item, self->words);
      if (item->port == NULL)
        shows_ports = is_shown && item->is_expanded;
      if (!is_shown)
        continue;
      if (shown->len == start)
        g_ptr_array_add(shown, g_object_ref(self->headings[section]));
      g_ptr_array_add(shown, g_object_ref(item));
    }
  }
  KlListChange change = kl_display_compare_lists(old, shown);
  if (change.removed + change.added > 0)
    g_list_model_items_changed(G_LIST_MODEL(self), change.position, change.removed, change.added);
}

void kl_io_list_set_filter(KlIoList *self, const char *words) {
  g_strfreev(self->words);
  self->words = kl_display_split_search(words);
  refilter(self);
}

void kl_io_list_toggle_model(KlIoList *self, const char *name) {
  const GPtrArray *items = self->sections[KL_IO_PLANT];
  for (guint i = 0; i < items->len; i++) {
    KlIoItem *item = items->pdata[i];
    if (g_str_equal(item->name, name))
      item->is_expanded = !item->is_expanded;
  }
  refilter(self);
}

/* As a program that stands for the plant does. A slider would then move nothing. */
static bool is_signal_written(const KlVariable *variable) {
  const KlVariable *used =
      variable->storage == KL_STORAGE_POINT ? variable->point->attributes : NULL;
  for (; used != NULL; used = used->next_attribute)
    if (used->is_written && used->attribute != NULL &&
        g_strcmp0(used->attribute->name_en, "raw") == 0)
      return true;
  return false;
}

/* An operator's command, which the program takes and then clears. */
static bool is_button(const KlVariable *variable) {
  return variable->storage == KL_STORAGE_POINT && variable->is_read && !variable->is_computed &&
         variable->point->id.kind != KL_POINT_DISCRETE_OUTPUT &&
         variable->point->id.kind != KL_POINT_ANALOG_OUTPUT;
}

/* Spends one of `room` on each leaf. An instance never fits. */
static bool fits(const KlVariable *variable, int *room) {
  if (variable->compound == NULL)
    return --*room >= 0;
  if (kl_variable_is_instance(variable) || variable->compound->count > (uint32_t)*room)
    return false;
  for (uint32_t i = 0; i < variable->compound->count; i++)
    if (!fits(variable->compound->members[i], room))
      return false;
  return true;
}

static bool is_private(const KlVariable *variable) {
  const KlUnit *unit = variable->unit;
  bool is_located = kl_variable_get_area(variable) != 0;
  const KlVariable *root = variable;
  while (root->whole != NULL)
    root = root->whole;
  int room = is_located ? MOST_LOCATED_LEAVES : MOST_LEAVES;
  if (variable->is_wire || !fits(root, &room))
    return true;
  if (is_located || unit == NULL)
    return false;
  return unit->pou != NULL ? unit->instance_name.text == NULL : unit->kind != KL_UNIT_PROGRAM;
}

/* KL_IO_SECTION_COUNT if the panel leaves it out. */
static KlIoSection classify(const KlVariable *variable, const KlPlant *plant) {
  const KlModel *driver = kl_plant_view_find_driver(plant, variable);
  const KlPointRow *row = variable->storage == KL_STORAGE_POINT ? variable->point->row : NULL;
  if (row != NULL && row->passport.regulator.type != KL_REGULATOR_NONE)
    return KL_IO_REGULATORS;
  char area = kl_variable_get_area(variable);
  bool is_used =
      row != NULL || driver != NULL || area != 0 || variable->is_read || variable->is_written;
  if (is_private(variable) || variable->storage == KL_STORAGE_CONSTANT ||
      variable->storage == KL_STORAGE_COUNTER || !is_used)
    return KL_IO_SECTION_COUNT;
  if (driver != NULL)
    return KL_IO_DRIVEN;
  if (area == 'Q')
    return KL_IO_OUTPUTS;
  /* A driven point's quality, say, is no input of the plant. */
  if (variable->point != NULL && kl_plant_view_find_driver(plant, variable->point->value) != NULL)
    return KL_IO_OTHERS;
  if ((!variable->is_written || is_button(variable)) && !is_signal_written(variable))
    return KL_IO_INPUTS;
  return variable->storage == KL_STORAGE_POINT ? KL_IO_OUTPUTS : KL_IO_OTHERS;
}

static int compare_items(gconstpointer pointer_a, gconstpointer pointer_b) {
  const KlIoItem *a = *(KlIoItem *const *)pointer_a;
  const KlIoItem *b = *(KlIoItem *const *)pointer_b;
  int points_first = (a->variable->point == NULL) - (b->variable->point == NULL);
  const char *place_a = a->variable->location;
  const char *place_b = b->variable->location;
  if (points_first == 0 && (place_a != NULL || place_b != NULL))
    return place_a == NULL   ? 1
           : place_b == NULL ? -1
                             : kl_display_compare_naturally(place_a, place_b);
  return points_first != 0 ? points_first : kl_display_compare_naturally(a->key, b->key);
}

/* Empties the sections of variables and models into a table by name. */
static GHashTable *take_items(KlIoList *self) {
  GHashTable *items = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_object_unref);
  for (int section = 0; section < KL_IO_SECTION_COUNT; section++) {
    if (section == KL_IO_TRANSMITTERS)
      continue;
    for (guint i = 0; i < self->sections[section]->len; i++) {
      KlIoItem *item = self->sections[section]->pdata[i];
      g_hash_table_replace(items, item->name, g_object_ref(item));
    }
    g_ptr_array_set_size(self->sections[section], 0);
  }
  return items;
}

/* A variable and a model may share a name, but not a row. */
static KlIoItem *add_item(KlIoList *self, KlProgram *program, KlIoSection section, const char *name,
                          GHashTable *old_items) {
  KlIoItem *item = g_hash_table_lookup(old_items, name);
  if (item != NULL && (item->section == KL_IO_PLANT) == (section == KL_IO_PLANT))
    g_hash_table_steal(old_items, name);
  else
    item = item_new(section, name);
  g_autoptr(KlProgram) old_program = item->program;
  item->program = kl_program_ref(program);
  item->section = section;
  g_clear_pointer(&item->haystack, g_free);
  g_ptr_array_add(self->sections[section], item);
  return item;
}

/* Each side of a tie to the other. */
static GHashTable *index_ties(const KlProgram *program) {
  GHashTable *partners = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) ties =
      program != NULL ? kl_tree_list_ties(kl_program_get_tree(program), NULL) : NULL;
  for (guint i = 0; ties != NULL && i < ties->len; i++) {
    KlTie tie = g_array_index(ties, KlTie, i);
    g_hash_table_insert(partners, tie.point, tie.variable);
    g_hash_table_insert(partners, tie.variable, tie.point);
  }
  return partners;
}

/* A point's row serves the variable that is tied to it too. */
static void add_variable(KlIoList *self, KlProgram *program, const KlVariable *variable,
                         const KlVariable *partner, GHashTable *old_items) {
  const KlPlant *plant = kl_plant_of(program);
  KlIoSection section = classify(variable, plant);
  if (section == KL_IO_SECTION_COUNT || (partner != NULL && variable->point == NULL))
    return;
  g_autofree char *name = kl_variable_format_name(variable);
  KlIoItem *item = add_item(self, program, section, name, old_items);
  item->variable = variable;
  item->tied = partner;
  item->model = kl_plant_view_find_driver(plant, variable);
  item->target.point =
      variable->storage == KL_STORAGE_POINT ? kl_point_id_pack(variable->point->id) : 0;
}

static void add_model(KlIoList *self, KlProgram *program, guint index, GHashTable *old_items) {
  const KlModel *model = kl_plant_get_model(kl_plant_of(program), index);
  KlIoItem *item = add_item(self, program, KL_IO_PLANT, model->name, old_items);
  item->model = model;
  item->target.model = index + 1;
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    if (port->role == KL_PORT_PARAMETER)
      continue;
    g_autofree char *name = kl_model_port_format_name((KlModelPort){ model, port });
    item = add_item(self, program, KL_IO_PLANT, name, old_items);
    item->model = model;
    item->port = port;
  }
}

/* Returns whether it is new. */
static bool add_transmitter(KlIoList *self, int16_t board, int16_t channel) {
  GPtrArray *items = self->sections[KL_IO_TRANSMITTERS];
  guint index = 0;
  for (; index < items->len; index++) {
    const KlIoItem *other = items->pdata[index];
    if (other->board == board && other->channel == channel)
      return false;
    /* The default, at board 0, comes last. */
    if (board != 0 && (other->board == 0 || other->board > board ||
                       (other->board == board && other->channel > channel)))
      break;
  }
  g_autofree char *name = board == 0 && channel == 0
                              ? g_strdup(_("Default transmitter"))
                              : g_strdup_printf(_("Board %d, channel %d"), board, channel);
  KlIoItem *item = item_new(KL_IO_TRANSMITTERS, name);
  item->board = board;
  item->channel = channel;
  g_ptr_array_insert(items, (int)index, item);
  return true;
}

void kl_io_list_set_program(KlIoList *self, KlProgram *program) {
  g_autoptr(GHashTable) old_items = take_items(self);
  g_autoptr(GHashTable) partners = index_ties(program);
  const GPtrArray *variables = program != NULL ? kl_program_get_tree(program)->variables : NULL;
  for (guint i = 0; variables != NULL && i < variables->len; i++)
    add_variable(self, program, variables->pdata[i],
                 g_hash_table_lookup(partners, variables->pdata[i]), old_items);
  for (guint i = 0; program != NULL && i < kl_plant_count_models(kl_plant_of(program)); i++)
    add_model(self, program, i, old_items);
  for (int section = 0; section < KL_IO_SECTION_COUNT; section++)
    if (section != KL_IO_TRANSMITTERS && section != KL_IO_PLANT)
      g_ptr_array_sort(self->sections[section], compare_items);

  self->has_hart = program != NULL && kl_program_calls(program, "Hart");
  if (self->has_hart)
    add_transmitter(self, 0, 0);
  else
    g_ptr_array_set_size(self->sections[KL_IO_TRANSMITTERS], 0);
  refilter(self);
}

/* A transmitter stays listed between runs, so that it can be set up for the next. */
void kl_io_list_update(KlIoList *self, const KlReport *report) {
  if (!self->has_hart || report == NULL)
    return;
  g_autoptr(GArray) known = kl_sim_list_transmitters(report->image + report->io_offset);
  bool has_grown = false;
  for (guint i = 0; i < known->len; i++) {
    const KlTransmitter *transmitter = &g_array_index(known, KlTransmitter, i);
    has_grown |= add_transmitter(self, transmitter->board, transmitter->channel);
  }
  if (has_grown)
    refilter(self);
}
