#include "engine/vm/services.h"

#include "engine/archive/documents.h"
#include "engine/archive/service.h"
#include "engine/base/name.h"
#include "engine/library/boards.h"
#include "engine/library/dictionary.h"
#include "engine/library/families.h"
#include "engine/library/kaskad/services.h"
#include "engine/library/nonlinearity.h"
#include "engine/library/server.h"
#include "engine/library/sounds.h"
#include "engine/links/links.h"
#include "engine/points/database.h"
#include "engine/vm/code.h"

/* clang-format off */
const KlServiceClass *const kl_services[] = {
  /* What Каскад's blocks have switched on. */
  &kl_stopwatch_service,
  &kl_process_mode_service,

  /* Input processing, alarms and regulators. */
  &kl_boards_service,
  &kl_tie_outward_service,
  &kl_links_feed_service,
  &kl_database_service,
  &kl_links_service,
  &kl_tie_inward_service,

  /* What library functions look up: dictionaries, sounds and tables. */
  &kl_dictionary_service,
  &kl_sound_service,
  &kl_nonlinearity_service,

  /* The passport queue. */
  &kl_server_service,

  /* The archive and printed documents. */
  &kl_archive_service,
  &kl_retained_service,
  &kl_document_service,

  NULL,
};
/* clang-format on */

typedef struct {
  KlPreparation base;
  KlProgram *program;
  KlLayout *layout;
} Preparation;

const KlTree *kl_preparation_get_tree(const KlPreparation *preparation) {
  return ((const Preparation *)preparation)->program->tree;
}

static bool find(const KlPreparation *self, const char *name, KlPlace *place, GError **error) {
  return kl_program_find(((const Preparation *)self)->program, name, NULL, place, error);
}

static bool find_writable(const KlPreparation *self, const char *name, KlPlace *place,
                          GError **error) {
  return kl_program_find_writable(((const Preparation *)self)->program, name, NULL, place, error);
}

static void declare(const KlPreparation *self, const char *name, KlPlace place, bool is_writable) {
  size_t size = strlen(name) + 1;
  KlDeclaredPlace *declared = g_malloc(sizeof *declared + size);
  declared->place = place;
  declared->is_writable = is_writable;
  memcpy(declared->name, name, size);
  g_hash_table_insert(((const Preparation *)self)->program->declared, kl_name_fold(name), declared);
}

static bool has_call(const KlTree *tree, const char *name) {
  const KlFunction *function = kl_catalogue_find(name)->function;
  for (guint i = 0; i < tree->calls->len; i++)
    if (((const KlInvocation *)tree->calls->pdata[i])->function == function)
      return true;
  return false;
}

static bool is_called(const KlPreparation *self, const char *name) {
  return has_call(((const Preparation *)self)->program->tree, name);
}

static GPtrArray *list_passed(const KlPreparation *self, const char *name) {
  const KlFunction *function = kl_catalogue_find(name)->function;
  const GPtrArray *calls = ((const Preparation *)self)->program->tree->calls;
  GPtrArray *list = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < calls->len; i++) {
    const KlInvocation *call = calls->pdata[i];
    if (call->function != function)
      continue;
    const KlVariable *variable = call->arguments.items[0]->variable;
    g_autofree char *full_name = kl_variable_format_name(variable);
    size_t size = strlen(full_name) + 1;
    KlPassedVariable *passed = g_malloc(sizeof *passed + size);
    passed->offset = variable->offset;
    memcpy(passed->name, full_name, size);
    g_ptr_array_add(list, passed);
  }
  return list;
}

static const void *get_setup(const KlPreparation *self, const KlServiceClass *class) {
  return kl_program_get_setup(((const Preparation *)self)->program, class);
}

static const char *keep_text(const KlProgram *program, const char *text) {
  return text != NULL ? g_string_chunk_insert(program->names, text) : NULL;
}

static uint32_t allocate(const KlPreparation *self, KlMemory memory) {
  const Preparation *preparation = (const Preparation *)self;
  memory.key = keep_text(preparation->program, memory.key);
  memory.label = keep_text(preparation->program, memory.label);
  memory.form = keep_text(preparation->program, memory.form);
  memory.offset = kl_layout_allocate(preparation->layout, memory.size);
  g_array_append_val(preparation->program->memories, memory);
  return memory.offset;
}

