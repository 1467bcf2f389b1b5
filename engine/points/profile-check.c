#include "engine/points/profile-check.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const KlProfile *profile;
  bool is_assumed, has_warned;
  KlDiagnostics *diagnostics;
  GHashTable *outputs; /* a board and an input to the KlPointRow that drives it */
} Checker;

static void append_span(GString *list, int first, int last) {
  g_string_append_printf(list, "%s%d", list->len > 0 ? ", " : "", first);
  if (last > first)
    g_string_append_printf(list, "–%d", last);
}

static char *list_boards(const KlProfile *profile) {
  GString *list = g_string_new(NULL);
  for (const KlChannelRange *range = profile->channels; range->first_board != 0; range++)
    if (range == profile->channels || range[-1].first_board != range->first_board)
      append_span(list, range->first_board, range->last_board);
  return g_string_free(list, FALSE);
}

/* "" if there is no such board. */
static char *list_inputs(const KlProfile *profile, int board) {
  GString *list = g_string_new(NULL);
  for (const KlChannelRange *range = profile->channels; range->first_board != 0; range++)
    if (board >= range->first_board && board <= range->last_board)
      append_span(list, range->first_input, range->last_input);
  return g_string_free(list, FALSE);
}

static char *list_sensors(const KlProfile *profile) {
  GString *list = g_string_new(NULL);
  for (const KlSensorType *type = profile->sensors; type->name != NULL; type++) {
    int first = type->number;
    while (type[1].name != NULL && type[1].number == type->number + 1)
      type++;
    append_span(list, first, type->number);
  }
  return g_string_free(list, FALSE);
}

static void note_assumption(const Checker *checker) {
  kl_diagnostics_note(checker->diagnostics,
                      _("no controller is named, so this one is assumed; a project names its own "
                        "as in %s"),
                      "<controller name=\"TREI-5B-04\"/>");
}

/* Takes `message`. */
static void report_channel(Checker *checker, KlOrigin origin, const char *code, char *message) {
  if (!checker->is_assumed) {
    kl_diagnostics_error(checker->diagnostics, origin, code, "%s", message);
  } else if (!checker->has_warned) {
    kl_diagnostics_warning(checker->diagnostics, origin, code, "%s", message);
    note_assumption(checker);
    checker->has_warned = true;
  }
  g_free(message);
}

static void report_missing_channel(Checker *checker, const KlPointRow *row, int input) {
  const char *name = checker->profile->name;
  int board = row->passport.board;
  g_autofree char *inputs = list_inputs(checker->profile, board);
  if (inputs[0] == '\0') {
    g_autofree char *boards = list_boards(checker->profile);
    report_channel(
        checker, row->board_origin, "no-such-board",
        g_strdup_printf(_("%s has no board %d; its boards are %s"), name, board, boards));
  } else if (input != 0) {
    report_channel(checker, row->input_origin, "no-such-input",
                   g_strdup_printf(_("board %d of %s has no channel %d; its channels are %s"),
                                   board, name, input, inputs));
  }
}

static void claim_output(Checker *checker, const KlPointRow *row, int input) {
  gpointer key = GINT_TO_POINTER(input << 8 | row->passport.board);
  const KlPointRow *earlier = g_hash_table_lookup(checker->outputs, key);
  if (earlier == NULL) {
    g_hash_table_insert(checker->outputs, key, (gpointer)row);
    return;
  }
  g_autofree char *first = kl_point_id_format(earlier->id);
  g_autofree char *second = kl_point_id_format(row->id);
  kl_diagnostics_error(checker->diagnostics, row->input_origin, "shared-output",
                       _("%s and %s both drive output %d of board %d"), first, second, input,
                       row->passport.board);
  kl_diagnostics_note_at(checker->diagnostics, earlier->input_origin,
                         input == earlier->passport.input
                             ? _("the first one is here")
                             : _("a pulse regulator takes this output and the next"));
}

static void check_channel(Checker *checker, const KlPointRow *row, int input) {
  int board = row->passport.board;
  const KlChannelRange *range = kl_profile_find_channel(checker->profile, board, input);
  if (range == NULL)
    report_missing_channel(checker, row, input);
  else if ((range->kinds & 1 << row->id.kind) == 0)
    report_channel(checker, row->input_origin, "wrong-channel",
                   g_strdup_printf(_("%s cannot be bound to channel %d of board %d of %s"),
                                   kl_point_kind_name(row->id.kind), input, board,
                                   checker->profile->name));
  bool is_output =
      row->id.kind == KL_POINT_ANALOG_OUTPUT || row->id.kind == KL_POINT_DISCRETE_OUTPUT;
  if (is_output && input != 0 && (range == NULL || !range->is_shared))
    claim_output(checker, row, input);
}

static void check_sensor(const Checker *checker, const KlPointRow *row) {
  if (kl_profile_find_sensor(checker->profile, row->passport.sensor) != NULL)
    return;
  g_autofree char *types = list_sensors(checker->profile);
  kl_diagnostics_error(checker->diagnostics, row->sensor_origin, "no-such-sensor",
                       _("%s has no sensor type %d; its types are %s"), checker->profile->name,
                       row->passport.sensor, types);
  if (checker->is_assumed)
    note_assumption(checker);
}

void kl_profile_check(const KlProfile *profile, const KlPointTable *table,
                      KlDiagnostics *diagnostics) {
  g_autoptr(GHashTable) outputs = g_hash_table_new(NULL, NULL);
  Checker checker = { .profile = profile != NULL ? profile : kl_profiles,
                      .is_assumed = profile == NULL,
                      .diagnostics = diagnostics,
                      .outputs = outputs };
  const GPtrArray *rows = kl_point_table_get_rows(table);
  for (guint i = 0; i < rows->len; i++) {
    const KlPointRow *row = rows->pdata[i];
    const KlPassport *passport = &row->passport;
    if (passport->board == 0)
      continue;
    check_channel(&checker, row, passport->input);
    if (passport->regulator.type == KL_REGULATOR_PULSE &&
        kl_profile_find_channel(checker.profile, passport->board, passport->input) != NULL)
      check_channel(&checker, row, passport->input + 1);
    if (row->id.kind == KL_POINT_ANALOG_INPUT)
      check_sensor(&checker, row);
  }
}
