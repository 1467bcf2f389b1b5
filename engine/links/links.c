#include "engine/links/links-private.h"

#include <glib/gi18n-lib.h>

/* Recorded runs hold these numbers. */
typedef enum { GO_LIVE, TELL, TAKE, ANSWER_HART, WARN, END_WARNING } CommandKind;

/* What follows it is a reason, samples or a reply. */
typedef struct {
  uint32_t kind;
  int32_t subject; /* a link or a board */
} Command;

G_STATIC_ASSERT(sizeof(KlLinkSample) == 16);
G_STATIC_ASSERT(sizeof(KlHartReply) == 6 + KL_HART_MAX_DATA);

static GBytes *make_command(CommandKind kind, int subject, const void *body, size_t size) {
  GByteArray *bytes = g_byte_array_new();
  g_byte_array_append(bytes, (const guint8 *)&(Command){ kind, subject }, sizeof(Command));
  g_byte_array_append(bytes, body, (guint)size);
  return g_byte_array_free_to_bytes(bytes);
}

GBytes *kl_links_command_go_live(void) { return make_command(GO_LIVE, 0, "", 0); }

GBytes *kl_links_command_tell(guint link, const char *reason) {
  return make_command(TELL, (int)link, reason != NULL ? reason : "",
                      reason != NULL ? strlen(reason) + 1 : 0);
}

GBytes *kl_links_command_warn(guint link, const char *text, bool is_over) {
  return make_command(is_over ? END_WARNING : WARN, (int)link, text, strlen(text) + 1);
}

GBytes *kl_links_command_take(const KlLinkSample *samples, guint count) {
  return make_command(TAKE, 0, samples, count * sizeof *samples);
}

GBytes *kl_links_command_answer_hart(int16_t board, const KlHartReply *reply) {
  return make_command(ANSWER_HART, board, reply, sizeof *reply);
}

static KlLinksMemory *get_memory(const KlLinks *links, const uint8_t *image) {
  return (KlLinksMemory *)(void *)(image + links->memory);
}

bool kl_links_are_live(const KlLinks *links, const uint8_t *image) {
  return links != NULL && links->memory != 0 && get_memory(links, image)->is_live != 0;
}

/* NULL unless the board is a live device's. */
static KlLinkModem *find_modem(const KlLinks *links, const uint8_t *image, int board) {
  if (!kl_links_are_live(links, image) || kl_links_find_board(links, board) < 0)
    return NULL;
  return &kl_links_get_modems(links, get_memory(links, image))[links->modem_of[board]];
}

static KlLinkModem *find_host_modem(KlHost *host, int board) {
  const KlService *service = kl_host_get_service(host, &kl_links_service);
  return service != NULL ? find_modem(service->setup, host->image, board) : NULL;
}

bool kl_links_start_hart(KlHost *host, const KlHartRequest *request, int16_t *error) {
  KlLinkModem *modem = find_host_modem(host, request->board);
  if (modem == NULL)
    return false;
  *error = modem->is_pending ? KL_HART_DICTIONARY_ACCESS : KL_HART_OK;
  if (modem->is_pending)
    return true;
  /* Member by member, so that no padding comes into the image. */
  modem->request.board = request->board;
  modem->request.channel = request->channel;
  modem->request.command = request->command;
  modem->request.short_address = request->short_address;
  memcpy(modem->request.long_address, request->long_address, sizeof request->long_address);
  modem->has_run = modem->is_pending = true;
  return true;
}

bool kl_links_poll_hart(KlHost *host, int16_t board, KlHartReply *reply, bool *is_done) {
  const KlLinkModem *modem = find_host_modem(host, board);
  if (modem == NULL)
    return false;
  *is_done = !modem->is_pending;
  if (!modem->has_run)
    *reply = (KlHartReply){ .error = KL_HART_UNDEFINED, .command = KL_HART_NO_COMMAND };
  else if (*is_done)
    *reply = modem->reply;
  return true;
}

const KlHartRequest *kl_links_get_hart_request(const KlLinks *links, const uint8_t *image,
                                               int board) {
  const KlLinkModem *modem = find_modem(links, image, board);
  return modem != NULL && modem->is_pending ? &modem->request : NULL;
}

static void go_live(const KlLinks *links, KlLinksMemory *memory) {
  for (guint i = 0; memory->is_live == 0 && i < links->inputs->len; i++)
    memory->samples[i].feed = KL_FEED_LOST;
  memory->is_live = 1;
}

