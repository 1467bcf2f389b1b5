#include "engine/library/sounds.h"

#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/library/sound-file.h"
#include "engine/library/sound-list.h"

#include <glib/gi18n-lib.h>

enum { MAX_REMEMBERED = 1000 };
enum { SOUND, WAIT };

/* What the disk says about a name. */
typedef struct {
  int64_t duration_us;       /* -1 if it cannot be played */
  char path[KL_STRING_SIZE]; /* relative to the folder; "" if there is no such file */
} File;

typedef struct {
  int64_t end_us;
  bool has_played;
  File file;
} State;

typedef struct {
  char *folder;
  KlSoundList *list; /* NULL unless ПрЗвук is called */
  uint32_t state;
} Setup;

typedef struct {
  KlService base;
  GHashTable *files; /* name to File, so that a call in every cycle stays off the disk */
  const char *name;  /* that is being asked about */
} Sounds;

static void *prepare(const KlPreparation *preparation) {
  bool has_numbers = preparation->is_called(preparation, "PlaySound");
  if (!has_numbers && !preparation->is_called(preparation, "PlaySoundFile"))
    return NULL;
  Setup *setup = g_new0(Setup, 1);
  setup->folder = g_strdup(preparation->project.folder);
  static const KlBound bounds[] = {
    KL_FLAG(State, has_played), KL_TIME(State, file.duration_us), KL_TEXT(State, file.path), { 0 }
  };
  setup->state = preparation->allocate(
      preparation, (KlMemory){ .key = "sound", .size = sizeof(State), .bounds = bounds });
  if (has_numbers)
    setup->list = kl_sound_list_read(setup->folder, preparation->diagnostics);
  return setup;
}

static void free_setup(gpointer data) {
  Setup *setup = data;
  g_clear_pointer(&setup->list, kl_sound_list_free);
  g_free(setup->folder);
  g_free(setup);
}

