#include "simio/drivers/modbus/poller.h"
#include "simio/drivers/modbus/blocks.h"

#include <glib/gi18n-lib.h>

enum {
  /* Asking a silent unit holds up the others, so it is left alone for this many time-outs. */
  SHORTEST_REST = 2,
  LONGEST_REST = 8,
  /* The cause of an exception may have passed. */
  MERGE_AGAIN_US = 60 * G_USEC_PER_SEC,
  /* Outputs that change faster than the line can carry must not lag without end. */
  MOST_WRITES_IN_A_ROW = 64,
};

typedef struct {
  int id;
  KlModbusBlock inputs, outputs;
  GArray *reads; /* KlModbusBlock */
  int64_t merge_at_us, refresh_at_us, retry_at_us;
  int rest; /* 0 while it answers */
  bool is_silent;
  char *reason; /* of its last silence */
} Unit;

typedef struct {
  const KlModbusPlan *plan;
  const KlDevice *device;
  const KlDriverHost *host;
  KlModbusLine *line;
  GArray *units;
  KlDriverSample *samples; /* by channel: what was read, or is to be written */
  bool *is_due;            /* by channel: it is to be written */
  bool is_up, has_answer, has_refusal, is_lost;
} Poller;

#define FOR_EACH_UNIT(self, unit)                           \
  for (Unit * (unit) = (Unit *)(void *)(self)->units->data; \
       (unit) < &g_array_index((self)->units, Unit, (self)->units->len); (unit)++)

static bool can_ask(const Poller *self, const Unit *unit) {
  return !self->is_lost && !unit->is_silent;
}

static void deliver_inputs(const Poller *self, const Unit *unit) {
  for (size_t i = 0; i < unit->inputs.count; i++) {
    size_t channel = unit->inputs.places[i].channel;
    self->host->put(self->device, channel,
                    unit->is_silent ? (KlDriverSample){ .quality = KL_DRIVER_BAD }
                                    : self->samples[channel]);
  }
}

static void give_up_on(Poller *self, Unit *unit) {
  unit->is_silent = true;
  g_free(unit->reason);
  unit->reason = g_strdup(kl_modbus_line_get_reason(self->line));
  unit->rest = CLAMP(2 * unit->rest, SHORTEST_REST, LONGEST_REST);
  unit->retry_at_us = g_get_monotonic_time() + unit->rest * self->plan->line.timeout_us;
  self->is_lost = true;
  FOR_EACH_UNIT (self, other) {
    self->is_lost &= other->is_silent;
  }
  if (self->is_up && !self->is_lost)
    deliver_inputs(self, unit);
}

static KlModbusOutcome ask(Poller *self, Unit *unit, KlModbusQuery query) {
  query.unit = unit->id;
  query.attempts = unit->rest == 0 ? self->plan->attempts : 1;
  KlModbusOutcome outcome = kl_modbus_line_ask(self->line, &query);
  if (outcome == KL_MODBUS_BROKEN)
    self->is_lost = true;
  else if (outcome == KL_MODBUS_SILENT)
    give_up_on(self, unit);
  else
    self->has_answer = true;
  return outcome;
}

static int get_most_cells(const Poller *self, KlModbusTable table) {
  return kl_modbus_table_has_bits(table) ? self->plan->most_bits : self->plan->most_registers;
}

/* Outputs */

static void set_due(Poller *self, KlModbusBlock block, bool is_due) {
  for (size_t i = 0; i < block.count; i++)
    self->is_due[block.places[i].channel] = is_due;
}

static KlModbusOutcome write_cells(Poller *self, Unit *unit, KlModbusSpan span, uint16_t *cells) {
  KlModbusWriting writing = self->plan->writing;
  if (writing == KL_WRITING_MULTIPLE || (writing == KL_WRITING_AUTO && span.count > 1))
    return ask(self, unit,
               (KlModbusQuery){ .action = KL_MODBUS_WRITE_MANY, .span = span, .cells = cells });
  KlModbusOutcome outcome = KL_MODBUS_DONE;
  for (int i = 0; i < span.count && outcome == KL_MODBUS_DONE; i++)
    outcome = ask(self, unit,
                  (KlModbusQuery){ .action = KL_MODBUS_WRITE_ONE,
                                   .span = { span.table, span.address + i, 1 },
                                   .cells = cells + i });
  return outcome;
}

