#include "app/cli/debug-chronicle.h"

struct KlChronicle {
  const KlRunOptions *options;
  GArray *places; /* KlPlace: of all that a row of the trace is made from */
  GString *rows;  /* for each cycle, the bytes of those places */
  size_t row_size;
  uint64_t last_cycle; /* of the last row */
  GPtrArray *events;
};

static void add_place(KlChronicle *chronicle, KlPlace place) {
  g_array_append_val(chronicle->places, place);
  chronicle->row_size += kl_type_size(place.type);
}

KlChronicle *kl_chronicle_new(const KlProgram *program, const KlRunOptions *options) {
  KlChronicle *chronicle = g_new(KlChronicle, 1);
  *chronicle =
      (KlChronicle){ .options = options,
                     .places = g_array_new(FALSE, FALSE, sizeof(KlPlace)),
                     .rows = g_string_new(NULL),
                     .events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free) };
  add_place(chronicle, (KlPlace){ offsetof(KlImageHeader, cycle), KL_TYPE_U64 });
  KlPlace place;
  for (guint i = 0; i < options->watches->len; i++)
    if (kl_program_find(program, options->watches->pdata[i], NULL, &place, NULL))
      add_place(chronicle, place);
  return chronicle;
}

void kl_chronicle_free(KlChronicle *chronicle) {
  g_array_unref(chronicle->places);
  g_string_free(chronicle->rows, TRUE);
  g_ptr_array_unref(chronicle->events);
  g_free(chronicle);
}

void kl_chronicle_add_event(KlChronicle *chronicle, const KlEvent *event) {
  g_ptr_array_add(chronicle->events, kl_event_copy(event));
}

void kl_chronicle_end_cycle(KlChronicle *chronicle, const uint8_t *image) {
  if (chronicle->options->trace == NULL)
    return;
  for (guint i = 0; i < chronicle->places->len; i++) {
    KlPlace place = g_array_index(chronicle->places, KlPlace, i);
    g_string_append_len(chronicle->rows, (const char *)image + place.offset,
                        kl_type_size(place.type));
  }
  chronicle->last_cycle = kl_image_header(image)->cycle;
}

void kl_chronicle_drop_after(KlChronicle *chronicle, uint64_t cycle) {
  GPtrArray *events = chronicle->events;
  while (events->len > 0 && ((const KlEvent *)events->pdata[events->len - 1])->cycle > cycle)
    g_ptr_array_remove_index(events, events->len - 1);
  for (; chronicle->last_cycle > cycle; chronicle->last_cycle--)
    g_string_truncate(chronicle->rows, chronicle->rows->len - chronicle->row_size);
}

void kl_chronicle_write(const KlChronicle *chronicle, const KlRuntime *runtime,
                        KlRecorder *recorder) {
  for (guint i = 0; i < chronicle->events->len; i++)
    kl_recorder_log(chronicle->events->pdata[i], recorder);
  g_autofree uint8_t *image =
      g_memdup2(kl_runtime_get_image(runtime), kl_runtime_get_image_size(runtime));
  for (size_t done = 0; done < chronicle->rows->len;) {
    for (guint i = 0; i < chronicle->places->len; i++) {
      KlPlace place = g_array_index(chronicle->places, KlPlace, i);
      memcpy(image + place.offset, chronicle->rows->str + done, kl_type_size(place.type));
      done += kl_type_size(place.type);
    }
    kl_recorder_end_cycle(recorder, image);
  }
}
