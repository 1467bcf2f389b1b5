#include "engine/archive/service.h"

#include "engine/archive/periods.h"
#include "engine/archive/recording.h"
#include "engine/archive/runs.h"
#include "engine/archive/undo.h"
#include "engine/base/limits.h"
#include "engine/base/time.h"
#include "engine/points/point-table.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { CONTROLLER_CELLS = 1024, STATION_CELLS = INT16_MAX, MOST_CELLS = UINT16_MAX };
G_STATIC_ASSERT((int)KL_MAX_POINT_NUMBER <= MOST_CELLS);

typedef struct {
  KlRecorders *recorders;
  GArray *retention; /* KlRetention */
  KlPlatform platform;
  int cell_counts[KL_CELL_KIND_COUNT];
  uint32_t cells[KL_CELL_KIND_COUNT]; /* offsets; 0 for a kind that is not used */
  uint32_t state;
} Setup;

typedef struct {
  KlArchivePast past;
  int64_t is_kept; /* the run was given an archive */
} Start;

/* All of it is answers, so that a replay asks and logs the same with any archive or none. */
typedef struct {
  Start start;
  int32_t problem; /* KlArchiveProblem */
} State;

typedef struct {
  KlService base;
  KlArchive *archive; /* NULL until it is needed */
  KlUndoLog *undo;
  GArray *changed;     /* KlRetainedCell: those written in this cycle, each once */
  uint8_t *is_changed; /* by cell_index() */
} Service;

static Service *get_service(const KlHost *host) {
  return (Service *)kl_host_get_service(host, &kl_archive_service);
}

static const Setup *get_setup(const KlHost *host) { return get_service(host)->base.setup; }

static State *get_state(const Service *self) {
  return (State *)(void *)(self->base.host->image + ((const Setup *)self->base.setup)->state);
}

static uint32_t *get_cells(const Service *self, int kind) {
  return (uint32_t *)(void *)(self->base.host->image +
                              ((const Setup *)self->base.setup)->cells[kind]);
}

static size_t cell_index(int kind, int address) { return (size_t)kind * MOST_CELLS + address - 1; }

static GArray *list_retention(const KlRecorders *recorders) {
  GArray *retention = g_array_new(FALSE, FALSE, sizeof(KlRetention));
  g_array_append_val(retention, ((KlRetention){ 0, recorders->keep_us }));
  for (guint i = 0; i < recorders->list->len; i++) {
    const KlArchiveRecorder *recorder = recorders->list->pdata[i];
    g_array_append_val(retention, ((KlRetention){ recorder->number, recorder->keep_us }));
  }
  return retention;
}

static int count_cells(const KlPreparation *preparation, KlCellKind kind) {
  if (kind < KL_CELL_POINT_VALUE)
    return preparation->project.platform.kind == KL_PLATFORM_CONTROLLER ? CONTROLLER_CELLS
                                                                        : STATION_CELLS;
  int highest = 0;
  for (guint i = 0; i < preparation->points->len; i++)
    highest = MAX(highest, kl_placed_point_get_number(preparation->points->pdata[i]));
  return highest;
}

