#include "engine/base/type.h"

#include "engine/base/name.h"

typedef struct {
  const char *name, *id, *suffix_ru;
  uint32_t size;
  bool is_signed;
} Traits;

static const Traits traits[KL_TYPE_COUNT] = {
  [KL_TYPE_NONE] = { "?", "none", "", 0, false },
  [KL_TYPE_BOOL] = { "Лог", "b", "л", 1, false },
  [KL_TYPE_I8] = { "Цел8", "i8", "ц8", 1, true },
  [KL_TYPE_U8] = { "USINT", "u8", "u8", 1, false },
  [KL_TYPE_I16] = { "Цел16", "i16", "ц16", 2, true },
  [KL_TYPE_U16] = { "UINT", "u16", "u16", 2, false },
  [KL_TYPE_I32] = { "Цел32", "i32", "ц32", 4, true },
  [KL_TYPE_U32] = { "UDINT", "u32", "u32", 4, false },
  [KL_TYPE_I64] = { "LINT", "i64", "i64", 8, true },
  [KL_TYPE_U64] = { "ULINT", "u64", "u64", 8, false },
  [KL_TYPE_F32] = { "Вещ32", "r32", "в32", 4, true },
  [KL_TYPE_F64] = { "Вещ64", "r64", "в64", 8, true },
  [KL_TYPE_STRING] = { "Строка", "str", "стр", KL_STRING_SIZE, false },
  [KL_TYPE_TIME] = { "TIME", "time", "time", 8, true },
  [KL_TYPE_DATETIME] = { "DATETIME", "datetime", "datetime", 8, true },
  [KL_TYPE_GENERIC] = { "T", "generic", "", 0, false },
  [KL_TYPE_ANY] = { "*", "any", "", 0, false },
  [KL_TYPE_COMPOUND] = { "{…}", "compound", "", 0, false },
};

uint32_t kl_type_size(KlType type) { return traits[type].size; }
bool kl_type_is_integer(KlType type) { return type >= KL_TYPE_I8 && type <= KL_TYPE_U64; }
bool kl_type_is_signed(KlType type) { return traits[type].is_signed; }
bool kl_type_is_unsigned(KlType type) {
  return kl_type_is_integer(type) && !traits[type].is_signed;
}
bool kl_type_is_real(KlType type) { return type == KL_TYPE_F32 || type == KL_TYPE_F64; }
bool kl_type_is_number(KlType type) { return kl_type_is_integer(type) || kl_type_is_real(type); }
const char *kl_type_name(KlType type) { return traits[type].name; }
const char *kl_type_id(KlType type) { return traits[type].id; }
const char *kl_type_suffix_ru(KlType type) { return traits[type].suffix_ru; }

bool kl_type_is_temporal(KlType type) { return type == KL_TYPE_TIME || type == KL_TYPE_DATETIME; }

const char *kl_dialect_id(KlDialect dialect) {
  static const char *const ids[KL_DIALECT_COUNT] = { "krugol", "kaskad", "iec" };
  return ids[dialect];
}

const char *kl_dialect_name(KlDialect dialect) {
  static const char *const names[KL_DIALECT_COUNT] = { "КРУГОЛ", "Каскад", "IEC 61131-3" };
  return names[dialect];
}

KlType kl_type_widen(KlType type) {
  return kl_type_is_integer(type) ? KL_TYPE_I32 : kl_type_is_real(type) ? KL_TYPE_F64 : type;
}

const char *kl_type_name_in(KlDialect dialect, KlType type) {
  static const char *const kaskad[KL_TYPE_COUNT] = {
    [KL_TYPE_BOOL] = "BOOLEAN",  [KL_TYPE_I32] = "INTEGER",  [KL_TYPE_F64] = "FLOAT",
    [KL_TYPE_STRING] = "STRING", [KL_TYPE_GENERIC] = "TYPE",
  };
  static const char *const iec[KL_TYPE_COUNT] = {
    [KL_TYPE_BOOL] = "BOOL",     [KL_TYPE_I8] = "SINT",     [KL_TYPE_I16] = "INT",
    [KL_TYPE_I32] = "DINT",      [KL_TYPE_F32] = "REAL",    [KL_TYPE_F64] = "LREAL",
    [KL_TYPE_STRING] = "STRING", [KL_TYPE_DATETIME] = "DT", [KL_TYPE_GENERIC] = "ANY",
    [KL_TYPE_ANY] = "ANY",
  };
  const char *own = dialect == KL_DIALECT_KASKAD ? kaskad[kl_type_widen(type)]
                    : dialect == KL_DIALECT_IEC  ? iec[type]
                                                 : NULL;
  return own != NULL ? own : kl_type_name(type);
}

KlType kl_type_find(const char *name) {
  /* Only the types that programs can declare. */
  static const KlType declarable[] = { KL_TYPE_BOOL, KL_TYPE_I8,  KL_TYPE_I16,   KL_TYPE_I32,
                                       KL_TYPE_F32,  KL_TYPE_F64, KL_TYPE_STRING };
  g_autofree char *wanted = kl_name_key(name, -1);
  for (size_t i = 0; i < G_N_ELEMENTS(declarable); i++) {
    if (kl_name_has_key(kl_type_name(declarable[i]), wanted) ||
        g_str_equal(wanted, kl_type_id(declarable[i])))
      return declarable[i];
  }
  return KL_TYPE_NONE;
}
