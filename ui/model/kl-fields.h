/* How the reader's columns are put to people: their titles, subjects and named values. A column
 * that is not described here still shows, under its heading. */
#pragma once

#include "engine/points/profile.h"

typedef enum {
  KL_SUBJECT_GENERAL,
  KL_SUBJECT_BINDING,
  KL_SUBJECT_SCALE,
  KL_SUBJECT_LIMITS,
  KL_SUBJECT_DEBOUNCE,
  KL_SUBJECT_REGULATOR,
  KL_SUBJECT_OTHER,
  KL_SUBJECT_COUNT,
} KlSubject;

typedef struct {
  int column;
  KlSubject subject;
  const char *title;
  int width; /* that its values need, in characters; 0 for a number */
} KlSheetField;

const char *kl_subject_get_title(KlSubject subject);
KlSheetField kl_field_describe(int column);
/* A KlSheetField for every column of the reader, in the order of a form. */
GArray *kl_fields_list(void);
bool kl_field_applies(int column, KlPointKind kind);

typedef struct {
  int number;
  const char *name;
} KlChoice;

/* The KlChoice elements of a column whose numbers have names; NULL for any other. */
GArray *kl_field_list_choices(int column, const KlProfile *profile);
/* The one that a cell's text stands for, or -1. An empty cell is 0. */
int kl_choices_find(const GArray *choices, const char *text);
