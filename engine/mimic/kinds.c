#include "engine/mimic/kinds.h"

#include "engine/mimic/mimic.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const KlMimicChoice actions[] = {
  { "pulse", N_("Pulse") }, { "toggle", N_("Toggle") }, { "set", N_("Set a value") }, { 0 }
};
static const KlMimicChoice sides[] = {
  { "below", N_("Below") },
  { "above", N_("Above") },
  { "left", N_("On the left") },
  { "right", N_("On the right") },
  { 0 },
};
static const KlMimicChoice angles[] = {
  { "0", N_("0°") }, { "90", N_("90°") }, { "180", N_("180°") }, { "270", N_("270°") }, { 0 }
};
static const KlMimicChoice alignments[] = { { "left", N_("On the left") },
                                            { "centre", N_("In the centre") },
                                            { "right", N_("On the right") },
                                            { 0 } };
static const KlMimicChoice priorities[] = {
  { "none", N_("Not an alarm") },
  { "diagnostic", N_("Diagnostic") },
  { "warning", N_("Warning") },
  { "alarm", N_("Alarm") },
  { 0 },
};
static const KlMimicChoice blocked[] = {
  { "all", N_("Every command") }, { "start", N_("Starting") }, { "stop", N_("Stopping") },
  { "open", N_("Opening") },      { "close", N_("Closing") },  { 0 },
};

#define PROPERTY(attribute, what, kind, heading, ...)                                          \
  {                                                                                            \
    .name = (attribute), .key = KL_KEY_##what, .type = KL_PROPERTY_##kind, .title = (heading), \
    .help = __VA_ARGS__                                                                        \
  }
#define PROPERTIES(...) ((const KlMimicProperty[]){ __VA_ARGS__, { 0 } })
#define REQUIRED .is_required = true
#define ANY_NUMBER .least = -1e30, .most = 1e30, .usual = NAN

#define LABEL PROPERTY("label", LABEL, TEXT, N_("Label"), N_("By default, the variable’s position"))
#define NAMES                                                          \
  LABEL, PROPERTY("description", DESCRIPTION, TEXT, N_("Description"), \
                  N_("For the faceplate; by default, the variable’s"))
#define TEXT_LINE PROPERTY("label", LABEL, TEXT, N_("Text"), N_("What is written on it"))
#define SCALE                                                                                  \
  PROPERTY("quality", SOURCES, EXPRESSION, N_("Computed from"),                                \
           N_("The value is bad while any variable named here is")),                           \
      PROPERTY("unit", UNIT, TEXT, N_("Unit"), N_("By default, the variable’s")),              \
      PROPERTY("min", MIN, NUMBER, N_("Start of the scale"), N_("By default, the variable’s"), \
               ANY_NUMBER),                                                                    \
      PROPERTY("max", MAX, NUMBER, N_("End of the scale"), N_("By default, the variable’s"),   \
               ANY_NUMBER),                                                                    \
      PROPERTY("decimals", DECIMALS, NUMBER, N_("Decimals"),                                   \
               N_("By default, as the scale suggests"), .most = 6, .usual = NAN)
#define SET_POINT                                             \
  PROPERTY("set-point", SET_POINT, WRITABLE, N_("Set point"), \
           N_("The variable that the operator sets it in"))
#define REGULATOR                                             \
  PROPERTY("regulator", REGULATOR, VARIABLE, N_("Regulator"), \
           N_("An АВ with a regulator, which gives the value, set point, output and mode"))
#define LOOP                                                  \
  REGULATOR, SET_POINT,                                       \
      PROPERTY("output", OUTPUT, WRITABLE, N_("Output"),      \
               N_("Of a regulator that a program computes")), \
      PROPERTY("automatic", AUTOMATIC, WRITABLE, N_("Mode"),  \
               N_("Its mode: 1 automatic, 0 manual"))
#define SHOWN_VALUE \
  PROPERTY("value", VALUE, EXPRESSION, N_("Value"), N_("A variable or an expression"))
