/* A strip in the editor's margin: which lines the scenarios ran. */
#pragma once

#include "ui/model/kl-runner.h"

#define KL_TYPE_COVERAGE_GUTTER (kl_coverage_gutter_get_type())
G_DECLARE_FINAL_TYPE(KlCoverageGutter, kl_coverage_gutter, KL, COVERAGE_GUTTER,
                     GtkSourceGutterRenderer)

/* `view` shows `document`, a program. */
void kl_coverage_gutter_attach(GtkSourceView *view, KlDocument *document, KlRunner *runner);