static void tell_of_writing(const Poller *self, KlModbusBlock block, bool is_refused) {
  for (size_t i = 0; i < block.count; i++) {
    size_t channel = block.places[i].channel;
    g_autofree char *text = is_refused ? g_strdup_printf(_("%s is not written: %s"),
                                                         self->device->channels[channel].name,
                                                         kl_modbus_line_get_reason(self->line))
                                       : NULL;
    self->host->warn(self->device, channel, text);
  }
}

static void write_block(Poller *self, Unit *unit, KlModbusBlock block) {
  if (!can_ask(self, unit))
    return;
  KlModbusSpan span = kl_modbus_block_get_span(block);
  uint16_t cells[KL_MODBUS_MOST_CELLS] = { 0 };
  for (const KlModbusPlace *place = block.places; place < block.places + block.count; place++)
    kl_modbus_encode(place, self->samples[place->channel].value,
                     cells + (place->span.address - span.address));
  KlModbusOutcome outcome = write_cells(self, unit, span, cells);
  size_t half = outcome == KL_MODBUS_REFUSED ? kl_modbus_block_halve(block) : 0;
  if (half > 0) {
    write_block(self, unit, (KlModbusBlock){ block.places, half });
    write_block(self, unit, kl_modbus_block_skip(block, half));
    return;
  }
  if (outcome == KL_MODBUS_DONE || outcome == KL_MODBUS_REFUSED)
    tell_of_writing(self, block, outcome == KL_MODBUS_REFUSED);
  self->has_refusal |= outcome != KL_MODBUS_DONE;
  /* What is refused waits for the next change or refresh; a busy unit is asked again. */
  set_due(self, block, outcome == KL_MODBUS_DEFERRED);
}

/* The outputs at the first address: one, or the bits of a register, which go out together. */
static KlModbusBlock take_address(KlModbusBlock rest) { return kl_modbus_block_take(rest, 0, 1); }

/* The start of `rest` that one request is to write: up to its last due output, and no further than
 * the first that has no value. It is empty if the first address is not due. */
static KlModbusBlock take_due(const Poller *self, KlModbusBlock rest) {
  KlModbusTable table = rest.places[0].span.table;
  int most = MIN(get_most_cells(self, table), kl_modbus_most_written(table));
  KlModbusBlock due = { rest.places, 0 };
  bool is_due = false;
  for (size_t i = 0, count = take_address(rest).count; i < count; i++)
    is_due |= self->is_due[rest.places[i].channel];
  if (!is_due)
    return due;
  rest = kl_modbus_block_take(rest, 0, self->plan->writing == KL_WRITING_SINGLE ? 1 : most);
  while (rest.count > 0) {
    KlModbusBlock next = take_address(rest);
    is_due = false;
    for (size_t i = 0; i < next.count; i++) {
      if (self->samples[next.places[i].channel].quality == KL_DRIVER_BAD)
        return due;
      is_due |= self->is_due[next.places[i].channel];
    }
    rest = kl_modbus_block_skip(rest, next.count);
    if (is_due)
      due.count = (size_t)(rest.places - due.places);
  }
  return due;
}

static void write_unit(Poller *self, Unit *unit) {
  for (KlModbusBlock rest = unit->outputs; rest.count > 0 && can_ask(self, unit);) {
    KlModbusBlock due = take_due(self, rest);
    if (due.count > 0)
      write_block(self, unit, due);
    rest = kl_modbus_block_skip(rest, due.count > 0 ? due.count : take_address(rest).count);
  }
}

