#include "ui/panels/kl-state-badge.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

void kl_state_badge_show(GtkLabel *badge, GtkWidget *value, const KlPassport *passport) {
  KlPointState state = { .is_good = true };
  if (passport != NULL)
    state = kl_point_state_read(passport);
  g_autofree char *text =
      state.is_new ? g_strdup_printf(_("%s (new)"), state.text) : g_strdup(state.text);
  GtkWidget *widget = GTK_WIDGET(badge);
  if (!g_str_equal(text, gtk_label_get_text(badge)))
    kl_parts_set_tooltip(widget, text);
  kl_parts_show_text(badge, text);
  kl_parts_set_class(widget, "kl-point-state", true);
  kl_parts_set_class(widget, "kl-new", state.is_new);
  kl_parts_set_class(widget, "kl-alarm", state.concern == KL_CONCERN_ALARM);
  kl_parts_set_class(widget, "kl-warning", state.concern == KL_CONCERN_WARNING);
  kl_parts_set_class(value, "kl-not-good", !state.is_good);
}
