/* From a line or a block, to where the debugger can stop for it. */

#include "engine/lang/fbd/instance.h"
#include "engine/vm/code.h"

static const KlStop *get_stop(const KlProgram *program, guint index) {
  return &g_array_index(program->stops, KlStop, index);
}

static bool is_drawn(const KlUnit *unit) { return unit->diagram != NULL || unit->outer != NULL; }

static bool may_have_twins(const KlUnit *unit) { return is_drawn(unit) || unit->pou != NULL; }

static guint hash_stop(gconstpointer data) {
  const KlStop *stop = data;
  return kl_origin_in_file(stop->origin).offset * 31 + stop->origin.offset;
}

static gboolean is_written_alike(gconstpointer left, gconstpointer right) {
  const KlStop *a = left, *b = right;
  KlOrigin a_element = kl_origin_in_file(a->origin), b_element = kl_origin_in_file(b->origin);
  return a_element.source == b_element.source && a_element.offset == b_element.offset &&
         a->origin.offset == b->origin.offset && a->unit->language == b->unit->language &&
         a->is_repeat == b->is_repeat && (a->statement == NULL) == (b->statement == NULL);
}

void kl_program_link_twins(KlProgram *program) {
  g_autoptr(GHashTable) latest = g_hash_table_new(hash_stop, is_written_alike);
  for (guint i = 0; i < program->stops->len; i++) {
    KlStop *stop = &g_array_index(program->stops, KlStop, i);
    if (!may_have_twins(stop->unit))
      continue;
    KlStop *earlier = g_hash_table_lookup(latest, stop);
    stop->is_twin = earlier != NULL;
    if (earlier != NULL)
      earlier->twin = stop;
    g_hash_table_add(latest, stop);
  }
}

static KlSource *find_source(const KlTree *tree, const char *path) {
  for (guint i = 0; i < tree->sources->len; i++)
    if (g_str_equal(kl_source_get_path(tree->sources->pdata[i]), path))
      return tree->sources->pdata[i];
  return NULL;
}

/* Stops come in the order of the text. One that starts on the line is better than one that only
 * runs on into it. */
static const KlStop *find_in_text(const KlProgram *program, KlOrigin line) {
  const KlStop *continued = NULL;
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = get_stop(program, i);
    if (stop->origin.source != line.source || stop->is_repeat || stop->is_twin ||
        stop->origin.offset + stop->origin.length <= line.offset)
      continue;
    if (stop->origin.offset < line.offset) {
      continued = stop;
      continue;
    }
    if (continued != NULL && stop->origin.offset > line.offset + line.length)
      break;
    return stop->unit->origin.offset <= line.offset + line.length ? stop : NULL;
  }
  return continued;
}

static bool touches(KlOrigin origin, KlOrigin line) {
  return origin.source == line.source && origin.offset <= line.offset + line.length &&
         origin.offset + origin.length >= line.offset;
}

/* A statement of a computed text on that line, or else the element that the line is in. A line of
 * the diagram's heading stands for the element that runs first. */
static const KlStop *find_in_diagram(const KlProgram *program, KlOrigin line) {
  const KlStop *element = NULL, *first = NULL;
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = get_stop(program, i);
    if (stop->is_twin || !kl_stop_is_first(stop) || !is_drawn(stop->unit))
      continue;
    bool is_inside = touches(kl_origin_in_file(stop->origin), line);
    if (stop->unit->outer != NULL && is_inside &&
        kl_origin_get_start(stop->origin).line == kl_origin_get_start(line).line)
      return stop;
    if (element == NULL && stop->unit->outer == NULL && is_inside)
      element = stop;
    KlOrigin heading = { stop->unit->origin.source, stop->unit->origin.offset, 0 };
    if (first == NULL && touches(heading, line))
      first = stop;
  }
  return element != NULL ? element : first;
}

/* A unit in ST has its statements in a part of the file, so only their lines can be compared. */
static const KlStop *find_in_part(const KlProgram *program, KlOrigin line) {
  int number = kl_origin_get_start(line).line;
  const KlStop *continued = NULL;
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = get_stop(program, i);
    if (stop->is_repeat || stop->is_twin || is_drawn(stop->unit) ||
        !touches(stop->unit->origin, line) || kl_origin_get_end(stop->origin).line < number)
      continue;
    int start = kl_origin_get_start(stop->origin).line;
    if (start >= number)
      return start > number && continued != NULL ? continued : stop;
    continued = stop;
  }
  return continued;
}

static const KlStop *find_in_plcopen(const KlProgram *program, KlOrigin line) {
  const KlStop *stop = find_in_part(program, line);
  return stop != NULL ? stop : find_in_diagram(program, line);
}

const KlStop *kl_program_find_line(const KlProgram *program, const char *path, int line) {
  KlSource *source = find_source(program->tree, path);
  if (source == NULL)
    return NULL;
  KlOrigin span = kl_source_get_line(source, line);
  if (kl_origin_get_start(span).line != line)
    return NULL;
  for (guint i = 0; i < program->tree->diagram_files->len; i++)
    if (((const KlFbdFile *)program->tree->diagram_files->pdata[i])->source == source)
      return find_in_plcopen(program, span);
  return find_in_text(program, span);
}

int kl_program_resolve_line(const KlProgram *program, const char *path, int line) {
  const KlStop *stop = kl_program_find_line(program, path, line);
  return stop != NULL ? kl_origin_get_start(stop->origin).line : 0;
}

const KlStop *kl_program_find_element(const KlProgram *program, const char *path,
                                      const char *instance_name, uint64_t id) {
  const KlFbdInstance *instance = kl_tree_find_instance(program->tree, path, instance_name);
  const KlFbdElement *element = instance != NULL ? kl_diagram_find(instance->diagram, id) : NULL;
  for (guint i = 0; element != NULL && i < program->stops->len; i++)
    if (get_stop(program, i)->origin.source == instance->nodes[element->index].origin.source &&
        get_stop(program, i)->unit == instance->unit)
      return get_stop(program, i);
  return NULL;
}

const KlStop *kl_program_find_first_twin(const KlProgram *program, const KlStop *stop) {
  for (guint i = 0; stop->is_twin; i++)
    if (may_have_twins(get_stop(program, i)->unit) && is_written_alike(get_stop(program, i), stop))
      return get_stop(program, i);
  return stop;
}
