/* Each kind of symbol is declared once, for the reader, the painter and the editor. */
#pragma once

#include "engine/diagram/scene.h"

typedef enum {
  KL_MIMIC_TANK,
  KL_MIMIC_PUMP,
  KL_MIMIC_MOTOR,
  KL_MIMIC_FAN,
  KL_MIMIC_VALVE,
  KL_MIMIC_CONTROL_VALVE,
  KL_MIMIC_HEATER,
  KL_MIMIC_PIPE,
  KL_MIMIC_VALUE,
  KL_MIMIC_BAR,
  KL_MIMIC_TREND,
  KL_MIMIC_LAMP,
  KL_MIMIC_BUTTON,
  KL_MIMIC_LINK,
  KL_MIMIC_LABEL,
  KL_MIMIC_FRAME,
  KL_MIMIC_SYMBOL_KINDS, /* those above make up the editor's palette */

  /* The parts of a symbol, which have no place on the panel. */
  KL_MIMIC_COMMAND = KL_MIMIC_SYMBOL_KINDS,
  KL_MIMIC_INTERLOCK,
  KL_MIMIC_ROOT, /* the panel's own properties */
  KL_MIMIC_KIND_COUNT,
} KlMimicKind;

/* What a property is for. Kinds may have their own names for it. */
typedef enum {
  KL_KEY_LABEL,
  KL_KEY_DESCRIPTION,
  KL_KEY_UNIT,
  KL_KEY_ON_TEXT,
  KL_KEY_OFF_TEXT,
  KL_KEY_CONFIRM,
  KL_KEY_VALUE,
  KL_KEY_SOURCES,
  KL_KEY_SECOND,
  KL_KEY_SECOND_LABEL,
  KL_KEY_REGULATOR,
  KL_KEY_MEASUREMENT,
  KL_KEY_SET_POINT,
  KL_KEY_OUTPUT,
  KL_KEY_AUTOMATIC,
  KL_KEY_ON,
  KL_KEY_OFF,
  KL_KEY_FAULT,
  KL_KEY_STATUS,
  KL_KEY_STATUS_2,
  KL_KEY_TURN_ON,
  KL_KEY_TURN_OFF,
  KL_KEY_HALT,
  KL_KEY_RESET,
  KL_KEY_TARGET,
  KL_KEY_ACTION,
  KL_KEY_AMOUNT,
  KL_KEY_BLOCKS,
  KL_KEY_PRIORITY,
  KL_KEY_EDITABLE,
  KL_KEY_MIN,
  KL_KEY_MAX,
  KL_KEY_DECIMALS,
  KL_KEY_SPAN,
  KL_KEY_PANEL,
  KL_KEY_POINTS,
  KL_KEY_ARROW,
  KL_KEY_SIZE,
  KL_KEY_BOLD,
  KL_KEY_ALIGN,
  KL_KEY_CAPTION,
  KL_KEY_ROTATE,
  KL_KEY_FLIP,
  KL_KEY_WIDTH,
  KL_KEY_HEIGHT,
  KL_KEY_ORDER,
  KL_KEY_COUNT,
} KlMimicKey;

typedef enum {
  KL_PROPERTY_TEXT, /* NAME-ru and NAME-en stand for it in those locales */
  KL_PROPERTY_NUMBER,
  KL_PROPERTY_FLAG, /* "yes" or "no" */
  KL_PROPERTY_CHOICE,
  KL_PROPERTY_DURATION,
  KL_PROPERTY_PANEL,  /* the name of a panel's file, with no extension */
  KL_PROPERTY_POINTS, /* "10,20 10,80" */
  /* From here on, bindings. */
  KL_PROPERTY_EXPRESSION,
  KL_PROPERTY_CONDITION,
  KL_PROPERTY_VARIABLE,
  KL_PROPERTY_WRITABLE,
} KlMimicPropertyType;

/* Lists of these two end with a zeroed element. */
typedef struct {
  const char *id, *title; /* the second is N_() */
} KlMimicChoice;

typedef struct {
  const char *name; /* of the attribute */
  KlMimicKey key;
  KlMimicPropertyType type;
  const char *title, *help;     /* N_() */
  const KlMimicChoice *choices; /* the first is the default */
  double least, most, usual;    /* of a number; of a duration, in seconds */
  bool is_required;
} KlMimicProperty;

/* The choices, in their order. */
typedef enum { KL_ACTION_PULSE, KL_ACTION_TOGGLE, KL_ACTION_SET } KlMimicAction;
typedef enum {
  KL_CAPTION_BELOW,
  KL_CAPTION_ABOVE,
  KL_CAPTION_LEFT,
  KL_CAPTION_RIGHT
} KlCaptionSide;
typedef enum {
  KL_BLOCKS_ALL,
  KL_BLOCKS_START,
  KL_BLOCKS_STOP,
  KL_BLOCKS_OPEN,
  KL_BLOCKS_CLOSE,
} KlMimicBlocks;

typedef struct {
  const char *tag;
  const char *title, *help; /* N_() */
  KlSpot size;              /* by default */
  const KlMimicProperty *properties;
  bool has_parts; /* commands and interlocks */
} KlMimicClass;

const KlMimicClass *kl_mimic_kind_get_class(KlMimicKind kind);
/* KL_MIMIC_KIND_COUNT if there is none. */
KlMimicKind kl_mimic_kind_find(const char *tag);
/* NULL if the kind has none. */
const KlMimicProperty *kl_mimic_kind_get_property(KlMimicKind kind, KlMimicKey key);
/* The same by an attribute's name, which for a text may end in "-ru" or "-en". */
const KlMimicProperty *kl_mimic_kind_find_property(KlMimicKind kind, const char *attribute);
/* `child` may be KL_MIMIC_KIND_COUNT. */
bool kl_mimic_kind_may_hold(KlMimicKind parent, KlMimicKind child);

static inline bool kl_mimic_kind_is_part(KlMimicKind kind) {
  return kind == KL_MIMIC_COMMAND || kind == KL_MIMIC_INTERLOCK;
}

/* From a pump to a heater: it has a caption beside it, and can be turned. */
static inline bool kl_mimic_kind_is_equipment(KlMimicKind kind) {
  return kind >= KL_MIMIC_PUMP && kind <= KL_MIMIC_HEATER;
}

static inline bool kl_mimic_property_is_binding(const KlMimicProperty *property) {
  return property->type >= KL_PROPERTY_EXPRESSION;
}
