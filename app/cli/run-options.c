#include "app/cli/run-options.h"

#include "engine/archive/state-folder.h"
#include "engine/base/error.h"
#include "engine/base/time.h"
#include "engine/debug/history.h"
#include "simio/sim/sim.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static bool refuse(GError **error, const char *text, const char *form) {
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not of the form %s"), text, form);
  return false;
}

static bool read_cycles(KlRunOptions *options, const char *text, GError **error) {
  if (g_ascii_string_to_signed(text, 10, 1, INT64_MAX, &options->cycles, NULL))
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a whole number from 1"), text);
  return false;
}

static bool read_duration(KlRunOptions *options, const char *text, GError **error) {
  if (!kl_duration_parse(text, &options->duration_us, error))
    return false;
  if (options->duration_us == 0)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the duration must be more than zero"));
  return options->duration_us > 0;
}

static bool read_period(KlRunOptions *options, const char *text, GError **error) {
  return kl_period_parse(text, &options->period_us, error);
}

static bool read_start(KlRunOptions *options, const char *text, GError **error) {
  options->starts_now = false;
  return kl_time_parse(text, &options->start_us, error);
}

/* NULL unless `text` is NAME=VALUE. */
static KlAssignment *add_assignment(GArray *list, const char *text) {
  const char *equals = strchr(text, '=');
  if (equals == NULL || equals == text)
    return NULL;
  KlAssignment assignment = { .name = g_strdup(text) };
  assignment.name[equals - text] = '\0';
  assignment.value = assignment.name + (equals - text) + 1;
  g_strstrip(assignment.name);
  g_array_append_val(list, assignment);
  return &g_array_index(list, KlAssignment, list->len - 1);
}

static bool read_set(KlRunOptions *options, const char *text, GError **error) {
  return add_assignment(options->sets, text) != NULL || refuse(error, text, _("NAME=VALUE"));
}

static bool read_generator(KlRunOptions *options, const char *text, GError **error) {
  KlAssignment *assignment = add_assignment(options->generators, text);
  if (assignment == NULL)
    return refuse(error, text, _("NAME=WAVE:LOW:HIGH:PERIOD"));
  return kl_generator_parse(assignment->value, &assignment->generator, error);
}

static bool read_whole(const char *text, int least, int most, int16_t *whole) {
  gint64 number = 0;
  bool is_read = g_ascii_string_to_signed(text, 10, least, most, &number, NULL);
  *whole = (int16_t)number;
  return is_read;
}

static bool read_channel(const char *text, KlTransmitter *transmitter, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, ".", 2);
  if (g_strv_length(parts) == 2 && read_whole(parts[0], 1, KL_SIM_MAX_BOARD, &transmitter->board) &&
      read_whole(parts[1], 0, KL_SIM_MAX_CHANNEL, &transmitter->channel))
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” is not BOARD.CHANNEL, with a board from 1 to %d and a channel from 0 to %d"),
              text, KL_SIM_MAX_BOARD, KL_SIM_MAX_CHANNEL);
  return false;
}

static bool read_hart_error(KlRunOptions *options, const char *text, GError **error) {
  KlTransmitter transmitter = { 0 };
  const char *equals = strchr(text, '=');
  g_autofree char *channel = equals != NULL ? g_strndup(text, equals - text) : NULL;
  if (channel != NULL && !read_channel(channel, &transmitter, error))
    return false;
  const char *code = equals != NULL ? equals + 1 : text;
  if (!read_whole(code, KL_HART_OK, KL_HART_LINE_BREAK, &transmitter.error) &&
      !read_whole(code, KL_HART_MASTER_ACCESS, KL_HART_STANDBY, &transmitter.error)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a HART error code: use 0 to 7 or 100 to 107"), code);
    return false;
  }
  g_array_append_val(options->hart_errors, transmitter);
  return true;
}

/* "10s" or "10s..1m", after the "@". */
static bool read_fault_times(const char *text, KlTimedFault *fault, GError **error) {
  g_auto(GStrv) times = g_strsplit(text, "..", 2);
  if (!kl_duration_parse(times[0] != NULL ? times[0] : "", &fault->from_us, error))
    return false;
  if (times[1] == NULL)
    return true;
  if (!kl_duration_parse(times[1], &fault->until_us, error))
    return false;
  if (fault->until_us <= fault->from_us)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” does not end after it starts"), text);
  return fault->until_us > fault->from_us;
}