static void write_units(Poller *self) {
  FOR_EACH_UNIT (self, unit) {
    write_unit(self, unit);
  }
}

static void skip_to_latest(Poller *self) {
  KlDriverChange change;
  while (self->host->take_change(self->device, &change))
    continue;
  g_autofree KlDriverSample *latest = g_new(KlDriverSample, self->device->channel_count);
  self->host->get(self->device, 0, self->device->channel_count, latest);
  for (size_t i = 0; i < self->device->channel_count; i++) {
    self->is_due[i] = self->device->channels[i].is_sent;
    if (self->is_due[i])
      self->samples[i] = latest[i];
  }
}

/* A contact's changes go out one by one, so that no pulse is lost; a number's are merged. */
static void write_changes(Poller *self) {
  KlDriverChange change;
  for (int writes = 0; self->host->take_change(self->device, &change);) {
    size_t channel = change.channel;
    if (self->is_due[channel] && self->device->channels[channel].is_discrete &&
        self->samples[channel].value != change.sample.value) {
      if (++writes > MOST_WRITES_IN_A_ROW) {
        self->host->count(self->device, KL_COUNT_ERRORS, 1);
        skip_to_latest(self);
        break;
      }
      write_units(self);
    }
    if (self->host->is_stopping(self->device))
      return;
    self->samples[channel] = change.sample;
    self->is_due[channel] = true;
  }
  write_units(self);
}

/* A unit that was silent is asked once more, but only after those that answer. */
static bool write_safe_values(Poller *self) {
  skip_to_latest(self);
  self->has_refusal = false;
  write_units(self);
  FOR_EACH_UNIT (self, unit) {
    if (unit->is_silent) {
      unit->is_silent = false;
      write_unit(self, unit);
    }
  }
  return !self->has_refusal && !self->is_lost;
}

/* Inputs */

static void merge_reads(const Poller *self, Unit *unit) {
  g_array_set_size(unit->reads, 0);
  for (KlModbusBlock rest = unit->inputs; rest.count > 0;) {
    KlModbusBlock block = kl_modbus_block_take(rest, self->plan->gap,
                                               get_most_cells(self, rest.places[0].span.table));
    g_array_append_val(unit->reads, block);
    rest = kl_modbus_block_skip(rest, block.count);
  }
  unit->merge_at_us = g_get_monotonic_time() + MERGE_AGAIN_US;
}

/* False if the block was refused, and is now two, of which the first has its index. */
static bool read_block(Poller *self, Unit *unit, guint index) {
  KlModbusBlock block = g_array_index(unit->reads, KlModbusBlock, index);
  KlModbusSpan span = kl_modbus_block_get_span(block);
  uint16_t cells[KL_MODBUS_MOST_CELLS];
  KlModbusOutcome outcome =
      ask(self, unit, (KlModbusQuery){ .action = KL_MODBUS_READ, .span = span, .cells = cells });
  size_t half = outcome == KL_MODBUS_REFUSED ? kl_modbus_block_halve(block) : 0;
  if (half > 0) {
    KlModbusBlock second = kl_modbus_block_skip(block, half);
    g_array_index(unit->reads, KlModbusBlock, index).count = half;
    g_array_insert_val(unit->reads, index + 1, second);
    return false;
  }
  for (const KlModbusPlace *place = block.places; place < block.places + block.count; place++) {
    KlDriverSample *sample = &self->samples[place->channel];
    sample->quality = outcome == KL_MODBUS_DONE ? KL_DRIVER_GOOD : KL_DRIVER_BAD;
    if (outcome == KL_MODBUS_DONE)
      sample->value = kl_modbus_decode(place, cells + (place->span.address - span.address));
  }
  return true;
}

