/* All that is outside the controller. The scan cycle never asks which back end it has. */
#pragma once

#include "engine/base/service.h"
#include "engine/library/boards.h"
#include "engine/library/hart.h"
#include "engine/library/server.h"

#include <stddef.h>

typedef struct KlIo KlIo;

/* What a back end may touch. */
typedef struct {
  uint8_t *image;
  void *state; /* its own `state_size` bytes of the image, which start as zeros */
  KlHost *host;
} KlIoMemory;

/* Any of the functions may be NULL. */
typedef struct {
  const char *id;
  size_t state_size;
  /* Before cycle 1. */
  void (*start)(KlIo *io, KlIoMemory memory);
  /* Carries out a request from the journal; only the back end knows what the bytes mean. */
  void (*apply)(KlIo *io, KlIoMemory memory, const void *request, size_t size);
  /* Undoes a request of the project's own, which an edit has taken out. */
  void (*retract)(KlIo *io, KlIoMemory memory, const void *request, size_t size);
  /* As KlMemory's `adopt` and KlServiceClass's `adopt_command`. */
  bool (*adopt_state)(void *state, const void *unused, const KlAdoption *adoption);
  bool (*adopt_request)(void *request, size_t size, const KlAdoption *adoption);
  /* The journal has just written to `place`. */
  void (*note_write)(KlIo *io, KlIoMemory memory, KlPlace place);
  void (*read_inputs)(KlIo *io, KlIoMemory memory);   /* before the programs */
  void (*write_outputs)(KlIo *io, KlIoMemory memory); /* after them */
  /* See KlHost. */
  int16_t (*hart_start)(KlIo *io, KlIoMemory memory, const KlHartRequest *request);
  bool (*hart_poll)(KlIo *io, KlIoMemory memory, int16_t board, KlHartReply *reply);
  bool (*command_board)(KlIo *io, KlIoMemory memory, const KlBoardRequest *request,
                        KlBoardReply *reply);
  void (*send_passport)(KlIo *io, KlIoMemory memory,
                        const KlSentPassport *sent); /* never in a replay */
  void (*close)(KlIo *io);
} KlIoBackend;

/* The first member of each back end's own structure. */
struct KlIo {
  const KlIoBackend *backend;
};
