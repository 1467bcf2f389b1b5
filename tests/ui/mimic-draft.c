/* The editor of mimic panels, with no display. */
#include "engine/diagram/rect.h"
#include "tests/support/scratch.h"
#include "ui/mimic-editor/kl-mimic-hand.h"
#include "ui/model/kl-link.h"

static const char panel[] = "<mimic version='1'>\n"
                            "  <pump x='100' y='100' running='ДВ1'/>\n"
                            "  <value x='300' y='200' value='ВА1'/>\n"
                            "  <pipe points='100,400 300,400 300,500'/>\n"
                            "</mimic>\n";

typedef struct {
  KlScratch *scratch;
  KlWorkspace *workspace;
  KlRunner *runner;
  KlDocument *document;
  KlMimicDraft *draft;
  KlMimicHand hand;
} Desk;

static void set_up(Desk *desk, const void *data) {
  desk->scratch = kl_scratch_new();
  kl_scratch_write(desk->scratch, "main.krg",
                   "Программа Главная\nНачало\n  ДВ1 = 1\n  АВ1 = ВА1\nКонец\n");
  kl_scratch_write(desk->scratch, "plant.krg",
                   "Программа Объект\nПеременные Начало Вещ32 Вода Конец\n"
                   "Начало\n  Вода = 1\nКонец\n");
  const char *path = kl_scratch_write(desk->scratch, "mimics/main.mimic", panel);
  desk->workspace = kl_workspace_open(
      kl_scratch_write(desk->scratch, "project.xml",
                       "<project version='1' name='P'><programs><program file='main.krg'/>"
                       "<program file='plant.krg' role='plant'/></programs></project>"),
      NULL);
  g_assert_nonnull(kl_workspace_get_build(desk->workspace)->program);
  desk->runner = kl_runner_new(desk->workspace);
  desk->document = kl_workspace_get_document(desk->workspace, path, NULL);
  desk->draft = kl_mimic_draft_new(desk->document, desk->runner);
  desk->hand = (KlMimicHand){ .draft = desk->draft, .reach = 4 };
}

static void tear_down(Desk *desk, const void *data) {
  kl_mimic_hand_cancel(&desk->hand);
  kl_runner_stop(desk->runner);
  g_object_unref(desk->draft);
  g_object_unref(desk->runner);
  g_object_unref(desk->workspace);
  kl_scratch_free(desk->scratch);
}

static void drag(Desk *desk, KlSpot from, KlSpot to) {
  g_assert_true(kl_mimic_hand_press(&desk->hand, from, false, NULL));
  kl_mimic_hand_move(&desk->hand, to);
  g_assert_true(kl_mimic_hand_release(&desk->hand, NULL));
}

static void click(Desk *desk, KlSpot spot) { drag(desk, spot, spot); }

static const KlMimicSymbol *get(Desk *desk, int symbol) {
  return kl_mimic_drafting_find(desk->draft, (KlMimicAddress){ symbol, -1 });
}

static void assert_rect(Desk *desk, int symbol, const char *expected) {
  KlRect rect = get(desk, symbol)->rect;
  g_autofree char *text = g_strdup_printf("%g %g %g %g", rect.x, rect.y, rect.width, rect.height);
  g_assert_cmpstr(text, ==, expected);
}

static void test_arranging(Desk *desk, const void *data) {
  drag(desk, (KlSpot){ 130, 130 }, (KlSpot){ 153, 118 });
  assert_rect(desk, 0, "120 90 60 60");
  drag(desk, (KlSpot){ 181, 149 }, (KlSpot){ 222, 0 });
  assert_rect(desk, 0, "120 90 100 10");
  drag(desk, (KlSpot){ 50, 50 }, (KlSpot){ 500, 450 });
  g_assert_cmpuint(kl_mimic_draft_get_selection(desk->draft)->len, ==, 2);
  g_assert_true(kl_mimic_drafting_align(desk->draft, KL_ALIGNMENT_RIGHT, NULL));
  assert_rect(desk, 0, "330 90 100 10");
  kl_mimic_hand_press(&desk->hand, (KlSpot){ 350, 95 }, true, NULL);
  g_assert_cmpint(kl_mimic_draft_get_selected(desk->draft), ==, 1);

  g_autofree char *copy = kl_mimic_drafting_copy(desk->draft);
  g_assert_true(kl_mimic_drafting_paste(desk->draft, copy, NULL));
  g_assert_true(kl_mimic_drafting_paste(desk->draft, copy, NULL));
  assert_rect(desk, 4, "340 240 130 50");
  g_assert_false(kl_mimic_drafting_paste(desk->draft, "no panel", NULL));
  g_assert_true(
      kl_mimic_drafting_place(desk->draft, KL_MIMIC_FAN, (KlSpot){ 350, 220 }, false, NULL));
  for (int i = 0; i < 5; i++)
    g_assert_false(kl_rect_meets(get(desk, i)->rect, get(desk, 5)->rect));
}

