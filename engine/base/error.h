/* The GError domain of the whole product. */
#pragma once

#include <glib.h>

#define KL_ERROR (kl_error_quark())

typedef enum {
  KL_ERROR_INVALID,   /* the input is malformed */
  KL_ERROR_LIMIT,     /* the input is past a stated limit */
  KL_ERROR_ENCODING,  /* text cannot be decoded, or does not fit the encoding it is saved in */
  KL_ERROR_NOT_FOUND, /* no such name */
} KlError;

GQuark kl_error_quark(void);