static bool uses_cells(const KlPreparation *preparation, KlCellKind kind) {
  static const char *const users[KL_CELL_KIND_COUNT][3] = {
    [KL_CELL_REAL] = { "WriteR32", "ReadR32" },
    [KL_CELL_LOGICAL] = { "WriteB", "ReadB" },
    [KL_CELL_INTEGER] = { "WriteI16", "ReadI16" },
    [KL_CELL_POINT_VALUE] = { "SavePointVal", "RestorePoint" },
    [KL_CELL_POINT_STATUS] = { "SavePointVal", "SavePointStatus", "RestorePoint" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(users[kind]); i++)
    if (users[kind][i] != NULL && preparation->is_called(preparation, users[kind][i]))
      return true;
  return false;
}

static uint32_t allocate_cells(const KlPreparation *preparation, KlCellKind kind, int count) {
  g_autofree char *key = g_strdup_printf("cells %d", kind);
  return preparation->allocate(
      preparation,
      (KlMemory){ .key = key, .size = count * sizeof(uint32_t), .flags = KL_MEMORY_ELASTIC });
}

static bool adopt_state(void *memory, const void *context, const KlAdoption *adoption) {
  int64_t stop_us = ((const State *)memory)->start.past.last_stop_us;
  return stop_us == INT64_MIN || (stop_us >= -KL_LONGEST_US && stop_us <= KL_LONGEST_US);
}

static uint32_t allocate_state(const KlPreparation *preparation) {
  static const KlBound bounds[] = { KL_RANGE(State, problem, 0, KL_ARCHIVE_IN_USE), { 0 } };
  return preparation->allocate(preparation, (KlMemory){ .key = "archive",
                                                        .size = sizeof(State),
                                                        .flags = KL_MEMORY_OF_RUN,
                                                        .bounds = bounds,
                                                        .adopt = adopt_state });
}

static void *prepare(const KlPreparation *preparation) {
  Setup *setup = g_new0(Setup, 1);
  setup->recorders = kl_recorders_read(preparation);
  setup->retention = list_retention(setup->recorders);
  setup->platform = preparation->project.platform;
  setup->state = allocate_state(preparation);
  kl_recording_allocate(setup->recorders, preparation);
  for (KlCellKind kind = 0; kind < KL_CELL_KIND_COUNT; kind++) {
    int count = setup->cell_counts[kind] = count_cells(preparation, kind);
    if (count > 0 && uses_cells(preparation, kind))
      setup->cells[kind] = allocate_cells(preparation, kind, count);
  }
  return setup;
}

void kl_archive_provide_cells(const KlPreparation *preparation, KlCellKind kind, int count) {
  Setup *setup = (Setup *)preparation->get_setup(preparation, &kl_archive_service);
  setup->cell_counts[kind] = count;
  setup->cells[kind] = allocate_cells(preparation, kind, count);
}

static void free_setup(gpointer data) {
  Setup *setup = data;
  kl_recorders_free(setup->recorders);
  g_array_unref(setup->retention);
  g_free(setup);
}

static KlArchive *need_archive(Service *self) {
  if (self->archive == NULL) {
    self->archive = kl_archive_open(NULL);
    kl_archive_begin_run(self->archive, self->base.settings->start_us,
                         ((const Setup *)self->base.setup)->retention);
  }
  return self->archive;
}

static void read_problem(void *answer, void *archive) {
  *(int32_t *)answer = archive != NULL ? (int32_t)kl_archive_get_problem(archive) : 0;
}

static void report_problem(Service *self) {
  KlHost *host = self->base.host;
  State *state = get_state(self);
  if (!state->start.is_kept)
    return;
  int32_t known = state->problem;
  host->ask(host, &state->problem, sizeof state->problem, read_problem, self->archive);
  if (state->problem == known)
    return;
  g_autofree char *text = kl_archive_describe(need_archive(self), state->problem);
  host->log(host,
            (KlEvent){ .status = state->problem == KL_ARCHIVE_SOUND ? KL_STATUS_NORMAL
                                                                    : KL_STATUS_NEW_DIAGNOSTIC,
                       .text = text });
}

static void begin_run(void *answer, void *data) {
  const Service *self = data;
  const Setup *setup = self->base.setup;
  if (self->archive != NULL)
    *(Start *)answer = (Start){ .past = kl_archive_begin_run(
                                    self->archive, self->base.settings->start_us, setup->retention),
                                .is_kept = true };
}

typedef struct {
  KlArchive *archive;
  int kind, count;
} CellRequest;

static void read_cells(void *answer, void *data) {
  const CellRequest *request = data;
  if (request->archive != NULL)
    kl_archive_read_cells(request->archive, request->kind, answer, request->count);
}

static void report_overlap(const Service *self) {
  const State *state = get_state(self);
  if (!state->start.is_kept || state->start.past.latest_stop_us < self->base.settings->start_us)
    return;
  g_autofree char *time = kl_time_format(state->start.past.latest_stop_us);
  g_autofree char *text = g_strdup_printf(
      _("The archive already reaches %s; new samples replace those of the same time"), time);
  self->base.host->log(self->base.host, (KlEvent){ .status = KL_STATUS_INFORMATION, .text = text });
}

/* The archive sees one run, with the new program's times of keeping. */
static void take_over(Service *self, const Service *predecessor) {
  if (predecessor->archive == NULL)
    return;
  self->archive = kl_archive_ref(predecessor->archive);
  kl_archive_set_retention(self->archive, ((const Setup *)self->base.setup)->retention);
}

static void start(KlService *service) {
  Service *self = (Service *)service;
  const Setup *setup = service->setup;
  KlHost *host = service->host;
  const KlHost *predecessor = service->settings->predecessor;
  if (predecessor != NULL)
    take_over(self, get_service(predecessor));
  else if (service->settings->archive != NULL)
    self->archive = kl_archive_ref(service->settings->archive);
  self->changed = g_array_new(FALSE, FALSE, sizeof(KlRetainedCell));
  self->undo = kl_undo_log_new(host, setup->recorders);
  State *state = get_state(self);
  if (predecessor == NULL)
    host->ask(host, &state->start, sizeof state->start, begin_run, self);
  for (int kind = 0; kind < KL_CELL_KIND_COUNT; kind++)
    if (setup->cells[kind] != 0)
      host->ask(host, get_cells(self, kind), setup->cell_counts[kind] * sizeof(uint32_t),
                read_cells, &(CellRequest){ self->archive, kind, setup->cell_counts[kind] });
  if (setup->recorders->list->len > 0)
    need_archive(self);
  kl_recording_start(setup->recorders, host);
  report_problem(self);
  if (setup->recorders->list->len > 0)
    report_overlap(self);
}

static void save_cycle(Service *self) {
  KlRetainedCell *cells = (KlRetainedCell *)(void *)self->changed->data;
  for (guint i = 0; i < self->changed->len; i++) {
    cells[i].bits = get_cells(self, cells[i].kind)[cells[i].address - 1];
    self->is_changed[cell_index(cells[i].kind, cells[i].address)] = false;
  }
  kl_archive_end_cycle(self->archive, kl_image_header(self->base.host->image)->now_us, cells,
                       self->changed->len);
  g_array_set_size(self->changed, 0);
}

static void end_cycle(KlService *service) {
  Service *self = (Service *)service;
  if (self->archive != NULL) {
    kl_recording_end_cycle(((const Setup *)service->setup)->recorders, service->host);
    if (!service->host->is_replaying)
      save_cycle(self);
  }
  report_problem(self);
}

static void flush(KlService *service, const void *request, size_t size) {
  Service *self = (Service *)service;
  if (self->archive != NULL && !service->host->is_replaying)
    kl_archive_flush(self->archive);
  report_problem(self);
}

static void note_event(KlService *service, const KlEvent *event) {
  Service *self = (Service *)service;
  if (service->settings->archive == NULL || service->host->is_replaying)
    return;
  /* Other services may log before this one has started. */
  if (self->undo != NULL)
    kl_undo_log_note_text(self->undo, self->archive, event->cycle);
  kl_archive_add_event(service->settings->archive, event);
}

static void note_changed_cell(Service *self, int kind, int address) {
  if (self->is_changed == NULL)
    self->is_changed = g_malloc0(cell_index(KL_CELL_KIND_COUNT, 1));
  if (!self->is_changed[cell_index(kind, address)])
    g_array_append_val(self->changed,
                       ((KlRetainedCell){ .kind = (uint16_t)kind, .address = (uint16_t)address }));
  self->is_changed[cell_index(kind, address)] = true;
}

static void note_differing_cells(Service *self, int kind) {
  int count = ((const Setup *)self->base.setup)->cell_counts[kind];
  g_autofree uint32_t *stored = g_new0(uint32_t, count);
  kl_archive_read_cells(self->archive, kind, stored, count);
  for (int i = 0; i < count; i++)
    if (stored[i] != get_cells(self, kind)[i])
      note_changed_cell(self, kind, i + 1);
}

/* The image was replaced, so its cells are to be stored with the next cycle. */
static void note_new_cells(KlService *service) {
  Service *self = (Service *)service;
  for (int kind = 0; self->archive != NULL && kind < KL_CELL_KIND_COUNT; kind++)
    if (((const Setup *)service->setup)->cells[kind] != 0)
      note_differing_cells(self, kind);
}

static void undo_future(KlService *service) {
  Service *self = (Service *)service;
  if (self->archive == NULL)
    return;
  kl_undo_log_rewind(self->undo, self->archive);
  note_new_cells(service);
  save_cycle(self);
  kl_archive_flush(self->archive);
}

static void forget(KlService *service, uint64_t cycle) {
  kl_undo_log_forget(((Service *)service)->undo, cycle);
}

static void stop(KlService *service) {
  Service *self = (Service *)service;
  /* A fault leaves its cycle unfinished. In the past, the image has nothing to say of it. */
  if (self->changed->len > 0 && !service->host->is_replaying)
    save_cycle(self);
  kl_undo_log_free(self->undo);
  g_clear_pointer(&self->archive, kl_archive_unref);
  g_array_unref(self->changed);
  g_free(self->is_changed);
}

const KlServiceClass kl_archive_service = {
  .element = "archive",
  .id = "archive",
  .size = sizeof(Service),
  .prepare = prepare,
  .free_setup = free_setup,
  .start = start,
  .resume = note_new_cells,
  .apply = flush,
  .end_cycle = end_cycle,
  .note_event = note_event,
  .rewind = undo_future,
  .forget = forget,
  .stop = stop,
};

const KlRecorders *kl_archive_setup_get_recorders(const void *setup) {
  return ((const Setup *)setup)->recorders;
}

KlArchive *kl_host_get_archive(KlHost *host) { return need_archive(get_service(host)); }
const KlRecorders *kl_host_get_recorders(const KlHost *host) { return get_setup(host)->recorders; }
KlPlatform kl_host_get_platform(const KlHost *host) { return get_setup(host)->platform; }
int kl_host_count_cells(const KlHost *host) { return get_setup(host)->cell_counts[KL_CELL_REAL]; }

void kl_host_add_sample(KlHost *host, KlPenId pen, KlSample sample) {
  if (host->is_replaying)
    return;
  Service *self = get_service(host);
  kl_undo_log_note_sample(self->undo, need_archive(self), pen, sample);
  kl_archive_add_sample(self->archive, pen, sample);
}

void kl_host_add_document(KlHost *host, int number, int64_t time_us, const char *text) {
  if (host->is_replaying)
    return;
  Service *self = get_service(host);
  kl_undo_log_note_text(self->undo, need_archive(self), kl_image_header(host->image)->cycle);
  kl_archive_add_document(self->archive, number, time_us, text);
}

int64_t kl_host_get_horizon(const KlHost *host, const KlArchivePen *pen) {
  return kl_image_header(host->image)->now_us - pen->recorder->keep_us;
}

KlStatistic kl_host_compute_statistic(KlHost *host, const KlStatisticQuery *query) {
  const KlArchivePen *pen = kl_recorders_find_pen(kl_host_get_recorders(host), query->pen);
  if (pen == NULL)
    return (KlStatistic){ .code = KL_STATISTIC_NO_PEN };
  if (query->kind < KL_STATISTIC_AVERAGE || query->kind > KL_STATISTIC_DIFFERENCE)
    return (KlStatistic){ .code = KL_STATISTIC_BAD_KIND };
  if (query->from_us > query->to_us)
    return (KlStatistic){ .code = KL_STATISTIC_BAD_RANGE };
  /* What is past keeping is not seen, whether or not it has been deleted yet. */
  KlStatisticQuery kept = *query;
  kept.from_us = MAX(query->from_us, kl_host_get_horizon(host, pen));
  if (kept.from_us > kept.to_us)
    return (KlStatistic){ .code = KL_STATISTIC_NO_SAMPLES };
  return pen->recorder->kind == KL_RECORDER_EVENT
             ? kl_statistic_of_changes(kl_host_get_archive(host), &kept)
             : kl_statistic_of_periodic(kl_host_get_archive(host), &kept);
}

int64_t kl_host_get_pause(const KlHost *host) {
  const Service *self = get_service(host);
  const State *state = get_state(self);
  if (!state->start.is_kept || state->start.past.last_stop_us == INT64_MIN)
    return 0;
  return (kl_period_floor(self->base.settings->start_us, G_TIME_SPAN_MINUTE) -
          kl_period_floor(state->start.past.last_stop_us, G_TIME_SPAN_MINUTE)) /
         G_TIME_SPAN_MINUTE;
}

uint32_t kl_host_read_cell(const KlHost *host, KlCellKind kind, int address) {
  return get_cells(get_service(host), kind)[address - 1];
}

void kl_host_write_cells(KlHost *host, KlCellKind kind, int first, const uint32_t *bits,
                         int count) {
  Service *self = get_service(host);
  uint32_t *cells = &get_cells(self, kind)[first - 1];
  for (int i = 0; i < count; i++) {
    if (cells[i] != bits[i] && self->archive != NULL && !host->is_replaying)
      note_changed_cell(self, kind, first + i);
    cells[i] = bits[i];
  }
}

void kl_host_write_cell(KlHost *host, KlCellKind kind, int address, uint32_t bits) {
  kl_host_write_cells(host, kind, address, &bits, 1);
}
