#include "engine/library/catalogue.h"

#include "engine/base/name.h"
#include "engine/library/families.h"
#include "engine/library/iec/conversions.h"

#include <glib/gi18n-lib.h>

/* An index of the constant descriptors: built on first use, and never changed. */
typedef struct {
  GPtrArray *entries;
  GHashTable *by_key[KL_DIALECT_COUNT];
  GHashTable *by_skeleton[KL_DIALECT_COUNT]; /* to a GPtrArray of entries */
} Catalogue;

static void index_name(Catalogue *catalogue, KlEntry *entry, const char *name) {
  char *key = kl_name_key(name, -1);
  char *skeleton = kl_name_skeleton(key);
  const KlEntry *namesake = g_hash_table_lookup(catalogue->by_key[entry->dialect], key);
  if (namesake != NULL && namesake != entry)
    g_error("two library functions are named %s", name);
  g_hash_table_insert(catalogue->by_key[entry->dialect], key, entry);

  GPtrArray *look_alikes = g_hash_table_lookup(catalogue->by_skeleton[entry->dialect], skeleton);
  if (look_alikes == NULL)
    look_alikes = g_ptr_array_new();
  g_hash_table_insert(catalogue->by_skeleton[entry->dialect], skeleton, look_alikes);
  if (!g_ptr_array_find(look_alikes, entry, NULL))
    g_ptr_array_add(look_alikes, entry);
}

/* Indexes `stem` with either suffix; returns the documented one of the two names. */
static char *index_stem(Catalogue *catalogue, KlEntry *entry, const char *stem, bool is_russian) {
  if (entry->variant == NULL) {
    index_name(catalogue, entry, stem);
    return g_strdup(stem);
  }
  g_autofree char *russian = g_strconcat(stem, "_", kl_type_suffix_ru(entry->variant->type), NULL);
  g_autofree char *english = g_strconcat(stem, "_", kl_type_id(entry->variant->type), NULL);
  index_name(catalogue, entry, russian);
  index_name(catalogue, entry, english);
  return is_russian ? g_steal_pointer(&russian) : g_steal_pointer(&english);
}

static void add_entry(Catalogue *catalogue, KlDialect dialect, const KlFunction *function,
                      const KlVariant *variant) {
  KlEntry *entry = g_new(KlEntry, 1);
  *entry = (KlEntry){
    .function = function, .variant = variant, .names = g_new0(char *, 3), .dialect = dialect
  };
  char **name = entry->names;
  if (function->name_ru != NULL)
    *name++ = index_stem(catalogue, entry, function->name_ru, true);
  if (function->name_en != NULL)
    *name = index_stem(catalogue, entry, function->name_en, false);
  for (const char *const *alias = function->aliases; alias != NULL && *alias != NULL; alias++)
    g_free(index_stem(catalogue, entry, *alias, false));
  g_ptr_array_add(catalogue->entries, entry);
}

#define LIST_FAMILY(name) kl_lib_##name,

static void add_families(Catalogue *catalogue, KlDialect dialect,
                         const KlFunction *const *families) {
  catalogue->by_key[dialect] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  catalogue->by_skeleton[dialect] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const KlFunction *const *family = families; *family != NULL; family++) {
    for (const KlFunction *function = *family; function->summary != NULL; function++) {
      add_entry(catalogue, dialect, function, NULL);
      for (const KlVariant *variant = dialect == KL_DIALECT_KRUGOL ? function->variants : NULL;
           variant != NULL && variant->type != KL_TYPE_NONE; variant++)
        add_entry(catalogue, dialect, function, variant);
    }
  }
}

static gpointer build_catalogue(gpointer unused) {
  static const KlFunction *const krugol[] = { KL_KRUGOL_FAMILIES(LIST_FAMILY) NULL };
  static const KlFunction *const kaskad[] = { KL_KASKAD_FAMILIES(LIST_FAMILY) NULL };
  static const KlFunction *const iec[] = { KL_IEC_FAMILIES(LIST_FAMILY) NULL };
  Catalogue *catalogue = g_new(Catalogue, 1);
  catalogue->entries = g_ptr_array_new();
  add_families(catalogue, KL_DIALECT_KRUGOL, krugol);
  add_families(catalogue, KL_DIALECT_KASKAD, kaskad);
  add_families(catalogue, KL_DIALECT_IEC, iec);
  return catalogue;
}

static const Catalogue *get_catalogue(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, build_catalogue, NULL);
}

static gpointer build_pairs(gpointer unused) {
  Catalogue *pairs = g_new0(Catalogue, 1);
  pairs->entries = g_ptr_array_new();
  add_families(pairs, KL_DIALECT_IEC, (const KlFunction *const[]){ kl_iec_make_pairs(), NULL });
  return pairs;
}

static const Catalogue *get_pairs(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, build_pairs, NULL);
}

