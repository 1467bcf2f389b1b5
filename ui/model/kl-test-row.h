/* A scenario and its last result, as the Tests page lists them. A row never changes. */
#pragma once

#include "engine/scenario/suite.h"

#define KL_TYPE_TEST_ROW (kl_test_row_get_type())
G_DECLARE_FINAL_TYPE(KlTestRow, kl_test_row, KL, TEST_ROW, GObject)

typedef enum {
  KL_TEST_NOT_RUN,
  KL_TEST_RUNNING,
  KL_TEST_PASSED,
  KL_TEST_FAILED,
  KL_TEST_INVALID,
} KlTestState;

struct _KlTestRow {
  GObject parent_instance;
  char *path, *name;
  int line; /* of the step that failed, or else of the heading */
  KlTestState state;
  char *message;    /* why it did not pass, or NULL */
  bool is_outdated; /* the program or the file has changed since that result */
};

/* `verdict` may be NULL. */
KlTestRow *kl_test_row_new(const KlScenario *scenario, const KlVerdict *verdict, bool is_outdated,
                           bool is_running);
bool kl_test_row_equals(const KlTestRow *a, const KlTestRow *b);
