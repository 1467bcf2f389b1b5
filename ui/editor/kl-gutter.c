#include "ui/editor/kl-gutter.h"

#include "ui/model/kl-break-list.h"

#include <math.h>

enum { BREAKPOINT_X = 14, PROBLEM_X = 29, WIDTH = 36 };

struct _KlGutter {
  GtkSourceGutterRenderer parent_instance;
};

G_DEFINE_FINAL_TYPE(KlGutter, kl_gutter, GTK_SOURCE_TYPE_GUTTER_RENDERER)

GdkRGBA kl_mark_get_colour(KlMarkKind kind, GtkWidget *widget) {
  static const char *const names[] = {
    [KL_MARK_BREAKPOINT] = "red_2",      [KL_MARK_ERROR] = "error_color",
    [KL_MARK_WARNING] = "warning_color", [KL_MARK_PAUSED] = "yellow_4",
    [KL_MARK_CALLER] = "blue_2",         [KL_MARK_FAULT] = "error_color",
  };
  GdkRGBA colour = { 0.5F, 0.5F, 0.5F, 1 };
  gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), names[kind], &colour);
  return colour;
}

static void trace_arrow(cairo_t *cr) {
  static const double points[][2] = {
    { -6, -2.5 }, { 0, -2.5 }, { 0, -6 }, { 7, 0 }, { 0, 6 }, { 0, 2.5 }, { -6, 2.5 },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(points); i++)
    cairo_line_to(cr, BREAKPOINT_X + points[i][0], points[i][1]);
  cairo_close_path(cr);
}

/* A triangle with an exclamation mark cut out of it. */
static void trace_problem(cairo_t *cr) {
  cairo_move_to(cr, PROBLEM_X, -7);
  cairo_line_to(cr, PROBLEM_X + 7, 6);
  cairo_line_to(cr, PROBLEM_X - 7, 6);
  cairo_close_path(cr);
  cairo_rectangle(cr, PROBLEM_X - 1, -2, 2, 4);
  cairo_rectangle(cr, PROBLEM_X - 1, 3, 2, 2);
  cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
}

/* A disc stops and a diamond logs. With bars it has a condition; hollow, it does nothing. */
static void trace_breakpoint(cairo_t *cr, const KlBreak *item) {
  bool is_hollow = !item->is_enabled || item->problem != NULL;
  double radius = is_hollow ? 5.25 : 6;
  if (item->settings.message != NULL) {
    for (int corner = 0; corner < 4; corner++)
      cairo_line_to(cr, BREAKPOINT_X + (radius + 1.5) * cos(corner * G_PI_2),
                    (radius + 1.5) * sin(corner * G_PI_2));
    cairo_close_path(cr);
  } else {
    cairo_arc(cr, BREAKPOINT_X, 0, radius, 0, 2 * G_PI);
  }
  cairo_set_line_width(cr, 1.5);
  if (is_hollow)
    cairo_stroke(cr);
  if (item->settings.condition != NULL || item->settings.from_hit > 1) {
    cairo_rectangle(cr, BREAKPOINT_X - 3, -3, 6, 2);
    cairo_rectangle(cr, BREAKPOINT_X - 3, 1, 6, 2);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
  }
}

static void draw_mark(cairo_t *cr, KlMarkKind kind, KlDocument *document, int line) {
  if (kind == KL_MARK_BREAKPOINT) {
    trace_breakpoint(cr, kl_break_find_at(document, line));
  } else if (kind == KL_MARK_ERROR || kind == KL_MARK_WARNING) {
    trace_problem(cr);
  } else {
    trace_arrow(cr);
    cairo_fill_preserve(cr);
    cairo_set_source_rgba(cr, 0, 0, 0, 0.55);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
  }
  cairo_fill(cr);
}

static void kl_gutter_snapshot_line(GtkSourceGutterRenderer *renderer, GtkSnapshot *snapshot,
                                    GtkSourceGutterLines *lines, guint line) {
  static const KlMarkKind bottom_first[] = {
    KL_MARK_BREAKPOINT, KL_MARK_WARNING, KL_MARK_ERROR,
    KL_MARK_CALLER,     KL_MARK_PAUSED,  KL_MARK_FAULT,
  };
  KlDocument *document = KL_DOCUMENT(gtk_source_gutter_lines_get_buffer(lines));
  int y;
  int height;
  gtk_source_gutter_lines_get_line_yrange(
      lines, line, GTK_SOURCE_GUTTER_RENDERER_ALIGNMENT_MODE_CELL, &y, &height);
  for (size_t i = 0; i < G_N_ELEMENTS(bottom_first); i++) {
    if (!kl_marks_has(document, bottom_first[i], (int)line + 1))
      continue;
    GdkRGBA colour = kl_mark_get_colour(bottom_first[i], GTK_WIDGET(renderer));
    cairo_t *cr =
        gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, (float)y, WIDTH, (float)height));
    cairo_translate(cr, 0, y + (height >> 1));
    gdk_cairo_set_source_rgba(cr, &colour);
    draw_mark(cr, bottom_first[i], document, (int)line + 1);
    cairo_destroy(cr);
  }
}

static void kl_gutter_class_init(KlGutterClass *klass) {
  GTK_SOURCE_GUTTER_RENDERER_CLASS(klass)->snapshot_line = kl_gutter_snapshot_line;
}

static void kl_gutter_init(KlGutter *self) {
  gtk_widget_set_size_request(GTK_WIDGET(self), WIDTH, -1);
}
