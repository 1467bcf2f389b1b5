/* Whatever has a name and a value in a run, and so can be set, forced and followed: a variable, an
 * attribute, a port of a plant model or a field of a block. */
#pragma once

#include "engine/vm/instances.h"
#include "ui/model/kl-plant-view.h"

typedef struct {
  KlProgram *program;
  char *name; /* finds it from anywhere */
  KlPlace place;
  const KlVariable *variable; /* at most one of these three is set */
  KlModelPort port;
  const KlField *field;
} KlSubject;

/* `program` and `scope` may be NULL. */
KlSubject *kl_subject_find(KlProgram *program, const char *name, const KlUnit *scope,
                           GError **error);
/* What lives there; NULL if nothing with a name does. */
KlSubject *kl_subject_find_at(KlProgram *program, KlPlace place);
void kl_subject_free(KlSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSubject, kl_subject_free)

/* Reads a value as it was typed, a duration in seconds. Refuses any for what cannot be changed. */
bool kl_subject_parse(const KlSubject *subject, const char *text, KlValue *value, GError **error);

/* Exact; a string in quotes, and a duration in seconds. `field` may be NULL. */
char *kl_subject_format_value(const KlField *field, KlValue value);
/* The same, or as kl_display_declared(). */
char *kl_subject_format(const KlVariable *variable, const KlField *field, KlValue value);