static bool read_fault(KlRunOptions *options, const char *text, GError **error) {
  KlTimedFault fault = { 0 };
  const char *at = strchr(text, '@');
  if (strchr(text, ':') == NULL)
    return refuse(error, text, _("TARGET:FAULT[=AMOUNT][@FROM[..UNTIL]]"));
  if (at != NULL && !read_fault_times(at + 1, &fault, error))
    return false;
  fault.text = at != NULL ? g_strndup(text, at - text) : g_strdup(text);
  g_array_append_val(options->faults, fault);
  return true;
}

static bool read_watch(KlRunOptions *options, const char *text, GError **error) {
  guint count_before = options->watches->len;
  for (const char *at = text; *at != '\0'; at += *at == ',') {
    size_t length = kl_cli_span_name(at, ",");
    g_autofree char *name = g_strstrip(g_strndup(at, length));
    if (*name != '\0')
      g_ptr_array_add(options->watches, g_steal_pointer(&name));
    at += length;
  }
  return options->watches->len > count_before || refuse(error, text, _("NAME,…"));
}

static bool read_history(KlRunOptions *options, const char *text, GError **error) {
  return kl_history_parse_budget(text, &options->history_budget, error);
}

static const struct {
  const char *name, *placeholder, *help;
  bool (*read)(KlRunOptions *options, const char *text, GError **error);
} readers[] = {
  { "cycles", "N", N_("Run N cycles in virtual time"), read_cycles },
  { "for", N_("DURATION"), N_("Run this long in virtual time, as in 90m"), read_duration },
  { "cycle", N_("PERIOD"), N_("The period, as in 100ms; units are ms, s, m, h, d"), read_period },
  { "start", N_("TIME"), N_("Local time of cycle 1, as in 2026-03-01T23:59:58"), read_start },
  { "set", N_("NAME=VALUE"), N_("Write a variable before cycle 1; repeatable"), read_set },
  { "generator", N_("NAME=WAVE"),
    N_("Drive a variable, as in ВА1=sine:0:100:20s; also ramp, square, noise; repeatable"),
    read_generator },
  { "hart-error", N_("[BOARD.CHANNEL=]CODE"),
    N_("Make HART transmitters give an error code; repeatable"), read_hart_error },
  { "fault", N_("TARGET:FAULT[@FROM..UNTIL]"),
    N_("Inject a fault, as in Н1:trip@30s..2m or ВА1:drift=0.5; repeatable"), read_fault },
  { "watch", N_("NAME,…"), N_("Print these variables after the last cycle"), read_watch },
  { "history", N_("SIZE"), N_("Memory for going back in time and for --record, as in 256MiB"),
    read_history },
};

enum { READER_COUNT = G_N_ELEMENTS(readers) };

/* Names and values are UTF-8 inside, whatever the terminal sends. */
static char *decode_argument(const char *text, GError **error) {
  return g_utf8_validate(text, -1, NULL) ? g_strdup(text)
                                         : g_locale_to_utf8(text, -1, NULL, NULL, error);
}

static bool is_virtual(const KlRunOptions *options) {
  return (options->cycles > 0 || options->duration_us > 0 || options->is_debugged) &&
         !kl_hardware_is_wanted(&options->hardware);
}

static KlExit check_state_files(const KlRunOptions *options) {
  const char *const paths[] = { options->snapshot, options->save_snapshot, options->record,
                                options->replay };
  for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
    if (paths[i] != NULL && (*paths[i] == '\0' || g_str_equal(paths[i], "-")))
      return kl_cli_usage_error(_("a snapshot or a recorded run needs the name of a file"));
  if (options->snapshot != NULL && !options->starts_now)
    return kl_cli_usage_error(_("a snapshot has its own clock, so --start cannot go with it"));
  bool is_directed = options->cycles > 0 || options->duration_us > 0 || options->period_us > 0 ||
                     !options->starts_now ||
                     options->sets->len + options->generators->len + options->hart_errors->len +
                             options->faults->len >
                         0 ||
                     options->inputs != NULL || options->state != NULL || options->snapshot != NULL;
  if (options->replay != NULL && is_directed)
    return kl_cli_usage_error(_("a recorded run has its own clock, length and inputs, so --replay "
                                "goes only with options that write files or watch"));
  return KL_EXIT_SUCCESS;
}

