/* A project's scenarios in the studio, with no display. They run on a worker thread, from the
 * editors' text, and leave the user's own run alone.
 *
 * Signals:
 *   changed                       the progress or the coverage may have changed
 *   opened (const char *path, int) this line should be brought into view
 *   told (const char *)           something that the user should read */
#pragma once

#include "engine/scenario/line-coverage.h"
#include "ui/model/kl-runner.h"
#include "ui/model/kl-test-row.h"

#define KL_TYPE_TESTS (kl_tests_get_type())
G_DECLARE_FINAL_TYPE(KlTests, kl_tests, KL, TESTS, GObject)

/* The runner owns it. */
KlTests *kl_tests_of(KlRunner *runner);

/* KlTestRow */
GListModel *kl_tests_get_rows(KlTests *self);

/* Each of these four cancels what is under way. They return false if the project has errors. */

/* One scenario, or all for NULL. */
bool kl_tests_run(KlTests *self, const KlTestRow *row);
/* Runs it, then makes that run the debugger's, paused where it failed or ended. */
bool kl_tests_debug(KlTests *self, const KlTestRow *row);
/* Writes what the user has done in the present run to a new file. */
bool kl_tests_save_run(KlTests *self, const char *name);
/* Writes a new file for the user to fill in. */
bool kl_tests_add(KlTests *self, const char *name);

void kl_tests_cancel(KlTests *self);
/* `total` is 0 while the work is not that of running scenarios. */
bool kl_tests_is_busy(KlTests *self, guint *done, guint *total);

/* Of the last run; NULL if there was none, or the programs have changed since. */
const KlCoverage *kl_tests_get_coverage(KlTests *self);
bool kl_tests_is_coverage_shown(KlTests *self);
void kl_tests_show_coverage(KlTests *self, bool is_shown);
