#include "ui/diagram/kl-diagram-picture.h"

#include <glib/gi18n-lib.h>

struct KlDiagramPicture {
  KlScene *scene;
  KlPictureFormat format;
  char *title;
  KlReport *report; /* NULL if no values are shown */
  KlValue *values;  /* by wire */
};

static void freeze_values(KlDiagramPicture *picture, const KlScene *scene, const KlLive *live) {
  picture->values = g_new0(KlValue, scene->wires->len);
  for (guint i = 0; i < scene->wires->len; i++) {
    KlValue value = kl_live_read_wire(live, scene->wires->pdata[i]).value;
    if (value.type == KL_TYPE_STRING)
      value.text = kl_scene_keep(picture->scene, value.text);
    picture->values[i] = value;
  }
}

KlDiagramPicture *kl_diagram_picture_new(KlDrawing *drawing, KlLiveDiagram *live,
                                         KlPictureFormat format) {
  KlRunner *runner = kl_drawing_get_runner(drawing);
  KlDiagramPicture *picture = g_new(KlDiagramPicture, 1);
  *picture = (KlDiagramPicture){
    .scene = kl_scene_copy(kl_drawing_get_scene(drawing)),
    .format = format,
    .title = g_strdup(kl_workspace_get_name(kl_runner_get_workspace(runner))),
  };
  KlLive values = kl_live_diagram_get_values(live);
  if (values.image != NULL) {
    picture->report = kl_report_ref(kl_run_model_get_report(kl_runner_get_run_model(runner)));
    freeze_values(picture, kl_drawing_get_scene(drawing), &values);
  }
  return picture;
}

void kl_diagram_picture_free(KlDiagramPicture *picture) {
  g_clear_pointer(&picture->report, kl_report_unref);
  kl_scene_free(picture->scene);
  g_free(picture->values);
  g_free(picture->title);
  g_free(picture);
}

static bool get_frozen(const KlWire *wire, KlValue *value, gpointer values) {
  *value = ((const KlValue *)values)[wire->index];
  return true;
}

static GBytes *paint(void *data, KlMeter *meter, GError **error) {
  const KlDiagramPicture *picture = data;
  KlLook look = { .palette = &kl_palette_light };
  if (picture->report != NULL)
    look.live = (KlLive){ picture->report->image, get_frozen, picture->values };
  double zoom = 0;
  if (picture->format == KL_PICTURE_SVG)
    return kl_scene_export_svg(picture->scene, &look, error);
  if (picture->format == KL_PICTURE_PNG)
    return kl_scene_export_png(picture->scene, &look, &zoom, error);
  g_autoptr(GPtrArray) scenes = g_ptr_array_new();
  g_ptr_array_add(scenes, picture->scene);
  look.palette = &kl_palette_print;
  return kl_scenes_export_pdf(scenes, picture->title, &look, meter, error);
}

void kl_diagram_picture_export(KlDiagramPicture *picture, KlExport *export) {
  kl_export_start(export, _("Exporting the diagram…"), paint, picture,
                  (GDestroyNotify)kl_diagram_picture_free);
}