static void test_pipes(Desk *desk, const void *data) {
  click(desk, (KlSpot){ 200, 400 });
  drag(desk, (KlSpot){ 300, 400 }, (KlSpot){ 341, 379 });
  g_assert_cmpstr(get(desk, 2)->texts[KL_KEY_POINTS], ==, "100,380 340,380 340,500");

  kl_mimic_hand_begin_pipe(&desk->hand, (KlSpot){ 601, 99 });
  click(desk, (KlSpot){ 650, 102 });
  click(desk, (KlSpot){ 800, 150 });
  click(desk, (KlSpot){ 801, 151 });
  g_assert_cmpstr(get(desk, 3)->texts[KL_KEY_POINTS], ==, "600,100 800,100 800,150");

  g_assert_true(kl_mimic_drafting_set(desk->draft, (KlMimicAddress){ 3, -1 }, "points",
                                      "600,100 800,100", NULL));
  drag(desk, (KlSpot){ 600, 100 }, (KlSpot){ 620, 50 });
  g_assert_cmpstr(get(desk, 3)->texts[KL_KEY_POINTS], ==, "620,50 620,100 800,100");
}

/* Whatever is dragged, pipes keep their right angles, and undo brings back every byte. */
static void test_random_drags(Desk *desk, const void *data) {
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  for (int i = 0; i < 200; i++) {
    kl_mimic_draft_select(desk->draft, &(guint){ (guint)g_rand_int_range(random, 0, 3) }, 1);
    g_autoptr(GArray) handles = kl_mimic_hand_list_handles(&desk->hand);
    kl_mimic_hand_press(&desk->hand,
                        g_array_index(handles, KlSpot, g_rand_int(random) % handles->len), false,
                        NULL);
    kl_mimic_hand_move(&desk->hand,
                       (KlSpot){ g_rand_double(random) * 99, g_rand_double(random) * 99 });
    kl_mimic_hand_release(&desk->hand, NULL);
    const GArray *pipe = get(desk, 2)->points;
    for (const KlSpot *at = (KlSpot *)pipe->data + 1; at < (KlSpot *)pipe->data + pipe->len; at++)
      g_assert_true((at[0].x == at[-1].x) != (at[0].y == at[-1].y));
  }
  while (gtk_text_buffer_get_can_undo(GTK_TEXT_BUFFER(desk->document)))
    gtk_text_buffer_undo(GTK_TEXT_BUFFER(desk->document));
  g_autofree char *text = kl_document_dup_text(desk->document);
  g_assert_cmpstr(text, ==, panel);
}

static void assert_offers(Desk *desk, const char *text, const char *expected) {
  g_auto(GStrv) offers = kl_mimic_drafting_complete(desk->draft, text);
  g_autofree char *joined = g_strjoinv("|", offers);
  g_assert_cmpstr(joined, ==, expected);
}

static void test_bindings(Desk *desk, const void *data) {
  const KlMimicAddress value = { 1, -1 };
  assert_offers(desk, "ВА1 > 0 & дв", "ВА1 > 0 & ДВ1");
  assert_offers(desk, "Вод", "");
  g_assert_false(kl_mimic_drafting_set(desk->draft, value, "decimals", "many", NULL));
  g_assert_true(kl_mimic_drafting_set(desk->draft, value, "value", "Нет_такой", NULL));
  g_assert_nonnull(strstr(kl_mimic_drafting_get_problem(desk->draft, value, "value"), "Нет_такой"));
  g_assert_null(kl_mimic_drafting_get_problem(desk->draft, value, NULL));

  g_autoptr(GListStore) problems = g_list_store_new(KL_TYPE_LINK);
  kl_workspace_catch_up(desk->workspace);
  kl_links_update_problems(problems, desk->workspace);
  g_autoptr(KlLink) first = g_list_model_get_item(G_LIST_MODEL(problems), 0);
  g_assert_true(kl_mimic_draft_go_to(desk->draft, first->position));
  g_assert_cmpint(kl_mimic_draft_get_selected(desk->draft), ==, 1);

  /* The faulty symbol stops nothing, and the others are live. */
  g_assert_true(kl_runner_resume(desk->runner, KL_RESUME_CYCLE));
  while (!kl_run_model_is_settled(kl_runner_get_run_model(desk->runner)))
    g_main_context_iteration(NULL, TRUE);
  const uint8_t *image = NULL;
  const KlMimicPanel *live = kl_mimic_draft_get_panel(desk->draft, 0, &image);
  g_assert_true(kl_mimic_panel_read(live, 0, image).is_on);
}

static void test_malformed(Desk *desk, const void *data) {
  click(desk, (KlSpot){ 130, 130 });
  kl_document_set_text(desk->document, "<mimic version='1'>\n<pump x=/>\n</mimic>\n");
  kl_mimic_draft_catch_up(desk->draft);
  g_assert_null(kl_mimic_draft_get_mimic(desk->draft));
  g_assert_cmpuint(kl_mimic_draft_get_selection(desk->draft)->len, ==, 0);
  const KlDiagnostic *fault = kl_mimic_draft_list_problems(desk->draft)->pdata[0];
  g_assert_cmpint(kl_origin_get_start(fault->origin).line, ==, 2);
  gtk_text_buffer_undo(GTK_TEXT_BUFFER(desk->document));
  kl_mimic_draft_catch_up(desk->draft);
  assert_rect(desk, 0, "100 100 60 60");
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) home = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", kl_scratch_path(home, "state"), TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add("/mimic-draft/arranging", Desk, NULL, set_up, test_arranging, tear_down);
  g_test_add("/mimic-draft/pipes", Desk, NULL, set_up, test_pipes, tear_down);
  g_test_add("/mimic-draft/random-drags", Desk, NULL, set_up, test_random_drags, tear_down);
  g_test_add("/mimic-draft/bindings", Desk, NULL, set_up, test_bindings, tear_down);
  g_test_add("/mimic-draft/malformed", Desk, NULL, set_up, test_malformed, tear_down);
  return g_test_run();
}
