/* The one table of the attributes that follow a point's name: ВА1.а14, ВА1.ВПГ. */
#pragma once

#include "engine/points/point.h"

enum { KL_ATTRIBUTE_OWN_STORAGE = -1 };

typedef struct {
  KlPointKind kind;
  uint32_t number;     /* 14 for а14; 0 if it has only names */
  const char *name_ru; /* either may be NULL */
  const char *name_en;
  KlType type;
  int field; /* its offset in KlPassport, or KL_ATTRIBUTE_OWN_STORAGE */
} KlAttribute;

typedef struct KlAttributeTable KlAttributeTable;

/* A table of the built-in attributes. Reference-counted; fill it before sharing it. */
KlAttributeTable *kl_attribute_table_new(void);
KlAttributeTable *kl_attribute_table_ref(KlAttributeTable *table);
void kl_attribute_table_unref(KlAttributeTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlAttributeTable, kl_attribute_table_unref)

/* Adds a project's attribute: new storage of `type`, or, if `field` names a field of the
 * passport, another number or name for that. `name` and `field` may be NULL. */
bool kl_attribute_table_add(KlAttributeTable *table, KlPointKind kind, uint32_t number,
                            const char *name, KlType type, const char *field, GError **error);

/* By "а14" or by either name, in any letter case; NULL if unknown. */
const KlAttribute *kl_attribute_table_find(const KlAttributeTable *table, KlPointKind kind,
                                           const char *name, bool look_alikes);
/* The KlAttribute elements of one kind of point. */
const GPtrArray *kl_attribute_table_list(const KlAttributeTable *table, KlPointKind kind);

/* Reads "а14". The number is not checked against KL_MAX_ATTRIBUTE. */
bool kl_attribute_number_parse(const char *name, bool look_alikes, uint32_t *number);