#define EDITABLE \
  PROPERTY("editable", EDITABLE, FLAG, N_("Editable"), N_("The operator may enter the value"))
#define POSE                                                                                  \
  PROPERTY("caption", CAPTION, CHOICE, N_("Caption"),                                         \
           N_("Where the label and the state are written"), .choices = sides),                \
      PROPERTY("rotate", ROTATE, CHOICE, N_("Rotation"), N_("Clockwise"), .choices = angles), \
      PROPERTY("flip", FLIP, FLAG, N_("Mirrored"), N_("Left for right, before it is rotated"))
#define DIAGNOSIS                                                                  \
  PROPERTY("fault", FAULT, CONDITION, N_("Fault"), N_("An alarm while it holds")), \
      PROPERTY("status", STATUS, VARIABLE, N_("Status word"),                      \
               N_("The status word or code of its control block")),                \
      PROPERTY("status2", STATUS_2, VARIABLE, N_("Second status word"),            \
               N_("The high half, for БУД_4")),                                    \
      PROPERTY("reset", RESET, WRITABLE, N_("Reset command"),                      \
               N_("The variable that gets a pulse"))
#define SWITCHING                                                                                  \
  PROPERTY("start", TURN_ON, WRITABLE, N_("Start command"), N_("The variable that gets a pulse")), \
      PROPERTY("stop", TURN_OFF, WRITABLE, N_("Stop command"),                                     \
               N_("Gets a pulse; if it is the start’s variable too, that is set and cleared"))
#define PRESS                                                                                 \
  TEXT_LINE,                                                                                  \
      PROPERTY("variable", TARGET, WRITABLE, N_("Variable"), N_("What it writes"), REQUIRED), \
      PROPERTY("action", ACTION, CHOICE, N_("Action"), N_("What a press does"),               \
               .choices = actions),                                                           \
      PROPERTY("value", AMOUNT, NUMBER, N_("Value"), N_("What “set” writes"), .least = -1e30, \
               .most = 1e30, .usual = 1),                                                     \
      PROPERTY("confirm", CONFIRM, TEXT, N_("Question"),                                      \
               N_("If there is one, the operator must confirm"))

static const KlMimicProperty drive[] = {
  NAMES,     PROPERTY("running", ON, CONDITION, N_("Running"), N_("Holds while it runs"), REQUIRED),
  SWITCHING, DIAGNOSIS,
  POSE,      { 0 },
};
static const KlMimicProperty gauge[] = { NAMES, SHOWN_VALUE, EDITABLE, LOOP, SCALE, { 0 } };
static const KlMimicProperty press[] = { PRESS, { 0 } };