/* Inputs count only after a whole pass, so a unit that fails half way does not flicker. */
static void poll_unit(Poller *self, Unit *unit) {
  int64_t now_us = g_get_monotonic_time();
  if (unit->is_silent && now_us < unit->retry_at_us)
    return;
  if (unit->is_silent || (self->plan->refresh_us > 0 && now_us >= unit->refresh_at_us)) {
    set_due(self, unit->outputs, true);
    unit->refresh_at_us = now_us + self->plan->refresh_us;
  }
  unit->is_silent = false;
  if (now_us >= unit->merge_at_us)
    merge_reads(self, unit);
  /* Outputs do not wait for a long poll to end. */
  for (guint next = 0;; next += read_block(self, unit, next)) {
    write_changes(self);
    if (!can_ask(self, unit) || self->host->is_stopping(self->device))
      return;
    if (next == unit->reads->len)
      break;
  }
  unit->rest = 0;
  deliver_inputs(self, unit);
}

static void poll_units(Poller *self) {
  FOR_EACH_UNIT (self, unit) {
    poll_unit(self, unit);
  }
  if (self->is_lost || !self->has_answer)
    return;
  self->is_up = true;
  /* Each time, since the host's watchdog may have given up during a slow reply. */
  self->host->connect(self->device);
  FOR_EACH_UNIT (self, unit) {
    /* The subjects before these are the channels. */
    self->host->warn(self->device, self->device->channel_count + (size_t)unit->id,
                     unit->is_silent ? unit->reason : NULL);
    if (unit->is_silent)
      deliver_inputs(self, unit);
  }
}

/* The run */

static KlModbusBlock take_unit(KlModbusBlock *rest, int id) {
  KlModbusBlock own = { rest->places, 0 };
  while (own.count < rest->count && rest->places[own.count].unit == id)
    own.count++;
  if (own.count > 0)
    *rest = kl_modbus_block_skip(*rest, own.count);
  return own;
}

static void clear_unit(gpointer data) {
  Unit *unit = data;
  g_array_unref(unit->reads);
  g_free(unit->reason);
}

static GArray *list_units(const KlModbusPlan *plan) {
  GArray *units = g_array_new(FALSE, FALSE, sizeof(Unit));
  g_array_set_clear_func(units, clear_unit);
  KlModbusBlock inputs = { (const void *)plan->inputs->data, plan->inputs->len };
  KlModbusBlock outputs = { (const void *)plan->outputs->data, plan->outputs->len };
  for (int id = 0; id <= UINT8_MAX; id++) {
    Unit unit = { .id = id, .inputs = take_unit(&inputs, id), .outputs = take_unit(&outputs, id) };
    if (unit.inputs.count + unit.outputs.count == 0)
      continue;
    unit.reads = g_array_new(FALSE, FALSE, sizeof(KlModbusBlock));
    g_array_append_val(units, unit);
  }
  return units;
}

static void exchange(Poller *self) {
  int64_t poll_at_us = g_get_monotonic_time();
  skip_to_latest(self);
  while (!self->is_lost && !self->host->is_stopping(self->device)) {
    if (g_get_monotonic_time() >= poll_at_us) {
      poll_units(self);
      poll_at_us = MAX(poll_at_us + self->plan->poll_us, g_get_monotonic_time());
    } else {
      self->host->wait(self->device, poll_at_us - g_get_monotonic_time());
      write_changes(self);
    }
  }
}

void kl_modbus_poll(const KlModbusPlan *plan) {
  const KlDevice *device = plan->device;
  g_autoptr(GArray) units = list_units(plan);
  g_autofree KlDriverSample *samples = g_new0(KlDriverSample, device->channel_count);
  g_autofree bool *is_due = g_new0(bool, device->channel_count);
  Poller self = { .plan = plan,
                  .device = device,
                  .host = device->host,
                  .line = kl_modbus_line_new(device, &plan->line),
                  .units = units,
                  .samples = samples,
                  .is_due = is_due };
  exchange(&self);
  if (self.is_lost || !write_safe_values(&self))
    device->host->fail(device, kl_modbus_line_get_reason(self.line));
  else if (self.has_answer)
    device->host->connect(device);
  kl_modbus_line_free(self.line);
}
