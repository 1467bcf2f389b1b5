/* The popovers in which things are chosen, named and written. */
#include "ui/diagram/kl-diagram-editor-private.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"
#include "ui/panels/kl-scheme.h"

#include <glib/gi18n-lib.h>

enum { LIST_WIDTH = 300, LIST_HEIGHT = 250, TEXT_WIDTH = 480, TEXT_HEIGHT = 170 };

typedef struct Prompt Prompt;
typedef void (*Answer)(const Prompt *prompt, KlDiagramEdit *edit, const char *text);

/* It belongs to its popover. */
struct Prompt {
  KlDiagramEditor *editor;
  GtkPopover *popover;
  uint64_t id; /* of the element that it is about */
  KlPlacement where;
  Answer answer;                    /* NULL if it adds an element */
  char *(*check)(const char *text); /* gives why a line is refused; may be NULL */
  bool names_diagram;
  GtkTextBuffer *buffer; /* until its text is taken or given up */
};

static void free_prompt(void *prompt) {
  g_object_unref(((Prompt *)prompt)->editor);
  g_free(prompt);
}

static Prompt *new_prompt(KlDiagramEditor *self, const KlSceneShape *shape) {
  Prompt *prompt = g_new0(Prompt, 1);
  prompt->editor = g_object_ref(self);
  prompt->popover = GTK_POPOVER(gtk_popover_new());
  prompt->id = shape != NULL ? shape->element->id : 0;
  g_object_set_data_full(G_OBJECT(prompt->popover), "kl-prompt", prompt, free_prompt);
  gtk_widget_add_css_class(GTK_WIDGET(prompt->popover), "kl-prompt");
  return prompt;
}

static void show(const Prompt *prompt, GtkWidget *content, KlRect at) {
  KlCanvas *canvas = prompt->editor->canvas;
  GdkRectangle area = kl_canvas_locate(canvas, at);
  gtk_popover_set_child(prompt->popover, content);
  kl_popup_show(prompt->popover, GTK_WIDGET(canvas), &area);
}

static void dismiss(Prompt *prompt) {
  prompt->buffer = NULL;
  gtk_popover_popdown(prompt->popover);
  gtk_widget_grab_focus(GTK_WIDGET(prompt->editor->canvas));
}

/* Gives NULL, or why it is refused. */
static char *submit(Prompt *prompt, const char *text) {
  KlDrawing *drawing = prompt->editor->drawing;
  g_autoptr(GError) error = NULL;
  kl_drawing_catch_up(drawing);
  if (kl_drawing_get_scene(drawing)->file == NULL)
    return g_strdup(kl_drawing_get_problem(drawing));
  KlDiagramEdit *edit = kl_drafting_begin(drawing);
  prompt->answer(prompt, edit, text);
  if (!kl_drafting_commit(drawing, edit, &error))
    return g_strdup(error->message);
  if (prompt->names_diagram)
    kl_drawing_show(drawing, text);
  return NULL;
}

/* From a list */

static GPtrArray *on_search(const Prompt *prompt, const char *query) {
  KlDiagramEditor *self = prompt->editor;
  const KlSceneShape *box =
      prompt->answer ? kl_drawing_find_shape(self->drawing, prompt->id) : NULL;
  const KlScenePin *pin = box == NULL ? NULL : box->input_count > 0 ? box->inputs : box->outputs;
  const KlWire *wire =
      pin != NULL ? kl_scene_index_get_wire(kl_drawing_get_index(self->drawing), pin) : NULL;
  /* A new variable takes the type of what its box is wired to. */
  KlPinRef other =
      wire == NULL ? prompt->where.pin : kl_pin_ref(pin->is_output ? wire->to : wire->from);
  return kl_diagram_editor_search(self, query, other, box);
}

static void on_chosen(Prompt *prompt, const KlStencil *stencil) {
  KlDiagramEditor *self = prompt->editor;
  dismiss(prompt);
  if (prompt->answer == NULL) {
    kl_diagram_editor_place(self, stencil, prompt->where);
    return;
  }
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  kl_stencil_declare(stencil, edit);
  prompt->answer(prompt, edit, stencil->text);
  kl_diagram_editor_commit(self, edit);
}

