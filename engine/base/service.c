#include "engine/base/service.h"

KlService *kl_host_get_service(const KlHost *host, const KlServiceClass *class) {
  KlService **service = host->services;
  while (*service != NULL && (*service)->class != class)
    service++;
  return *service;
}
