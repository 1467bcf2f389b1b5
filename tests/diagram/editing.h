/* A file of diagrams that a test edits again and again. */
#pragma once

#include "engine/diagram/edit.h"

#define MAIN "Главная"

typedef struct {
  KlFbdFile *file;
  const char *text;
  KlDiagramEdit *edit; /* the one under way */
} Sheet;

/* NULL gives a new file, whose program is MAIN. */
Sheet *sheet_new(const char *text);
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

KlDiagramEdit *sheet_begin(Sheet *sheet, const char *diagram);
/* Reads the new text. A refusal ends the test. */
void sheet_finish(Sheet *sheet);
/* The edit must be refused, with a message that has those words. */
void sheet_assert_refused(Sheet *sheet, const char *words);
const KlFbdElement *sheet_find(const Sheet *sheet, const char *diagram, uint64_t id);
/* "Вход1<3.Выход !Вход2<<4 / Выход": the pins, with their wires; “<<” is a delay. */
char *describe_pins(const KlFbdElement *element);

static inline KlPinAddress input(uint64_t id, const char *name) {
  return (KlPinAddress){ id, name, false };
}

static inline KlPinAddress output(uint64_t id, const char *name) {
  return (KlPinAddress){ id, name, true };
}
