#include "ui/model/kl-recall.h"

#include "engine/base/text.h"

#define MAIN "Workspace"
#define LAYOUT "Layout"

enum { VERSION = 1, MOST_BYTES = 1 << 20, MOST_OF_A_KIND = 500, MOST_FILES = 50 };
enum { MOST_PIXELS = 16384 };

static const char *const kinds[] = {
  [KL_BREAK_AT_LINE] = "line", [KL_BREAK_ON_CHANGE] = "change", [KL_BREAK_ON_EVENT] = "event"
};

static void clear_file(gpointer file) { g_free(((KlOpenFile *)file)->path); }

KlArrangement *kl_arrangement_new(void) {
  KlArrangement *layout = g_new0(KlArrangement, 1);
  layout->files = g_array_new(FALSE, FALSE, sizeof(KlOpenFile));
  g_array_set_clear_func(layout->files, clear_file);
  return layout;
}

void kl_arrangement_free(KlArrangement *layout) {
  g_array_unref(layout->files);
  g_free(layout->side_page);
  g_free(layout->log_page);
  g_free(layout->current_file);
  g_free(layout);
}

char *kl_recall_get_path(KlWorkspace *workspace) {
  g_autofree char *hash =
      g_compute_checksum_for_string(G_CHECKSUM_SHA256, kl_workspace_get_path(workspace), -1);
  g_autofree char *name = g_strdup_printf("%.32s.ini", hash);
  return g_build_filename(g_get_user_state_dir(), "klapan", "workspaces", name, NULL);
}

/* A group of the key file. A key that is missing or bad reads as 0, false or NULL. */
typedef struct {
  GKeyFile *file;
  char name[32];
} Group;

static Group get_group(GKeyFile *file, const char *kind, guint index) {
  Group group = { .file = file };
  g_snprintf(group.name, sizeof group.name, "%s %u", kind, index + 1);
  return group;
}

static bool find_group(GKeyFile *file, const char *kind, guint index, Group *group) {
  *group = get_group(file, kind, index);
  return index < MOST_OF_A_KIND && g_key_file_has_group(file, group->name);
}

static void put_text(const Group *group, const char *key, const char *text) {
  if (text != NULL)
    g_key_file_set_string(group->file, group->name, key, text);
}

static void put_number(const Group *group, const char *key, uint64_t number) {
  if (number != 0)
    g_key_file_set_uint64(group->file, group->name, key, number);
}

/* Paths are stored as URIs because a key file holds only UTF-8. */
static void put_path(const Group *group, const char *key, const char *path) {
  g_autofree char *uri = path != NULL ? g_filename_to_uri(path, NULL, NULL) : NULL;
  put_text(group, key, uri);
}

static char *get_text(const Group *group, const char *key) {
  return g_key_file_get_string(group->file, group->name, key, NULL);
}

static uint64_t get_number(const Group *group, const char *key, uint64_t most) {
  uint64_t number = g_key_file_get_uint64(group->file, group->name, key, NULL);
  return number <= most ? number : 0;
}

static bool get_flag(const Group *group, const char *key) { return get_number(group, key, 1) != 0; }

/* NULL unless the file is still there. */
static char *get_path(const Group *group, const char *key) {
  g_autofree char *uri = get_text(group, key);
  g_autofree char *path = uri != NULL ? g_filename_from_uri(uri, NULL, NULL) : NULL;
  return path != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
}

/* Breakpoints */

static char *dup_statement(KlDocument *document, int line) {
  return g_strstrip(kl_document_dup_line(document, line));
}

static void save_breakpoints(GKeyFile *file, GListModel *breaks) {
  for (guint i = 0; i < g_list_model_get_n_items(breaks); i++) {
    g_autoptr(KlBreak) item = g_list_model_get_item(breaks, i);
    Group group = get_group(file, "Breakpoint", i);
    put_text(&group, "kind", kinds[item->settings.kind]);
    put_text(&group, "name", item->settings.name);
    put_text(&group, "text", item->settings.text);
    put_number(&group, "statuses", item->settings.statuses);
    put_text(&group, "instance", item->settings.instance);
    put_text(&group, "condition", item->settings.condition);
    put_number(&group, "from-hit", item->settings.from_hit);
    put_text(&group, "message", item->settings.message);
    put_number(&group, "disabled", !item->is_enabled);
    put_path(&group, "diagram-file", item->settings.path);
    put_text(&group, "diagram", item->settings.diagram);
    put_number(&group, "element", item->settings.element);
    if (item->document == NULL)
      continue;
    g_autofree char *statement = dup_statement(item->document, kl_break_get_line(item));
    put_path(&group, "file", kl_document_get_path(item->document));
    put_number(&group, "line", (uint64_t)kl_break_get_line(item));
    put_text(&group, "statement", statement);
  }
}

