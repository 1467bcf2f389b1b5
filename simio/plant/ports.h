/* Shorthand for the files that define models. */
#pragma once

#include "simio/plant/piping.h"

#include <glib/gi18n-lib.h>

/* Far beyond any plant, and small enough that no model's arithmetic overflows. */
#define KL_HUGE 1e9

#define KL_PORTS(...) ((const KlPort[]){ __VA_ARGS__, { 0 } })
#define KL_PORT(State, member, port_role, en, ru, ...)     \
  {                                                        \
    .name = (en), .name_ru = (ru), .role = (port_role),    \
    .type = _Generic(((State *)NULL)->member, bool         \
                     : KL_TYPE_BOOL, double                \
                     : KL_TYPE_F64),                       \
    .offset = offsetof(State, member), .help = __VA_ARGS__ \
  }
#define KL_PARAMETER(State, member, ...) KL_PORT(State, member, KL_PORT_PARAMETER, __VA_ARGS__)
#define KL_INPUT(State, member, ...) KL_PORT(State, member, KL_PORT_INPUT, __VA_ARGS__)
#define KL_OUTPUT(State, member, ...) KL_PORT(State, member, KL_PORT_OUTPUT, __VA_ARGS__)

#define KL_UNIT_SECONDS .unit = N_("s"), .max = KL_HUGE
#define KL_UNIT_PERCENT .unit = "%", .max = 100
#define KL_UNIT_FLOW .unit = N_("m³/h"), .max = KL_HUGE
#define KL_UNIT_METRES .unit = N_("m"), .max = 1e4
#define KL_UNIT_BAR .unit = N_("bar"), .min = -1, .max = 1e4
#define KL_UNIT_CELSIUS .unit = "°C", .min = -273.15, .max = KL_HUGE
#define KL_ANY_NUMBER .min = -KL_HUGE, .max = KL_HUGE

#define KL_CAN(kind) (1U << KL_FAILURE_##kind)

extern const KlModelClass kl_model_supply, kl_model_motor, kl_model_pump, kl_model_valve,
    kl_model_control_valve, kl_model_tank, kl_model_header, kl_model_source, kl_model_pipe,
    kl_model_heater, kl_model_lag, kl_model_transmitter, kl_model_switch;

/* Moves a percentage towards `target`, at 100 in `full_time`, for `seconds`. */
double kl_model_slew(double value, double target, double full_time, double seconds);
/* The exact step of a first-order lag, which no period can make overshoot. */
double kl_model_approach(double value, double target, double time_constant, double seconds);
/* A fault's amount, or 0 if it is absent. */
double kl_model_get_amount(const KlFailureSet *failures, KlFailureKind kind);
