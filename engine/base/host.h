/* A running controller, as library functions and services see it. The runtime implements it. */
#pragma once

#include "engine/base/event.h"
#include "engine/base/image.h"

#include <stddef.h>

struct KlBoardReply;
struct KlBoardRequest;
struct KlHartReply;
struct KlHartRequest;
struct KlSentPassport;

typedef struct KlHost KlHost;
typedef struct KlService KlService;
typedef struct KlServiceClass KlServiceClass;

/* Fills `answer` from outside the state image, such as from the archive. */
typedef void (*KlAskFunc)(void *answer, void *data);

struct KlHost {
  uint8_t *image;
  /* Cycles are being run again, so nothing outside the image may be changed. */
  bool is_replaying;
  bool keeps_past;      /* the run may be taken back: see KlServiceClass's `rewind` */
  size_t undo_size;     /* the memory that services hold for that */
  KlService **services; /* see kl_host_get_service() */

  /* Gives the event its time and cycle; a NULL position is "". */
  void (*log)(KlHost *host, KlEvent event);
  /* Asks through the journal, so that a replay gets the same bits without asking. `answer` is in
   * the image; only its changes are recorded. */
  void (*ask)(KlHost *host, void *answer, size_t size, KlAskFunc func, void *data);

  /* Returns 0, or the error code if the command could not start. */
  int16_t (*hart_start)(KlHost *host, const struct KlHartRequest *request);
  /* Returns false while the board's command is pending. */
  bool (*hart_poll)(KlHost *host, int16_t board, struct KlHartReply *reply);
  /* `reply` comes zeroed. Returns false if no such counter or prover is there. */
  bool (*command_board)(KlHost *host, const struct KlBoardRequest *request,
                        struct KlBoardReply *reply);
  /* A passport leaves the queue. */
  void (*send_passport)(KlHost *host, const struct KlSentPassport *sent);
};
