/* The names that the user watches, followed by the variables of the unit that is in scope. */
#pragma once

#include "engine/debug/report.h"

#include <gio/gio.h>

typedef enum {
  KL_WATCH_NAMED,     /* by the user */
  KL_WATCH_HEADING,   /* `name` is the unit's whose variables follow */
  KL_WATCH_AUTOMATIC, /* one of those */
} KlWatchKind;

#define KL_TYPE_WATCH (kl_watch_get_type())
G_DECLARE_FINAL_TYPE(KlWatch, kl_watch, KL, WATCH, GObject)

struct _KlWatch {
  GObject parent_instance;
  KlWatchKind kind;
  char *name;
  char *problem; /* why the name means nothing here, or NULL if `place` is good */
  KlPlace place;
};

typedef struct KlWatchList KlWatchList;

KlWatchList *kl_watch_list_new(void);
void kl_watch_list_free(KlWatchList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlWatchList, kl_watch_list_free)

/* KlWatch. */
GListModel *kl_watch_list_get_items(KlWatchList *list);

/* Looks every name up afresh. Either may be NULL. */
void kl_watch_list_set_scope(KlWatchList *list, KlProgram *program, const KlUnit *unit);
/* The values come from `now`; those that differ in `before` are marked. Either may be NULL. */
void kl_watch_list_set_reports(KlWatchList *list, KlReport *now, KlReport *before);

/* Succeeds, adding nothing, if the name is there already. */
bool kl_watch_list_add(KlWatchList *list, const char *name, GError **error);
void kl_watch_list_remove(KlWatchList *list, const char *name);
void kl_watch_list_remove_all(KlWatchList *list);
/* The user's watch of that place, or NULL. */
const KlWatch *kl_watch_list_find(const KlWatchList *list, KlPlace place);

/* Of KL_TYPE_NONE if there is none. */
KlValue kl_watch_list_get_value(const KlWatchList *list, const KlWatch *watch);
/* The exact value, a string in quotes; empty if there is none. */
char *kl_watch_list_format(const KlWatchList *list, const KlWatch *watch);
bool kl_watch_list_has_changed(const KlWatchList *list, const KlWatch *watch);
