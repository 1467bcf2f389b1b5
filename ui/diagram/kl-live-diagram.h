/* What the run, the debugger and the scenarios have to say about a drawing, with no display.
 *
 * Signal: changed, with no parameters, when it should be painted again. */
#pragma once

#include "ui/diagram/kl-drawing.h"

#define KL_TYPE_LIVE_DIAGRAM (kl_live_diagram_get_type())
G_DECLARE_FINAL_TYPE(KlLiveDiagram, kl_live_diagram, KL, LIVE_DIAGRAM, GObject)

KlLiveDiagram *kl_live_diagram_new(KlDrawing *drawing);
/* The values of a text cost a replay, so they are fetched only while somebody looks. */
void kl_live_diagram_set_watched(KlLiveDiagram *self, bool is_watched);
/* The KlSceneShape elements that a search has found in the present scene. */
void kl_live_diagram_set_found(KlLiveDiagram *self, const GPtrArray *shapes);

/* These two are valid until the main loop next runs. The look has no palette yet. */
KlLive kl_live_diagram_get_values(KlLiveDiagram *self);
KlLook kl_live_diagram_get_look(KlLiveDiagram *self);
/* What the picture cannot tell about the run, or NULL. */
char *kl_live_diagram_format_note(KlLiveDiagram *self);

/* The one that stops at the shape in the instance that is shown, or NULL. */
KlBreak *kl_live_diagram_find_break(KlLiveDiagram *self, const KlSceneShape *shape);
