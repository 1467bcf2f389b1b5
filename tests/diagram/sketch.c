#include "tests/diagram/sketch.h"

Sketch *sketch_new(void) {
  Sketch *sketch = g_new0(Sketch, 1);
  sketch->body = g_string_new(NULL);
  return sketch;
}

void sketch_free(Sketch *sketch) {
  g_clear_pointer(&sketch->rig, kl_rig_free);
  g_clear_pointer(&sketch->painter, kl_painter_free);
  g_clear_pointer(&sketch->scene, kl_scene_free);
  g_clear_pointer(&sketch->tree, kl_tree_unref);
  g_clear_pointer(&sketch->diagnostics, kl_diagnostics_free);
  g_string_free(sketch->body, TRUE);
  g_free(sketch);
}

#define WIRE_FROM "<connectionPointIn><connection refLocalId='%d'/></connectionPointIn>"

int sketch_read(Sketch *sketch, const char *expression) {
  g_string_append_printf(sketch->body,
                         "<inVariable localId='%d'><expression>%s</expression></inVariable>\n",
                         ++sketch->last_id, expression);
  return sketch->last_id;
}

int sketch_write(Sketch *sketch, const char *variable, int source) {
  g_string_append_printf(sketch->body,
                         "<outVariable localId='%d'>" WIRE_FROM
                         "<expression>%s</expression></outVariable>\n",
                         ++sketch->last_id, source, variable);
  return sketch->last_id;
}

int sketch_block(Sketch *sketch, const char *type, const char *first, int first_source,
                 const char *second, int second_source, const char *outputs) {
  g_string_append_printf(sketch->body,
                         "<block localId='%d' typeName='%s'><inputVariables>"
                         "<variable formalParameter='%s'>" WIRE_FROM "</variable>"
                         "<variable formalParameter='%s'>" WIRE_FROM "</variable>"
                         "</inputVariables><outputVariables>",
                         ++sketch->last_id, type, first, first_source, second, second_source);
  g_auto(GStrv) names = g_strsplit(outputs, " ", -1);
  for (char **name = names; *name != NULL; name++)
    g_string_append_printf(sketch->body, "<variable formalParameter='%s'/>", *name);
  g_string_append(sketch->body, "</outputVariables></block>\n");
  return sketch->last_id;
}

void sketch_timed_network(Sketch *sketch, int n) {
  char names[3][16];
  for (int i = 0; i < 3; i++)
    g_snprintf(names[i], sizeof names[i], "пл%d", n + i);
  int start = sketch_read(sketch, names[0]);
  int delay = sketch_read(sketch, "4");
  int timer = sketch_block(sketch, "ТЗ", "Вход", start, "Задержка", delay, "Выход Прошло");
  int bypass = sketch_read(sketch, names[1]);
  sketch_write(sketch, names[2], sketch_block(sketch, "ИЛИ", "IN1", timer, "IN2", bypass, "OUT"));
}

KlSource *sketch_make_source(const Sketch *sketch) {
  g_autofree char *text =
      g_strconcat("<project xmlns='http://www.plcopen.org/xml/tc6_0201'><types><pous>"
                  "<pou name='Схема' pouType='program'><body><FBD>\n",
                  sketch->body->str, "</FBD></body></pou></pous></types></project>", NULL);
  return kl_source_new("sketch.xml", text);
}

void sketch_build(Sketch *sketch) {
  sketch->diagnostics = kl_diagnostics_new();
  g_autoptr(KlPointTable) points = NULL;
  if (sketch->table != NULL) {
    g_autoptr(KlSource) table = kl_source_new("variables.csv", sketch->table);
    points = kl_point_table_parse(table, sketch->diagnostics);
  }
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_ptr_array_add(sources, sketch_make_source(sketch));
  sketch->tree = kl_analyse(sources, &(KlAnalysisOptions){ .points = points }, sketch->diagnostics);
  sketch->instance = kl_tree_find_instance(sketch->tree, NULL, "Схема");
  g_assert_nonnull(sketch->instance);
  g_autoptr(KlProgram) program = kl_program_new(sketch->tree, sketch->diagnostics);
  sketch->rig = program != NULL ? kl_rig_new_full(program, NULL, NULL) : NULL;
  sketch->scene = kl_scene_from_diagram(sketch->instance->diagram, sketch->instance, sketch->tree,
                                        sketch->diagnostics);
  sketch->painter = kl_painter_new(sketch->scene);
}

KlSceneShape *sketch_get_shape(const Sketch *sketch, int id) {
  return sketch->scene->shapes->pdata[kl_diagram_find(sketch->scene->diagram, (uint64_t)id)->index];
}

KlLook sketch_get_look(const Sketch *sketch) {
  return (KlLook){
    .palette = &kl_palette_light,
    .live.image = sketch->rig != NULL ? kl_runtime_get_image(sketch->rig->runtime) : NULL,
  };
}
