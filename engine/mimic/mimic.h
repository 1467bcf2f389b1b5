/* A .mimic file as it was read. Immutable and reference-counted. */
#pragma once

#include "engine/base/xml.h"
#include "engine/mimic/kinds.h"

enum {
  KL_MIMIC_VERSION = 1,
  KL_MIMIC_MAX_BYTES = 2 * 1024 * 1024,
  KL_MIMIC_MAX_SYMBOLS = 2000, /* with their parts */
  KL_MIMIC_MAX_POINTS = 100,   /* of a pipe */
  KL_MIMIC_MAX_SIDE = 8000,    /* and the furthest coordinate */
  KL_MIMIC_MIN_SIDE = 10,
};

/* A symbol, or a part of one. */
typedef struct {
  KlMimicKind kind;
  const KlXmlElement *element; /* has the attributes as they are written */
  KlRect rect;                 /* of a pipe, around its points */
  /* Those of the locale. NULL for one that is absent or empty. */
  const char *texts[KL_KEY_COUNT];
  /* Numbers, flags, seconds and the indices of choices, with their defaults; NaN if there is none.
   */
  double numbers[KL_KEY_COUNT];
  GArray *points;   /* KlSpot: at least two in a pipe, else NULL */
  GPtrArray *parts; /* KlMimicSymbol */
  char *problem;    /* its first error, or NULL */
} KlMimicSymbol;

typedef struct {
  KlSource *source;
  KlXmlElement *root;
  char *name;        /* the file's, with no extension; links use it */
  const char *title; /* of the locale; never NULL */
  KlSpot size;
  double order;
  GPtrArray *symbols; /* KlMimicSymbol, the lowest first. Others know them by their indices */
} KlMimic;

/* NULL only if it is no panel at all, or too new or large; a faulty symbol stays, with its
 * `problem`. `format` may be NULL. */
KlMimic *kl_mimic_read(const char *path, KlTextFormat *format, KlDiagnostics *diagnostics);
KlMimic *kl_mimic_parse(KlSource *source, KlDiagnostics *diagnostics);
KlMimic *kl_mimic_ref(KlMimic *mimic);
void kl_mimic_unref(KlMimic *mimic);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMimic, kl_mimic_unref)

static inline const KlMimicSymbol *kl_mimic_get_symbol(const KlMimic *mimic, guint index) {
  return mimic->symbols->pdata[index];
}

/* Whether `text` suits the property, as far as can be told without a program. `number` gets what
 * KlMimicSymbol would hold. */
bool kl_mimic_property_parse(const KlMimicProperty *property, const char *text, double *number,
                             GError **error);
/* KlSpot; NULL after an error. */
GArray *kl_mimic_parse_points(const char *text, GError **error);

/* Where a piece of equipment has its label and its state. */
KlRect kl_mimic_symbol_get_caption(const KlMimicSymbol *symbol);

/* The index of the topmost symbol at a spot of the panel, or -1. A frame is hit by its heading and
 * its edges, and a pipe along its line. */
int kl_mimic_hit(const KlMimic *mimic, KlSpot spot);
bool kl_mimic_symbol_is_hit(const KlMimicSymbol *symbol, KlSpot spot);

/* How a panel lies in a window: as large as fits, in the middle. */
typedef struct {
  KlSpot origin;
  double scale;
} KlMimicFit;

KlMimicFit kl_mimic_fit(const KlMimic *mimic, KlSpot window);

static inline KlSpot kl_mimic_fit_to_panel(KlMimicFit fit, KlSpot spot) {
  return (KlSpot){ (spot.x - fit.origin.x) / fit.scale, (spot.y - fit.origin.y) / fit.scale };
}

static inline KlRect kl_mimic_fit_to_window(KlMimicFit fit, KlRect rect) {
  return (KlRect){ fit.origin.x + rect.x * fit.scale, fit.origin.y + rect.y * fit.scale,
                   rect.width * fit.scale, rect.height * fit.scale };
}
