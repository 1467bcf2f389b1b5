/* The service behind the functions that play sounds. */
#pragma once

#include "engine/base/service.h"

/* Serves ПрЗвук and ПрЗвукФайл. It plays nothing itself: see `sound` in KlEvent. */
extern const KlServiceClass kl_sound_service;
