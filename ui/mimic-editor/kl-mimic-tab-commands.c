/* The commands as the actions mimic.*, with their keys and their menu. */
#include "ui/mimic-editor/kl-mimic-tab-private.h"
#include "ui/panels/kl-checked-entry.h"

#include <glib/gi18n-lib.h>

static GtkTextBuffer *get_buffer(KlMimicTab *self) {
  return GTK_TEXT_BUFFER(kl_mimic_draft_get_document(self->draft));
}

static void undo(KlMimicTab *self, int is_redo, GError **error) {
  (is_redo ? gtk_text_buffer_redo : gtk_text_buffer_undo)(get_buffer(self));
  kl_mimic_draft_catch_up(self->draft);
}

typedef enum { DELETE, RAISE, LOWER, ROTATE, FLIP } Change;

static void change(KlMimicTab *self, int what, GError **error) {
  const GArray *selection = kl_mimic_draft_get_selection(self->draft);
  const guint *symbols = (guint *)selection->data;
  KlMimicEdit *edit = kl_mimic_drafting_begin(self->draft);
  if (what == DELETE)
    kl_mimic_edit_delete(edit, symbols, selection->len);
  else if (what == RAISE || what == LOWER)
    kl_mimic_edit_restack(edit, symbols, selection->len, what == RAISE);
  else
    for (guint i = 0; i < selection->len; i++)
      (what == ROTATE ? kl_mimic_edit_rotate : kl_mimic_edit_flip)(edit, symbols[i]);
  kl_mimic_draft_commit(self->draft, edit, NULL, error);
}

static void align(KlMimicTab *self, int alignment, GError **error) {
  kl_mimic_drafting_align(self->draft, alignment, error);
}

/* The clipboard */

static void copy(KlMimicTab *self, int cuts, GError **error) {
  g_autofree char *text = kl_mimic_drafting_copy(self->draft);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
  if (cuts)
    change(self, DELETE, error);
}

static void on_text_pasted(GObject *clipboard, GAsyncResult *result, void *data) {
  g_autoptr(KlMimicTab) self = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!kl_mimic_tab_is_ready(self))
    return;
  if (kl_mimic_drafting_paste(self->draft, text != NULL ? text : "", &error))
    kl_mimic_tab_reveal_selection(self);
  else
    g_prefix_error(&error, "%s: ", _("cannot paste this as symbols"));
  kl_mimic_tab_conclude(self, error);
}

static void paste(KlMimicTab *self, int unused, GError **error) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_text_pasted,
                                g_object_ref(self));
}

static void duplicate(KlMimicTab *self, int unused, GError **error) {
  g_autofree char *text = kl_mimic_drafting_copy(self->draft);
  kl_mimic_drafting_paste(self->draft, text, error);
}

/* Going about */

static void select_all(KlMimicTab *self, int unused, GError **error) {
  guint count = kl_mimic_draft_get_mimic(self->draft)->symbols->len;
  g_autofree guint *all = g_new(guint, count);
  for (guint i = 0; i < count; i++)
    all[i] = i;
  kl_mimic_draft_select(self->draft, all, count);
}

static void select_next(KlMimicTab *self, int by, GError **error) {
  int count = (int)kl_mimic_draft_get_mimic(self->draft)->symbols->len;
  int from = MAX(kl_mimic_draft_get_selected(self->draft), by > 0 ? -1 : 0);
  if (count > 0)
    kl_mimic_draft_select(self->draft, &(guint){ (guint)((from + by + count) % count) }, 1);
  kl_mimic_tab_reveal_selection(self);
}

static void enter(KlMimicTab *self, int unused, GError **error) {
  if (self->hand.state == KL_HAND_PIPING) {
    kl_mimic_hand_end_pipe(&self->hand, error);
  } else {
    gtk_widget_show(GTK_WIDGET(self->form));
    kl_mimic_form_start(self->form);
  }
}

static void escape(KlMimicTab *self, int unused, GError **error) {
  if (gtk_widget_is_focus(GTK_WIDGET(self->canvas)) && self->hand.state == KL_HAND_IDLE)
    kl_mimic_draft_select(self->draft, NULL, 0);
  kl_mimic_hand_cancel(&self->hand);
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  gtk_flow_box_unselect_all(self->palette);
}

static void go_to_palette(KlMimicTab *self, int unused, GError **error) {
  if (gtk_widget_get_focus_child(GTK_WIDGET(self->palette)) == NULL)
    gtk_widget_child_focus(GTK_WIDGET(self->palette), GTK_DIR_TAB_FORWARD);
}

