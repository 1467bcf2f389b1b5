#include "engine/base/status.h"

#include "engine/base/table.h"

#define RED 0xFF0000, 0x800000, 0xC10000, 0x620000
#define YELLOW 0xFFFF00, 0x797900, 0xD9D900, 0x7D7D00
#define GREEN 0x00FF00, 0x006C00, 0x00B000, 0x006200
#define BLUE 0x0080FF, 0x0054A8, 0x006BD7, 0x003F7D
#define BROWN 0x9B4E00, 0x592D00, 0x824100, 0x592D00
#define GREY 0xC0C0C0, 0x4D4D4D, 0xA0A0A0, 0x484848
#define CYAN 0x00FFFF, 0x008888, 0x00CCCC, 0x008888

static const KlStatusInfo statuses[] = {
  [KL_STATUS_NEW_ALARM] = { "Авария1", RED, KL_SOUND_ALARM, true },
  [KL_STATUS_NEW_WARNING] = { "Предупреждение1", YELLOW, KL_SOUND_WARNING, true },
  [KL_STATUS_NEW_NORMAL] = { "Норма1", GREEN, KL_SOUND_NONE, true },
  [KL_STATUS_NEW_DIAGNOSTIC] = { "Диагностика1", BLUE, KL_SOUND_DIAGNOSTIC, true },
  [KL_STATUS_SETTING] = { "Настройка", BROWN, KL_SOUND_NONE, false },
  [KL_STATUS_INFORMATION] = { "Информация", GREY, KL_SOUND_NONE, false },
  [KL_STATUS_USER] = { "Пользователь", CYAN, KL_SOUND_NONE, false },
  [KL_STATUS_ALARM] = { "Авария2", RED, KL_SOUND_ALARM, false },
  [KL_STATUS_WARNING] = { "Предупреждение2", YELLOW, KL_SOUND_WARNING, false },
  [KL_STATUS_NORMAL] = { "Норма2", GREEN, KL_SOUND_NONE, false },
  [KL_STATUS_DIAGNOSTIC] = { "Диагностика2", BLUE, KL_SOUND_DIAGNOSTIC, false },
};

const KlStatusInfo *kl_status_get_info(KlStatus status) { return &statuses[status]; }

const char *kl_status_name(KlStatus status) { return statuses[status].name; }

bool kl_status_needs_acknowledging(KlStatus status) {
  return statuses[status].blinks || statuses[status].sound != KL_SOUND_NONE;
}

bool kl_status_parse(const char *text, KlStatus *status) {
  guint64 code = 0;
  g_ascii_string_to_unsigned(text, 10, KL_STATUS_FIRST, KL_STATUS_LAST, &code, NULL);
  g_autofree char *key = kl_table_heading_key(text);
  for (guint i = KL_STATUS_FIRST; code == 0 && i <= KL_STATUS_LAST; i++) {
    g_autofree char *name = kl_table_heading_key(statuses[i].name);
    if (g_str_equal(key, name))
      code = i;
  }
  if (code != 0)
    *status = (KlStatus)code;
  return code != 0;
}
