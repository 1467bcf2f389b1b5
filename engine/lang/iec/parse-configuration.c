/* A configuration: its globals, its tasks and the programs that they run. */
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

/* The value of a constant above, if `value` names one. Tasks precede the checker. */
static const KlExpr *look_up(const KlStParser *parser, const KlExpr *value) {
  const KlInitial *initial =
      value->kind == KL_EXPR_NAME
          ? g_hash_table_lookup(kl_iec_get_module(parser->tree)->constants, value->name->key)
          : NULL;
  return initial != NULL && initial->value != NULL ? initial->value : value;
}

/* "(INTERVAL := T#20ms, PRIORITY := 0)". */
static void parse_task(KlStParser *parser, GHashTable *tasks) {
  KlName name, setting;
  if (!kl_iec_parse_name(parser, &name) || !kl_st_expect(parser, KL_ST_OPEN_PAREN))
    return;
  int64_t *interval_us = g_new0(int64_t, 1);
  g_hash_table_insert(tasks, (char *)name.key, interval_us);
  do {
    if (!kl_iec_parse_name(parser, &setting) || !kl_st_expect(parser, KL_ST_ASSIGN))
      return;
    const KlExpr *value = kl_st_parse_expression(parser);
    if (g_str_equal(setting.key, "priority"))
      continue;
    if (!g_str_equal(setting.key, "interval"))
      kl_diagnostics_error(parser->diagnostics, setting.origin, "unsupported",
                           _("a task is cyclic here: it has only an INTERVAL and a PRIORITY"));
    else
      *interval_us = kl_iec_read_interval(look_up(parser, value), parser->diagnostics);
  } while (kl_st_accept(parser, KL_ST_COMMA));
  kl_st_expect(parser, KL_ST_CLOSE_PAREN);
}

static void parse_instance(KlStParser *parser, GHashTable *tasks, const char *resource) {
  KlProgramInstance instance = { .resource = resource, .file = parser->lexer.source };
  KlName task;
  instance.is_retained = kl_iec_accept_word(parser, "retain");
  kl_iec_accept_word(parser, "non_retain");
  if (!kl_iec_parse_name(parser, &instance.name))
    return;
  if (kl_iec_accept_word(parser, "with") && kl_iec_parse_name(parser, &task)) {
    const int64_t *interval_us = g_hash_table_lookup(tasks, task.key);
    if (interval_us != NULL)
      instance.interval_us = *interval_us;
    else
      kl_diagnostics_error(parser->diagnostics, task.origin, "unknown-name",
                           _("there is no task “%s” above"), task.text);
  }
  if (!kl_st_expect(parser, KL_ST_COLON) || !kl_iec_parse_name(parser, &instance.type))
    return;
  g_array_append_val(kl_iec_get_module(parser->tree)->instances, instance);
  if (kl_st_at(parser, KL_ST_OPEN_PAREN))
    kl_st_error(parser, parser->token.origin, "unsupported",
                _("a program takes no arguments here; give it global or located variables"));
}

void kl_iec_parse_configuration(KlStParser *parser) {
  g_autoptr(GHashTable) tasks = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  KlName name, resource = { 0 };
  kl_iec_parse_name(parser, &name);
  while (!kl_st_at_word(parser, "end_configuration") && !kl_st_at(parser, KL_ST_END_OF_FILE)) {
    bool was_confused = parser->is_confused;
    parser->is_confused = false;
    if (kl_st_at_word(parser, "var_global")) {
      kl_iec_parse_globals(parser);
    } else if (kl_iec_accept_word(parser, "resource")) {
      if (kl_iec_parse_name(parser, &resource) && kl_iec_expect_word(parser, "on"))
        kl_iec_parse_name(parser, &name);
    } else if (kl_iec_accept_word(parser, "task")) {
      parse_task(parser, tasks);
    } else if (kl_iec_accept_word(parser, "program")) {
      parse_instance(parser, tasks, resource.text);
    } else if (!kl_iec_accept_word(parser, "end_resource") && !kl_iec_skip_missing(parser)) {
      parser->is_confused = was_confused;
      if (!kl_st_at(parser, KL_ST_SEMICOLON))
        kl_st_expected(parser, _("VAR_GLOBAL, RESOURCE, TASK or PROGRAM"));
      kl_st_take(parser);
    }
  }
  kl_iec_expect_word(parser, "end_configuration");
}
