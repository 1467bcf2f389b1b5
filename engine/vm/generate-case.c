/* A choice among arms: by a table of jumps where the labels lie close, else by a test for each. */
#include "engine/vm/codegen.h"

/* Fewer tests are as quick as a table, and a sparser table is mostly waste. */
enum { FEWEST_TABLE_LABELS = 4, MOST_JUMPS_PER_LABEL = 4 };

typedef struct {
  guint arms, labels;
  int64_t low, high;
} Survey;

static Survey survey_arms(const KlCaseArm *arms) {
  Survey survey = { .low = INT64_MAX, .high = INT64_MIN };
  for (const KlCaseArm *arm = arms; arm != NULL; arm = arm->next, survey.arms++) {
    for (const KlCaseLabel *label = arm->labels; label != NULL; label = label->next) {
      survey.labels++;
      survey.low = MIN(survey.low, label->low);
      survey.high = MAX(survey.high, label->high);
    }
  }
  return survey;
}

static bool suits_table(Survey survey) {
  return survey.labels >= FEWEST_TABLE_LABELS && (uint64_t)survey.high - (uint64_t)survey.low <
                                                     (uint64_t)survey.labels * MOST_JUMPS_PER_LABEL;
}

/* Here and below, `starts` has one for each arm, and then one for all other values. */
static void jump_by_table(KlCodeGen *gen, KlPlace selector, const KlCaseArm *arms, Survey survey,
                          KlLabel *starts) {
  uint32_t count = (uint32_t)(survey.high - survey.low) + 1;
  g_autofree KlLabel **targets = g_new0(KlLabel *, count + 1);
  KlLabel *start = starts;
  for (const KlCaseArm *arm = arms; arm != NULL; arm = arm->next, start++)
    for (const KlCaseLabel *label = arm->labels; label != NULL; label = label->next)
      for (int64_t i = label->low - survey.low; i <= label->high - survey.low; i++)
        targets[i] = start;
  uint32_t wide = kl_emit_ordinal(gen, selector);
  kl_emit(gen, KL_OP_JUMP_TABLE, wide, kl_codegen_get_integer(gen, KL_TYPE_I64, survey.low), count);
  for (uint32_t i = 0; i <= count; i++)
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, targets[i] != NULL ? targets[i] : start);
}

static void branch_on_label(KlCodeGen *gen, KlPlace selector, const KlCaseLabel *label,
                            KlLabel *arm) {
  uint32_t low = kl_codegen_get_integer(gen, selector.type, label->low);
  if (label->low == label->high) {
    kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_EQUAL_I8, selector.type), selector.offset, low,
                 arm);
    return;
  }
  KlLabel below = { 0 };
  kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_LESS_I8, selector.type), selector.offset, low,
               &below);
  kl_emit_jump(gen, kl_opcode_for_type(KL_OP_IF_LESS_EQUAL_I8, selector.type), selector.offset,
               kl_codegen_get_integer(gen, selector.type, label->high), arm);
  kl_label_place(gen, &below);
}

static void jump_by_tests(KlCodeGen *gen, KlPlace selector, const KlCaseArm *arms,
                          KlLabel *starts) {
  KlLabel *start = starts;
  for (const KlCaseArm *arm = arms; arm != NULL; arm = arm->next, start++)
    for (const KlCaseLabel *label = arm->labels; label != NULL; label = label->next)
      branch_on_label(gen, selector, label, start);
  kl_emit_jump(gen, KL_OP_JUMP, 0, 0, start);
}

/* All the jumps to the arms come first, so that they belong to the heading. */
void kl_generate_case(KlCodeGen *gen, const KlStatement *statement) {
  const KlExpr *expr = statement->choice.selector;
  const KlCaseArm *arms = statement->choice.arms;
  KlPlace selector = { kl_generate_value(gen, expr, KL_ANYWHERE), expr->type };
  Survey survey = survey_arms(arms);
  g_autofree KlLabel *starts = g_new0(KlLabel, survey.arms + 1);
  if (suits_table(survey))
    jump_by_table(gen, selector, arms, survey, starts);
  else
    jump_by_tests(gen, selector, arms, starts);
  KlLabel *start = starts, end = { 0 };
  for (const KlCaseArm *arm = arms; arm != NULL; arm = arm->next, start++) {
    kl_label_place(gen, start);
    kl_generate_statements(gen, arm->body);
    kl_emit_jump(gen, KL_OP_JUMP, 0, 0, &end);
  }
  kl_label_place(gen, start);
  kl_generate_statements(gen, statement->choice.otherwise);
  kl_label_place(gen, &end);
}
