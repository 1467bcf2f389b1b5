/* The code generator implements Вызов: see engine/vm/listed.c. */
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

const KlFunction kl_lib_programs[] = {
  {
      .name_ru = "Вызов",
      .name_en = "Call",
      .section = "14.21",
      .group = N_("System"),
      .since = { .station = KL_PLATFORM_NEVER },
      .calls_program = true,
      .summary = N_("Runs a program of programs.lst by its number."),
      .help = N_("The programs of the list are numbered from 0. Program 0 runs in every cycle, and "
                 "the others only when they are called. If there is no such program, or it could "
                 "enter a program, procedure or function that is under way, an event is logged "
                 "and nothing is called."),
      .inputs = KL_PINS(KL_PIN("Номер", "Number", KL_TYPE_I16,
                               N_("The program's place in the list, from 0"), .initial = 1)),
      .outputs = KL_PINS(KL_PIN("Результат", "Result", KL_TYPE_I16, N_("Always 0"))),
  },
  { 0 },
};
