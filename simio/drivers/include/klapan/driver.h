/* The interface between Klapan and a driver: a shared module, NAME.so, that exports `kl_driver`.
 * It needs nothing but the C library. docs/drivers.md explains it, with a sample.
 *
 * Each <device> or <server> of a project gets a thread, in which its driver may block as it likes.
 * Klapan does the rest: settings, scaling, quality, safe values, events and trying again. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A later version only appends members to KlDriver, KlDriverRole, KlDevice and KlDriverHost, and
 * Klapan loads drivers of its own version or an earlier one. */
#define KL_DRIVER_INTERFACE 1

/* Settings */

typedef enum {
  KL_OPTION_TEXT,
  KL_OPTION_INTEGER,
  KL_OPTION_REAL,
  KL_OPTION_DURATION, /* "500ms"; its number is in seconds */
  KL_OPTION_CHOICE,   /* its number is the index of the word, from 0 */
  KL_OPTION_FLAG,     /* "yes" or "no"; its number is 1 or 0 */
  KL_OPTION_PATH,     /* its text is absolute; a project's own must be inside its folder */
} KlOptionType;

/* An attribute in project.xml. Lists end with a zeroed element. */
typedef struct {
  const char *name;
  KlOptionType type;
  const char *summary; /* for people */
  const char *usual;   /* the default, as it would be written; or NULL */
  bool is_required;
  double least, most;  /* of a number; no limits if both are 0 */
  const char *choices; /* "none|even|odd" */
} KlDriverOption;

/* An option's value, already checked. Settings come in the order of their options. */
typedef struct {
  const char *text; /* NULL if it is neither given nor has a default */
  double number;
} KlDriverSetting;

/* Values */

typedef enum {
  KL_CHANNEL_ANALOG_INPUT,    /* ВА */
  KL_CHANNEL_DISCRETE_INPUT,  /* ВД */
  KL_CHANNEL_MANUAL_INPUT,    /* РВ; only servers have these */
  KL_CHANNEL_DISCRETE_OUTPUT, /* ДВ */
  KL_CHANNEL_ANALOG_OUTPUT,   /* АВ */
} KlChannelKind;

/* A database variable. A device reads its ВА and ВД and writes its ДВ and АВ; a server sends all
 * its variables. */
typedef struct {
  KlChannelKind kind;
  uint32_t number;
  const char *name, *position; /* "ВА1" and "TE-101", in UTF-8; never NULL */
  int board, input;
  bool is_discrete;
  bool is_sent;     /* see `get` and `take_change` */
  bool is_received; /* see `put`. On a server: the project lets clients write it */
  const KlDriverSetting *settings;
} KlDriverChannel;

typedef enum { KL_DRIVER_BAD, KL_DRIVER_UNCERTAIN, KL_DRIVER_GOOD } KlDriverQuality;

typedef struct {
  double value; /* as on the wire; 0 or 1 if it is discrete */
  KlDriverQuality quality;
  int64_t time_us; /* of its last change, since 1970 in UTC; 0 if unknown */
} KlDriverSample;

typedef struct {
  size_t channel;
  KlDriverSample sample;
  bool is_passport; /* a program has sent its passport, though the value may be the same */
} KlDriverChange;

/* HART, for the library's functions of section 16. */

typedef struct {
  int board, channel;
  uint8_t command;
  int short_address;       /* for command 0 */
  uint8_t long_address[5]; /* for the others */
} KlDriverHartRequest;

typedef struct {
  int error; /* 0, or a code of section 16.11 */
  uint8_t status[2];
  const uint8_t *data; /* as on the wire, after the status */
  size_t size;
} KlDriverHartReply;

/* What Klapan gives a driver */

typedef enum {
  KL_COUNT_SENT,     /* frames, or files */
  KL_COUNT_RECEIVED, /* likewise */
  KL_COUNT_ERRORS,   /* what was malformed or refused */
  KL_COUNT_TIMEOUTS,
  KL_COUNT_CLIENTS, /* that are connected now */
} KlDriverCounter;