/* The file may have been edited since: the nearest line that reads the same is the one. */
static int find_line(KlDocument *document, const Group *group) {
  g_autofree char *statement = get_text(group, "statement");
  g_autofree char *text = kl_document_dup_text(document);
  int old_line = (int)get_number(group, "line", G_MAXINT);
  int found = 0;
  char *next = text;
  for (int line = 1; statement != NULL && next != NULL; line++) {
    char *start = next;
    next = strchr(start, '\n');
    if (next != NULL)
      *next++ = '\0';
    if (g_str_equal(g_strstrip(start), statement) &&
        (found == 0 || ABS(line - old_line) < ABS(found - old_line)))
      found = line;
  }
  return found != 0 ? found : old_line;
}

static void restore_breakpoint(KlRunner *runner, const Group *group) {
  g_autofree char *kind = get_text(group, "kind");
  g_autofree char *path = get_path(group, "file");
  g_autofree char *name = get_text(group, "name");
  g_autofree char *text = get_text(group, "text");
  g_autofree char *instance = get_text(group, "instance");
  g_autofree char *condition = get_text(group, "condition");
  g_autofree char *message = get_text(group, "message");
  g_autofree char *diagram = get_text(group, "diagram");
  g_autofree char *diagram_path = get_path(group, "diagram-file");
  KlBreakpoint settings = { .path = path,
                            .name = name,
                            .text = text,
                            .statuses = (unsigned)get_number(group, "statuses", G_MAXUINT),
                            .instance = instance,
                            .condition = condition,
                            .from_hit = get_number(group, "from-hit", G_MAXINT64),
                            .message = message };
  if (g_strcmp0(kind, kinds[KL_BREAK_ON_EVENT]) == 0) {
    settings.kind = KL_BREAK_ON_EVENT;
  } else if (g_strcmp0(kind, kinds[KL_BREAK_ON_CHANGE]) == 0 && name != NULL) {
    settings.kind = KL_BREAK_ON_CHANGE;
  } else if (diagram != NULL && diagram_path != NULL) {
    settings.path = diagram_path;
    settings.diagram = diagram;
    settings.element = get_number(group, "element", G_MAXUINT64);
  } else {
    KlDocument *document =
        path != NULL && kl_language_for_path(path) != NULL
            ? kl_workspace_get_document(kl_runner_get_workspace(runner), path, NULL)
            : NULL;
    if (document == NULL)
      return;
    settings.line = find_line(document, group);
  }
  kl_break_list_restore(kl_runner_get_breaks(runner), &settings, !get_flag(group, "disabled"));
}

/* Watches and pens */

static void save_watches(GKeyFile *file, const GPtrArray *watches) {
  for (guint i = 0; i < watches->len; i++) {
    const KlWatch *watch = watches->pdata[i];
    Group group = get_group(file, "Watch", i);
    put_text(&group, "name", watch->name);
    put_number(&group, "collapsed", watch->is_collapsed);
  }
}

static void restore_watches(GKeyFile *file, KlWatchList *watches) {
  Group group;
  for (guint i = 0; find_group(file, "Watch", i, &group); i++) {
    g_autofree char *name = get_text(&group, "name");
    if (name != NULL)
      kl_watch_list_restore(watches, name, get_flag(&group, "collapsed"));
  }
}

static void save_pens(GKeyFile *file, const KlTrend *trend) {
  put_number(&(Group){ file, MAIN }, "own-pens", trend->is_edited);
  for (guint i = 0; i < trend->pens->len; i++) {
    const KlPen *pen = trend->pens->pdata[i];
    Group group = get_group(file, "Pen", i);
    put_text(&group, "name", pen->name);
    put_number(&group, "own-scale", pen->has_own_scale);
    put_number(&group, "hidden", pen->is_hidden);
  }
}

/* Until the user has chosen pens, they are the project's, which may have changed. */
static void restore_pens(GKeyFile *file, KlRunModel *run) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  Group group;
  for (char *name;
       find_group(file, "Pen", names->len, &group) && (name = get_text(&group, "name")) != NULL;)
    g_ptr_array_add(names, name);
  if (get_flag(&(Group){ file, MAIN }, "own-pens"))
    kl_run_model_set_pens(run, names);
  for (guint i = 0; i < names->len; i++) {
    group = get_group(file, "Pen", i);
    kl_run_model_style_pen(run, names->pdata[i], get_flag(&group, "own-scale"),
                           get_flag(&group, "hidden"));
  }
}

/* The layout */