/* Only a program that may name one of them waits for these to be made. */
static const KlEntry *find_pair(const char *key) {
  if (strstr(key, "to_") == NULL && strstr(key, "trunc_") == NULL)
    return NULL;
  return g_hash_table_lookup(get_pairs()->by_key[KL_DIALECT_IEC], key);
}

const GPtrArray *kl_catalogue_list_pairs(void) { return get_pairs()->entries; }

const GPtrArray *kl_catalogue_list(void) { return get_catalogue()->entries; }

static gpointer look_up(GHashTable *const *tables, KlDialect dialect, const char *key) {
  gpointer found = g_hash_table_lookup(tables[dialect], key);
  for (KlDialect other = 0; found == NULL && other < KL_DIALECT_IEC; other++)
    found = g_hash_table_lookup(tables[other], key);
  return found;
}

const KlEntry *kl_catalogue_find_in(KlDialect dialect, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  const KlEntry *pair = dialect == KL_DIALECT_IEC ? find_pair(key) : NULL;
  return pair != NULL ? pair : look_up(get_catalogue()->by_key, dialect, key);
}

const KlEntry *kl_catalogue_find(const char *name) {
  return kl_catalogue_find_in(KL_DIALECT_KRUGOL, name);
}

const GPtrArray *kl_catalogue_find_look_alikes(KlDialect dialect, const char *name) {
  g_autofree char *skeleton = kl_name_fold(name);
  return look_up(get_catalogue()->by_skeleton, dialect, skeleton);
}

KlAvailability kl_entry_get_availability(const KlEntry *entry) {
  const KlFunction *function = entry->function;
  if (entry->dialect != KL_DIALECT_KRUGOL)
    return (KlAvailability){ KL_PLATFORM_NEVER, KL_PLATFORM_NEVER };
  KlAvailability since = function->since;
  if (entry->variant != NULL ||
      (function->variants != NULL && function->legacy_type == KL_TYPE_NONE)) {
    const KlAvailability typed = KL_SINCE_TYPED;
    since.station = MAX(since.station, typed.station);
    since.controller = MAX(since.controller, typed.controller);
  }
  return since;
}

const char *kl_entry_describe_fidelity(const KlEntry *entry) {
  return entry->dialect == KL_DIALECT_IEC
             ? _("Modelled on the matiec compiler; the standard’s own text was not at hand.")
             : kl_fidelity_describe(entry->function->fidelity);
}

KlType kl_entry_get_pin_type(const KlEntry *entry, const KlPin *pin) {
  return kl_type_in_variant(pin->type,
                            entry->variant != NULL ? entry->variant->type : KL_TYPE_NONE);
}

static void append_pins(GString *out, KlDialect dialect, const KlEntry *entry, const KlPin *pins) {
  guint count = kl_pin_count(pins);
  for (guint i = 0; i < count; i++) {
    const KlPin *pin = &pins[i];
    bool is_optional = pin->flags & (KL_PIN_INSTANCE | KL_PIN_OPTIONAL);
    const char *type = kl_type_name_in(dialect, kl_entry_get_pin_type(entry, pin));
    g_string_append_printf(out, "%s%s", i > 0 ? ", " : "", is_optional ? "[" : "");
    if (dialect == KL_DIALECT_KRUGOL)
      g_string_append_printf(out, "%s %s", type, kl_pin_get_name(pin));
    else
      g_string_append_printf(out, "%s: %s", kl_pin_get_name(pin), type);
    g_string_append_printf(out, "%s%s", is_optional ? "]" : "",
                           pin->flags & KL_PIN_REPEATS ? ", …" : "");
  }
}

char *kl_entry_format_signature_in(KlDialect dialect, const KlEntry *entry, const char *name) {
  GString *out = g_string_new(NULL);
  const KlPin *outputs = entry->function->outputs;
  guint count = kl_pin_count(outputs);
  if (dialect == KL_DIALECT_KRUGOL) {
    g_string_append(out, count > 1 ? "(" : "");
    append_pins(out, dialect, entry, outputs);
    g_string_append_printf(out, "%s%s", count > 1 ? ")" : "", count > 0 ? " = " : "");
  }
  g_string_append_printf(out, "%s(", name);
  append_pins(out, dialect, entry, entry->function->inputs);
  bool is_block = count > 1 || entry->function->needs_instance;
  if (dialect != KL_DIALECT_KRUGOL && is_block) {
    g_string_append(out, " → ");
    append_pins(out, dialect, entry, outputs);
  }
  g_string_append_c(out, ')');
  if (dialect != KL_DIALECT_KRUGOL && count == 1 && !is_block)
    g_string_append_printf(out, ": %s",
                           kl_type_name_in(dialect, kl_entry_get_pin_type(entry, outputs)));
  return g_string_free(out, FALSE);
}

char *kl_entry_format_signature(const KlEntry *entry, const char *name) {
  return kl_entry_format_signature_in(entry->dialect, entry, name);
}
