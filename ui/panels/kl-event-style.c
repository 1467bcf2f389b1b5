#include "ui/panels/kl-event-style.h"

#include "ui/panels/kl-parts.h"

#define CLASS_FORMAT "kl-status-%d"

static bool is_light(uint32_t colour) {
  return 30 * (colour >> 16) + 59 * (colour >> 8 & 0xFF) + 11 * (colour & 0xFF) > 100 * 100;
}

/* The appendix's colours are made for a black screen, where yellow text is legible. Here they go
 * behind the text, which suits a light window and a dark one alike. */
static void append_rules(GString *css, int status) {
  uint32_t fill = kl_status_get_info(status)->fill;
  g_string_append_printf(
      css,
      "." CLASS_FORMAT " .kl-status-badge { background: alpha(#%06x, 0.3); }\n"
      "." CLASS_FORMAT ".kl-new { background: alpha(#%06x, 0.14); }\n"
      "." CLASS_FORMAT ".kl-lit .kl-status-badge { background: #%06x; color: %s; }\n",
      status, fill, status, fill, status, fill, is_light(fill) ? "black" : "white");
}

void kl_event_style_install(GdkDisplay *display) {
  if (g_object_get_data(G_OBJECT(display), "kl-event-style") != NULL)
    return;
  g_autoptr(GString) css = g_string_new(NULL);
  for (int status = KL_STATUS_FIRST; status <= KL_STATUS_LAST; status++)
    append_rules(css, status);
  GtkCssProvider *provider = gtk_css_provider_new();
  gtk_css_provider_load_from_data(provider, css->str, -1);
  gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  g_object_set_data_full(G_OBJECT(display), "kl-event-style", provider, g_object_unref);
}

void kl_event_style_apply(GtkWidget *widget, KlStatus status) {
  for (int other = KL_STATUS_FIRST; other <= KL_STATUS_LAST; other++) {
    char name[32];
    g_snprintf(name, sizeof name, CLASS_FORMAT, other);
    kl_parts_set_class(widget, name, other == (int)status);
  }
}

const char *kl_event_style_get_icon(KlStatus status) {
  static const char *const icons[] = {
    [KL_STATUS_NEW_ALARM] = "dialog-error-symbolic",
    [KL_STATUS_NEW_WARNING] = "dialog-warning-symbolic",
    [KL_STATUS_NEW_NORMAL] = "object-select-symbolic",
    [KL_STATUS_NEW_DIAGNOSTIC] = "applications-engineering-symbolic",
    [KL_STATUS_SETTING] = "emblem-system-symbolic",
    [KL_STATUS_INFORMATION] = "dialog-information-symbolic",
    [KL_STATUS_USER] = "user-available-symbolic",
  };
  return icons[status >= KL_STATUS_ALARM ? status - KL_STATUS_ALARM + KL_STATUS_NEW_ALARM : status];
}