static char *word_news(CommandKind kind, const char *reason, size_t size) {
  g_autofree char *valid = g_utf8_make_valid(reason, (gssize)strnlen(reason, size));
  if (kind == TELL)
    return size > 0 ? g_strdup_printf(_("No link: %s"), valid)
                    : g_strdup(_("The link is restored"));
  return g_strdup_printf(kind == WARN ? _("Trouble: %s") : _("Trouble is over: %s"), valid);
}

static void tell(KlService *service, Command command, const char *reason, size_t size) {
  const KlLinks *links = service->setup;
  guint index = (guint)command.subject;
  if (index >= links->list->len)
    return;
  g_autofree char *text = word_news(command.kind, reason, size);
  bool is_bad = command.kind != END_WARNING && size > 0;
  service->host->log(service->host,
                     (KlEvent){ .status = is_bad ? KL_STATUS_NEW_DIAGNOSTIC : KL_STATUS_NEW_NORMAL,
                                .position = (char *)g_array_index(links->list, KlLink, index).name,
                                .text = text });
}

static void take(const KlLinks *links, KlLinksMemory *memory, const char *bytes, size_t size) {
  for (size_t at = 0; at + sizeof(KlLinkSample) <= size; at += sizeof(KlLinkSample)) {
    KlLinkSample sample;
    memcpy(&sample, bytes + at, sizeof sample);
    sample.time_us = CLAMP(sample.time_us, 0, KL_LONGEST_US);
    guint index = 0;
    if (sample.feed < KL_FEED_COUNT &&
        g_array_binary_search(links->inputs, &(KlPointId){ sample.kind, sample.number },
                              kl_point_id_compare, &index))
      memory->samples[index] = sample;
  }
}

static void answer_hart(KlLinkModem *modem, const void *reply, size_t size) {
  if (modem == NULL || size != sizeof modem->reply)
    return;
  memcpy(&modem->reply, reply, size);
  modem->reply.data_size = MIN(modem->reply.data_size, KL_HART_MAX_DATA);
  modem->is_pending = false;
}

/* It checks all that it takes, since a command may come from a file. */
static void apply(KlService *service, const void *bytes, size_t size) {
  const KlLinks *links = service->setup;
  uint8_t *image = service->host->image;
  Command command;
  g_return_if_fail(size >= sizeof command);
  memcpy(&command, bytes, sizeof command);
  const char *body = (const char *)bytes + sizeof command;
  size -= sizeof command;
  if (command.kind == TELL || command.kind == WARN || command.kind == END_WARNING)
    tell(service, command, body, size);
  else if (command.kind == ANSWER_HART)
    answer_hart(find_modem(links, image, command.subject), body, size);
  else if (command.kind == GO_LIVE && links->memory != 0)
    go_live(links, get_memory(links, image));
  else if (command.kind == TAKE && links->memory != 0)
    take(links, get_memory(links, image), body, size);
}

static bool adopt_command(const void *setup, void *command, size_t size,
                          const KlAdoption *adoption) {
  return size >= sizeof(Command);
}

const KlServiceClass kl_links_service = {
  .element = "hardware",
  .role = N_("a device"),
  .id = "links",
  .prepare = kl_links_prepare,
  .free_setup = kl_links_free,
  .adopt_command = adopt_command,
  .apply = apply,
};

/* It needs no setup of its own, but a service with none is left out. */
static void *prepare_feed(const KlPreparation *preparation) {
  return preparation->element != NULL ? g_new0(char, 1) : NULL;
}

static void feed_inputs(KlService *feed) {
  KlHost *host = feed->host;
  const KlService *service = kl_host_get_service(host, &kl_links_service);
  const KlLinks *links = service != NULL ? service->setup : NULL;
  if (!kl_links_are_live(links, host->image))
    return;
  const KlLinkSample *samples = get_memory(links, host->image)->samples;
  for (guint i = 0; i < links->inputs->len; i++)
    kl_host_feed_input(host, g_array_index(links->inputs, KlPointId, i), samples[i].feed,
                       samples[i].value, samples[i].time_us);
}

const KlServiceClass kl_links_feed_service = {
  .element = "hardware",
  .role = N_("a device"),
  .prepare = prepare_feed,
  .free_setup = g_free,
  .before_programs = feed_inputs,
};
