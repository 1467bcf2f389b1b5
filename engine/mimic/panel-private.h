/* What binding leaves for the painter and the faceplates. */
#pragma once

#include "engine/debug/expression.h"
#include "engine/diagram/lettering.h"
#include "engine/lang/words.h"
#include "engine/mimic/meanings.h"
#include "engine/mimic/panel.h"

typedef struct {
  char *text;
  KlExpression *expression;
  GPtrArray *points;          /* KlPlacedPoint: those whose values it reads */
  KlPlace place;              /* of KL_TYPE_NONE unless it is just a name */
  const KlPlacedPoint *point; /* if it is just that point's value */
  GArray *meanings;           /* KlMeaning, of a status word; else NULL */
} KlBinding;

typedef struct {
  const KlMimicSymbol *symbol;
  KlBinding *bindings[KL_KEY_COUNT]; /* none in a broken symbol */
  GPtrArray *parts;                  /* KlBoundSymbol */
  GPtrArray *points;                 /* KlPlacedPoint: those whose alarms it shows */
  char *label;
  const char *description;
  char *problem;
} KlBoundSymbol;

struct KlMimicPanel {
  KlMimic *mimic;
  KlProgram *program;
  GPtrArray *symbols; /* KlBoundSymbol */
  GArray *traces;
  KlLettering *lettering; /* made by the first frame */
};

/* variables.c: a program's variables, as an operator's station sees them. */
typedef struct {
  const KlProgram *program;
  GPtrArray *by_offset; /* KlVariable */
  KlWords *words;       /* made when first needed */
} KlBinder;

void kl_binder_init(KlBinder *binder, const KlProgram *program);
void kl_binder_clear(KlBinder *binder);
KlBinding *kl_binder_bind(KlBinder *binder, KlMimicPropertyType type, const char *text,
                          GError **error);
/* Gives a variable's binding its meanings. */
bool kl_binder_decode(KlBinder *binder, KlBinding *binding, GError **error);
void kl_binding_free(KlBinding *binding);

/* state.c */

double kl_binding_read(const KlBinding *binding, const uint8_t *image);
/* False for NULL. */
bool kl_binding_holds(const KlBinding *binding, const uint8_t *image);
KlQuality kl_binding_get_quality(const KlBinding *binding, const uint8_t *image);
bool kl_binding_is_forced(const KlBinding *binding, const uint8_t *image);

KlMimicState kl_bound_read(const KlBoundSymbol *bound, const uint8_t *image);
/* Calls `func` for each bit or code that its status words have now. */
void kl_bound_decode(const KlBoundSymbol *bound, const uint8_t *image,
                     void (*func)(const KlMeaning *meaning, void *data), void *data);
/* Whether the command under that key is blocked. `reasons` may be NULL; it gets borrowed texts. */
bool kl_bound_is_blocked(const KlBoundSymbol *bound, KlMimicKey command, const uint8_t *image,
                         GPtrArray *reasons);

enum { KL_LIMIT_COUNT = 4 };

typedef struct {
  double min, max; /* they differ */
  int decimals;
  const char *unit;
  double limits[KL_LIMIT_COUNT]; /* from the low alarm to the high alarm; NaN if not set */
  int violated;                  /* a bit for each of those */
} KlMimicScale;

/* Of the number under that key. The symbol's own settings are for the value that it shows. */
KlMimicScale kl_bound_get_scale(const KlBoundSymbol *bound, KlMimicKey key, const uint8_t *image);

typedef struct {
  char text[40];
} KlFigure;

/* A bad value has no digits, and an uncertain one ends in a question mark. */
KlFigure kl_figure_format(double value, int decimals, KlQuality quality);
