#include "engine/library/server.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/points/database.h"

#include <glib/gi18n-lib.h>

enum { DEFAULT_POLL_US = 100000 };

typedef struct {
  int64_t poll_us;
  bool is_standby, is_station, has_table;
  uint32_t capacity;
  uint32_t queue; /* its offset; 0 if nothing is ever sent */
} Setup;

/* A ring. */
typedef struct {
  int64_t since_poll_us;
  uint32_t first, count;
  uint32_t fresh, reserved; /* so many of the last came in this cycle */
  KlSentPassport entries[];
} Queue;

static bool read_server(void *data, const KlXmlElement *element, GError **error) {
  Setup *setup = data;
  const char *poll = kl_xml_get(element, "poll");
  const char *role = kl_xml_get(element, "role");
  setup->is_standby = g_strcmp0(role, "standby") == 0;
  if (role != NULL && !setup->is_standby && !g_str_equal(role, "main")) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a role; write main or standby"),
                role);
    return false;
  }
  return poll == NULL || kl_period_parse(poll, &setup->poll_us, error);
}

static const KlXmlRule rule = {
  "server", { "role", "poll" }, .read = read_server, .children = KL_XML_NO_CHILDREN
};

static bool sends_passports(const KlPreparation *preparation) {
  for (const KlFunction *function = kl_lib_server; function->step != NULL; function++)
    if (function->inputs != NULL && preparation->is_called(preparation, function->name_en))
      return true;
  return false;
}

static bool adopt_queue(void *memory, const void *setup, const KlAdoption *adoption) {
  uint32_t capacity = ((const Setup *)setup)->capacity;
  const Queue *queue = memory;
  for (uint32_t i = 0; i < capacity; i++)
    if (queue->entries[i].id.kind >= KL_POINT_KIND_COUNT)
      return false;
  return queue->since_poll_us >= 0 && queue->since_poll_us <= KL_LONGEST_US &&
         queue->first < capacity && queue->count <= capacity && queue->fresh <= queue->count;
}

static void *prepare(const KlPreparation *preparation) {
  g_autofree Setup *setup = g_new(Setup, 1);
  *setup = (Setup){ .poll_us = DEFAULT_POLL_US,
                    .is_station = preparation->project.platform.kind == KL_PLATFORM_STATION };
  if (preparation->element != NULL)
    kl_xml_read(preparation->element, &rule, setup, preparation->diagnostics);
  setup->capacity = setup->is_station ? KL_STATION_QUEUE_SIZE : KL_CONTROLLER_QUEUE_SIZE;
  if (sends_passports(preparation))
    setup->queue = preparation->allocate(
        preparation, (KlMemory){ .key = "passport-queue",
                                 .label = _("the passport queue"),
                                 .size = sizeof(Queue) + setup->capacity * sizeof(KlSentPassport),
                                 .adopt = adopt_queue,
                                 .context = setup });
  for (guint i = 0; i < preparation->points->len; i++)
    setup->has_table |= ((const KlPlacedPoint *)preparation->points->pdata[i])->row != NULL;
  return setup->queue != 0 || setup->is_standby ? g_steal_pointer(&setup) : NULL;
}

static Queue *get_queue(const KlService *service) {
  const Setup *setup = service->setup;
  return setup->queue != 0 ? (Queue *)(void *)(service->host->image + setup->queue) : NULL;
}

static KlSentPassport *get_entry(const KlService *service, uint32_t index) {
  Queue *queue = get_queue(service);
  return &queue->entries[(queue->first + index) % ((const Setup *)service->setup)->capacity];
}

static void drop_oldest(const KlService *service) {
  Queue *queue = get_queue(service);
  queue->first = (queue->first + 1) % ((const Setup *)service->setup)->capacity;
  queue->count--;
}

/* Without a table, any number names a virtual point with the defaults. */
static void copy_passport(const KlHost *host, KlSentPassport *entry) {
  const KlPassport *passport = kl_host_find_passport(host, entry->id);
  const KlPassport fallback = kl_passport_default();
  memcpy(&entry->passport, passport != NULL ? passport : &fallback, KL_PASSPORT_USED_SIZE);
}

/* Each poll between this cycle and the next takes one passport. */
static void end_cycle(KlService *service) {
  const Setup *setup = service->setup;
  Queue *queue = get_queue(service);
  if (queue == NULL)
    return;
  for (; setup->is_station && queue->fresh > 0; queue->fresh--)
    copy_passport(service->host, get_entry(service, queue->count - queue->fresh));
  queue->fresh = 0;
  queue->since_poll_us += kl_image_header(service->host->image)->period_us;
  int64_t polls = queue->since_poll_us / setup->poll_us;
  queue->since_poll_us %= setup->poll_us;
  for (; polls > 0 && queue->count > 0; polls--) {
    service->host->send_passport(service->host, get_entry(service, 0));
    drop_oldest(service);
  }
}

const KlServiceClass kl_server_service = {
  .element = "server", .prepare = prepare, .free_setup = g_free, .end_cycle = end_cycle
};

static void report_flood(const KlCall *call, const Setup *setup) {
  if (!kl_warning_count(call->image, call->site->counter))
    return;
  g_autofree char *poll = kl_duration_format(setup->poll_us);
  g_autofree char *text = g_strdup_printf(
      _("%s: the passport queue is full, so the oldest is lost; it holds %u, and one leaves "
        "every %s"),
      call->site->name, setup->capacity, poll);
  kl_warning_log(call->host, call->site->origin, call->site->counter, text);
}

