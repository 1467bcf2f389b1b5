#include "engine/lang/words.h"

/* An output's meaning follows the data, and an input's goes against it. */
typedef enum { FROM_OUTPUT, FROM_INPUT, WAY_COUNT } Way;

typedef struct {
  const KlBit *bits[WAY_COUNT];
  GSList *next[WAY_COUNT]; /* Node */
} Node;

typedef struct {
  const KlExpr *expr;
  const KlBit *bits;          /* of its pin; or else */
  const KlVariable *variable; /* it means what this does */
} Use;

struct KlWords {
  GHashTable *nodes; /* KlVariable to Node */
  GArray *uses;      /* Use */
};

static const KlBit ambiguous[1];

static void free_node(void *data) {
  Node *node = data;
  for (Way way = 0; way < WAY_COUNT; way++)
    g_slist_free(node->next[way]);
  g_free(node);
}

static Node *get_node(KlWords *words, const KlVariable *variable) {
  Node *node = g_hash_table_lookup(words->nodes, variable);
  if (node == NULL) {
    node = g_new0(Node, 1);
    g_hash_table_insert(words->nodes, (void *)variable, node);
  }
  return node;
}

/* Returns whether that is news. */
static bool give_meaning(Node *node, Way way, const KlBit *bits) {
  const KlBit *old = node->bits[way];
  node->bits[way] = old == NULL || old == bits ? bits : ambiguous;
  return node->bits[way] != old;
}

/* Reading the tree */

static const KlExpr *skip_conversions(const KlExpr *expr) {
  while (expr != NULL && expr->kind == KL_EXPR_OPERATION && expr->op == KL_OPERATOR_CONVERT &&
         expr->type != KL_TYPE_BOOL)
    expr = expr->left;
  return expr;
}

static bool is_number(const KlExpr *expr, KlExprKind kind) {
  return expr != NULL && expr->kind == kind && kl_type_is_number(expr->type);
}

static void note_pin(KlWords *words, const KlExpr *expr, Way way, const KlBit *bits) {
  if (bits == NULL || !(is_number(expr, KL_EXPR_VARIABLE) || is_number(expr, KL_EXPR_CONSTANT)))
    return;
  g_array_append_val(words->uses, ((Use){ .expr = expr, .bits = bits }));
  if (expr->kind == KL_EXPR_VARIABLE)
    give_meaning(get_node(words, expr->variable), way, bits);
}

static void note_constant(KlWords *words, const KlExpr *expr, const KlVariable *variable) {
  if (is_number(expr, KL_EXPR_CONSTANT))
    g_array_append_val(words->uses, ((Use){ .expr = expr, .variable = variable }));
}

static void note_copy(KlWords *words, const KlVariable *source, const KlVariable *target) {
  if (!kl_type_is_number(source->type) || !kl_type_is_number(target->type))
    return;
  Node *from = get_node(words, source);
  Node *to = get_node(words, target);
  from->next[FROM_OUTPUT] = g_slist_prepend(from->next[FROM_OUTPUT], to);
  to->next[FROM_INPUT] = g_slist_prepend(to->next[FROM_INPUT], from);
}

static void note_result(KlWords *words, const KlInvocation *call, uint32_t output,
                        const KlExpr *target) {
  if (!is_number(target, KL_EXPR_VARIABLE) || output >= kl_invocation_count_outputs(call))
    return;
  if (call->function != NULL)
    note_pin(words, target, FROM_OUTPUT, call->function->outputs[output].bits);
  else
    note_copy(words, call->unit->outputs->pdata[output], target->variable);
}

static void note_assignment(KlWords *words, const KlExpr *value, const KlVariable *target) {
  value = skip_conversions(value);
  note_constant(words, value, target);
  if (is_number(value, KL_EXPR_VARIABLE))
    note_copy(words, value->variable, target);
}

static void note_comparison(KlWords *words, const KlExpr *word, const KlExpr *constant) {
  word = skip_conversions(word);
  if (is_number(word, KL_EXPR_VARIABLE))
    note_constant(words, constant, word->variable);
}

static void read_expression(KlWords *words, const KlExpr *expr);

static void read_call(KlWords *words, const KlExpr *expr) {
  const KlInvocation *call = expr->call;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    const KlExpr *argument = call->arguments.items[i];
    read_expression(words, argument);
    /* An input that is left out has the whole call as its origin. */
    if (argument == NULL || (argument->origin.source == expr->origin.source &&
                             argument->origin.offset == expr->origin.offset))
      continue;
    const KlPin *pins = call->function != NULL ? call->function->inputs : NULL;
    if (pins != NULL)
      note_pin(words, skip_conversions(argument), FROM_INPUT,
               pins[MIN(i, kl_pin_count(pins) - 1)].bits);
    else
      note_assignment(words, argument, call->unit->inputs->pdata[i]);
  }
}

static void read_expression(KlWords *words, const KlExpr *expr) {
  if (expr != NULL && expr->kind == KL_EXPR_CALL)
    read_call(words, expr);
  if (expr == NULL || expr->kind != KL_EXPR_OPERATION)
    return;
  read_expression(words, expr->left);
  read_expression(words, expr->right);
  if (expr->op == KL_OPERATOR_EQUAL || expr->op == KL_OPERATOR_NOT_EQUAL) {
    note_comparison(words, expr->left, expr->right);
    note_comparison(words, expr->right, expr->left);
  }
}

