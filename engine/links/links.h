/* The project's <hardware>: which boards belong to which device, and what the devices have said.
 * The service knows no protocol. All that it hears is a command in the journal, so a run on
 * hardware replays with none. Until it is told that the links are live, it does nothing. */
#pragma once

#include "engine/library/hart.h"
#include "engine/points/database.h"

extern const KlServiceClass kl_links_service;
/* Gives the devices' inputs to input processing. It must run just before the database's service,
 * whereas the other is prepared after that. */
extern const KlServiceClass kl_links_feed_service;

enum { KL_MAX_LINKS = 64, KL_LINK_LAST_BOARD = 255 };

typedef struct {
  KlPlacedPoint point;
  const KlXmlElement *element; /* its <channel>, or NULL */
} KlLinkChannel;

/* A <device> or a <server>. Elements are copies with no text and no children. */
typedef struct {
  const KlXmlElement *element;
  const char *name, *driver;
  bool is_server;
  GArray *channels; /* KlLinkChannel, by kind and number */
} KlLink;

/* The service's setup. A program with no <device> and no <server> has none. */
typedef struct KlLinks KlLinks;

/* KlLink, in the project's order. A link's index here names it in commands. */
const GArray *kl_links_list(const KlLinks *links);
/* The index of the device that has the board, or -1. `links` may be NULL. */
int kl_links_find_board(const KlLinks *links, int board);
const char *kl_links_get_folder(const KlLinks *links);
/* Equal if the same variables and boards are bound in the same way. */
const char *kl_links_get_form(const KlLinks *links);
/* KlLinkChannel: every point of a program, as a server with no <channel> has them. */
GArray *kl_links_list_all_points(const KlDatabase *database);
bool kl_links_are_live(const KlLinks *links, const uint8_t *image);

/* Commands. Each gives the bytes for kl_runtime_command(). */

/* The latest that is known of an input. It has no padding. */
typedef struct {
  int64_t time_us; /* the device's own time tag, or 0 */
  float value;
  uint16_t number;
  uint8_t kind; /* KlPointKind */
  uint8_t feed; /* KlFeed */
} KlLinkSample;

/* From now on the devices' boards are no longer simulated. Their inputs are lost until heard of. */
GBytes *kl_links_command_go_live(void);
/* One event. `reason` is NULL for a link that is up again. */
GBytes *kl_links_command_tell(guint link, const char *reason);
/* One event, of a trouble that leaves the link up. */
GBytes *kl_links_command_warn(guint link, const char *text, bool is_over);
GBytes *kl_links_command_take(const KlLinkSample *samples, guint count);
GBytes *kl_links_command_answer_hart(int16_t board, const KlHartReply *reply);

/* HART on a device's board. */

/* False if the board is the I/O back end's. Otherwise as KlHost's functions. */
bool kl_links_start_hart(KlHost *host, const KlHartRequest *request, int16_t *error);
bool kl_links_poll_hart(KlHost *host, int16_t board, KlHartReply *reply, bool *is_done);
/* The request that waits for the board's answer, or NULL. */
const KlHartRequest *kl_links_get_hart_request(const KlLinks *links, const uint8_t *image,
                                               int board);
