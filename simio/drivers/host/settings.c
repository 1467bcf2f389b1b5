#include "simio/drivers/host/settings.h"

#include "engine/base/error.h"
#include "engine/base/number.h"
#include "engine/base/path.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* clang-format off */
#define LINK_OPTIONS                                                                      \
  { "name", KL_OPTION_TEXT, N_("What events and the studio call it"), .is_required = true }, \
  { "driver", KL_OPTION_TEXT, N_("The driver’s name"), .is_required = true }

#define CHANNEL_OPTIONS                                                                           \
  { "variable", KL_OPTION_TEXT, .summary = N_("The database variable") },                         \
  { "scale", KL_OPTION_REAL, N_("What the number on the wire is multiplied by"), .usual = "1" },  \
  { "offset", KL_OPTION_REAL, N_("What is then added to it"), .usual = "0" },                     \
  { "signal", KL_OPTION_FLAG, N_("That gives the electrical signal, not the value"), .usual = "no" }
/* clang-format on */

const KlDriverOption kl_device_options[] = {
  LINK_OPTIONS,
  { "boards", KL_OPTION_TEXT, N_("The boards that it takes over, as in “1 2 200-203”"),
    .is_required = true },
  { "retry", KL_OPTION_DURATION, N_("The longest delay between attempts to connect"), "5s",
    .least = 0.01, .most = 3600 },
  { "watchdog", KL_OPTION_DURATION,
    N_("How long the driver may hang before the link counts as lost, and the cycles before the "
       "outputs go safe"),
    "10s", .least = 0.1, .most = 3600 },
  { 0 },
};

const KlDriverOption kl_server_options[] = {
  LINK_OPTIONS,
  { "writable", KL_OPTION_FLAG, N_("Clients may write ДВ, АВ and РВ"), .usual = "no" },
  { "plant", KL_OPTION_FLAG,
    N_("It serves the plant to another controller, and runs only with --plant-only"),
    .usual = "no" },
  { 0 },
};

const KlDriverOption kl_listener_options[] = {
  { "address", KL_OPTION_TEXT, N_("The IP address to listen on"), .usual = "127.0.0.1" },
  { "port", KL_OPTION_INTEGER, N_("The TCP port, if not the protocol’s usual one"), .least = 0,
    .most = 65535 },
  { "clients", KL_OPTION_INTEGER, N_("The most that may be connected at once"), "8", .least = 1,
    .most = 64 },
  { 0 },
};

const KlDriverOption kl_device_channel_options[] = {
  CHANNEL_OPTIONS,
  { "fallback", KL_OPTION_REAL, N_("What an input reads while it is lost or bad"),
    .least = -FLT_MAX, .most = FLT_MAX },
  { "safe", KL_OPTION_TEXT,
    .summary = N_("An output’s value on a stop, a fault and a pause, or “hold”; by default 0 for "
                  "a ДВ, and the start of the scale for an АВ") },
  { 0 },
};

const KlDriverOption kl_server_channel_options[] = {
  CHANNEL_OPTIONS,
  { "writable", KL_OPTION_FLAG,
    .summary = N_("Whether clients may write it, whatever the server says") },
  { 0 },
};

guint kl_options_count(const KlDriverOption *options) {
  guint count = 0;
  while (options != NULL && options[count].name != NULL)
    count++;
  return count;
}

static bool parse_choice(const char *choices, const char *text, double *number, GError **error) {
  g_auto(GStrv) words = g_strsplit(choices != NULL ? choices : "", "|", -1);
  for (guint i = 0; words[i] != NULL; i++) {
    if (g_ascii_strcasecmp(words[i], text) == 0) {
      *number = i;
      return true;
    }
  }
  g_autofree char *listed = g_strjoinv(", ", words);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not one of: %s"), text, listed);
  return false;
}

static bool parse_number(KlOptionType type, const char *text, double *number, GError **error) {
  if (!kl_number_parse(text, number, error))
    return false;
  if (isfinite(*number) && (type == KL_OPTION_REAL || *number == floor(*number)))
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              type == KL_OPTION_REAL ? _("“%s” is not a finite number")
                                     : _("“%s” is not a whole number"),
              text);
  return false;
}

static bool parse(const KlDriverOption *option, const char *text, double *number, GError **error) {
  int64_t duration_us = 0;
  bool flag = false, is_sound = true;
  switch (option->type) {
  case KL_OPTION_INTEGER:
  case KL_OPTION_REAL:
    return parse_number(option->type, text, number, error);
  case KL_OPTION_CHOICE:
    return parse_choice(option->choices, text, number, error);
  case KL_OPTION_DURATION:
    is_sound = kl_duration_parse(text, &duration_us, error);
    *number = (double)duration_us / G_USEC_PER_SEC;
    return is_sound;
  case KL_OPTION_FLAG:
    is_sound = kl_logical_parse(text, &flag, error);
    *number = flag;
    return is_sound;
  default:
    *number = 0;
    return true;
  }
}

