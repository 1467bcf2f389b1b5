/* Texts, laid out once and drawn at any zoom. They are never taken for markup. */
#pragma once

#include "engine/diagram/measure.h"

#include <cairo.h>

typedef struct KlLettering KlLettering;

KlLettering *kl_lettering_new(void);
void kl_lettering_free(KlLettering *lettering);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlLettering, kl_lettering_free)

typedef enum { KL_ALIGN_START, KL_ALIGN_CENTRE, KL_ALIGN_END } KlAlign;

double kl_lettering_measure(KlLettering *lettering, KlFont font, const char *text);
/* One line, at the middle of the room's height. One that is too long is narrowed, and then cut. */
void kl_lettering_draw_line(KlLettering *lettering, cairo_t *cairo, KlFont font, const char *text,
                            KlRect room, KlAlign align);
/* As many lines as fit. Code is cut at the right, and other text wraps. */
void kl_lettering_draw_lines(KlLettering *lettering, cairo_t *cairo, KlFont font, const char *text,
                             KlRect room);