static KlExit check_hardware(const KlRunOptions *options) {
  const KlHardwareOptions *hardware = &options->hardware;
  if (!kl_hardware_is_wanted(hardware))
    return KL_EXIT_SUCCESS;
  if (!options->allows_hardware)
    return kl_cli_usage_error(_("only “klapan run” has devices and servers; its --record saves a "
                                "run that --replay shows here"));
  if (options->replay != NULL)
    return kl_cli_usage_error(_("a recorded run is replayed without devices and servers"));
  if (hardware->has_hardware && hardware->is_plant_only)
    return kl_cli_usage_error(_("give either --hardware or --plant-only, not both"));
  if (hardware->has_hardware && (options->snapshot != NULL || !options->starts_now))
    return kl_cli_usage_error(_("real devices live in the present, so --hardware cannot go with "
                                "--snapshot or --start"));
  if (hardware->is_plant_only &&
      (options->snapshot != NULL || options->save_snapshot != NULL || options->record != NULL))
    return kl_cli_usage_error(_("--plant-only leaves the controller out, so it cannot go with "
                                "--snapshot, --save-snapshot or --record"));
  return KL_EXIT_SUCCESS;
}

static KlExit read_values(KlRunOptions *options, char **values[]) {
  for (size_t i = 0; i < READER_COUNT; i++) {
    for (char **value = values[i]; value != NULL && *value != NULL; value++) {
      g_autoptr(GError) error = NULL;
      g_autofree char *text = decode_argument(*value, &error);
      if (text != NULL)
        readers[i].read(options, text, &error);
      if (error != NULL)
        return kl_cli_usage_error("--%s: %s", readers[i].name, error->message);
    }
  }
  if (options->cycles > 0 && options->duration_us > 0)
    return kl_cli_usage_error(_("give either --cycles or --for, not both"));
  if (options->state != NULL && *options->state == '\0')
    return kl_cli_usage_error(_("--state needs a folder"));
  KlExit status = check_state_files(options);
  if (status == KL_EXIT_SUCCESS)
    status = check_hardware(options);
  if (options->starts_now && is_virtual(options))
    read_start(options, KL_DEFAULT_START, NULL);
  return status;
}

static void clear_assignment(gpointer assignment) { g_free(((KlAssignment *)assignment)->name); }

static void clear_fault(gpointer fault) { g_free(((KlTimedFault *)fault)->text); }

static GArray *new_assignments(void) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(KlAssignment));
  g_array_set_clear_func(list, clear_assignment);
  return list;
}

bool kl_run_options_parse(KlRunOptions *options, KlJob *job, const char *summary, char **arguments,
                          KlExit *status) {
  *options = (KlRunOptions){ .starts_now = true,
                             .is_debugged = options->is_debugged,
                             .allows_hardware = options->allows_hardware,
                             .sets = new_assignments(),
                             .generators = new_assignments(),
                             .hart_errors = g_array_new(FALSE, FALSE, sizeof(KlTransmitter)),
                             .faults = g_array_new(FALSE, FALSE, sizeof(KlTimedFault)),
                             .watches = g_ptr_array_new_with_free_func(g_free) };
  g_array_set_clear_func(options->faults, clear_fault);
  char **values[READER_COUNT] = { 0 };
  GOptionEntry entries[] = {
    [READER_COUNT] =
        KL_CLI_OPTION("trace", &options->trace, N_("Record the watched variables in every cycle"),
                      N_("FILE.csv")),
    KL_CLI_OPTION("events", &options->events, N_("Log events here, not to standard output"),
                  N_("FILE.tsv")),
    KL_CLI_OPTION("inputs", &options->inputs, N_("Write variables from a table as the run goes"),
                  N_("FILE.csv")),
    KL_CLI_OPTION("state", &options->state, N_("Keep the archive and retained values here"),
                  N_("FOLDER")),
    KL_CLI_OPTION("snapshot", &options->snapshot, N_("Go on from this snapshot"), N_("FILE")),
    KL_CLI_OPTION("save-snapshot", &options->save_snapshot,
                  N_("Save the state after the last cycle"), N_("FILE")),
    KL_CLI_OPTION("record", &options->record, N_("Save the whole run, to be replayed"), N_("FILE")),
    KL_CLI_OPTION("replay", &options->replay, N_("Run a recorded run again, and check its end"),
                  N_("FILE")),
    { "hardware", 0, 0, G_OPTION_ARG_NONE, &options->hardware.has_hardware,
      N_("Use the project’s devices instead of the simulation, in real time"), NULL },
    { "plant-only", 0, 0, G_OPTION_ARG_NONE, &options->hardware.is_plant_only,
      N_("Run only the plant, in real time, and serve it to another controller"), NULL },
    KL_CLI_OPTION("serve-modbus", &options->hardware.modbus_port,
                  N_("Publish the variables over Modbus TCP"), N_("PORT")),
    KL_CLI_OPTION("serve-iec104", &options->hardware.iec104_port,
                  N_("Publish the variables over IEC 60870-5-104"), N_("PORT")),
    KL_CLI_LIST_OPTION("serve", (void *)&options->hardware.servers,
                       N_("Start this server of the project; repeatable"), N_("NAME")),
    KL_CLI_LIST_OPTION("device", (void *)&options->hardware.overrides,
                       N_("Change a setting of a device or server; repeatable"),
                       N_("NAME.SETTING=VALUE")),
    G_OPTION_ENTRY_NULL,
  };
  for (size_t i = 0; i < READER_COUNT; i++) {
    entries[i] = (GOptionEntry)KL_CLI_LIST_OPTION(readers[i].name, (void *)&values[i],
                                                  readers[i].help, readers[i].placeholder);
  }

  for (GOptionEntry *entry = entries; !options->allows_hardware && entry->long_name != NULL;
       entry++)
    if (kl_hardware_options_own(&options->hardware, entry))
      entry->flags |= G_OPTION_FLAG_HIDDEN;

  bool goes_on = kl_job_parse(job, summary, entries, arguments, status);
  if (goes_on)
    *status = read_values(options, values);
  for (size_t i = 0; i < READER_COUNT; i++)
    g_strfreev(values[i]);
  return goes_on && *status == KL_EXIT_SUCCESS;
}

