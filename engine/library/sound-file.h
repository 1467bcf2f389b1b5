/* Sound files, as programs written for Windows name them. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Finds the longest ending of `name` that is a file in `folder` or in its `subfolder`, in any
 * letter case: "D:\Temp\Horn.wav" is temp/horn.wav, or else horn.wav. Returns the file's path
 * relative to `folder`, or NULL. It never leads out of `folder`. */
char *kl_sound_file_find(const char *folder, const char *subfolder, const char *name);

/* How long a WAV file plays; -1 if it is not one, or cannot be read. */
int64_t kl_sound_file_measure(const char *path);