static void start(KlService *service) {
  ((Sounds *)service)->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static void stop(KlService *service) { g_hash_table_unref(((Sounds *)service)->files); }

const KlServiceClass kl_sound_service = {
  .size = sizeof(Sounds),
  .prepare = prepare,
  .free_setup = free_setup,
  .start = start,
  .stop = stop,
};

static File *examine(const char *folder, const char *name) {
  File *file = g_new0(File, 1);
  file->duration_us = -1;
  g_autofree char *found = kl_sound_file_find(folder, KL_SOUND_FOLDER, name);
  if (found != NULL && strlen(found) < sizeof file->path) {
    g_autofree char *path = g_build_filename(folder, found, NULL);
    g_strlcpy(file->path, found, sizeof file->path);
    file->duration_us = kl_sound_file_measure(path);
  }
  return file;
}

static void answer_about_file(void *answer, void *data) {
  Sounds *sounds = data;
  File *file = g_hash_table_lookup(sounds->files, sounds->name);
  if (file == NULL) {
    if (g_hash_table_size(sounds->files) >= MAX_REMEMBERED)
      g_hash_table_remove_all(sounds->files);
    file = examine(((const Setup *)sounds->base.setup)->folder, sounds->name);
    g_hash_table_insert(sounds->files, g_strdup(sounds->name), file);
  }
  memcpy(answer, file, sizeof *file);
}

static KlPlayResult play(const KlCall *call, Sounds *sounds, const char *name,
                         KlPlayResult if_missing) {
  const Setup *setup = sounds->base.setup;
  State *state = (State *)(void *)(call->image + setup->state);
  if (kl_in_bool(call, WAIT) && state->has_played && kl_call_now(call) < state->end_us)
    return KL_PLAY_BUSY;
  sounds->name = name;
  call->host->ask(call->host, &state->file, sizeof state->file, answer_about_file, sounds);
  if (state->file.path[0] == '\0')
    return if_missing;
  if (state->file.duration_us < 0)
    return KL_PLAY_FAILED;

  state->has_played = true;
  state->end_us = kl_call_now(call) + state->file.duration_us;
  g_autofree char *path = g_build_filename(setup->folder, state->file.path, NULL);
  g_autofree char *text = g_strdup_printf(_("Sound: %s"), state->file.path);
  call->host->log(call->host, (KlEvent){ .status = KL_STATUS_INFORMATION,
                                         .origin = call->site->origin,
                                         .text = text,
                                         .sound = call->host->is_replaying ? NULL : path });
  return KL_PLAY_STARTED;
}

static void play_sound_step(KlCall *call) {
  Sounds *sounds = (Sounds *)kl_host_get_service(call->host, &kl_sound_service);
  const char *name = NULL;
  KlPlayResult result = KL_PLAY_NO_FILE;
  if (sounds != NULL)
    result = kl_sound_list_find(((const Setup *)sounds->base.setup)->list, kl_in_i16(call, SOUND),
                                &name);
  if (result == KL_PLAY_STARTED)
    result = play(call, sounds, name, KL_PLAY_NO_FILE);
  kl_out_i16(call, 0, (int16_t)result);
}

static void play_file_step(KlCall *call) {
  Sounds *sounds = (Sounds *)kl_host_get_service(call->host, &kl_sound_service);
  KlPlayResult result = KL_PLAY_FAILED;
  if (sounds != NULL)
    result = play(call, sounds, kl_in_value(call, SOUND).text, KL_PLAY_FAILED);
  kl_out_i16(call, 0, (int16_t)result);
}

#define STARTED_OR_BUSY                                  \
  KL_CODE(KL_PLAY_STARTED, N_("The sound has started")), \
      KL_CODE(KL_PLAY_BUSY, N_("A sound is still playing"))

static const KlBit number_results[] = {
  STARTED_OR_BUSY,
  KL_CODE(KL_PLAY_NO_FILE, N_("The number is not listed, or its file is missing")),
  KL_CODE(KL_PLAY_REPEATED_NUMBER, N_("The number is listed twice")),
  KL_CODE(KL_PLAY_BAD_NUMBER, N_("The number is negative")),
  KL_CODE(KL_PLAY_BAD_LIST, N_("PlaySound.ini is malformed")),
  KL_CODE(KL_PLAY_FAILED, N_("The file is not a WAV file")),
  { 0 },
};

static const KlBit file_results[] = {
  STARTED_OR_BUSY,
  KL_CODE(KL_PLAY_FAILED, N_("The file is missing, or is not a WAV file")),
  { 0 },
};

#define WAIT_PIN \
  KL_PIN("Проверка", "Check", KL_TYPE_BOOL, N_("1 lets a playing sound finish; 0 cuts it short"))
#define RESULT_PINS(results) \
  KL_PINS(                   \
      KL_PIN("Результат", "Result", KL_TYPE_I16, N_("What came of the call"), .bits = (results)))

const KlFunction kl_lib_sounds[] = {
  {
      .name_ru = "ПрЗвук",
      .name_en = "PlaySound",
      .group = N_("Messages"),
      .section = "14.13",
      .summary = N_("Plays the WAV file that has this number in PlaySound.ini."),
      .help = N_("PlaySound.ini lies in the project’s folder or in its Bin, and has lines such as "
                 "\"horn.wav\" = 1. The file is found and played as by ПрЗвукФайл."),
      .since = { .controller = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(
          KL_PIN("Звук", "Sound", KL_TYPE_I16, N_("The sound’s number"), .initial = 1), WAIT_PIN),
      .outputs = RESULT_PINS(number_results),
      .step = play_sound_step,
  },
  {
      .name_ru = "ПрЗвукФайл",
      .name_en = "PlaySoundFile",
      .group = N_("Messages"),
      .section = "14.14",
      .summary = N_("Plays a WAV file."),
      .help = N_("The file is the longest ending of the path that exists in the project’s folder, "
                 "in any letter case, or else the file of that name in its “sounds”. The sound "
                 "lasts for its length in the runtime’s time. Each start is logged; only the "
                 "studio plays it."),
      .since = { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(KL_PIN("Файл", "File", KL_TYPE_STRING, N_("The file’s path")), WAIT_PIN),
      .outputs = RESULT_PINS(file_results),
      .step = play_file_step,
  },
  { 0 },
};
