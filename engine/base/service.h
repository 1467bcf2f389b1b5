/* A part of the controller that is not a program: input processing, the archive and the like. Its
 * "setup" is what it reads from the project; it is made once, with the program, and never changes.
 * All that it remembers during a run lies in the state image. vm/services.c lists the services. */
#pragma once

#include "engine/base/host.h"
#include "engine/base/memory.h"
#include "engine/base/platform.h"
#include "engine/base/xml.h"

/* What a project tells its services. All zeros is a lone program on any platform. */
typedef struct {
  const KlXmlElement *root; /* of project.xml, or NULL */
  const char *folder;       /* of the project or the lone program, or NULL; see kl_path_resolve() */
  KlPlatform platform;
  const KlServiceClass *plant; /* what answers the controller from outside the engine, or NULL */
  bool is_plant_only;          /* the control programs and the regulators do not run */
} KlProjectSettings;

typedef struct {
  uint32_t offset;
  char name[]; /* by which it is found from anywhere */
} KlPassedVariable;

/* Lent to `prepare`, which copies what it keeps. */
typedef struct KlPreparation KlPreparation;
struct KlPreparation {
  KlProjectSettings project;
  const KlXmlElement *element; /* the service's own child of the root, or NULL */
  KlDiagnostics *diagnostics;
  const GPtrArray *points; /* KlPlacedPoint: all that a program or the table names */

  bool has_plant_programs;

  /* As kl_program_find() and kl_program_find_writable(). */
  bool (*find)(const KlPreparation *self, const char *name, KlPlace *place, GError **error);
  bool (*find_writable)(const KlPreparation *self, const char *name, KlPlace *place,
                        GError **error);
  /* Lets those find a part of the service's memory, unless a program has the name. */
  void (*declare)(const KlPreparation *self, const char *name, KlPlace place, bool is_writable);
  /* Whether any program calls the function that has this Russian or English name. */
  bool (*is_called)(const KlPreparation *self, const char *name);
  /* The KlPassedVariable of each call of a function whose first input is a KL_PIN_VARIABLE. The
   * caller frees the array. */
  GPtrArray *(*list_passed)(const KlPreparation *self, const char *name);
  /* Of a service that is listed earlier; NULL if it has none. */
  const void *(*get_setup)(const KlPreparation *self, const KlServiceClass *class);
  /* The offset of a new part of the image. It copies the texts. */
  uint32_t (*allocate)(const KlPreparation *self, KlMemory memory);
};

/* What a run takes from its caller, besides the program and the journal. */
typedef struct {
  int64_t period_us;
  int64_t start_us;          /* the time of cycle 1 */
  uint32_t loop_limit;       /* loop passes in one cycle; 0 for KL_DEFAULT_LOOP_LIMIT */
  uint64_t replayed_cycles;  /* so many have been run before, with the same journal */
  size_t history_budget;     /* for a debugger; 0 for KL_DEFAULT_HISTORY_BYTES */
  struct KlArchive *archive; /* the run takes a reference; with NULL, nothing outlives it */
  const KlHost *predecessor; /* the run that this one goes on with, while services start; or NULL */
} KlRuntimeSettings;

/* A service in one runtime. A class with more to keep makes this its structure's first member. */
struct KlService {
  const KlServiceClass *class;
  const void *setup;
  KlHost *host;
  const KlRuntimeSettings *settings;
};

typedef void (*KlSourceFunc)(const char *name, KlPlace place, void *data);

/* Any function but the first two may be NULL. */
struct KlServiceClass {
  const char *element; /* its child of <project>, or NULL */
  const char *role;    /* N_(): "the plant", as in "changed by the plant"; or NULL */
  const char *id;      /* in files, if it takes commands */
  size_t size;         /* of its structure; 0 for a plain KlService */

  /* Returns the setup; or NULL if the program has no use for the service, which then costs nothing.
   */
  void *(*prepare)(const KlPreparation *preparation);
  GDestroyNotify free_setup;
  /* Names the variables that it computes `place` from. */
  void (*list_sources)(const void *setup, KlPlace place, KlSourceFunc func, void *data);
  /* Checks and mends a command that was made for another program. False drops it. */
  bool (*adopt_command)(const void *setup, void *command, size_t size, const KlAdoption *adoption);

  void (*start)(KlService *service);  /* before the journal's entries for cycle 1 */
  void (*resume)(KlService *service); /* after `start`, if another run's state is then put in */
  void (*apply)(KlService *service, const void *request, size_t size); /* from the journal */
  void (*before_plant)(KlService *service);    /* after the inputs are read */
  void (*before_inputs)(KlService *service);   /* after the plant's own programs */
  void (*before_programs)(KlService *service); /* after that */
  void (*after_programs)(KlService *service);  /* before the outputs are written */
  void (*end_cycle)(KlService *service);       /* after that */
  void (*note_event)(KlService *service, const KlEvent *event);
  /* The cycles after the image's own never happened: undo what they did outside the image. */
  void (*rewind)(KlService *service);
  void (*forget)(KlService *service, uint64_t cycle); /* none up to this one will be undone */
  void (*stop)(KlService *service);
};

/* NULL if the program has no use for it. */
KlService *kl_host_get_service(const KlHost *host, const KlServiceClass *class);
