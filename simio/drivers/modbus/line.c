#include "simio/drivers/modbus/line.h"

#include <errno.h>
#include <glib.h>
#include <glib/gi18n-lib.h>
#include <modbus.h>
#include <netdb.h>
#include <sys/file.h>
#include <unistd.h>

enum {
  BITS_PER_CHARACTER = 11,
  FRAMING_BYTES = 17, /* of a request and its reply together, besides the cells */
  SHORTEST_SILENCE_US = 1750,
};

struct KlModbusLine {
  const KlDevice *device;
  const KlModbusLineSettings *settings;
  modbus_t *context; /* NULL while it is closed */
  char *reason;
};

KlModbusLine *kl_modbus_line_new(const KlDevice *device, const KlModbusLineSettings *settings) {
  KlModbusLine *self = g_new(KlModbusLine, 1);
  *self = (KlModbusLine){ .device = device, .settings = settings, .reason = g_strdup("") };
  return self;
}

static void close_line(KlModbusLine *self) {
  if (self->context != NULL)
    modbus_close(self->context);
  g_clear_pointer(&self->context, modbus_free);
}

void kl_modbus_line_free(KlModbusLine *self) {
  close_line(self);
  g_free(self->reason);
  g_free(self);
}

const char *kl_modbus_line_get_reason(const KlModbusLine *self) { return self->reason; }

static bool is_serial(const KlModbusLine *self) { return self->settings->host == NULL; }

static void count(const KlModbusLine *self, KlDriverCounter counter) {
  self->device->host->count(self->device, counter, 1);
}

/* Takes the text. */
static void set_reason(KlModbusLine *self, char *reason) {
  g_free(self->reason);
  self->reason = reason;
}

static void break_off(KlModbusLine *self, const char *cause) {
  const KlModbusLineSettings *settings = self->settings;
  set_reason(self, is_serial(self)
                       ? g_strdup_printf("%s: %s", settings->serial, cause)
                       : g_strdup_printf("%s:%d: %s", settings->host, settings->port, cause));
  close_line(self);
}

static void set_timeout(const KlModbusLine *self, int64_t duration_us) {
  modbus_set_response_timeout(self->context, (uint32_t)(duration_us / G_USEC_PER_SEC),
                              (uint32_t)(duration_us % G_USEC_PER_SEC));
}

/* libmodbus calls an unknown name a refused connection, and a time-out one in progress. */
static const char *explain_no_connection(const KlModbusLine *self, int code) {
  if (is_serial(self))
    return code == ENOTTY ? _("it is not a serial port") : g_strerror(code);
  struct addrinfo *found = NULL;
  if (getaddrinfo(self->settings->host, NULL, NULL, &found) != 0)
    return _("the host’s name is unknown");
  freeaddrinfo(found);
  return g_strerror(code == EINPROGRESS ? ETIMEDOUT : code);
}

static bool open_line(KlModbusLine *self) {
  const KlModbusLineSettings *settings = self->settings;
  g_autofree char *port = g_strdup_printf("%d", settings->port);
  self->context = is_serial(self) ? modbus_new_rtu(settings->serial, settings->baud,
                                                   settings->parity, 8, settings->stop_bits)
                                  : modbus_new_tcp_pi(settings->host, port);
  if (self->context == NULL) {
    break_off(self, g_strerror(errno));
    return false;
  }
  /* The whole reply then has one deadline, which dripping bytes do not put off. */
  modbus_set_byte_timeout(self->context, 0, 0);
  set_timeout(self, settings->timeout_us);
  if (modbus_connect(self->context) != 0)
    break_off(self, explain_no_connection(self, errno));
  else if (is_serial(self) && flock(modbus_get_socket(self->context), LOCK_EX | LOCK_NB) != 0)
    break_off(self, _("another device or program is using the port"));
  return self->context != NULL;
}

static int64_t time_bytes_us(const KlModbusLine *self, int bytes) {
  int64_t bits = (int64_t)bytes * BITS_PER_CHARACTER;
  return is_serial(self) ? bits * G_USEC_PER_SEC / self->settings->baud : 0;
}

/* Drops what a serial line brings until it has been quiet that long, or for a time-out more. */
static void wait_for_silence(const KlModbusLine *self, int64_t silence_us) {
  GPollFD port = { .fd = modbus_get_socket(self->context), .events = G_IO_IN };
  int64_t end_us = g_get_monotonic_time() + self->settings->timeout_us;
  uint8_t bytes[MODBUS_RTU_MAX_ADU_LENGTH];
  while (g_poll(&port, 1, (int)((silence_us + 999) / 1000)) > 0 &&
         read(port.fd, bytes, sizeof bytes) > 0 && g_get_monotonic_time() < end_us)
    continue;
}

