/* The debugger's commands that move through time. */
#include "app/cli/debug-console.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

/* A script has nobody to press Ctrl+C. */
enum { MOST_SCRIPTED_CYCLES = 1000000 };

static KlMoment get_moment(const KlConsole *console) {
  return kl_runtime_get_moment(console->runtime);
}

static bool check_not_at_fault(const KlConsole *console, GError **error) {
  return kl_debugger_get_state(console->debugger) != KL_RUN_FAULT ||
         kl_console_refuse(error, _("the runtime has stopped on a fault, and can only go back"));
}

static bool check_in_calendar(const KlConsole *console, uint64_t cycle, GError **error) {
  const KlRuntimeSettings *settings = kl_runtime_get_settings(console->runtime);
  g_autoptr(GDateTime) time =
      cycle < (uint64_t)(INT64_MAX / 2 / settings->period_us)
          ? kl_time_to_local(settings->start_us + (int64_t)cycle * settings->period_us)
          : NULL;
  return time != NULL || kl_console_refuse(error, _("the run would go past the year 9999"));
}

static bool parse_count(const char *text, uint64_t *count, GError **error) {
  *count = 1;
  return *text == '\0' || kl_console_parse_number(text, 0, count, error);
}

/* Runs what has been resumed, at most to the end of that cycle. */
static void run_on(const KlConsole *console, uint64_t last_cycle) {
  while (kl_debugger_get_state(console->debugger) == KL_RUN_RUNNING) {
    bool has_ended = kl_debugger_advance(console->debugger);
    if (*console->signal != 0 || (has_ended && get_moment(console).cycle >= last_cycle))
      kl_debugger_pause(console->debugger);
  }
}

static bool report(KlConsole *console) {
  if (*console->signal != 0)
    printf("%s\n", _("Interrupted"));
  kl_console_report_stop(console);
  return true;
}

/* To a breakpoint or, unless `goal` has no source, to that line. */
static bool run_freely(KlConsole *console, KlOrigin goal, GError **error) {
  if (!check_not_at_fault(console, error))
    return false;
  uint64_t done = kl_moment_count_cycles(get_moment(console));
  bool is_scripted = console->last_cycle == UINT64_MAX && !console->is_on_terminal;
  uint64_t last_cycle = is_scripted ? done + MOST_SCRIPTED_CYCLES : console->last_cycle;
  if (get_moment(console).cycle < last_cycle || kl_runtime_is_in_cycle(console->runtime)) {
    if (goal.source == NULL)
      kl_debugger_resume(console->debugger, KL_RESUME_RUN);
    else
      kl_debugger_run_to(console->debugger, kl_source_get_path(goal.source),
                         kl_origin_get_start(goal).line);
    run_on(console, last_cycle);
  }
  if (kl_debugger_get_state(console->debugger) == KL_RUN_PAUSED &&
      !kl_runtime_is_in_cycle(console->runtime) && get_moment(console).cycle >= last_cycle)
    printf("%s\n", is_scripted
                       ? _("Nothing has stopped the run in a million cycles; --cycles or --for "
                           "sets another limit")
                       : _("The run is as long as it was asked to be; “cycle” runs further"));
  return report(console);
}

bool kl_console_continue(KlConsole *console, const char *text, GError **error) {
  return run_freely(console, (KlOrigin){ 0 }, error);
}

bool kl_console_until(KlConsole *console, const char *text, GError **error) {
  KlOrigin line = { 0 };
  if (!kl_console_parse_line(console, text, &line, error))
    return false;
  const KlBreakpoint goal = { .path = kl_source_get_path(line.source),
                              .line = kl_origin_get_start(line).line };
  g_autoptr(KlBoundBreakpoint) bound = kl_breakpoint_bind(&goal, console->program, error);
  return bound != NULL && run_freely(console, line, error);
}

