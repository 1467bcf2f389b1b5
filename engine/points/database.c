#include "engine/points/database.h"

struct KlDatabase {
  GHashTable *by_id;
};

static void *prepare(const KlPreparation *preparation) {
  if (preparation->points->len == 0)
    return NULL;
  KlDatabase *database = g_new0(KlDatabase, 1);
  database->by_id = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  for (guint i = 0; i < preparation->points->len; i++) {
    const KlPlacedPoint *point = preparation->points->pdata[i];
    g_hash_table_insert(database->by_id, GUINT_TO_POINTER(kl_point_id_pack(point->id)),
                        g_memdup2(point, sizeof *point));
  }
  return database;
}

static void free_database(gpointer data) {
  g_hash_table_unref(((KlDatabase *)data)->by_id);
  g_free(data);
}

const KlPlacedPoint *kl_database_find(const KlDatabase *database, KlPointId id) {
  if (database == NULL)
    return NULL;
  return g_hash_table_lookup(database->by_id, GUINT_TO_POINTER(kl_point_id_pack(id)));
}

KlPassport *kl_host_find_passport(const KlHost *host, KlPointId id) {
  const KlService *service = kl_host_get_service(host, &kl_database_service);
  const KlPlacedPoint *point = service != NULL ? kl_database_find(service->setup, id) : NULL;
  return point != NULL ? (KlPassport *)(void *)(host->image + point->offset) : NULL;
}

static void apply(KlService *service, const void *request, size_t size) {
  const KlAcknowledgement *command = request;
  GHashTableIter iter;
  gpointer key = NULL;
  g_hash_table_iter_init(&iter, ((const KlDatabase *)service->setup)->by_id);
  while (g_hash_table_iter_next(&iter, &key, NULL))
    if (command->point == KL_ALL_POINTS || command->point == GPOINTER_TO_UINT(key))
      kl_host_find_passport(service->host, kl_point_id_unpack(GPOINTER_TO_UINT(key)))->new_alarms =
          0;
}

const KlServiceClass kl_database_service = {
  .prepare = prepare,
  .free_setup = free_database,
  .apply = apply,
};
