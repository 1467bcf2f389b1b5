/* The columns that the variable table may have, for its reader and its editors. */
#pragma once

#include "engine/base/table.h"
#include "engine/points/point.h"

/* They are numbered from 0. */
enum { KL_POINT_COLUMN_NAME = 0, KL_POINT_COLUMN_POINT = 4 };

int kl_point_column_count(void);
const char *kl_point_column_get_heading(int column, bool in_russian);
bool kl_point_column_applies(int column, KlPointKind kind);
/* Every heading, for the next two functions. */
GHashTable *kl_point_column_index(void);
/* -1 if there is no such column. */
int kl_point_column_find(GHashTable *index, const char *heading);
KlTableShape kl_point_column_shape(GHashTable *index);
