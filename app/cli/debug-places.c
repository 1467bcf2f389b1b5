/* The debugger's commands that show places in the text, and its report of a stop. */
#include "app/cli/debug-console.h"
#include "engine/base/time.h"
#include "engine/debug/references.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

enum { LISTED_LINES = 10 };

/* An element of a diagram has no line worth reading, so it is named instead. */
static char *copy_line(KlOrigin origin) {
  const char *label = kl_source_get_label(origin.source);
  if (label != NULL && origin.length == kl_source_get_length(origin.source) &&
      strchr(kl_source_get_text(origin.source), '\n') == NULL)
    return g_strdup(label);
  KlOrigin line = kl_source_get_line(origin.source, kl_origin_get_start(origin).line);
  return g_strchomp(g_strndup(kl_source_get_text(line.source) + line.offset, line.length));
}

static bool is_on_line(KlOrigin origin, KlOrigin line) {
  return kl_origin_in_file(origin).source == kl_origin_in_file(line).source &&
         kl_origin_get_start(origin).line == kl_origin_get_start(line).line;
}

static bool has_breakpoint(const KlConsole *console, KlOrigin line) {
  const GPtrArray *list = kl_debugger_list_breakpoints(console->debugger);
  for (guint i = 0; i < list->len; i++) {
    const KlBoundBreakpoint *bound = list->pdata[i];
    if (bound->given.kind == KL_BREAK_AT_LINE && is_on_line(bound->stop->origin, line))
      return true;
  }
  return false;
}

static void print_line(const KlConsole *console, KlOrigin line) {
  g_autofree char *text = copy_line(line);
  printf("%c%c%4d%s%s\n", has_breakpoint(console, line) ? '*' : ' ',
         is_on_line(kl_console_get_frame(console).origin, line) ? '>' : ' ',
         kl_origin_get_start(line).line, *text != '\0' ? "  " : "", text);
}

static void print_moment(const KlConsole *console) {
  const KlImageHeader *header = kl_image_header(kl_console_get_image(console));
  unsigned long long cycle = header->cycle;
  KlFrame frame = kl_console_get_frame(console);
  g_autofree char *time = kl_time_format(header->now_us);
  g_autofree char *line = frame.unit != NULL ? kl_origin_describe(frame.origin) : NULL;
  if (frame.unit != NULL)
    printf(_("%s in %s, cycle %llu, %s"), line, frame.unit->name.text, cycle, time);
  else if (cycle > 0)
    printf(_("After cycle %llu, %s"), cycle, time);
  else
    printf(_("Before cycle 1, %s"), time);
  if (kl_runtime_is_in_past(console->runtime))
    printf(" %s", _("(in the past)"));
  putchar('\n');
  if (frame.unit != NULL)
    print_line(console, frame.origin);
}

static void print_cause(const KlConsole *console) {
  const char *explanation = kl_debugger_explain_stop(console->debugger);
  guint hit = kl_debugger_get_hit(console->debugger);
  if (hit != 0 && explanation != NULL)
    printf(_("Breakpoint %u: %s\n"), hit, explanation);
  else if (hit != 0)
    printf(_("Breakpoint %u\n"), hit);
  else if (explanation != NULL)
    printf("%s\n", explanation);
}

static void print_fault(const KlConsole *console) {
  const KlEvent *fault = kl_runtime_get_fault(console->runtime);
  if (fault != NULL)
    printf(_("Fault: %s\n"), fault->text);
}

void kl_console_report_stop(KlConsole *console) {
  console->unread = (KlOrigin){ 0 };
  print_cause(console);
  print_fault(console);
  print_moment(console);
  kl_console_show_forces(console);
  kl_console_show_displays(console);
}

bool kl_console_where(KlConsole *console, const char *text, GError **error) {
  print_fault(console);
  print_moment(console);
  g_autoptr(GArray) frames = kl_debugger_get_frames(console->debugger);
  for (guint i = 1; i < frames->len; i++) {
    KlFrame frame = g_array_index(frames, KlFrame, i);
    g_autofree char *line = kl_origin_describe(frame.origin);
    printf(_("Called from %s in %s\n"), line, frame.unit->name.text);
  }
  kl_console_show_forces(console);
  return true;
}

bool kl_console_list(KlConsole *console, const char *text, GError **error) {
  bool goes_on = *text == '\0' && console->unread.source != NULL;
  KlOrigin middle = goes_on ? console->unread : kl_console_get_focus(console);
  if (*text != '\0' && !kl_console_parse_line(console, text, &middle, error))
    return false;
  KlSource *source = kl_origin_in_file(middle).source;
  uint32_t length = kl_source_get_length(source);
  if (goes_on && middle.offset == length)
    return kl_console_refuse(error, _("that was the end of the file"));
  int first = MAX(kl_origin_get_start(middle).line - (goes_on ? 0 : LISTED_LINES / 2 - 1), 1);
  int last = kl_console_count_lines(source);
  for (int line = first; line < first + LISTED_LINES && line <= last; line++)
    print_line(console, kl_source_get_line(source, line));
  console->unread = first + LISTED_LINES <= last ? kl_source_get_line(source, first + LISTED_LINES)
                                                 : (KlOrigin){ source, length, 0 };
  return true;
}

bool kl_console_refs(KlConsole *console, const char *text, GError **error) {
  KlPlace place;
  if (!kl_console_find(console, text, &place, error))
    return false;
  g_autoptr(GArray) references = kl_program_list_references(console->program, place);
  for (guint i = 0; i < references->len; i++) {
    const KlReference *reference = &g_array_index(references, KlReference, i);
    if (i > 0 && reference[-1].writes == reference->writes &&
        is_on_line(reference[-1].origin, reference->origin))
      continue;
    g_autofree char *where = kl_origin_describe(reference->origin);
    g_autofree char *line = copy_line(reference->origin);
    printf(reference->writes ? _("Written at %s: %s\n") : _("Read at %s: %s\n"), where,
           g_strchug(line));
  }
  if (references->len == 0)
    printf(_("No statement names %s\n"), text);
  return true;
}