static void ask_from_list(Prompt *prompt, const char *hint, const char *text, KlRect at) {
  KlStencilList *list = kl_stencil_list_new(hint, false);
  gtk_widget_set_size_request(GTK_WIDGET(list), LIST_WIDTH, LIST_HEIGHT);
  g_signal_connect_swapped(list, "search", G_CALLBACK(on_search), prompt);
  g_signal_connect_swapped(list, "chosen", G_CALLBACK(on_chosen), prompt);
  g_signal_connect_swapped(list, "left", G_CALLBACK(dismiss), prompt);
  show(prompt, GTK_WIDGET(list), at);
  kl_stencil_list_start(list, text, prompt->answer != NULL);
}

void kl_diagram_editor_ask_stencil(KlDiagramEditor *self, KlPlacement where, const char *typed) {
  Prompt *prompt = new_prompt(self, NULL);
  prompt->where = where;
  if (where.pin.is_set)
    gtk_popover_set_position(prompt->popover, where.pin.is_output ? GTK_POS_RIGHT : GTK_POS_LEFT);
  kl_drafting_compile(self->drawing);
  ask_from_list(prompt, _("Variable, constant or block"), typed,
                kl_rect_around(where.spot, KL_SCENE_GRID / 2.0));
}

/* In a line */

static char *on_line_submitted(Prompt *prompt, const char *text) {
  g_autofree char *bare = g_strstrip(g_strdup(text));
  char *problem = prompt->check != NULL ? prompt->check(bare) : NULL;
  if (problem == NULL)
    problem = submit(prompt, bare);
  if (problem == NULL)
    dismiss(prompt);
  return problem;
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, void *prompt) {
  dismiss(prompt);
  return TRUE;
}

static void catch_keys(Prompt *prompt, const char *keys, GtkShortcutFunc act) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys),
                       gtk_callback_action_new(act, prompt, NULL)));
  gtk_widget_add_controller(GTK_WIDGET(prompt->popover), controller);
}

static void ask_line(Prompt *prompt, const char *title, const char *text, KlRect at) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 6, "kl-form");
  GtkLabel *problem = kl_parts_new_problem();
  GtkWidget *entry = g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", problem, "text", text,
                                  "width-chars", 26, NULL);
  kl_parts_set_name(entry, title);
  gtk_box_append(GTK_BOX(box), kl_parts_new_label(title, "heading"));
  gtk_box_append(GTK_BOX(box), entry);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(problem));
  g_signal_connect_swapped(entry, "submit", G_CALLBACK(on_line_submitted), prompt);
  catch_keys(prompt, "Escape", on_escape);
  show(prompt, box, at);
  gtk_widget_grab_focus(entry);
}

/* In several lines */

/* A click elsewhere keeps what was written. */
static void take_lines(Prompt *prompt) {
  if (prompt->buffer == NULL || gtk_widget_get_root(GTK_WIDGET(prompt->editor)) == NULL)
    return;
  g_autofree char *text = NULL;
  g_object_get(g_steal_pointer(&prompt->buffer), "text", &text, NULL);
  g_autofree char *problem = submit(prompt, text);
  if (problem != NULL)
    kl_diagram_editor_refuse(prompt->editor, problem);
}

static gboolean on_lines_done(GtkWidget *widget, GVariant *arguments, void *prompt) {
  take_lines(prompt);
  dismiss(prompt);
  return TRUE;
}

static void ask_lines(Prompt *prompt, const KlSceneShape *shape) {
  const KlFbdElement *element = shape->element;
  bool is_code = element->kind == KL_FBD_TEXT;
  g_autoptr(GtkSourceBuffer) buffer = gtk_source_buffer_new(NULL);
  GtkWidget *view = g_object_new(GTK_SOURCE_TYPE_VIEW, "buffer", buffer, "monospace", is_code,
                                 "auto-indent", is_code, "show-line-numbers", is_code,
                                 "accepts-tab", FALSE, "left-margin", 4, "top-margin", 4,
                                 "wrap-mode", is_code ? GTK_WRAP_NONE : GTK_WRAP_WORD_CHAR, NULL);
  if (is_code)
    gtk_source_buffer_set_language(
        buffer, gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(),
                                                         element->language));
  gtk_source_buffer_set_style_scheme(
      buffer, kl_scheme_get(adw_style_manager_get_dark(adw_style_manager_get_default())));
  prompt->buffer = GTK_TEXT_BUFFER(buffer);
  gtk_text_buffer_begin_irreversible_action(prompt->buffer);
  gtk_text_buffer_set_text(prompt->buffer, element->text, -1);
  gtk_text_buffer_end_irreversible_action(prompt->buffer);
  kl_parts_set_name(view, is_code ? _("Computed text") : _("Comment"));

  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 6, "kl-form");
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "has-frame", TRUE,
                              "width-request", is_code ? TEXT_WIDTH : LIST_WIDTH, "height-request",
                              is_code ? TEXT_HEIGHT : TEXT_HEIGHT / 2, NULL));
  gtk_box_append(
      GTK_BOX(box),
      kl_parts_new_label(_("Ctrl+Enter takes the text, Escape gives it up"), "caption dim-label"));
  g_signal_connect_swapped(prompt->popover, "closed", G_CALLBACK(take_lines), prompt);
  catch_keys(prompt, "Escape", on_escape);
  catch_keys(prompt, "<Control>Return|<Control>KP_Enter", on_lines_done);
  show(prompt, box, shape->rect);
  gtk_widget_grab_focus(view);
}