static bool repeat(KlConsole *console, KlResume how, const char *text, GError **error) {
  uint64_t count = 0;
  bool is_forwards = how < KL_RESUME_BACK_RUN;
  if (!parse_count(text, &count, error) || (is_forwards && !check_not_at_fault(console, error)) ||
      (how == KL_RESUME_CYCLE &&
       !check_in_calendar(console, get_moment(console).cycle + count, error)))
    return false;
  for (; count > 0 && *console->signal == 0; count--) {
    kl_debugger_resume(console->debugger, how);
    run_on(console, UINT64_MAX);
    if (kl_debugger_get_state(console->debugger) != KL_RUN_PAUSED ||
        kl_debugger_explain_stop(console->debugger) != NULL)
      break;
  }
  return report(console);
}

bool kl_console_step(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_STEP_INTO, text, error);
}

bool kl_console_next(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_STEP_OVER, text, error);
}

bool kl_console_finish(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_STEP_OUT, text, error);
}

bool kl_console_cycle(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_CYCLE, text, error);
}

bool kl_console_reverse_step(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_BACK_INTO, text, error);
}

bool kl_console_reverse_next(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_BACK_OVER, text, error);
}

bool kl_console_reverse_continue(KlConsole *console, const char *text, GError **error) {
  return repeat(console, KL_RESUME_BACK_RUN, text, error);
}

bool kl_console_back(KlConsole *console, const char *text, GError **error) {
  uint64_t count = 0, cycle = get_moment(console).cycle;
  if (!parse_count(text, &count, error))
    return false;
  if (count > 0)
    kl_debugger_seek(console->debugger, (KlMoment){ .cycle = cycle - MIN(cycle, count) });
  /* One more says that there is no more. */
  if (count > cycle)
    kl_debugger_resume(console->debugger, KL_RESUME_BACK_CYCLE);
  return report(console);
}

static bool parse_moment(const KlConsole *console, const char *text, KlMoment *moment,
                         GError **error) {
  const KlRuntimeSettings *settings = kl_runtime_get_settings(console->runtime);
  int64_t time_us = 0;
  if (g_str_equal(text, "start"))
    moment->cycle = kl_debugger_get_first_cycle(console->debugger);
  else if (g_str_equal(text, "present"))
    *moment = kl_runtime_get_present(console->runtime);
  else if (g_str_equal(text, "why") && console->why == NULL)
    return kl_console_refuse(error, _("ask “why NAME” first"));
  else if (g_str_equal(text, "why"))
    *moment = console->why->moment;
  else if (kl_console_parse_number(text, 0, &moment->cycle, NULL))
    return check_in_calendar(console, moment->cycle, error);
  else if (kl_time_parse(text, &time_us, NULL))
    moment->cycle = kl_cycle_at(MAX(time_us - settings->start_us, 0), settings->period_us);
  else
    return kl_console_refuse(error, _("“%s” is not a cycle, a time, “start”, “present” or “why”"),
                             text);
  return true;
}

bool kl_console_goto(KlConsole *console, const char *text, GError **error) {
  KlMoment moment = { 0 };
  if (!parse_moment(console, text, &moment, error))
    return false;
  kl_debugger_seek(console->debugger, moment);
  return report(console);
}

bool kl_console_history(KlConsole *console, const char *text, GError **error) {
  size_t budget = kl_runtime_get_settings(console->runtime)->history_budget;
  g_autofree char *allowed =
      g_format_size_full(budget != 0 ? budget : KL_DEFAULT_HISTORY_BYTES, G_FORMAT_SIZE_IEC_UNITS);
  g_autofree char *used = g_format_size_full(
      kl_history_get_size(kl_debugger_get_history(console->debugger)), G_FORMAT_SIZE_IEC_UNITS);
  printf(_("The history reaches from cycle %llu to cycle %llu, and takes %s of %s\n"),
         (unsigned long long)kl_debugger_get_first_cycle(console->debugger),
         (unsigned long long)kl_runtime_get_present(console->runtime).cycle, used, allowed);
  return true;
}
