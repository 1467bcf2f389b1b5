/* The long work that a window waits for, with no display. Each piece runs on a worker thread. It
 * is shown only once it has outlasted the list's patience, and the user may then cancel it.
 *
 * Signal: changed, with no parameters, when other work is to be shown, or none. */
#pragma once

#include "engine/base/meter.h"

/* What is to follow some work, on the main thread. */
typedef struct KlSequel KlSequel;
typedef void (*KlSequelFunc)(void *owner, void *data);

/* `owner` is a GObject. It is not kept alive, and `func` is not called once it is gone. */
KlSequel *kl_sequel_new(KlSequelFunc func, void *owner, void *data, GDestroyNotify free_data);
void kl_sequel_follow(const KlSequel *sequel);
void kl_sequel_free(KlSequel *sequel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSequel, kl_sequel_free)

#define KL_TYPE_WORK_LIST (kl_work_list_get_type())
G_DECLARE_FINAL_TYPE(KlWorkList, kl_work_list, KL, WORK_LIST, GObject)

/* Its patience is 300 ms, or what KLAPAN_PATIENCE_MS says. */
KlWorkList *kl_work_list_new(void);
void kl_work_list_set_patience(KlWorkList *self, guint patience_ms);

/* Both functions get the sequel's data, on a worker thread. */
typedef struct {
  const char *text; /* static and translated */
  void (*run)(void *data, KlMeter *meter);
  /* May be NULL. What cannot be taken back: it comes after `run`, and cannot be cancelled. */
  void (*commit)(void *data);
  KlSequel *sequel;          /* taken; it does not follow work that was cancelled */
  GCancellable *cancellable; /* may be NULL; for the main thread to cancel */
} KlWork;

void kl_work_list_start(KlWorkList *self, KlWork work);
/* The same, but within its patience it waits, so that quick work and its sequel are over on
 * return, and the user's next key finds them so. */
void kl_work_list_await(KlWorkList *self, KlWork work);

typedef struct {
  const char *text; /* NULL if there is nothing to show */
  double fraction;  /* negative if it is not known */
  bool can_cancel;
} KlWorkStatus;

/* These two are about the latest work that is shown. */
KlWorkStatus kl_work_list_get_status(KlWorkList *self);
void kl_work_list_cancel(KlWorkList *self);
/* Whether all work has left its thread, even what was cancelled. */
bool kl_work_list_is_idle(KlWorkList *self);
