/* What the drawing of programs and of mimic panels share. */
#pragma once

#include "app/cli/cli.h"
#include "engine/diagram/export.h"

/* `output` is the value of -o, or NULL. */
KlExit kl_render_check_output(const char *output, KlPictureFormat *format);
/* False after reporting an error. */
bool kl_render_save(const char *path, GBytes *bytes);

/* `klapan render`, when one of its arguments is the `path` of a panel. */
KlExit kl_render_mimic(char **arguments, const char *path);
