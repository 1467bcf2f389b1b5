/* What snapshots and recorded runs are wrapped in: a heading, then a GVariant packed with zlib. */
#include "engine/base/error.h"
#include "engine/base/text.h"
#include "engine/state/snapshot-private.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

enum { VERSION = 1 };

/* Numbers are little-endian, as in the state image. Later versions keep the first two members. */
typedef struct {
  char magic[16];
  uint32_t version;
  uint32_t size, packed_size;
  uint8_t digest[32]; /* SHA-256 of the members above and of the packed bytes */
} Heading;

static const char magics[][KL_SIZE_OF(Heading, magic)] = {
  [KL_FILE_SNAPSHOT] = "Klapan snapshot",
  [KL_FILE_RUN] = "Klapan run",
};

static bool refuse(GError **error, const char *message) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, message);
  return false;
}

bool kl_refuse_as_damaged(GError **error) { return refuse(error, _("the file is damaged")); }

static bool check_size(size_t size, GError **error) {
  if (size > KL_MAX_CONTAINER_BYTES)
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("the content is larger than the limit of %d MiB"), KL_MAX_CONTAINER_BYTES >> 20);
  return size <= KL_MAX_CONTAINER_BYTES;
}

static void compute_digest(Heading *heading, const uint8_t *packed) {
  gsize size = sizeof heading->digest;
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(checksum, (const guchar *)heading, offsetof(Heading, digest));
  g_checksum_update(checksum, packed, heading->packed_size);
  g_checksum_get_digest(checksum, heading->digest, &size);
}

/* Appends to `out`, and fails rather than let it pass `most` bytes. */
static bool convert(GConverter *converter, const uint8_t *in, size_t size, GByteArray *out,
                    size_t most, KlMeter *meter) {
  const size_t total = size;
  uint8_t block[65536];
  GConverterResult result = G_CONVERTER_CONVERTED;
  while (result == G_CONVERTER_CONVERTED && out->len <= most &&
         kl_meter_report(meter, total - size, total, NULL)) {
    gsize read = 0, written = 0;
    result = g_converter_convert(converter, in, size, block, sizeof block, G_CONVERTER_INPUT_AT_END,
                                 &read, &written, NULL);
    in += read;
    size -= read;
    g_byte_array_append(out, block, (guint)written);
  }
  return result == G_CONVERTER_FINISHED && size == 0 && out->len <= most;
}

GBytes *kl_container_pack(KlFileKind kind, GVariant *content, KlMeter *meter, GError **error) {
  g_autoptr(GVariant) value = g_variant_ref_sink(content);
  size_t size = g_variant_get_size(value);
  if (!check_size(size, error))
    return NULL;
  g_autoptr(GZlibCompressor) compressor = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, -1);
  g_autoptr(GByteArray) file = g_byte_array_set_size(g_byte_array_new(), sizeof(Heading));
  if (!convert(G_CONVERTER(compressor), g_variant_get_data(value), size, file,
               KL_MAX_CONTAINER_BYTES, meter)) {
    if (kl_meter_check(meter, error))
      check_size(SIZE_MAX, error);
    return NULL;
  }
  Heading heading = { .version = VERSION,
                      .size = (uint32_t)size,
                      .packed_size = file->len - sizeof heading };
  memcpy(heading.magic, magics[kind], sizeof heading.magic);
  compute_digest(&heading, file->data + sizeof heading);
  memcpy(file->data, &heading, sizeof heading);
  return g_byte_array_free_to_bytes(g_steal_pointer(&file));
}

static bool check_magic(const Heading *heading, KlFileKind kind, GError **error) {
  if (memcmp(heading->magic, magics[kind], sizeof heading->magic) == 0)
    return true;
  if (memcmp(heading->magic, magics[!kind], sizeof heading->magic) == 0)
    return refuse(error, kind == KL_FILE_RUN ? _("this is a snapshot, not a recorded run")
                                             : _("this is a recorded run, not a snapshot"));
  return refuse(error, kind == KL_FILE_RUN ? _("this is not a run recorded by Klapan")
                                           : _("this is not a snapshot made by Klapan"));
}

static bool read_heading(GBytes *file, KlFileKind kind, Heading *heading, GError **error) {
  size_t size = 0;
  const uint8_t *bytes = g_bytes_get_data(file, &size);
  if (size == 0)
    return refuse(error, _("the file is empty"));
  memcpy(heading, bytes, MIN(size, sizeof *heading));
  if (!check_magic(heading, kind, error))
    return false;
  if (heading->version > VERSION) {
    g_set_error(
        error, KL_ERROR, KL_ERROR_INVALID,
        _("the file was made by a newer Klapan: its format is %u, and this one reads up to %d"),
        heading->version, VERSION);
    return false;
  }
  if (size < sizeof *heading || size - sizeof *heading < heading->packed_size)
    return refuse(error, _("the file is cut short"));
  Heading expected = *heading;
  compute_digest(&expected, bytes + sizeof *heading);
  if (size - sizeof *heading > heading->packed_size || heading->version == 0 ||
      memcmp(expected.digest, heading->digest, sizeof heading->digest) != 0)
    return refuse(error, _("the file is damaged: its checksum is wrong"));
  return check_size(heading->size, error);
}

GVariant *kl_container_read(const char *path, KlFileKind kind, const char *type, GError **error) {
  g_autoptr(GBytes) file = kl_file_read(path, KL_MAX_CONTAINER_BYTES, error);
  Heading heading = { 0 };
  if (file == NULL || !read_heading(file, kind, &heading, error))
    return NULL;
  g_autoptr(GZlibDecompressor) decompressor =
      g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
  g_autoptr(GByteArray) content = g_byte_array_new();
  const uint8_t *packed = (const uint8_t *)g_bytes_get_data(file, NULL) + sizeof heading;
  bool is_whole = convert(G_CONVERTER(decompressor), packed, heading.packed_size, content,
                          heading.size, NULL) &&
                  content->len == heading.size;
  g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&content));
  g_autoptr(GVariant) value =
      g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(type), bytes, FALSE));
  if (is_whole && g_variant_is_normal_form(value))
    return g_steal_pointer(&value);
  kl_refuse_as_damaged(error);
  return NULL;
}