void kl_run_options_clear(KlRunOptions *options) {
  g_clear_pointer(&options->sets, g_array_unref);
  g_clear_pointer(&options->generators, g_array_unref);
  g_clear_pointer(&options->hart_errors, g_array_unref);
  g_clear_pointer(&options->faults, g_array_unref);
  g_clear_pointer(&options->watches, g_ptr_array_unref);
  g_free(options->inputs);
  g_free(options->trace);
  g_free(options->events);
  g_free(options->state);
  g_free(options->snapshot);
  g_free(options->save_snapshot);
  g_free(options->record);
  g_free(options->replay);
  kl_hardware_options_clear(&options->hardware);
}

static char *choose_state_folder(const KlHardwareOptions *options, const KlProject *project) {
  g_autofree char *usual = kl_archive_default_folder(project->folder);
  KlStateOwner owner = options->is_plant_only ? KL_STATE_OF_PLANT : KL_STATE_OF_SIMULATOR;
  return kl_state_folder_choose(usual, options->has_hardware ? KL_STATE_OF_HARDWARE : owner);
}

KlArchive *kl_run_options_open_archive(const KlRunOptions *options, const KlProject *project) {
  g_autofree char *folder = g_strdup(options->state);
  /* A clock that is set back must not overwrite what the project has recorded. */
  bool has_own_clock = options->snapshot != NULL || options->replay != NULL;
  if (folder == NULL && !is_virtual(options) && !has_own_clock && project->folder != NULL)
    folder = choose_state_folder(&options->hardware, project);
  if (folder == NULL)
    return NULL;
  KlArchive *archive = kl_archive_open(folder);
  kl_archive_set_waiting(archive, is_virtual(options));
  return archive;
}

static bool ends_in_calendar(const KlRuntimeSettings *settings, int64_t cycles) {
  if (cycles > INT64_MAX / 2 / settings->period_us)
    return false;
  g_autoptr(GDateTime) end =
      kl_time_to_local(settings->start_us + MAX(cycles - 1, 0) * settings->period_us);
  return end != NULL;
}

KlExit kl_run_options_settle(const KlRunOptions *options, const KlProject *project,
                             KlRuntimeSettings *settings, uint64_t *cycles) {
  int64_t period_us = options->period_us != 0 ? options->period_us : project->period_us;
  int64_t now_us = g_get_real_time() / G_TIME_SPAN_MILLISECOND * G_TIME_SPAN_MILLISECOND;
  *settings = (KlRuntimeSettings){ .period_us = period_us,
                                   .start_us = options->starts_now ? now_us : options->start_us,
                                   .loop_limit = project->loop_limit,
                                   .history_budget = options->history_budget != 0
                                                         ? options->history_budget
                                                         : project->history_budget };
  int64_t count = options->duration_us > 0 ? (options->duration_us + period_us - 1) / period_us
                                           : options->cycles;
  if (!ends_in_calendar(settings, count))
    return kl_cli_usage_error(_("the run would go past the year 9999"));
  *cycles = count == 0 ? KL_RUN_ENDLESS : (uint64_t)count;
  return KL_EXIT_SUCCESS;
}
