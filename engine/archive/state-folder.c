#include "engine/archive/state-folder.h"

#include <glib.h>

char *kl_state_folder_choose(const char *default_folder, KlStateOwner owner) {
  static const char *const names[] = {
    [KL_STATE_OF_SIMULATOR] = NULL,
    [KL_STATE_OF_HARDWARE] = "hardware",
    [KL_STATE_OF_PLANT] = "plant",
  };
  return g_build_filename(default_folder, names[owner], NULL);
}