static const KlMimicClass classes[KL_MIMIC_KIND_COUNT] = {
  [KL_MIMIC_TANK] = { "tank", N_("Tank"), N_("A vessel with its level and limits"), { 160, 200 }, gauge, true },
  [KL_MIMIC_PUMP] = { "pump", N_("Pump"), N_("A pump with its commands"), { 60, 60 }, drive, true },
  [KL_MIMIC_MOTOR] = { "motor", N_("Motor"), N_("A motor with its commands"), { 60, 60 }, drive, true },
  [KL_MIMIC_FAN] = { "fan", N_("Fan"), N_("A fan with its commands"), { 60, 60 }, drive, true },
  [KL_MIMIC_VALVE] = {
    "valve", N_("Gate valve"), N_("A valve that is opened and closed"), { 60, 60 },
    PROPERTIES(
      NAMES,
      PROPERTY("opened", ON, CONDITION, N_("Fully open"), N_("Holds while it is fully open"), REQUIRED),
      PROPERTY("closed", OFF, CONDITION, N_("Fully closed"), N_("By default, whenever it is not fully open")),
      PROPERTY("open", TURN_ON, WRITABLE, N_("Open command"), N_("The variable that gets a pulse")),
      PROPERTY("close", TURN_OFF, WRITABLE, N_("Close command"),
               N_("Gets a pulse; if it is the opening’s variable too, that is set and cleared")),
      PROPERTY("stop", HALT, WRITABLE, N_("Stop command"), N_("The variable that gets a pulse")),
      DIAGNOSIS, POSE),
    true,
  },
  [KL_MIMIC_CONTROL_VALVE] = {
    "control-valve", N_("Control valve"), N_("A valve with its position"), { 60, 60 },
    PROPERTIES(
      NAMES,
      PROPERTY("value", VALUE, EXPRESSION, N_("Position"), N_("By default, the regulator’s output")),
      EDITABLE, LOOP,
      PROPERTY("measurement", MEASUREMENT, EXPRESSION, N_("Measurement"), N_("Of a regulator that a program computes")),
      SCALE, POSE),
    true,
  },
  [KL_MIMIC_HEATER] = {
    "heater", N_("Burner"), N_("A burner or a heater, with its flame"), { 80, 80 },
    PROPERTIES(NAMES, PROPERTY("flame", ON, CONDITION, N_("Flame"), N_("Holds while it burns"), REQUIRED),
               SWITCHING, DIAGNOSIS, POSE),
    true,
  },
  [KL_MIMIC_PIPE] = {
    "pipe", N_("Pipe"), N_("A line that shows flow"), { 120, 0 },
    PROPERTIES(
      PROPERTY("points", POINTS, POINTS, N_("Points"), N_("Its corners, in the direction of the flow"), REQUIRED),
      PROPERTY("flow", ON, CONDITION, N_("Flow"), N_("Holds while there is flow")),
      PROPERTY("thickness", SIZE, NUMBER, N_("Thickness"), N_("1 makes it a dashed signal line"), .least = 1, .most = 40, .usual = 6),
      PROPERTY("arrow", ARROW, FLAG, N_("Arrow"), N_("It ends in an arrow"))),
    false,
  },
  [KL_MIMIC_VALUE] = { "value", N_("Value"), N_("A number; a low one has its label on the left"), { 130, 50 }, gauge, true },
  [KL_MIMIC_BAR] = { "bar", N_("Bar"), N_("A scale with limits and a set point, along its longer side"), { 100, 220 }, gauge, true },
  [KL_MIMIC_TREND] = {
    "trend", N_("Trend"), N_("The last minutes of a variable"), { 320, 160 },
    PROPERTIES(
      NAMES, PROPERTY("value", VALUE, VARIABLE, N_("Variable"), N_("What is drawn")),
      REGULATOR, SET_POINT,
      PROPERTY("second", SECOND, VARIABLE, N_("Second variable"), N_("A thinner line on the same scale")),
      PROPERTY("second-label", SECOND_LABEL, TEXT, N_("Second label"), N_("By default, the variable’s position")),
      PROPERTY("span", SPAN, DURATION, N_("Span"), N_("How far back it goes"), .least = 1, .most = 86400, .usual = 300),
      SCALE),
    false,
  },
  [KL_MIMIC_LAMP] = {
    "lamp", N_("Lamp"), N_("A condition, which may be an alarm"), { 200, 28 },
    PROPERTIES(
      NAMES, PROPERTY("on", ON, CONDITION, N_("Condition"), N_("It is lit while this holds"), REQUIRED),
      PROPERTY("priority", PRIORITY, CHOICE, N_("Priority"), N_("What it means when it is lit"), .choices = priorities),
      PROPERTY("on-text", ON_TEXT, TEXT, N_("Word when lit"), N_("Written on the right")),
      PROPERTY("off-text", OFF_TEXT, TEXT, N_("Word when out"), N_("Written on the right"))),
    true,
  },
  [KL_MIMIC_BUTTON] = { "button", N_("Button"), N_("Writes a variable"), { 160, 36 }, press, true },
  [KL_MIMIC_LINK] = {
    "link", N_("Link"), N_("Opens another panel"), { 180, 36 },
    PROPERTIES(TEXT_LINE, PROPERTY("panel", PANEL, PANEL, N_("Panel"), N_("Its file’s name, with no extension"), REQUIRED)),
    false,
  },
  [KL_MIMIC_LABEL] = {
    "label", N_("Label"), N_("A line of text"), { 160, 24 },
    PROPERTIES(
      PROPERTY("text", LABEL, TEXT, N_("Text"), N_("What is written on it")),
      PROPERTY("size", SIZE, NUMBER, N_("Size"), N_("Of its letters"), .least = 6, .most = 96, .usual = 14),
      PROPERTY("bold", BOLD, FLAG, N_("Bold"), N_("Heavier and darker letters")),
      PROPERTY("align", ALIGN, CHOICE, N_("Alignment"), N_("Where the text lies in its box"), .choices = alignments)),
    false,
  },
  [KL_MIMIC_FRAME] = { "frame", N_("Frame"), N_("A plate under a group of symbols"), { 300, 200 }, PROPERTIES(TEXT_LINE), false },
  [KL_MIMIC_COMMAND] = { "command", N_("Command"), N_("A further button on the faceplate"), { 0, 0 }, press, false },
  [KL_MIMIC_INTERLOCK] = {
    "interlock", N_("Interlock"), N_("A reason why the program would refuse a command"), { 0, 0 },
    PROPERTIES(
      PROPERTY("when", ON, CONDITION, N_("Condition"), N_("The command is blocked while this holds"), REQUIRED),
      PROPERTY("text", LABEL, TEXT, N_("Reason"), N_("What the operator is told"), REQUIRED),
      PROPERTY("blocks", BLOCKS, CHOICE, N_("Blocks"), N_("Which command"), .choices = blocked)),
    false,
  },
  [KL_MIMIC_ROOT] = {
    "mimic", N_("Panel"), N_("One screen of the operator’s"), { 0, 0 },
    PROPERTIES(
      PROPERTY("title", LABEL, TEXT, N_("Title"), N_("By default, the file’s name")),
      PROPERTY("order", ORDER, NUMBER, N_("Order"), N_("The panel with the least comes first"), .most = 1000, .usual = 100),
      PROPERTY("width", WIDTH, NUMBER, N_("Width"), N_("As designed; it is scaled to the window"), .least = 100, .most = KL_MIMIC_MAX_SIDE, .usual = 1360),
      PROPERTY("height", HEIGHT, NUMBER, N_("Height"), N_("As designed; it is scaled to the window"), .least = 100, .most = KL_MIMIC_MAX_SIDE, .usual = 640)),
    false,
  },
};