static bool finds_points_by_number(const KlTree *tree) {
  for (const KlFunction *function = kl_lib_kaskad_points; function->name_en != NULL; function++)
    if (has_call(tree, function->name_en))
      return true;
  return false;
}

static GPtrArray *list_points(const KlTree *tree) {
  /* The number may be computed, so these can write to any point that has one. */
  bool puts_by_number = has_call(tree, "Put_Value") || has_call(tree, "Put_Status");
  GPtrArray *points = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    if (variable->storage != KL_STORAGE_POINT)
      continue;
    KlPlacedPoint point = { .id = variable->point->id,
                            .row = variable->point->row,
                            .offset = variable->offset,
                            .is_written = variable->is_written,
                            .has_attributes = variable->point->attributes != NULL };
    point.is_written |= puts_by_number && kl_placed_point_get_number(&point) != 0;
    g_ptr_array_add(points, g_memdup2(&point, sizeof point));
  }
  return points;
}

static const KlXmlElement *find_element(const KlXmlElement *root, const char *name) {
  for (guint i = 0; root != NULL && i < root->children->len; i++)
    if (g_strcmp0(((const KlXmlElement *)root->children->pdata[i])->name, name) == 0)
      return root->children->pdata[i];
  return NULL;
}

static void prepare(Preparation *preparation, const KlServiceClass *class) {
  preparation->base.element = find_element(preparation->base.project.root, class->element);
  KlPreparedService service = { class, class->prepare(&preparation->base) };
  if (service.setup != NULL)
    g_array_append_val(preparation->program->services, service);
}

void kl_services_prepare(KlProgram *program, const KlProjectSettings *project, KlLayout *layout,
                         KlDiagnostics *diagnostics) {
  if (finds_points_by_number(program->tree))
    kl_point_table_require_numbers(program->tree->points, diagnostics);
  g_autoptr(GPtrArray) points = list_points(program->tree);
  Preparation preparation = {
    .base = { .project = *project,
              .diagnostics = diagnostics,
              .points = points,
              .has_plant_programs = program->tree->plant_entries->len > 0,
              .find = find,
              .find_writable = find_writable,
              .declare = declare,
              .is_called = is_called,
              .list_passed = list_passed,
              .get_setup = get_setup,
              .allocate = allocate },
    .program = program,
    .layout = layout,
  };
  program->services = g_array_new(FALSE, FALSE, sizeof(KlPreparedService));
  program->memories = g_array_new(FALSE, FALSE, sizeof(KlMemory));
  program->names = g_string_chunk_new(1024);
  program->declared = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  for (const KlServiceClass *const *class = kl_services; *class != NULL; class ++) {
    /* The plant has the last word on simulated signals, and only devices come after it. */
    if (*class == &kl_links_feed_service && project->plant != NULL)
      prepare(&preparation, project->plant);
    prepare(&preparation, *class);
  }
}

void kl_services_fill_image(KlProgram *program) {
  for (guint i = 0; i < program->memories->len; i++) {
    const KlMemory *memory = &g_array_index(program->memories, KlMemory, i);
    if (memory->initial != NULL)
      memcpy(program->image->data + memory->offset, memory->initial, memory->size);
  }
}

void kl_services_free_setups(KlProgram *program) {
  for (guint i = 0; i < program->services->len; i++) {
    const KlPreparedService *service = &g_array_index(program->services, KlPreparedService, i);
    service->class->free_setup(service->setup);
  }
  g_array_unref(program->services);
  g_hash_table_unref(program->declared);
  g_array_unref(program->memories);
  g_string_chunk_free(program->names);
}

const void *kl_program_get_setup(const KlProgram *program, const KlServiceClass *class) {
  for (guint i = 0; i < program->services->len; i++)
    if (g_array_index(program->services, KlPreparedService, i).class == class)
      return g_array_index(program->services, KlPreparedService, i).setup;
  return NULL;
}
