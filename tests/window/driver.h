/* Drives the studio's real window, in this process, with key and pointer events from xdotool.
 * The widgets are only looked at: for where they are, and for what they show. */
#pragma once

#include "ui/window/kl-workbench.h"

typedef struct {
  GtkWindow *window;
  char *folder; /* for the test's files */
} KlDriver;

/* Calls g_test_init() and starts the application. */
void kl_driver_init(int *argc, char ***argv);
void kl_driver_add_test(const char *path, void (*test)(KlDriver *driver, const void *data));

/* Runs the main loop until `condition` holds. A timeout leaves failure.png and ends the test. */
#define KL_WAIT(driver, condition)                                 \
  for (int64_t since_us = g_get_monotonic_time(); !(condition);) { \
    kl_driver_spin(driver, since_us, G_STRLOC ": " #condition);    \
  }
void kl_driver_spin(KlDriver *driver, int64_t since_us, const char *what);
void kl_driver_wait_for_layout(KlDriver *driver, GtkWidget *widget);

/* Files in the test's folder. */
char *kl_driver_path(KlDriver *driver, const char *name);
void kl_driver_write(KlDriver *driver, const char *name, const char *text);
bool kl_driver_file_is(KlDriver *driver, const char *name, const char *text);
/* As `klapan-studio PATH` does. A relative path is in the test's folder. */
void kl_driver_open(KlDriver *driver, const char *path);

/* The first widget on the screen, under `root`, of the named type (NULL for any) that is or holds
 * a label containing `text` (NULL for any). A NULL `root` gives NULL. */
GtkWidget *kl_driver_find_in(void *root, const char *type, const char *text);
GtkWidget *kl_driver_find(KlDriver *driver, const char *type, const char *text);
/* The open dialog, or NULL. */
GtkWindow *kl_driver_get_dialog(KlDriver *driver);
/* Of the selected tab. */
KlDocument *kl_driver_get_document(KlDriver *driver);
int kl_driver_get_cursor_line(KlDriver *driver);
/* Whether the selected tab shows the paused line there, on the screen. */
bool kl_driver_is_paused_at(KlDriver *driver, int line);

/* `keys` are xdotool's names, separated by spaces. They go to the dialog, if one is open. */
void kl_driver_press(KlDriver *driver, const char *keys);
void kl_driver_type(KlDriver *driver, const char *ascii);
/* These wait for what they click on. */
void kl_driver_click(KlDriver *driver, void *root, const char *type, const char *text);
/* On the mimic panel that `window` shows. */
void kl_driver_click_symbol(KlDriver *driver, void *window, const char *label);
void kl_driver_answer(KlDriver *driver, const char *heading, const char *button);
/* Column 0 is the margin; button 0 only moves the pointer. */
void kl_driver_click_text(KlDriver *driver, KlPosition position, int button);
/* Moves the pointer to a point of the widget, and goes on with xdotool's commands in `then`. */
void kl_driver_point(KlDriver *driver, GtkWidget *widget, int x, int y, const char *then);
void kl_driver_go_to_line(KlDriver *driver, int line);

/* Saves screenshots/NAME.png in the build folder. */
void kl_driver_shoot(KlDriver *driver, const char *name);
/* "light", "dark" or "system". */
void kl_driver_set_style(const char *style);