/* Hides the areas below and on the right or, if both are hidden, shows them. */
static void enlarge(KlMimicTab *self, int unused, GError **error) {
  static const char *const areas[] = { "show-bottom", "show-io" };
  GActionGroup *window = G_ACTION_GROUP(gtk_widget_get_root(GTK_WIDGET(self)));
  bool is_enlarged = true;
  for (size_t i = 0; i < G_N_ELEMENTS(areas); i++) {
    g_autoptr(GVariant) is_shown = g_action_group_get_action_state(window, areas[i]);
    is_enlarged &= !g_variant_get_boolean(is_shown);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(areas); i++)
    g_action_group_change_action_state(window, areas[i], g_variant_new_boolean(is_enlarged));
}

static void zoom(KlMimicTab *self, int steps, GError **error) {
  if (steps != 0)
    kl_canvas_step_zoom(self->canvas, steps);
  else
    kl_canvas_fit(self->canvas, 0);
}

/* The table */

typedef enum { CLIPBOARD, POSE, ALIGN, MENU_COUNT, NO_MENU, WHOLE_TAB, HISTORY } Group;

typedef struct {
  const char *action, *label, *keys;
  Group group;
  guint least_selected;
  void (*run)(KlMimicTab *self, int option, GError **error);
  int option;
} Command;

static const Command commands[] = {
  { "mimic.cut", N_("Cut"), "<Control>x", CLIPBOARD, 1, copy, true },
  { "mimic.copy", N_("Copy"), "<Control>c", CLIPBOARD, 1, copy, false },
  { "mimic.paste", N_("Paste"), "<Control>v", CLIPBOARD, 0, paste, 0 },
  { "mimic.duplicate", N_("Duplicate"), "<Control>d", CLIPBOARD, 1, duplicate, 0 },
  { "mimic.delete", N_("Delete"), "Delete", CLIPBOARD, 1, change, DELETE },
  { "mimic.rotate", N_("Rotate"), "<Alt>r", POSE, 1, change, ROTATE },
  { "mimic.flip", N_("Mirror or Reverse"), "<Alt>m", POSE, 1, change, FLIP },
  { "mimic.raise", N_("Bring to Front"), "<Alt>f", POSE, 1, change, RAISE },
  { "mimic.lower", N_("Send to Back"), "<Alt>b", POSE, 1, change, LOWER },
  { "mimic.left", N_("Align Left Sides"), "<Alt>1", ALIGN, 2, align, KL_ALIGNMENT_LEFT },
  { "mimic.centre", N_("Align Centres"), "<Alt>2", ALIGN, 2, align, KL_ALIGNMENT_CENTRE },
  { "mimic.right", N_("Align Right Sides"), "<Alt>3", ALIGN, 2, align, KL_ALIGNMENT_RIGHT },
  { "mimic.top", N_("Align Tops"), "<Alt>4", ALIGN, 2, align, KL_ALIGNMENT_TOP },
  { "mimic.middle", N_("Align Middles"), "<Alt>5", ALIGN, 2, align, KL_ALIGNMENT_MIDDLE },
  { "mimic.bottom", N_("Align Bottoms"), "<Alt>6", ALIGN, 2, align, KL_ALIGNMENT_BOTTOM },
  { "mimic.select-all", NULL, "<Control>a", NO_MENU, 0, select_all, 0 },
  { "mimic.next", NULL, "Page_Down", NO_MENU, 0, select_next, 1 },
  { "mimic.previous", NULL, "Page_Up", NO_MENU, 0, select_next, -1 },
  { "mimic.enter", NULL, "Return|KP_Enter|F2", NO_MENU, 0, enter, 0 },
  { "mimic.zoom-in", NULL, NULL, NO_MENU, 0, zoom, 1 },
  { "mimic.zoom-out", NULL, NULL, NO_MENU, 0, zoom, -1 },
  { "mimic.fit", NULL, NULL, NO_MENU, 0, zoom, 0 },
  { "mimic.enlarge", NULL, "<Alt>e", WHOLE_TAB, 0, enlarge, 0 },
  { "mimic.escape", NULL, "Escape", WHOLE_TAB, 0, escape, 0 },
  { "mimic.palette", NULL, "<Alt>p", WHOLE_TAB, 0, go_to_palette, 0 },
  { "mimic.undo", NULL, "<Control>z", HISTORY, 0, undo, false },
  { "mimic.redo", NULL, "<Control><Shift>z|<Control>y", HISTORY, 0, undo, true },
};

