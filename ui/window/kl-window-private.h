/* What the main window's files share. */
#pragma once

#include "ui/model/kl-recall.h"
#include "ui/panels/kl-force-button.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/window/kl-run-bar.h"
#include "ui/window/kl-saving.h"
#include "ui/window/kl-window.h"
#include "ui/window/kl-workbench.h"

struct _KlWindow {
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  KlRunBar *run_bar;
  KlForceButton *force_button;
  AdwBin *banner_place;
  AdwBin *content;
  KlRunner *runner; /* these two are NULL on the welcome page */
  KlWorkbench *workbench;
  GtkWindow *snapshots; /* their dialog, while it is open */
  char *next_path;      /* what to open once the question about unsaved edits is answered */
  bool is_asking;
  GCancellable *opening; /* of the project, snapshot or recorded run that is being read, or NULL */
  bool was_edited;       /* since that began */
  char *next_record;     /* to replay once `next_path` is open */
  KlSavingDone after_hardware; /* who waits for the devices to be stopped */
  guint remember_source;
};

/* What must hold for an action to be enabled. */
typedef enum {
  KL_NEEDS_NOTHING = 0,
  KL_NEEDS_PROJECT = 1 << 0,
  KL_NEEDS_FOLDER = 1 << 1,
  KL_NEEDS_TAB = 1 << 2,
  KL_NEEDS_EDITOR = 1 << 3,
  KL_NEEDS_PROGRAM_EDITOR = 1 << 4, /* of text or of diagrams */
  KL_NEEDS_EDITS = 1 << 5,
  KL_NEEDS_STARTED = 1 << 6,
  KL_NEEDS_RUNNING = 1 << 7,
  KL_NEEDS_REST = 1 << 8, /* a project that is not running, unless only to finish a step */
  KL_NEEDS_NO_FAULT = 1 << 9,
  KL_NEEDS_DOCUMENT = 1 << 10,
  KL_NEEDS_TABLE = 1 << 11,
  KL_NEEDS_PAST = 1 << 12,
  KL_NEEDS_MATCHES = 1 << 13,   /* a tab whose search goes from match to match */
  KL_NEEDS_TWO_VIEWS = 1 << 14, /* a file that is both a text and a picture */
  KL_NEEDS_UNWIRED = 1 << 15,   /* no devices or servers in use */
  KL_NEEDS_WAY_ON = 1 << 16,    /* the same, or their run has begun and has had no fault */
  KL_NEEDS_STOPPABLE = 1 << 17, /* a run, even one that still waits for its devices */
  KL_NEEDS_CONSENT = 1 << 18,   /* always met, but it asks first while outputs are live */
  /* These three are always met too, but may keep it waiting for the compiler. */
  KL_NEEDS_BUILD = 1 << 19,          /* a fresh one */
  KL_NEEDS_BUILD_TO_START = 1 << 20, /* the same, if it begins a run */
  KL_NEEDS_ANALYSIS = 1 << 21,       /* one with the latest edits */
} KlNeeds;

/* A table of these ends with zeros. */
typedef struct {
  const char *name;
  void (*activate)(KlWindow *self);
  unsigned needs; /* KlNeeds */
} KlWindowAction;

/* kl-window.c */
/* Cancels the opening that is under way, and returns what cancels the next. */
GCancellable *kl_window_begin_opening(KlWindow *self);
/* See kl_workspace_build_then(). The window is the sequel's owner. */
void kl_window_build_then(KlWindow *self, KlSequelFunc func, void *data, GDestroyNotify free_data);

/* kl-window-actions.c */
/* To add actions from another file, declare its table below and list it in `tables` there. */
void kl_window_add_actions(KlWindow *self);
/* Its full name; NULL unless the selected tab is a program with its cursor on a variable. */
char *kl_window_find_variable_at_cursor(KlWindow *self);
/* Warns of the edits that a run cannot have until they are saved. */
void kl_window_tell_unsaved(KlWindow *self);
/* The one place that enables and disables actions. */
void kl_window_update_actions(KlWindow *self);
/* Joins the actions that show and hide areas to the present workbench, if there is one. */
void kl_window_bind_areas(KlWindow *self);

/* kl-window-needs.c */
/* The KlNeeds that are met. */
unsigned kl_window_survey(KlWindow *self);

/* kl-window-tests.c */
extern const KlWindowAction kl_window_test_actions[];

/* kl-window-state.c */
extern const KlWindowAction kl_window_state_actions[];
void kl_window_open_record(KlWindow *self, const char *path);

/* kl-window-hardware.c */
extern const KlWindowAction kl_window_hardware_actions[];
/* For KL_NEEDS_CONSENT: activates it, at once or when the user agrees. */
void kl_window_ask_to_halt(KlWindow *self, const KlWindowAction *action);
/* Whether devices may still need their safe values. */
bool kl_window_holds_outputs(KlWindow *self);
/* Stops the run, and calls `done` with the window once the safe values are delivered, or the user
 * has answered the news that they were not. */
void kl_window_release_outputs(KlWindow *self, KlSavingDone done);

/* kl-window-time.c */
extern const KlWindowAction kl_window_time_actions[];
/* "why" and "references", whose parameter is a variable's name. Any view may activate them. */
void kl_window_add_name_actions(KlWindow *self);

/* kl-window-debug.c */
extern const KlWindowAction kl_window_debug_actions[];
/* Joins "show-values", "break-on-change" and the count of forces to the runner, if there is one. */
void kl_window_bind_debugger(KlWindow *self);

/* kl-window-mimic.c */
extern const KlWindowAction kl_window_mimic_actions[];
/* Between the picture and the XML of the panel in the selected tab. */
void kl_window_switch_mimic_view(KlWindow *self);

/* kl-window-diagram.c */
extern const KlWindowAction kl_window_diagram_actions[];
/* "show-unit", for any view. It takes "(aysmt)": a path, the name of a unit or of a diagram's
 * instance, and maybe the id of an element. */
void kl_window_add_unit_action(KlWindow *self);

/* kl-window-recall.c */
/* Arranges a new workbench and opens its files. Takes `arrangement`, which may be NULL. */
void kl_window_recall(KlWindow *self, KlArrangement *arrangement);
void kl_window_remember(KlWindow *self);

/* kl-window-trend.c */
void kl_window_export_trend_png(KlWindow *self);
void kl_window_export_trend_csv(KlWindow *self);
void kl_window_clear_archive(KlWindow *self);

/* kl-window-keys.c */
void kl_window_add_keys(KlWindow *self);
/* Takes them from GTK in any window that has run actions. */
void kl_window_claim_run_keys(GtkWindow *window);
