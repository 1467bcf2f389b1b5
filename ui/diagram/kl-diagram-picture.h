/* A diagram with its values, frozen as it is now, to be exported on another thread. */
#pragma once

#include "engine/diagram/export.h"
#include "ui/diagram/kl-live-diagram.h"
#include "ui/model/kl-export.h"

typedef struct KlDiagramPicture KlDiagramPicture;

KlDiagramPicture *kl_diagram_picture_new(KlDrawing *drawing, KlLiveDiagram *live,
                                         KlPictureFormat format);
void kl_diagram_picture_free(KlDiagramPicture *picture);
/* Takes both. */
void kl_diagram_picture_export(KlDiagramPicture *picture, KlExport *export);