static bool is_possible(KlMimicTab *self, const Command *command) {
  if (command->run == undo)
    return (command->option ? gtk_text_buffer_get_can_redo
                            : gtk_text_buffer_get_can_undo)(get_buffer(self));
  return kl_mimic_draft_get_mimic(self->draft) != NULL &&
         kl_mimic_draft_get_selection(self->draft)->len >= command->least_selected;
}

void kl_mimic_tab_enable_commands(KlMimicTab *self) {
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    gtk_widget_action_set_enabled(GTK_WIDGET(self), commands[i].action,
                                  is_possible(self, &commands[i]));
}

static void on_action(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlMimicTab *self = KL_MIMIC_TAB(widget);
  const Command *command = commands;
  while (!g_str_equal(command->action, action))
    command++;
  g_autoptr(GError) error = NULL;
  kl_checked_entry_submit_focused(widget);
  kl_mimic_draft_catch_up(self->draft);
  /* A drag holds on to the selection, which a command may change. */
  if (self->hand.state != KL_HAND_PIPING && command->run != escape)
    kl_mimic_hand_cancel(&self->hand);
  if (is_possible(self, command))
    command->run(self, command->option, &error);
  kl_mimic_tab_conclude(self, error);
}

void kl_mimic_tab_install_commands(GtkWidgetClass *widget_class) {
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    gtk_widget_class_install_action(widget_class, commands[i].action, NULL, on_action);
}

static gboolean on_arrow(KlMimicTab *self, guint key, guint code, GdkModifierType state) {
  double step = (state & GDK_CONTROL_MASK) != 0 ? 1 : KL_MIMIC_GRID;
  KlSpot by = { step * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left)),
                step * ((key == GDK_KEY_Down) - (key == GDK_KEY_Up)) };
  if ((by.x == 0 && by.y == 0) || !gtk_widget_is_focus(GTK_WIDGET(self->canvas)) ||
      !kl_mimic_tab_is_ready(self) || kl_mimic_draft_get_selection(self->draft)->len == 0)
    return GDK_EVENT_PROPAGATE;
  g_autoptr(GError) error = NULL;
  kl_mimic_drafting_move(self->draft, by, &error);
  kl_mimic_tab_reveal_selection(self);
  kl_mimic_tab_conclude(self, error);
  return GDK_EVENT_STOP;
}

static GMenuModel *make_group(Group group) {
  GMenu *items = g_menu_new();
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (commands[i].group != group)
      continue;
    g_autoptr(GMenuItem) item = g_menu_item_new(_(commands[i].label), commands[i].action);
    g_menu_item_set_attribute(item, "accel", "s", commands[i].keys);
    g_menu_append_item(items, item);
  }
  return G_MENU_MODEL(items);
}

static void add_keys(void *widget, Group first, Group last) {
  GtkEventController *keys = gtk_shortcut_controller_new();
  /* Or an entry would take them for its own text. */
  if (first == HISTORY)
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    if (commands[i].keys != NULL && commands[i].group >= first && commands[i].group <= last)
      gtk_shortcut_controller_add_shortcut(
          GTK_SHORTCUT_CONTROLLER(keys),
          gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].keys),
                           gtk_named_action_new(commands[i].action)));
  gtk_widget_add_controller(widget, keys);
}

void kl_mimic_tab_offer_commands(KlMimicTab *self) {
  g_autoptr(GMenu) menu = g_menu_new();
  for (Group group = 0; group < MENU_COUNT; group++) {
    g_autoptr(GMenuModel) items = make_group(group);
    if (group == ALIGN)
      g_menu_append_submenu(menu, _("Arrange"), items);
    else
      g_menu_append_section(menu, NULL, items);
  }
  g_menu_append(menu, _("Show as _XML"), "win.switch-view");
  gtk_menu_button_set_menu_model(self->menu_button, G_MENU_MODEL(menu));
  add_keys(self->canvas, CLIPBOARD, NO_MENU);
  add_keys(self, WHOLE_TAB, WHOLE_TAB);
  add_keys(self, HISTORY, HISTORY);
  GtkEventController *arrows = gtk_event_controller_key_new();
  g_signal_connect_swapped(arrows, "key-pressed", G_CALLBACK(on_arrow), self);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), arrows);
}
