/* Test cases written in КРУГОЛ, with their expectations in comments. docs/testing.md has the
 * format. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/base/platform.h"
#include "engine/runtime/runtime.h"

typedef enum {
  KL_CASE_GIVEN,
  KL_CASE_VALUES,
  KL_CASE_EVENT,
  KL_CASE_EVENT_PART,
  KL_CASE_EVENT_COUNT,
  KL_CASE_ERROR,
  KL_CASE_WARNING,
  KL_CASE_FAULT,
} KlCaseDirectiveKind;

typedef struct {
  KlCaseDirectiveKind kind;
  int line;
  char *text;       /* a variable's name, an event's text or a diagnostic's code */
  guint number;     /* the cycle of the first value, or the number of events */
  char **values;    /* as written, one for each cycle; NULL if the kind has none */
  double tolerance; /* 0 for exact */
} KlCaseDirective;

typedef struct {
  char *path, *name;
  int line;
  GString *text; /* after empty lines, so that line numbers are the file's */
  KlRuntimeSettings settings;
  KlPlatform platform;
  GArray *directives; /* KlCaseDirective */
  GString *mistakes;  /* in the directives, a line each */
} KlCase;

/* The KlCase elements of a file. A directive before the first makes a case that fails. */
GPtrArray *kl_case_parse_all(const char *path, const char *text);

/* NULL if the case passes; else what went wrong, as "FILE:LINE: text" lines. */
char *kl_case_run(const KlCase *test);
