#include "engine/scenario/training/standing.h"

#include "engine/base/name.h"
#include "engine/scenario/training/exercise.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

KlLogEntry *kl_log_entry_new(KlLogEntry entry) { return g_atomic_rc_box_dup(sizeof entry, &entry); }
KlLogEntry *kl_log_entry_ref(KlLogEntry *entry) { return g_atomic_rc_box_acquire(entry); }

static void clear_entry(gpointer data) {
  KlLogEntry *entry = data;
  g_free(entry->text);
  g_free(entry->step);
}

void kl_log_entry_unref(KlLogEntry *entry) { g_atomic_rc_box_release_full(entry, clear_entry); }

KlEntryTone kl_log_entry_get_tone(const KlLogEntry *entry) {
  switch (entry->kind) {
  case KL_ENTRY_ACTION:
  case KL_ENTRY_HINT:
    return KL_TONE_TRAINEE;
  case KL_ENTRY_INSTRUCTOR:
  case KL_ENTRY_INCIDENT:
    return KL_TONE_TROUBLE;
  case KL_ENTRY_EVENT:
    if (entry->status == KL_STATUS_NEW_ALARM || entry->status == KL_STATUS_ALARM)
      return KL_TONE_ALARM;
    return entry->status == KL_STATUS_NEW_WARNING || entry->status == KL_STATUS_WARNING
               ? KL_TONE_WARNING
               : KL_TONE_EVENT;
  default:
    return KL_TONE_GOAL;
  }
}

const char *kl_log_entry_name_source(const KlLogEntry *entry) {
  static const char *const names[] = {
    [KL_ENTRY_ACTION] = N_("Trainee"),        [KL_ENTRY_HINT] = N_("Hint"),
    [KL_ENTRY_INSTRUCTOR] = N_("Instructor"), [KL_ENTRY_INCIDENT] = N_("Incident"),
    [KL_ENTRY_EVENT] = N_("Event"),           [KL_ENTRY_GOAL] = N_("Goal"),
  };
  KlEntryTone tone = kl_log_entry_get_tone(entry);
  return tone == KL_TONE_ALARM     ? _("Alarm")
         : tone == KL_TONE_WARNING ? _("Warning")
                                   : _(names[entry->kind]);
}

static void clear_task(gpointer task) { g_free(((KlTask *)task)->text); }
static void clear_line(gpointer line) { g_free(((KlScoreLine *)line)->text); }

static void clear_trace(gpointer data) {
  KlTrace *trace = data;
  g_free(trace->label);
  g_array_unref(trace->samples);
}

static GArray *new_list(guint size, GDestroyNotify clear) {
  GArray *list = g_array_new(FALSE, FALSE, size);
  g_array_set_clear_func(list, clear);
  return list;
}

KlStanding *kl_standing_new(void) {
  KlStanding *standing = g_new0(KlStanding, 1);
  standing->goals = new_list(sizeof(KlTask), clear_task);
  standing->hints = new_list(sizeof(KlTask), clear_task);
  standing->incidents = new_list(sizeof(KlTask), clear_task);
  standing->lines = new_list(sizeof(KlScoreLine), clear_line);
  standing->traces = new_list(sizeof(KlTrace), clear_trace);
  standing->log = g_ptr_array_new_with_free_func((GDestroyNotify)kl_log_entry_unref);
  return standing;
}

void kl_standing_free(KlStanding *standing) {
  g_array_unref(standing->goals);
  g_array_unref(standing->hints);
  g_array_unref(standing->incidents);
  g_array_unref(standing->lines);
  g_array_unref(standing->traces);
  g_ptr_array_unref(standing->log);
  g_free(standing->reason);
  g_free(standing->storage_error);
  g_free(standing);
}

const char *kl_attempt_outcome_describe(KlAttemptOutcome outcome) {
  switch (outcome) {
  case KL_ATTEMPT_RUNNING:
    return C_("attempt", "Under way");
  case KL_ATTEMPT_PASSED:
    return C_("attempt", "Passed");
  case KL_ATTEMPT_FAILED:
    return C_("attempt", "Failed");
  case KL_ATTEMPT_STOPPED:
    return C_("attempt", "Stopped");
  default:
    return C_("attempt", "Interrupted");
  }
}

char *kl_points_format(int64_t points, bool is_signed) {
  uint64_t size = points < 0 ? -(uint64_t)points : (uint64_t)points;
  GString *text = g_string_new(points < 0 ? "−" : points > 0 && is_signed ? "+" : "");
  g_string_append_printf(text, "%" PRIu64, size / KL_POINT);
  int fraction = (int)(size % KL_POINT);
  if (fraction != 0)
    g_string_append_printf(text, "%s%02d", kl_name_pick(",", "."), fraction);
  return g_string_free(g_string_truncate(text, text->len - (fraction != 0 && fraction % 10 == 0)),
                       FALSE);
}

char *kl_clock_format(int64_t time_us) {
  int64_t seconds = MAX(time_us, 0) / G_USEC_PER_SEC, hours = seconds / 3600;
  int minute = (int)(seconds / 60 % 60), second = (int)(seconds % 60);
  return hours > 0 ? g_strdup_printf("%" PRId64 ":%02d:%02d", hours, minute, second)
                   : g_strdup_printf("%d:%02d", minute, second);
}