static char *format_limit(const KlDriverOption *option, double limit) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return option->type == KL_OPTION_DURATION
             ? kl_duration_format(llround(limit * G_USEC_PER_SEC))
             : g_strdup(g_ascii_formatd(text, sizeof text, "%.10g", limit));
}

static bool check_range(const KlDriverOption *option, const char *text, double number,
                        GError **error) {
  if ((option->least == 0 && option->most == 0) ||
      (number >= option->least && number <= option->most))
    return true;
  g_autofree char *least = format_limit(option, option->least);
  g_autofree char *most = format_limit(option, option->most);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not from %s to %s"), text, least, most);
  return false;
}

static char *describe_type(const KlDriverOption *option) {
  static const char *const names[] = {
    [KL_OPTION_TEXT] = N_("text"),     [KL_OPTION_INTEGER] = N_("a whole number"),
    [KL_OPTION_REAL] = N_("a number"), [KL_OPTION_DURATION] = N_("a duration"),
    [KL_OPTION_CHOICE] = N_("text"),   [KL_OPTION_FLAG] = N_("“yes” or “no”"),
    [KL_OPTION_PATH] = N_("a path"),
  };
  if (option->type == KL_OPTION_CHOICE && option->choices != NULL)
    return g_strdup(option->choices);
  const char *name = _(names[option->type < G_N_ELEMENTS(names) ? option->type : KL_OPTION_TEXT]);
  if ((option->least == 0 && option->most == 0) || option->most >= FLT_MAX)
    return g_strdup(name);
  g_autofree char *least = format_limit(option, option->least);
  g_autofree char *most = format_limit(option, option->most);
  return g_strdup_printf(_("%s from %s to %s"), name, least, most);
}

char *kl_option_describe(const KlDriverOption *option) {
  g_autofree char *type = describe_type(option);
  if (option->usual != NULL)
    return g_strdup_printf(_("%s; by default %s"), type, option->usual);
  return option->is_required ? g_strdup_printf(_("%s; required"), type) : g_steal_pointer(&type);
}

bool kl_option_parse(const KlDriverOption *option, const char *text, double *number,
                     GError **error) {
  if (parse(option, text, number, error) && check_range(option, text, *number, error))
    return true;
  *number = 0;
  g_prefix_error(error, "%s: ", option->name);
  return false;
}

static bool read_one(const KlSettingsReader *reader, const KlDriverOption *option,
                     KlDriverSetting *setting, GError **error) {
  const char *own =
      reader->overrides != NULL ? g_hash_table_lookup(reader->overrides, option->name) : NULL;
  const char *text = own;
  if (text == NULL && reader->element != NULL)
    text = kl_xml_get(reader->element, option->name);
  if (text == NULL)
    text = option->usual;
  if (text == NULL) {
    if (option->is_required)
      g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be given"), option->name);
    return !option->is_required;
  }
  g_autofree char *path = NULL;
  if (option->type == KL_OPTION_PATH) {
    path = own != NULL || reader->folder == NULL ? g_canonicalize_filename(text, NULL)
                                                 : kl_path_resolve(reader->folder, text, error);
    text = path;
  }
  if (text == NULL || !kl_option_parse(option, text, &setting->number, error))
    return false;
  setting->text = g_string_chunk_insert_const(reader->texts, text);
  return true;
}

KlDriverSetting *kl_settings_read(const KlSettingsReader *reader, const KlDriverOption *options) {
  guint count = kl_options_count(options);
  KlDriverSetting *settings = g_new0(KlDriverSetting, count + 1);
  for (guint i = 0; i < count; i++) {
    g_autoptr(GError) error = NULL;
    if (!read_one(reader, &options[i], &settings[i], &error))
      kl_diagnostics_error(reader->diagnostics, reader->origin, "bad-setting", "%s",
                           error->message);
  }
  return settings;
}

void kl_settings_check_names(const KlSettingsReader *reader, const KlDriverOption *const *lists,
                             guint count) {
  if (reader->element == NULL)
    return;
  g_autoptr(GPtrArray) known = g_ptr_array_new();
  for (guint i = 0; i < count; i++)
    for (guint k = 0; k < kl_options_count(lists[i]); k++)
      g_ptr_array_add(known, (char *)lists[i][k].name);
  g_ptr_array_add(known, NULL);
  const char *const *names = (const char *const *)known->pdata;
  kl_xml_check_attributes(reader->element, names, "bad-setting", reader->diagnostics);
  KlXmlElement overridden = *reader->element;
  overridden.attributes = reader->overrides;
  if (reader->overrides != NULL)
    kl_xml_check_attributes(&overridden, names, "bad-setting", reader->diagnostics);
}
