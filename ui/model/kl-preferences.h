/* What the studio remembers between launches, in klapan/studio.ini of the user's state folder.
 * Each call goes to the file, since several studios may be running. */
#pragma once

#include <glib.h>

/* Those that still exist, latest first. */
GStrv kl_preferences_list_recent(void);
void kl_preferences_add_recent(const char *path);

/* "system", "light" or "dark". */
char *kl_preferences_dup_style(void);
void kl_preferences_set_style(const char *style);

/* Who last started an exercise; "" if nobody has. */
char *kl_preferences_dup_trainee(void);
void kl_preferences_set_trainee(const char *name);