static void enqueue(KlCall *call, KlPointKind kind, int number) {
  const KlService *service = kl_host_get_service(call->host, &kl_server_service);
  if (service == NULL)
    return;
  const Setup *setup = service->setup;
  KlPointId id = { kind, (uint32_t)number };
  bool is_valid = number >= 1 && number <= KL_MAX_POINT;
  const KlPassport *passport = is_valid ? kl_host_find_passport(call->host, id) : NULL;
  if (!is_valid || (passport == NULL && setup->has_table)) {
    kl_call_warn(call, _("%s: there is no variable %s%d"), call->site->name,
                 kl_point_kind_name(kind), number);
    return;
  }
  if (setup->is_station && (passport == NULL || passport->board == 0))
    return;
  Queue *queue = get_queue(service);
  if (queue->count == setup->capacity) {
    report_flood(call, setup);
    drop_oldest(service);
  }
  KlSentPassport *entry = get_entry(service, queue->count++);
  queue->fresh = MIN(queue->fresh + 1, queue->count);
  entry->id = id;
  copy_passport(call->host, entry);
}

static void send_ao(KlCall *call) { enqueue(call, KL_POINT_ANALOG_OUTPUT, kl_in_i16(call, 0)); }
static void send_ai(KlCall *call) { enqueue(call, KL_POINT_ANALOG_INPUT, kl_in_i16(call, 0)); }
static void send_di(KlCall *call) { enqueue(call, KL_POINT_DISCRETE_INPUT, kl_in_i16(call, 0)); }
static void send_do(KlCall *call) { enqueue(call, KL_POINT_DISCRETE_OUTPUT, kl_in_i16(call, 0)); }
static void send_hi(KlCall *call) { enqueue(call, KL_POINT_MANUAL_INPUT, kl_in_i16(call, 0)); }

static void send_any(KlCall *call) {
  KlPointKind kind;
  if (kl_point_kind_from_code(kl_in_i16(call, 0), &kind))
    enqueue(call, kind, kl_in_i16(call, 1));
  else
    kl_call_warn(call, _("%s: %d is not a kind of variable"), call->site->name, kl_in_i16(call, 0));
}

static void server_state(KlCall *call) {
  const KlService *service = kl_host_get_service(call->host, &kl_server_service);
  kl_out_i16(call, 0, service != NULL && ((const Setup *)service->setup)->is_standby ? 0 : 1);
}

static const char send_help[] =
    N_("The passport joins a queue, from which each poll of the database server takes one. A "
       "controller queues the passport as it is at the call, and holds 10. A station queues it as "
       "it is at the end of the cycle, holds 100, and passes over variables with no board. In a "
       "full queue the newest replaces the oldest, and an event says so: send a value only when "
       "it changes, or a few in each cycle.");

#define NUMBER_PIN KL_PIN("Номер", "Number", KL_TYPE_I16, N_("The variable's number"), .initial = 1)
#define SENDS(ru, en, manual_section, function, ...)                                 \
  .name_ru = (ru), .name_en = (en), .section = (manual_section), .step = (function), \
  .group = N_("Sending passports"), .help = send_help, .inputs = KL_PINS(__VA_ARGS__)

const KlFunction kl_lib_server[] = {
  {
      SENDS("ПосАВ", "SendAO", "10.2", send_ao, NUMBER_PIN),
      .summary = N_("Sends the passport of an analogue output, АВ."),
  },
  {
      SENDS("ПосВА", "SendAI", "10.3", send_ai, NUMBER_PIN),
      .summary = N_("Sends the passport of an analogue input, ВА."),
  },
  {
      SENDS("ПосВД", "SendDI", "10.4", send_di, NUMBER_PIN),
      .summary = N_("Sends the passport of a discrete input, ВД."),
  },
  {
      SENDS("ПосДВ", "SendDO", "10.5", send_do, NUMBER_PIN),
      .summary = N_("Sends the passport of a discrete output, ДВ."),
  },
  {
      SENDS("ПосПР", "SendVar", "10.6", send_any,
            KL_PIN("Тип", "Kind", KL_TYPE_I16, N_("1 ВА, 2 ВД, 3 РВ, 6 ДВ or 8 АВ"), .initial = 1),
            NUMBER_PIN),
      .summary = N_("Sends the passport of a variable of any kind."),
  },
  {
      SENDS("ПосРВ", "SendHI", "10.7", send_hi, NUMBER_PIN),
      .summary = N_("Sends the passport of a manual input, РВ."),
  },
  {
      .name_ru = "СервСтат",
      .name_en = "ServState",
      .section = "14.17",
      .group = N_("System"),
      .since = { .controller = KL_PLATFORM_NEVER },
      .step = server_state,
      .summary = N_("Tells whether this database server is the main one."),
      .help = N_("A server with no partner is always the main one. To try a program as it runs on "
                 "the other, give the project's server the role “standby”."),
      .outputs = KL_PINS(KL_PIN("Статус", "State", KL_TYPE_I16, N_("1 main, 0 standby"))),
  },
  { 0 },
};
