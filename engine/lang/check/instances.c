/* Instance numbers: which are valid, which are shared, and how high a computed one can go. */
#include "engine/base/limits.h"
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

static int64_t constant_number(const KlInvocation *call) {
  return call->arguments.items[0]->constant.integer;
}

static guint hash_use(gconstpointer call) {
  return g_direct_hash(kl_invocation_get_kind(call)) + (guint)constant_number(call);
}

static gboolean is_same_use(gconstpointer a, gconstpointer b) {
  return kl_invocation_get_kind(a) == kl_invocation_get_kind(b) &&
         constant_number(a) == constant_number(b);
}

/* A set of calls with constant numbers: the first for each instance. */
GHashTable *kl_instance_uses_new(void) { return g_hash_table_new(hash_use, is_same_use); }

static void check_constant_number(KlChecker *checker, KlInvocation *call) {
  KlExpr *number = call->arguments.items[0];
  double value = kl_value_to_double(number->constant);
  if (!(value >= 1 && value <= KL_MAX_INSTANCE)) {
    kl_diagnostics_error(checker->diagnostics, number->origin, "instance-number",
                         _("an instance number is from 1 to the limit of %d"), KL_MAX_INSTANCE);
    call->arguments.items[0] = kl_expr_new_error(checker->tree, number->origin);
    return;
  }
  call->arguments.items[0] = kl_check_conversion(checker, number, KL_TYPE_I16);
  const KlInvocation *first = g_hash_table_lookup(checker->instances, call);
  if (first == NULL) {
    g_hash_table_add(checker->instances, call);
    return;
  }
  kl_diagnostics_warning(checker->diagnostics, number->origin, "shared-instance",
                         _("“%s” number %d is used at two places, which share its memory"),
                         call->name.text, (int)value);
  kl_diagnostics_note_at(checker->diagnostics, first->arguments.items[0]->origin,
                         _("the first is here"));
}

typedef struct {
  int64_t low, high;
} Range;

static Range range_of_type(KlType type) {
  return (Range){ kl_value_real(type, -G_MAXDOUBLE).integer,
                  kl_value_real(type, G_MAXDOUBLE).integer };
}

static Range range_of_counter(KlChecker *checker, KlInvocation *call, const KlExpr *expr) {
  for (KlCountedLoop *loop = checker->counted_loop; loop != NULL; loop = loop->outer) {
    const KlExpr *counter = loop->statement->count.counter;
    const KlExpr *first = loop->statement->count.first;
    const KlExpr *last = loop->statement->count.last;
    if (counter->kind != KL_EXPR_VARIABLE || counter->variable != expr->variable)
      continue;
    if (first->kind != KL_EXPR_CONSTANT || last->kind != KL_EXPR_CONSTANT)
      break;
    g_ptr_array_add(loop->relying, call);
    return (Range){ loop->statement->count.step != NULL
                        ? MIN(first->constant.integer, last->constant.integer)
                        : first->constant.integer,
                    MAX(first->constant.integer, last->constant.integer) };
  }
  return range_of_type(expr->type);
}

/* Of an integer expression; where it cannot tell, all that the type holds. */
static Range find_range(KlChecker *checker, KlInvocation *call, const KlExpr *expr) {
  if (expr->kind == KL_EXPR_CONSTANT)
    return (Range){ expr->constant.integer, expr->constant.integer };
  if (expr->kind == KL_EXPR_VARIABLE)
    return range_of_counter(checker, call, expr);
  Range whole = range_of_type(expr->type);
  if (expr->kind != KL_EXPR_OPERATION || expr->op < KL_OPERATOR_ADD ||
      expr->op > KL_OPERATOR_MULTIPLY)
    return whole;

  /* These operators take their extremes at the extremes of their operands. */
  Range a = find_range(checker, call, expr->left);
  Range b = find_range(checker, call, expr->right);
  Range range = { INT64_MAX, INT64_MIN };
  for (int corner = 0; corner < 4; corner++) {
    int64_t value =
        kl_operator_apply(expr->op, kl_value_integer(KL_TYPE_I64, corner & 1 ? a.high : a.low),
                          kl_value_integer(KL_TYPE_I64, corner & 2 ? b.high : b.low))
            .integer;
    range = (Range){ MIN(range.low, value), MAX(range.high, value) };
  }
  return range.low >= whole.low && range.high <= whole.high ? range : whole;
}

void kl_check_instance_number(KlChecker *checker, KlInvocation *call) {
  const KlAvailability automatic_since = { .station = KL_PLATFORM_VERSION(2, 1),
                                           .controller = KL_PLATFORM_VERSION(7, 1) };
  const KlExpr *number = call->arguments.items[0];
  if (number == NULL) {
    if (!kl_platform_has(checker->platform, automatic_since)) {
      g_autofree char *platform = kl_platform_format(checker->platform);
      kl_diagnostics_error(checker->diagnostics, call->name.origin, "platform",
                           _("on %s, “%s” needs its instance number"), platform, call->name.text);
    }
    return;
  }
  if (number->is_flexible)
    number = call->arguments.items[0] =
        kl_checker_convert(checker, call->arguments.items[0], KL_TYPE_F32);
  if (number->kind == KL_EXPR_CONSTANT &&
      kl_checker_fit(checker, number, KL_TYPE_I16) != KL_FIT_NEVER) {
    check_constant_number(checker, call);
    return;
  }
  int64_t highest =
      kl_type_is_integer(number->type) ? find_range(checker, call, number).high : KL_MAX_INSTANCE;
  call->instance_reach = (uint32_t)CLAMP(highest, 1, KL_MAX_INSTANCE);
}
