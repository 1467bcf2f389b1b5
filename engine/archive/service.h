/* The archive's part in a run: recorders, retained cells, events and the time of the last stop. */
#pragma once

#include "engine/archive/recorders.h"

/* Every program has it. Its one command, which has no content, waits until all is written, and
 * logs the problem if there is one. */
extern const KlServiceClass kl_archive_service;

/* `setup` is kl_program_get_setup(program, &kl_archive_service). */
const KlRecorders *kl_archive_setup_get_recorders(const void *setup);

/* The rest is for the cycle's thread. */

/* The run's archive; a run that was given none gets one in memory. Read it only inside the host's
 * `ask`, and add to it only with these two, which a new future can undo. */
KlArchive *kl_host_get_archive(KlHost *host);
void kl_host_add_sample(KlHost *host, KlPenId pen, KlSample sample);
void kl_host_add_document(KlHost *host, int number, int64_t time_us, const char *text);
const KlRecorders *kl_host_get_recorders(const KlHost *host);
/* Checks the query too. Call it only inside the host's `ask`. */
KlStatistic kl_host_compute_statistic(KlHost *host, const KlStatisticQuery *query);
/* The time before which the pen's samples are past keeping. */
int64_t kl_host_get_horizon(const KlHost *host, const KlArchivePen *pen);

/* Minutes begun between the last run's stop and this run's start. */
int64_t kl_host_get_pause(const KlHost *host);

/* The archive stores these numbers, so they never change. */
typedef enum {
  KL_CELL_REAL,
  KL_CELL_LOGICAL,
  KL_CELL_INTEGER,
  KL_CELL_POINT_VALUE, /* the address of these two is the number of a point that the table has */
  KL_CELL_POINT_STATUS,
  KL_CELL_VARIABLE, /* see vm/retained.c */
  KL_CELL_KIND_COUNT,
} KlCellKind;

/* For a service that is listed after the archive, and has a kind of cells to itself. */
void kl_archive_provide_cells(const KlPreparation *preparation, KlCellKind kind, int count);

/* Addresses of the first three kinds are from 1 to this. */
int kl_host_count_cells(const KlHost *host);
/* A cell holds a value's bits. Only a program that calls the kind's functions has its cells. */
uint32_t kl_host_read_cell(const KlHost *host, KlCellKind kind, int address);
void kl_host_write_cell(KlHost *host, KlCellKind kind, int address, uint32_t bits);
void kl_host_write_cells(KlHost *host, KlCellKind kind, int first, const uint32_t *bits, int count);

KlPlatform kl_host_get_platform(const KlHost *host);
