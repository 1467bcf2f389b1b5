/* What a run has to say about the lines of its programs: the values that each names, and the
 * statements that the cycle skipped. Lines are those of the documents as they are now; nothing is
 * said of one that has been edited since it was compiled.
 *
 * Property: shown, whether the user wants that in the editors.
 * Signal: changed, with no parameters, when they should draw it again. */
#pragma once

#include "engine/vm/instances.h"
#include "ui/model/kl-document.h"
#include "ui/model/kl-run-model.h"

#define KL_TYPE_LIVE_TEXT (kl_live_text_get_type())
G_DECLARE_FINAL_TYPE(KlLiveText, kl_live_text, KL, LIVE_TEXT, GObject)

KlLiveText *kl_live_text_new(KlRunModel *run);

typedef struct {
  char *name; /* as the line spells it */
  char *value;
  bool is_forced;
} KlLineValue;

/* KlLineValue, each variable once, the forced ones first. Empty unless shown and in a run. */
GArray *kl_live_text_list_values(KlLiveText *self, KlDocument *document, int line);

typedef struct {
  int line;
  int from, to; /* bytes in the line */
} KlLineSpan;

/* KlLineSpan: the skipped statements in those lines. Empty on the same terms. */
GArray *kl_live_text_list_skipped(KlLiveText *self, KlDocument *document, int first, int last);

/* KlOrigin: all of them, in the running program; NULL on the same terms. */
GArray *kl_live_text_get_skipped(KlLiveText *self);

/* A text of IEC 61131-3 may run as many instances, of which one is shown: the last that the run
 * has paused in or that was chosen. NULL if the line is in no such text of the loaded program. */
const KlUnit *kl_live_text_get_unit(KlLiveText *self, KlDocument *document, int line);
void kl_live_text_choose_unit(KlLiveText *self, const KlUnit *unit);
/* The variable that the reference at that line stands for now, in that instance; or NULL. */
const KlVariable *kl_live_text_resolve(KlLiveText *self, KlDocument *document, int line,
                                       const char *reference);

/* The block of the loaded program whose function's name is at `iter`, or NULL. */
const KlInstance *kl_live_text_find_instance(KlLiveText *self, KlDocument *document,
                                             const GtkTextIter *iter);
/* The name of its memory. With a computed number, that of the first. */
char *kl_instance_format_name(const KlInstance *instance);