#define KL_WHOLE_DEVICE SIZE_MAX

typedef struct KlDevice KlDevice;

/* None of these blocks, except `wait`. Texts are UTF-8, and are copied. */
typedef struct {
  /* Only in `prepare`: an error at the channel's line, or with KL_WHOLE_DEVICE at the device's. */
  void (*complain)(const KlDevice *device, size_t channel, const char *text);

  /* The other side answers. */
  void (*connect)(const KlDevice *device);
  /* The link is lost, and `run` is about to return. */
  void (*fail)(const KlDevice *device, const char *reason);
  void (*count)(const KlDevice *device, KlDriverCounter counter, int step);

  /* A value has come. For a channel that is not `is_received` it does nothing. False if it is
   * refused: for that reason, or because a server's clients write faster than cycles take it. */
  bool (*put)(const KlDevice *device, size_t channel, KlDriverSample sample);
  /* What is to be sent now, all from one cycle. A device must not write an output that is
   * KL_DRIVER_BAD: it is to stay as it is. */
  void (*get)(const KlDevice *device, size_t first, size_t count, KlDriverSample *samples);
  /* The oldest change of that since `run` began, so that no pulse is missed; false if there is
   * none. If the driver falls far behind, only the latest value of each channel is kept. */
  bool (*take_change)(const KlDevice *device, KlDriverChange *change);

  /* Each request that is taken must be answered before the next is. */
  bool (*take_hart_request)(const KlDevice *device, KlDriverHartRequest *request);
  void (*answer_hart)(const KlDevice *device, const KlDriverHartReply *reply);

  /* Once it is true the outputs have their safe values: send those, and return from `run`. */
  bool (*is_stopping)(const KlDevice *device);
  /* Sleeps until there may be a change, a request or a stop, or for that long. With 0, it only
   * clears `wake_fd`; look for news after that, not before. */
  void (*wait)(const KlDevice *device, int64_t duration_us);

  /* Only on a server: `put` for all the values of a client's request. False if any is refused, and
   * then none is taken. */
  bool (*put_all)(const KlDevice *device, const KlDriverChange *writes, size_t count);

  /* A trouble that leaves the link up, such as a refused write; NULL once it is
   * over. `subject` is any number by which the driver tells its troubles apart. It may be called
   * at every attempt: the event log gets only the beginning and the end. */
  void (*warn)(const KlDevice *device, size_t subject, const char *text);
} KlDriverHost;

struct KlDevice {
  const KlDriverHost *host;
  const char *name;
  const KlDriverSetting *settings;
  const KlDriverChannel *channels; /* by kind, then by number */
  size_t channel_count;
  /* The rest is set for `run`. Klapan closes these files. */
  int wake_fd;   /* for poll(): readable when `wait` would return */
  int listen_fd; /* a server's listening socket, which does not block; or -1 */
  int most_clients;
};

/* What a driver gives Klapan */

typedef struct {
  const KlDriverOption *options, *channel_options; /* either may be NULL */
  int port;      /* a server's usual TCP port; 0 if it needs no socket */
  bool has_hart; /* it takes HART requests */

  /* Checks the settings, and returns its own state, not NULL. It must open nothing: a project is
   * also prepared just to be checked. `device` lasts until `free`. */
  void *(*prepare)(const KlDevice *device);
  /* Connects and exchanges until it fails or `is_stopping`. After a failure it is called again,
   * with a growing delay, and should send all its outputs anew. */
  void (*run)(void *self);
  void (*free)(void *self);
} KlDriverRole;

typedef struct {
  uint32_t interface; /* KL_DRIVER_INTERFACE */
  const char *summary;
  const KlDriverRole *device, *server; /* either may be NULL */
} KlDriver;

__attribute__((visibility("default"))) extern const KlDriver kl_driver;
