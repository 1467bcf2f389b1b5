/* The link to the database server: its role, and the queue of passports that wait for its polls. */
#pragma once

#include "engine/base/service.h"
#include "engine/points/point.h"

extern const KlServiceClass kl_server_service;

enum { KL_CONTROLLER_QUEUE_SIZE = 10, KL_STATION_QUEUE_SIZE = 100 };

/* What leaves the queue: see KlIoBackend. */
typedef struct KlSentPassport {
  KlPointId id;
  KlPassport passport;
} KlSentPassport;
