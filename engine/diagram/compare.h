/* Telling a change of a diagram's logic from a change of its picture. */
#pragma once

#include "engine/lang/fbd/file.h"

/* Whether they differ at most in places, sizes, routes and the words of comments. */
bool kl_fbd_file_runs_alike(const KlFbdFile *a, const KlFbdFile *b);
