#include "engine/base/value-show.h"

#include <math.h>
#include <string.h>

static char *format_time(int64_t signed_ms) {
  static const struct {
    uint64_t size_ms;
    char mark;
  } units[] = { { 86400000, 'd' }, { 3600000, 'h' }, { 60000, 'm' } };
  uint64_t rest_ms = signed_ms < 0 ? 0 - (uint64_t)signed_ms : (uint64_t)signed_ms;
  GString *out = g_string_new(signed_ms < 0 ? "-" : "");
  for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
    if (rest_ms >= units[i].size_ms)
      g_string_append_printf(out, "%" G_GUINT64_FORMAT "%c", rest_ms / units[i].size_ms,
                             units[i].mark);
    rest_ms %= units[i].size_ms;
  }
  g_string_append_printf(out, "%ds%d", (int)(rest_ms / 1000), (int)(rest_ms % 1000));
  return g_string_free(out, FALSE);
}

char *kl_value_show_exactly(KlValue value) {
  if (value.type == KL_TYPE_TIME)
    return format_time(value.integer);
  char *text = kl_value_format(value);
  if (value.type != KL_TYPE_DATETIME)
    return text;
  if (g_str_has_suffix(text, ".000"))
    *strrchr(text, '.') = '\0';
  return g_strdelimit(text, "T", ' ');
}

char *kl_value_show(KlValue value) {
  double real = kl_value_to_double(value);
  if (!kl_type_is_real(value.type) || !isfinite(real))
    return kl_value_show_exactly(value);
  bool is_long_whole = fabs(real) >= 1e5 && fabs(real) < 1e9;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(g_ascii_formatd(text, sizeof text, is_long_whole ? "%.0f" : "%.6g", real));
}