static void read_assignment(KlWords *words, const KlExpr *target, const KlExpr *value) {
  read_expression(words, value);
  value = skip_conversions(value);
  if (value->kind == KL_EXPR_CALL)
    note_result(words, value->call, 0, target);
  else if (is_number(target, KL_EXPR_VARIABLE))
    note_assignment(words, value, target->variable);
}

static void read_results(KlWords *words, const KlExpr *call, KlExprList targets) {
  /* A call that the checker has refused stays in its statement, as it was written. */
  if (call->kind == KL_EXPR_CALL && !call->has_effects)
    return;
  read_expression(words, call);
  for (uint32_t i = 0; call->kind == KL_EXPR_CALL && i < targets.count; i++)
    note_result(words, call->call, i, targets.items[i]);
}

static void read_statements(KlWords *words, const KlStatement *statement) {
  for (; statement != NULL; statement = statement->next) {
    switch (statement->kind) {
    case KL_STATEMENT_ASSIGN:
      read_assignment(words, statement->assign.target, statement->assign.value);
      break;
    case KL_STATEMENT_CALL:
      read_results(words, statement->call.call, statement->call.targets);
      break;
    case KL_STATEMENT_IF:
    case KL_STATEMENT_WHILE:
    case KL_STATEMENT_REPEAT:
      for (const KlStatement *arm = statement; arm != NULL; arm = arm->branch.else_if) {
        read_expression(words, arm->branch.condition);
        read_statements(words, arm->branch.body);
        read_statements(words, arm->branch.otherwise);
      }
      break;
    case KL_STATEMENT_CASE:
      read_expression(words, statement->choice.selector);
      for (const KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next)
        read_statements(words, arm->body);
      read_statements(words, statement->choice.otherwise);
      break;
    case KL_STATEMENT_FOR:
      read_expression(words, statement->count.first);
      read_expression(words, statement->count.last);
      read_statements(words, statement->count.body);
      break;
    case KL_STATEMENT_GROUP:
      read_statements(words, statement->group);
      break;
    default:
      break;
    }
  }
}

/* A node's meaning changes at most twice, so this takes linear time. */
static void spread(KlWords *words, Way way) {
  GQueue pending = G_QUEUE_INIT;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, words->nodes);
  for (Node *node; g_hash_table_iter_next(&iter, NULL, (void **)&node);)
    if (node->bits[way] != NULL)
      g_queue_push_tail(&pending, node);
  for (const Node *node; (node = g_queue_pop_head(&pending)) != NULL;)
    for (const GSList *next = node->next[way]; next != NULL; next = next->next)
      if (give_meaning(next->data, way, node->bits[way]))
        g_queue_push_tail(&pending, next->data);
}

KlWords *kl_words_new(const KlTree *tree) {
  KlWords *words = g_new(KlWords, 1);
  words->nodes = g_hash_table_new_full(NULL, NULL, NULL, free_node);
  words->uses = g_array_new(FALSE, FALSE, sizeof(Use));
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    note_constant(words, variable->initial, variable);
  }
  for (guint i = 0; i < tree->units->len; i++)
    read_statements(words, ((const KlUnit *)tree->units->pdata[i])->body);
  for (Way way = 0; way < WAY_COUNT; way++)
    spread(words, way);
  return words;
}

void kl_words_free(KlWords *words) {
  g_hash_table_unref(words->nodes);
  g_array_unref(words->uses);
  g_free(words);
}

const KlBit *kl_words_find_variable(const KlWords *words, const KlVariable *variable) {
  const Node *node = g_hash_table_lookup(words->nodes, variable);
  if (node == NULL)
    return NULL;
  const KlBit *bits = node->bits[node->bits[FROM_OUTPUT] != NULL ? FROM_OUTPUT : FROM_INPUT];
  return bits != ambiguous ? bits : NULL;
}

static bool is_before(KlPosition a, KlPosition b) {
  return a.line < b.line || (a.line == b.line && a.column < b.column);
}

static bool covers(KlOrigin origin, const char *path, KlPosition position) {
  return origin.source != NULL && g_str_equal(kl_source_get_path(origin.source), path) &&
         !is_before(position, kl_origin_get_start(origin)) &&
         is_before(position, kl_origin_get_end(origin));
}

KlWordUse kl_words_find_at(const KlWords *words, const char *path, KlPosition position) {
  for (guint i = 0; i < words->uses->len; i++) {
    const Use *use = &g_array_index(words->uses, Use, i);
    const KlBit *bits =
        use->bits != NULL ? use->bits : kl_words_find_variable(words, use->variable);
    if (bits != NULL && covers(use->expr->origin, path, position))
      return (KlWordUse){ bits, use->expr->kind == KL_EXPR_CONSTANT ? use->expr->constant
                                                                    : (KlValue){ 0 } };
  }
  return (KlWordUse){ 0 };
}
