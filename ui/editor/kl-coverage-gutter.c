#include "ui/editor/kl-coverage-gutter.h"

#include "ui/model/kl-tests.h"

enum { WIDTH = 9, THIN = 3, THICK = 7 };

struct _KlCoverageGutter {
  GtkSourceGutterRenderer parent_instance;
  char *path;
  GArray *lines; /* KlLineCoverage; NULL while it is hidden */
};

G_DEFINE_FINAL_TYPE(KlCoverageGutter, kl_coverage_gutter, GTK_SOURCE_TYPE_GUTTER_RENDERER)

static int compare_lines(gconstpointer a, gconstpointer b) {
  return ((const KlLineCoverage *)a)->line - ((const KlLineCoverage *)b)->line;
}

/* The shape tells as much as the colour: thin if all ran, thick if none did, half if some did. */
static void kl_coverage_gutter_snapshot_line(GtkSourceGutterRenderer *renderer,
                                             GtkSnapshot *snapshot, GtkSourceGutterLines *lines,
                                             guint line) {
  KlCoverageGutter *self = KL_COVERAGE_GUTTER(renderer);
  guint index = 0;
  if (self->lines == NULL ||
      !g_array_binary_search(self->lines, &(KlLineCoverage){ .line = (int)line + 1 }, compare_lines,
                             &index))
    return;
  KlLineCoverage counts = g_array_index(self->lines, KlLineCoverage, index);
  bool is_whole = counts.run == counts.statements;
  GdkRGBA colour = { 0 };
  gtk_style_context_lookup_color(gtk_widget_get_style_context(GTK_WIDGET(self)),
                                 is_whole         ? "green_4"
                                 : counts.run > 0 ? "yellow_5"
                                                  : "red_2",
                                 &colour);
  int y;
  int height;
  gtk_source_gutter_lines_get_line_yrange(
      lines, line, GTK_SOURCE_GUTTER_RENDERER_ALIGNMENT_MODE_CELL, &y, &height);
  gtk_snapshot_append_color(snapshot, &colour,
                            &GRAPHENE_RECT_INIT(0, (float)y, THIN, (float)height));
  float gap = counts.run > 0 ? (float)height / 4 : 0;
  if (!is_whole)
    gtk_snapshot_append_color(
        snapshot, &colour, &GRAPHENE_RECT_INIT(0, (float)y + gap, THICK, (float)height - 2 * gap));
}

static void follow(KlCoverageGutter *self, KlTests *tests) {
  const KlCoverage *coverage = kl_tests_get_coverage(tests);
  g_clear_pointer(&self->lines, g_array_unref);
  if (coverage != NULL && kl_tests_is_coverage_shown(tests))
    self->lines = kl_coverage_list_lines(coverage, self->path);
  gtk_widget_set_visible(GTK_WIDGET(self), self->lines != NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void kl_coverage_gutter_attach(GtkSourceView *view, KlDocument *document, KlRunner *runner) {
  KlCoverageGutter *self = g_object_new(KL_TYPE_COVERAGE_GUTTER, NULL);
  self->path = g_strdup(kl_document_get_path(document));
  gtk_source_gutter_insert(gtk_source_view_get_gutter(view, GTK_TEXT_WINDOW_LEFT),
                           GTK_SOURCE_GUTTER_RENDERER(self), 0);
  g_signal_connect_object(kl_tests_of(runner), "changed", G_CALLBACK(follow), self,
                          G_CONNECT_SWAPPED);
  follow(self, kl_tests_of(runner));
}

static void kl_coverage_gutter_finalize(GObject *object) {
  KlCoverageGutter *self = KL_COVERAGE_GUTTER(object);
  g_clear_pointer(&self->lines, g_array_unref);
  g_free(self->path);
  G_OBJECT_CLASS(kl_coverage_gutter_parent_class)->finalize(object);
}

static void kl_coverage_gutter_class_init(KlCoverageGutterClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_coverage_gutter_finalize;
  GTK_SOURCE_GUTTER_RENDERER_CLASS(klass)->snapshot_line = kl_coverage_gutter_snapshot_line;
}

static void kl_coverage_gutter_init(KlCoverageGutter *self) {
  gtk_widget_set_size_request(GTK_WIDGET(self), WIDTH, -1);
}
