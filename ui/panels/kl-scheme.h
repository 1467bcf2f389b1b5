/* The editor's colours. */
#pragma once

#include <gtksourceview/gtksource.h>
#include <stdbool.h>

/* Makes the studio's schemes known to GtkSourceView. Called once. */
void kl_scheme_install(void);
GtkSourceStyleScheme *kl_scheme_get(bool is_dark);