/* The questions */

static void set_text(const Prompt *prompt, KlDiagramEdit *edit, const char *text) {
  kl_diagram_edit_set_text(edit, prompt->id, text);
}

static void set_instance_name(const Prompt *prompt, KlDiagramEdit *edit, const char *text) {
  kl_diagram_edit_set_instance_name(edit, prompt->id, text);
}

void kl_diagram_editor_ask_text(KlDiagramEditor *self) {
  kl_drafting_compile(self->drawing);
  const KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (shape == NULL || shape->kind == KL_SHAPE_OTHER)
    return;
  const KlFbdElement *element = shape->element;
  Prompt *prompt = new_prompt(self, shape);
  prompt->answer = element->kind == KL_FBD_BLOCK ? set_instance_name : set_text;
  if (element->kind == KL_FBD_BLOCK)
    ask_line(prompt, _("Name of the Block"), element->instance_name, shape->rect);
  else if (kl_fbd_kind_is_box(element->kind))
    ask_from_list(prompt,
                  element->kind == KL_FBD_READ ? _("Variable, constant or expression")
                                               : _("Variable"),
                  element->text, shape->rect);
  else if (element->kind == KL_FBD_TEXT || element->kind == KL_FBD_COMMENT)
    ask_lines(prompt, shape);
  else
    ask_line(prompt, _("Name of the Connector"), element->text, shape->rect);
}

static void set_order(const Prompt *prompt, KlDiagramEdit *edit, const char *text) {
  kl_diagram_edit_set_order(edit, prompt->id, g_ascii_strtoull(text, NULL, 10));
}

static char *check_order(const char *text) {
  if (text[0] == '\0' || g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT32, NULL, NULL))
    return NULL;
  return g_strdup(_("type a whole number, or nothing to leave the order to the data"));
}

void kl_diagram_editor_ask_order(KlDiagramEditor *self) {
  const KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  uint64_t order = shape->element->order;
  g_autofree char *text = order > 0 ? g_strdup_printf("%" G_GUINT64_FORMAT, order) : g_strdup("");
  Prompt *prompt = new_prompt(self, shape);
  prompt->answer = set_order;
  prompt->check = check_order;
  ask_line(prompt, _("Place in the Order of Execution"), text, shape->rect);
}

static void ask_name(KlDiagramEditor *self, const char *title, const char *text, Answer answer) {
  Prompt *prompt = new_prompt(self, NULL);
  KlRect view = kl_canvas_get_view(self->canvas);
  prompt->answer = answer;
  prompt->names_diagram = true;
  ask_line(prompt, title, text, (KlRect){ view.x, view.y, view.width, 1 });
}

static void add_block(const Prompt *prompt, KlDiagramEdit *edit, const char *name) {
  kl_diagram_edit_add_diagram(edit, name, KL_POU_BLOCK);
}

static void add_program(const Prompt *prompt, KlDiagramEdit *edit, const char *name) {
  kl_diagram_edit_add_diagram(edit, name, KL_POU_PROGRAM);
}

static void rename_diagram(const Prompt *prompt, KlDiagramEdit *edit, const char *name) {
  const KlDiagram *diagram = kl_drawing_get_scene(prompt->editor->drawing)->diagram;
  kl_diagram_edit_rename_diagram(edit, diagram != NULL ? diagram->name : "", name);
}

void kl_diagram_editor_ask_new_block(KlDiagramEditor *self) {
  ask_name(self, _("Name of the New Block"), "", add_block);
}

void kl_diagram_editor_ask_new_program(KlDiagramEditor *self) {
  ask_name(self, _("Name of the New Program"), "", add_program);
}

void kl_diagram_editor_ask_diagram_name(KlDiagramEditor *self) {
  ask_name(self, _("Name of the Diagram"), kl_drawing_get_scene(self->drawing)->diagram->name,
           rename_diagram);
}
