/* What the files that run and save scenarios share. */
#pragma once

#include "ui/model/kl-tests.h"

struct _KlTests {
  GObject parent_instance;
  KlRunner *runner; /* which owns it */
  GListStore *rows;
  GHashTable *results;   /* a scenario's path and name to its last result */
  GCancellable *work;    /* of what is under way, or NULL; once cancelled, it must not touch this */
  struct KlTestJob *job; /* if that is a run of scenarios */
  KlCoverage *coverage;
  char *covered; /* the fingerprint of its build */
  bool is_coverage_shown;
};

/* Cancels, and builds the editors' text. NULL if that has errors. */
const KlBuild *kl_tests_prepare(KlTests *self);
/* Both announce it. The first returns a reference to `work`. */
GCancellable *kl_tests_begin_work(KlTests *self);
void kl_tests_end_work(KlTests *self);
