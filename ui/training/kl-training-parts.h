/* Small things that the training widgets share. */
#pragma once

#include "engine/scenario/training/exercise.h"
#include "engine/scenario/training/standing.h"

#include <adwaita.h>

/* The CSS class that colours text for that outcome. */
const char *kl_training_get_outcome_class(KlAttemptOutcome outcome);
/* "45 of 100" */
char *kl_training_format_score(const KlStanding *standing);
/* "20.12.2026 14:05", by the local clock. */
char *kl_training_format_date(int64_t time_us);
/* Its paragraphs, with an empty line between them. */
char *kl_training_format_briefing(const KlExercise *exercise);

/* The outcome, its reason and the score. */
GtkWidget *kl_training_new_verdict(const KlStanding *standing);
/* It calls `clicked(data)`. */
GtkWidget *kl_training_new_button(const char *mnemonic, const char *css_class, GCallback clicked,
                                  gpointer data);
/* It takes the height that is left, and scrolls only up and down. */
GtkWidget *kl_training_new_scroller(GtkWidget *child);
void kl_training_empty_box(GtkWidget *box);

typedef GtkWidget *(*KlRowFunc)(gpointer data, guint index);

/* A list whose rows are made as they come into view. A click calls `activate(data, index)`. */
GtkWidget *kl_training_new_list(KlRowFunc make_row, GCallback activate, gpointer data);
/* Makes all its rows anew. */
void kl_training_fill_list(GtkWidget *list, guint count);

/* A window that goes with `parent`, and that Escape closes. It does not block its parent. */
void kl_training_attach_window(GtkWindow *window, GtkWindow *parent);