static int read_bits(modbus_t *context, KlModbusSpan span, uint16_t *cells) {
  uint8_t bits[KL_MODBUS_MOST_CELLS];
  int result = span.table == KL_MODBUS_COILS
                   ? modbus_read_bits(context, span.address, span.count, bits)
                   : modbus_read_input_bits(context, span.address, span.count, bits);
  for (int i = 0; i < result; i++)
    cells[i] = bits[i];
  return result;
}

static int write_bits(modbus_t *context, KlModbusSpan span, const uint16_t *cells) {
  uint8_t bits[KL_MODBUS_MOST_CELLS];
  for (int i = 0; i < span.count; i++)
    bits[i] = (uint8_t)cells[i];
  return modbus_write_bits(context, span.address, span.count, bits);
}

static int exchange(modbus_t *context, const KlModbusQuery *query) {
  KlModbusSpan span = query->span;
  bool has_bits = kl_modbus_table_has_bits(span.table);
  if (query->action == KL_MODBUS_WRITE_ONE)
    return has_bits ? modbus_write_bit(context, span.address, query->cells[0])
                    : modbus_write_register(context, span.address, query->cells[0]);
  if (query->action == KL_MODBUS_WRITE_MANY)
    return has_bits ? write_bits(context, span, query->cells)
                    : modbus_write_registers(context, span.address, span.count, query->cells);
  if (has_bits)
    return read_bits(context, span, query->cells);
  return span.table == KL_MODBUS_HOLDING_REGISTERS
             ? modbus_read_registers(context, span.address, span.count, query->cells)
             : modbus_read_input_registers(context, span.address, span.count, query->cells);
}

static KlModbusOutcome take_exception(KlModbusLine *self, int unit, int code) {
  count(self, KL_COUNT_RECEIVED);
  count(self, KL_COUNT_ERRORS);
  if (code == EMBXGPATH || code == EMBXGTAR) {
    set_reason(self, g_strdup_printf(_("the gateway cannot reach unit %d"), unit));
    return KL_MODBUS_SILENT;
  }
  set_reason(self,
             g_strdup_printf(_("unit %d answers with exception %d"), unit, code - MODBUS_ENOBASE));
  return code == EMBXACK || code == EMBXSBUSY ? KL_MODBUS_DEFERRED : KL_MODBUS_REFUSED;
}

static KlModbusOutcome take_failure(KlModbusLine *self, int unit, int code) {
  if (code >= EMBXILFUN && code <= EMBXGTAR)
    return take_exception(self, unit, code);
  count(self, code == ETIMEDOUT ? KL_COUNT_TIMEOUTS : KL_COUNT_ERRORS);
  if (code != ETIMEDOUT && code < MODBUS_ENOBASE) {
    break_off(self, g_strerror(code));
    return KL_MODBUS_BROKEN;
  }
  set_reason(self, g_strdup_printf(code == ETIMEDOUT ? _("unit %d does not answer")
                                                     : _("unit %d gives a malformed answer"),
                                   unit));
  /* What is left of the reply would be taken for the start of the next. */
  if (!is_serial(self))
    close_line(self);
  return KL_MODBUS_SILENT;
}

static KlModbusOutcome ask_once(KlModbusLine *self, const KlModbusQuery *query) {
  if (self->context == NULL && !open_line(self))
    return KL_MODBUS_BROKEN;
  /* RTU needs 3.5 characters of silence between frames, and libmodbus does not keep it. */
  if (is_serial(self))
    wait_for_silence(self, MAX(time_bytes_us(self, 4), SHORTEST_SILENCE_US));
  KlModbusSpan span = query->span;
  int bytes = kl_modbus_table_has_bits(span.table) ? span.count / 8 : 2 * span.count;
  set_timeout(self, self->settings->timeout_us + time_bytes_us(self, FRAMING_BYTES + bytes));
  modbus_set_slave(self->context, query->unit);
  count(self, KL_COUNT_SENT);
  int result = exchange(self->context, query);
  if (result != span.count)
    return take_failure(self, query->unit, result < 0 ? errno : EMBBADDATA);
  count(self, KL_COUNT_RECEIVED);
  return KL_MODBUS_DONE;
}

KlModbusOutcome kl_modbus_line_ask(KlModbusLine *self, const KlModbusQuery *query) {
  KlModbusOutcome outcome = ask_once(self, query);
  for (int attempt = 1; attempt < query->attempts && outcome >= KL_MODBUS_SILENT; attempt++) {
    outcome = ask_once(self, query);
    /* That may have been a late reply to the attempt before. RTU does not number its frames, so
     * the reply still to come would pass for the values of the next block. */
    if (is_serial(self) && outcome < KL_MODBUS_SILENT)
      wait_for_silence(self, self->settings->timeout_us);
  }
  return outcome;
}
