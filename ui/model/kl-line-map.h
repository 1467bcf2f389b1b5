/* Relates the lines of a text as it is now to those of an earlier version, its baseline. The
 * debugger needs this because a program can be edited while its older version runs. */
#pragma once

#include <glib.h>

typedef struct KlLineMap KlLineMap;

KlLineMap *kl_line_map_new(void);
void kl_line_map_free(KlLineMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlLineMap, kl_line_map_free)

/* The text as it is now becomes the baseline. */
void kl_line_map_reset(KlLineMap *map);
/* Notes that `count` lines were inserted after line `after`, or removed if it is negative. */
void kl_line_map_shift(KlLineMap *map, int after, int count);

/* Lines count from 1. These give 0 for a line that the other version lacks. */
int kl_line_map_from_baseline(const KlLineMap *map, int line);
int kl_line_map_to_baseline(const KlLineMap *map, int line);
