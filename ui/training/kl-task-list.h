/* An attempt's goals and hints, as far as the trainee may know them. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_TASK_LIST (kl_task_list_get_type())
G_DECLARE_FINAL_TYPE(KlTaskList, kl_task_list, KL, TASK_LIST, KlPanel)