const KlMimicClass *kl_mimic_kind_get_class(KlMimicKind kind) { return &classes[kind]; }

KlMimicKind kl_mimic_kind_find(const char *tag) {
  KlMimicKind kind = 0;
  while (kind < KL_MIMIC_KIND_COUNT && !g_str_equal(classes[kind].tag, tag))
    kind++;
  return kind;
}

const KlMimicProperty *kl_mimic_kind_get_property(KlMimicKind kind, KlMimicKey key) {
  for (const KlMimicProperty *property = classes[kind].properties; property->name != NULL;
       property++)
    if (property->key == key)
      return property;
  return NULL;
}

const KlMimicProperty *kl_mimic_kind_find_property(KlMimicKind kind, const char *attribute) {
  for (const KlMimicProperty *property = classes[kind].properties; property->name != NULL;
       property++) {
    if (!g_str_has_prefix(attribute, property->name))
      continue;
    const char *rest = attribute + strlen(property->name);
    if (rest[0] == '\0' || (property->type == KL_PROPERTY_TEXT &&
                            (g_str_equal(rest, "-ru") || g_str_equal(rest, "-en"))))
      return property;
  }
  return NULL;
}

bool kl_mimic_kind_may_hold(KlMimicKind parent, KlMimicKind child) {
  if (parent == KL_MIMIC_ROOT)
    return child < KL_MIMIC_SYMBOL_KINDS;
  return kl_mimic_kind_get_class(parent)->has_parts && kl_mimic_kind_is_part(child) &&
         (parent != KL_MIMIC_BUTTON || child == KL_MIMIC_INTERLOCK);
}
