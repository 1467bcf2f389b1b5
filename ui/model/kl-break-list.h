/* A project's breakpoints, with no display: a GListModel of KlBreak, which it keeps the run model
 * told of. Those at lines follow their text as it is edited.
 *
 * Signals, none with parameters:
 *   changed  one is added, removed or edited, or has been checked against another build */
#pragma once

#include "ui/model/kl-run-model.h"
#include "ui/model/kl-workspace.h"

#define KL_TYPE_BREAK (kl_break_get_type())
G_DECLARE_FINAL_TYPE(KlBreak, kl_break, KL, BREAK, GObject)

struct _KlBreak {
  GObject parent_instance;
  KlBreakpoint settings; /* with no line, and a path only for an element; a string that is not given
                            is NULL */
  bool is_enabled;
  char *problem;        /* why it does nothing in the loaded program, or NULL */
  KlDocument *document; /* these two are NULL unless it is at a line */
  GtkTextMark *mark;
  char *element_name; /* NULL unless it is at an element of a diagram */
};

/* In its document as that is now; 0 unless it is at a line. */
int kl_break_get_line(const KlBreak *self);
/* What it waits for: "main.krg:12", "ДВ1 changes". */
char *kl_break_format_title(const KlBreak *self);
/* Its condition, hit count and message in words; empty if it has none. */
char *kl_break_format_details(const KlBreak *self);
/* The one at that line, or NULL. */
KlBreak *kl_break_find_at(KlDocument *document, int line);

#define KL_TYPE_BREAK_LIST (kl_break_list_get_type())
G_DECLARE_FINAL_TYPE(KlBreakList, kl_break_list, KL, BREAK_LIST, GObject)

KlBreakList *kl_break_list_new(KlWorkspace *workspace, KlRunModel *run);
KlRunModel *kl_break_list_get_run_model(KlBreakList *self);

/* Adds one, in place of `old` unless that is NULL; its hits count from 0. A line is one of the text
 * as it is now. Returns NULL, with the reason and changing nothing, if it could never act. */
KlBreak *kl_break_list_put(KlBreakList *self, KlBreak *old, const KlBreakpoint *settings,
                           GError **error);
/* Adds it even so, unless its file or line is missing. Follow with kl_break_list_send(). */
void kl_break_list_restore(KlBreakList *self, const KlBreakpoint *settings, bool is_enabled);
void kl_break_list_set_enabled(KlBreakList *self, KlBreak *item, bool is_enabled);
void kl_break_list_remove(KlBreakList *self, KlBreak *item);
void kl_break_list_clear(KlBreakList *self);
/* The one that waits for a change of the variable with this full name, or NULL. */
KlBreak *kl_break_list_find_change(KlBreakList *self, const char *name);
/* The KlUnit of each instance in which a breakpoint at that line of the edited text could stop. */
GPtrArray *kl_break_list_find_instances(KlBreakList *self, const KlBreakpoint *place);

/* Moves one that is at a line. Line 0, or one that has another, removes it. */
void kl_break_list_move(KlBreakList *self, KlBreak *item, int line);
/* Checks them all against the loaded program, and gives them to the run model. */
void kl_break_list_send(KlBreakList *self);

/* In the current run. */
uint64_t kl_break_list_count_hits(KlBreakList *self, const KlBreak *item);
/* Whether the run has stopped at it. */
bool kl_break_list_is_hit(KlBreakList *self, const KlBreak *item);
