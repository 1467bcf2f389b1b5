/* The names, expressions and blocks that the user watches, followed by the variables of the unit
 * that is in scope. */
#pragma once

#include "engine/debug/report.h"
#include "engine/vm/instances.h"

#include <gio/gio.h>

typedef enum {
  KL_WATCH_NAMED,     /* by the user */
  KL_WATCH_FIELD,     /* of the block before it */
  KL_WATCH_PART,      /* a member, an element or a range of elements of a compound before it */
  KL_WATCH_HEADING,   /* `name` is the unit's whose variables follow */
  KL_WATCH_AUTOMATIC, /* one of those */
} KlWatchKind;

#define KL_TYPE_WATCH (kl_watch_get_type())
G_DECLARE_FINAL_TYPE(KlWatch, kl_watch, KL, WATCH, GObject)

struct _KlWatch {
  GObject parent_instance;
  KlWatchKind kind;
  char *name;
  char *problem;              /* why the name means nothing here, or NULL */
  KlPlace place;              /* has no type unless the name is that of one value */
  const KlField *field;       /* if that is in a block's memory */
  KlExpression *expression;   /* of one that is more than a name */
  const KlVariable *variable; /* if IEC 61131-3 declares it; of a range, the array */
  uint32_t first, count;      /* the members of a compound that it stands for */
  char *label;                /* of a part: the end of its name */
  int depth;
  GPtrArray *fields; /* KlWatch: a block's fields, or a compound's parts once they were listed */
  bool is_collapsed;
};

static inline bool kl_watch_has_parts(const KlWatch *watch) {
  return watch->fields->len > 0 || watch->count > 0;
}

typedef struct KlWatchList KlWatchList;

KlWatchList *kl_watch_list_new(void);
void kl_watch_list_free(KlWatchList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlWatchList, kl_watch_list_free)

/* KlWatch. */
GListModel *kl_watch_list_get_items(KlWatchList *list);
/* Those of them that are KL_WATCH_NAMED. */
const GPtrArray *kl_watch_list_get_named(const KlWatchList *list);

/* Looks every name up afresh. Either may be NULL. */
void kl_watch_list_set_scope(KlWatchList *list, KlProgram *program, const KlUnit *unit);
/* The values come from `now`; those that differ in `before` are marked. Either may be NULL. */
void kl_watch_list_set_reports(KlWatchList *list, KlReport *now, KlReport *before);

/* Succeeds, adding nothing, if the name is there already. */
bool kl_watch_list_add(KlWatchList *list, const char *name, GError **error);
/* Adds it even if it means nothing here. */
void kl_watch_list_restore(KlWatchList *list, const char *name, bool is_collapsed);
void kl_watch_list_remove(KlWatchList *list, const char *name);
void kl_watch_list_remove_all(KlWatchList *list);
/* Lists the fields of a block or the parts of a compound, or stops listing them. */
void kl_watch_list_toggle(KlWatchList *list, KlWatch *block);
/* The user's watch of that place, or NULL. */
const KlWatch *kl_watch_list_find(const KlWatchList *list, KlPlace place);

/* Of KL_TYPE_NONE if there is none. */
KlValue kl_watch_list_get_value(const KlWatchList *list, const KlWatch *watch);
/* As kl_subject_format_value(); empty if there is none. */
char *kl_watch_list_format(const KlWatchList *list, const KlWatch *watch);
bool kl_watch_list_has_changed(const KlWatchList *list, const KlWatch *watch);
