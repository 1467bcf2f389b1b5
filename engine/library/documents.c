/* The functions that prepare and print documents. */
#include "engine/archive/documents.h"

#include "engine/archive/periods.h"
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

enum { IN_NUMBER };

static void prepare_if(KlCall *call, bool is_wanted) {
  KlDocumentCode code =
      is_wanted ? kl_documents_prepare(call->host, kl_in_i16(call, IN_NUMBER), kl_call_now(call))
                : KL_DOCUMENT_DONE;
  kl_out_i16(call, 0, (int16_t)code);
}

static void prepare_step(KlCall *call) { prepare_if(call, true); }
static void prepare_on_condition_step(KlCall *call) { prepare_if(call, kl_in_bool(call, 1)); }

static void print_if(KlCall *call, bool is_wanted) {
  KlDocumentCode code =
      is_wanted ? kl_documents_print(call->host, kl_in_i16(call, IN_NUMBER), kl_in_i16(call, 1))
                : KL_DOCUMENT_DONE;
  kl_out_i16(call, 0, (int16_t)code);
}

static void print_step(KlCall *call) { print_if(call, true); }
static void print_on_condition_step(KlCall *call) { print_if(call, kl_in_bool(call, 2)); }

static void prepare_for_time_step(KlCall *call) {
  enum { IN_DATE = IN_NUMBER + 1, IN_TIME, IN_WANTED };
  KlDocumentCode code = KL_DOCUMENT_DONE;
  int64_t time_us = 0;
  if (kl_in_bool(call, IN_WANTED))
    code = kl_stamp_to_time((KlStamp){ kl_in_f32(call, IN_DATE), kl_in_f32(call, IN_TIME), 0 },
                            &time_us)
               ? kl_documents_prepare(call->host, kl_in_i32(call, IN_NUMBER), time_us)
               : KL_DOCUMENT_BAD_TIME;
  kl_out_i16(call, 0, (int16_t)code);
}

static const KlBit codes[] = {
  KL_CODE(KL_DOCUMENT_DONE, N_("No error")),
  KL_CODE(KL_DOCUMENT_UNKNOWN, N_("The project has no such document")),
  KL_CODE(KL_DOCUMENT_BAD_TIME, N_("There is no such date or time")),
  KL_CODE(KL_DOCUMENT_NOT_PREPARED, N_("The history does not reach that far")),
  { 0 },
};

#define DOCUMENT_FUNCTION                                                         \
  .group = N_("Printed documents"), .since = { .controller = KL_PLATFORM_NEVER }, \
  .outputs =                                                                      \
      KL_PINS(KL_PIN("Ошибка", "Error", KL_TYPE_I16, N_("0, or what went wrong"), .bits = codes))
#define NUMBER_PIN(type) \
  KL_PIN("Документ", "Document", type, N_("The document's number in the project"), .initial = 1)
#define BACK_PIN \
  KL_PIN("Смещение", "Back", KL_TYPE_I16, N_("0 for the one prepared last, 1 for the one before"))
#define WANTED_PIN \
  KL_PIN("Выполнить", "Enable", KL_TYPE_BOOL, N_("While 1, it is done in every call"))

const KlFunction kl_lib_documents[] = {
  {
      .name_ru = "ППД",
      .name_en = "PDoc",
      DOCUMENT_FUNCTION,
      .section = "13.1",
      .summary = N_("Prepares a printed document and adds it to its history."),
      .help = N_("Fills the document's template with the present values and with figures from the "
                 "archive. The manual gives no error codes; these are Klapan's."),
      .inputs = KL_PINS(NUMBER_PIN(KL_TYPE_I16)),
      .step = prepare_step,
  },
  {
      .name_ru = "ППД1",
      .name_en = "PDoc1",
      .aliases = KL_ALIASES("PDoc11"),
      DOCUMENT_FUNCTION,
      .section = "13.2",
      .summary = N_("Prepares a printed document if a condition holds."),
      .help = N_("As ППД, in every call in which the condition is 1. Otherwise it does nothing, "
                 "and gives 0."),
      .inputs = KL_PINS(NUMBER_PIN(KL_TYPE_I16), WANTED_PIN),
      .step = prepare_on_condition_step,
  },
  {
      .name_ru = "ПчПД",
      .name_en = "PrDoc",
      DOCUMENT_FUNCTION,
      .section = "13.3",
      .summary = N_("Prints a prepared document to a PDF file."),
      .help = N_("Takes the document from its history. The file goes to the run's state folder, "
                 "and an event names it. Printing the same again straight away changes nothing."),
      .inputs = KL_PINS(NUMBER_PIN(KL_TYPE_I16), BACK_PIN),
      .step = print_step,
  },
  {
      .name_ru = "ПчПД1",
      .name_en = "PrDoc1",
      DOCUMENT_FUNCTION,
      .section = "13.4",
      .summary = N_("Prints a prepared document if a condition holds."),
      .help = N_("As ПчПД, in every call in which the condition is 1. Otherwise it does nothing, "
                 "and gives 0."),
      .inputs = KL_PINS(NUMBER_PIN(KL_TYPE_I16), BACK_PIN, WANTED_PIN),
      .step = print_on_condition_step,
  },
  {
      .name_ru = "ППД_ФВ",
      .name_en = "PDoc_FT",
      .aliases = KL_ALIASES("PPD_FT"),
      DOCUMENT_FUNCTION,
      .section = "13.5",
      .summary = N_("Prepares a printed document as of a given date and time."),
      .help = N_("As ППД1, but the template's dates and its figures from the archive count from "
                 "that moment. Variables still show their present values."),
      .inputs =
          KL_PINS(NUMBER_PIN(KL_TYPE_I32),
                  KL_PIN("Дата", "Date", KL_TYPE_F32, N_("The date, as DDMMYY"), .initial = 10126),
                  KL_PIN("Время", "Time", KL_TYPE_F32, N_("The time, as HHMMSS")), WANTED_PIN),
      .step = prepare_for_time_step,
  },
  { 0 },
};
