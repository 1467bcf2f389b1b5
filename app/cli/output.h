/* A file that a run writes, or standard output. The first write error is kept and reported. */
#pragma once

#include "app/cli/cli.h"
#include "engine/project/project.h"

typedef struct {
  FILE *stream;     /* NULL until it is opened */
  const char *path; /* borrowed */
  bool is_file;     /* a regular one, and not standard output */
  bool is_new;      /* opening has made it */
  uint64_t size;
  int error; /* an errno, or 0 */
} KlOutput;

/* Text to go in at an offset of what has been written. */
typedef struct {
  uint64_t offset;
  char text[32];
} KlInsertion;

/* "-", or any other name of the same file. */
bool kl_output_is_stdout(const char *path);
/* Whether writing to `path` would overwrite the file at `other`, by whatever names. */
bool kl_output_would_overwrite(const char *path, const char *other);
/* Which of the project's programs that would be, or NULL. */
const char *kl_output_find_program(const char *path, const KlProject *project);
/* The same among its programs, its variable table and project.xml. */
const char *kl_output_find_project_file(const char *path, const KlProject *project);

/* What the file holds stays until kl_output_truncate(). False after reporting an error. */
bool kl_output_open(KlOutput *output, const char *path);
/* Closes and deletes it if opening has made it, so that it can be opened again when it is due. */
void kl_output_put_off(KlOutput *output);
void kl_output_truncate(KlOutput *output);
void kl_output_write(KlOutput *output, const GString *text);
void kl_output_flush(KlOutput *output);
/* For a file only. The KlInsertion elements are in order. Nothing may be written afterwards. */
void kl_output_insert(KlOutput *output, const GArray *insertions);
/* False after reporting any error so far. */
bool kl_output_close(KlOutput *output);