static void save_layout(GKeyFile *file, const KlArrangement *layout) {
  Group group = { file, LAYOUT };
  put_number(&group, "width", (uint64_t)layout->width);
  put_number(&group, "height", (uint64_t)layout->height);
  put_number(&group, "maximized", layout->is_maximized);
  put_number(&group, "hidden-areas", layout->hidden_areas);
  put_text(&group, "side-page", layout->side_page);
  put_text(&group, "log-page", layout->log_page);
  put_path(&group, "current-file", layout->current_file);
  g_key_file_set_integer_list(file, LAYOUT, "panes", (int *)layout->panes, KL_PANE_COUNT);
  for (guint i = 0; i < layout->files->len; i++) {
    group = get_group(file, "File", i);
    put_path(&group, "file", g_array_index(layout->files, KlOpenFile, i).path);
    put_number(&group, "line", (uint64_t)g_array_index(layout->files, KlOpenFile, i).line);
  }
}

static KlArrangement *restore_layout(GKeyFile *file) {
  KlArrangement *layout = kl_arrangement_new();
  Group group = { file, LAYOUT };
  layout->width = (int)get_number(&group, "width", MOST_PIXELS);
  layout->height = (int)get_number(&group, "height", MOST_PIXELS);
  layout->is_maximized = get_flag(&group, "maximized");
  layout->hidden_areas = (unsigned)get_number(&group, "hidden-areas", G_MAXUINT);
  layout->side_page = get_text(&group, "side-page");
  layout->log_page = get_text(&group, "log-page");
  layout->current_file = get_path(&group, "current-file");
  gsize count = 0;
  g_autofree int *panes = g_key_file_get_integer_list(file, LAYOUT, "panes", &count, NULL);
  for (gsize i = 0; panes != NULL && i < MIN(count, KL_PANE_COUNT); i++)
    layout->panes[i] = CLAMP(panes[i], 0, MOST_PIXELS);
  for (guint i = 0; i < MOST_FILES && find_group(file, "File", i, &group); i++) {
    KlOpenFile open = { get_path(&group, "file"), (int)get_number(&group, "line", G_MAXINT) };
    if (open.path != NULL)
      g_array_append_val(layout->files, open);
  }
  return layout;
}

/* The file */

/* Empty if it is missing or damaged. */
static GKeyFile *load(const char *path) {
  g_autofree char *text = kl_text_read(path, MOST_BYTES, NULL, NULL);
  g_autoptr(GKeyFile) file = g_key_file_new();
  if (text == NULL || !g_key_file_load_from_data(file, text, strlen(text), G_KEY_FILE_NONE, NULL))
    return g_key_file_new();
  return g_steal_pointer(&file);
}

static uint64_t get_version(GKeyFile *file) {
  return get_number(&(Group){ file, MAIN }, "version", G_MAXUINT64);
}

/* Nothing here is worth interrupting the user for, so a failure is only logged. */
void kl_recall_save(KlRunner *runner, const KlArrangement *layout) {
  KlRunModel *run = kl_runner_get_run_model(runner);
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(runner));
  g_autoptr(GKeyFile) old = load(path);
  if (get_version(old) > VERSION)
    return;
  g_autoptr(GKeyFile) file = g_key_file_new();
  Group group = { file, MAIN };
  gboolean shows_values;
  g_object_get(kl_runner_get_live_text(runner), "shown", &shows_values, NULL);
  put_number(&group, "version", VERSION);
  put_path(&group, "project", kl_workspace_get_path(kl_runner_get_workspace(runner)));
  put_number(&group, "hide-values", !shows_values);
  save_layout(file, layout);
  save_breakpoints(file, G_LIST_MODEL(kl_runner_get_breaks(runner)));
  save_watches(file, kl_watch_list_get_named(kl_run_model_get_watches(run)));
  save_pens(file, kl_run_model_get_trend(run));

  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_mkdir_with_parents(folder, 0700);
  if (!g_key_file_save_to_file(file, path, &error))
    g_info("%s", error->message);
}

KlArrangement *kl_recall_restore(KlRunner *runner) {
  KlRunModel *run = kl_runner_get_run_model(runner);
  g_autofree char *path = kl_recall_get_path(kl_runner_get_workspace(runner));
  g_autoptr(GKeyFile) file = load(path);
  if (get_version(file) != VERSION)
    return NULL;
  g_object_set(kl_runner_get_live_text(runner), "shown",
               (gboolean)!get_flag(&(Group){ file, MAIN }, "hide-values"), NULL);
  Group group;
  for (guint i = 0; find_group(file, "Breakpoint", i, &group); i++)
    restore_breakpoint(runner, &group);
  kl_break_list_send(kl_runner_get_breaks(runner));
  restore_watches(file, kl_run_model_get_watches(run));
  restore_pens(file, run);
  return restore_layout(file);
}
