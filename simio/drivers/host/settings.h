/* Reading attributes by a list of options, and the options that every driver has. */
#pragma once

#include "engine/base/xml.h"

#include <klapan/driver.h>

/* Each starts with the attributes that the engine has read. */
extern const KlDriverOption kl_device_options[], kl_server_options[], kl_listener_options[],
    kl_device_channel_options[], kl_server_channel_options[];

enum { KL_DEVICE_RETRY = 3, KL_DEVICE_WATCHDOG };
enum { KL_SERVER_WRITABLE = 2, KL_SERVER_PLANT };
enum { KL_LISTENER_ADDRESS, KL_LISTENER_PORT, KL_LISTENER_CLIENTS };
/* A server's channel has KL_CHANNEL_WRITABLE where a device's has KL_CHANNEL_FALLBACK. */
enum {
  KL_CHANNEL_SCALE = 1,
  KL_CHANNEL_OFFSET,
  KL_CHANNEL_SIGNAL,
  KL_CHANNEL_FALLBACK,
  KL_CHANNEL_SAFE,
  KL_CHANNEL_WRITABLE = KL_CHANNEL_FALLBACK,
};

/* `options` may be NULL. */
guint kl_options_count(const KlDriverOption *options);
/* What it takes, in words: "a whole number from 1 to 64; by default 8". */
char *kl_option_describe(const KlDriverOption *option);
/* Checks a text that is not a path. The error names the option. */
bool kl_option_parse(const KlDriverOption *option, const char *text, double *number,
                     GError **error);

typedef struct {
  const KlXmlElement *element; /* NULL gives the defaults */
  GHashTable *overrides;       /* the user's own attributes, whose paths may be anywhere; or NULL */
  const char *folder;          /* of the project, or NULL */
  GStringChunk *texts;         /* keeps those of the settings */
  KlOrigin origin;             /* for errors */
  KlDiagnostics *diagnostics;
} KlSettingsReader;

/* One for each option, to be freed by g_free(). A faulty one is reported, and is left unset. */
KlDriverSetting *kl_settings_read(const KlSettingsReader *reader, const KlDriverOption *options);
/* Reports each attribute that none of the lists has. Any of them may be NULL. */
void kl_settings_check_names(const KlSettingsReader *reader, const KlDriverOption *const *lists,
                             guint count);
