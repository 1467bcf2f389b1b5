/* A panel bound to a program. Names are looked up once; a frame only reads a state image. It keeps
 * the texts that it has laid out, so one thread at a time may use it. */
#pragma once

#include "engine/mimic/alarms.h"
#include "engine/mimic/mimic.h"
#include "engine/mimic/palette.h"

#include <cairo.h>

typedef struct KlMimicPanel KlMimicPanel;

/* Never fails: a symbol that cannot be bound is reported, and is drawn as broken. With no
 * `program`, nothing is bound. */
KlMimicPanel *kl_mimic_panel_new(KlMimic *mimic, KlProgram *program, KlDiagnostics *diagnostics);
void kl_mimic_panel_free(KlMimicPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMimicPanel, kl_mimic_panel_free)

const KlMimic *kl_mimic_panel_get_mimic(const KlMimicPanel *panel);
/* Why a symbol is broken; NULL if it is sound. */
const char *kl_mimic_panel_get_problem(const KlMimicPanel *panel, guint symbol);
/* Reports an error at a symbol, which is broken from then on. */
void kl_mimic_panel_break(KlMimicPanel *panel, guint symbol, const char *message,
                          KlDiagnostics *diagnostics);

/* What a symbol shows. */
typedef struct {
  double value;       /* NaN if it has none */
  bool is_on, is_off; /* running, open or lit; stopped or closed. Neither when unknown or between */
  const char *word;   /* for that state; may be empty */
  const char *note;   /* the cause of its alarm, or its mode, such as repair; or NULL */
  KlQuality quality;  /* the worst of the variables that its value or state comes from */
  KlPriority priority;
  bool is_active; /* the alarm has not ended */
  bool is_new;    /* nor been acknowledged */
  bool is_forced, is_manual, is_blocked;
} KlMimicState;

/* With no `image`, or for a broken symbol, nothing is known. */
KlMimicState kl_mimic_panel_read(const KlMimicPanel *panel, guint symbol, const uint8_t *image);
/* Its label, or else its variable's position; may be empty. */
const char *kl_mimic_panel_get_label(const KlMimicPanel *panel, guint symbol);
/* Its description, or else its variable's; may be empty. */
const char *kl_mimic_panel_get_description(const KlMimicPanel *panel, guint symbol);
/* KlPlacedPoint: those whose alarms it shows. */
const GPtrArray *kl_mimic_panel_get_points(const KlMimicPanel *panel, guint symbol);
/* The gravest alarm of its symbols, for a tab or a link; `is_new` if any is. */
KlPriority kl_mimic_panel_get_priority(const KlMimicPanel *panel, const uint8_t *image,
                                       bool *is_new);

/* A variable that the small trends draw. */
typedef struct {
  const char *name; /* as kl_program_find() takes it */
  KlPlace place;
  const GPtrArray *points; /* KlPlacedPoint: it is good while all these are */
  int64_t span_us;         /* the longest that is shown */
} KlMimicTrace;

typedef struct {
  int64_t time_us;
  double value;
  bool is_good;
} KlMimicSample;

/* KlMimicTrace, each place once. */
const GArray *kl_mimic_panel_list_traces(const KlMimicPanel *panel);

/* Appends the KlMimicSample elements of that time, the oldest first. history.h has one. */
typedef void (*KlMimicSamplesFunc)(const KlMimicTrace *trace, int64_t from_us, int64_t to_us,
                                   GArray *samples, void *data);

typedef struct {
  const KlMimicPalette *palette;
  bool is_blink_off;              /* flip it twice a second */
  const KlMimicSymbol *hovered;   /* outlined; may be NULL */
  const KlMimicSymbol *selected;  /* the one whose faceplate is open; may be NULL */
  KlMimicSamplesFunc get_samples; /* may be NULL */
  void *samples_data;
  GHashTable
      *new_lamps; /* a set of the KlMimicSymbol elements that blink whatever the image says */
} KlMimicLook;

/* Fills a window of that size: see kl_mimic_fit(). `image` is of the panel's program; with NULL the
 * symbols are drawn at rest, with no values. */
void kl_mimic_panel_paint(KlMimicPanel *panel, cairo_t *cairo, KlSpot size, const uint8_t *image,
                          const KlMimicLook *look);
/* One symbol in the panel's own coordinates, for an editor that zooms and drags. */
void kl_mimic_panel_paint_symbol(KlMimicPanel *panel, guint symbol, cairo_t *cairo,
                                 const uint8_t *image, const KlMimicLook *look);
/* A sample of a kind that fills `room`, for the editor's palette. */
void kl_mimic_paint_icon(KlMimicKind kind, cairo_t *cairo, KlRect room,
                         const KlMimicPalette *palette);
/* The mark of an alarm, 20 units across, for lists and banners. It has no digit in it. */
void kl_mimic_paint_priority(KlPriority priority, bool is_solid, cairo_t *cairo, KlSpot centre,
                             const KlMimicPalette *palette);

/* Whether a click on it does anything: a link opens the panel in its `texts[KL_KEY_PANEL]`, a
 * button gives the one command of its faceplate, and any other shows its faceplate. */
bool kl_mimic_panel_is_clickable(const KlMimicPanel *panel, guint symbol);
/* The topmost such symbol at a spot of a window of that size, or -1. */
int kl_mimic_panel_hit(const KlMimicPanel *panel, KlSpot size, KlSpot spot);
