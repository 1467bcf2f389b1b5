#include "engine/base/text.h"

#include "engine/base/error.h"
#include "tests/support/scratch.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t size, const char *expected,
                           KlEncoding encoding) {
  g_autoptr(GError) error = NULL;
  KlTextFormat format;
  g_autofree char *text = kl_text_decode(bytes, size, &format, &error);
  g_assert_no_error(error);
  g_assert_cmpstr(text, ==, expected);
  g_assert_cmpint(format.encoding, ==, encoding);
  g_autoptr(GBytes) saved = kl_text_encode(text, format, NULL);
  g_assert_cmpmem(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved), bytes, size);
}

static void test_known_bytes(void) {
  assert_decodes(BYTES(""), "", KL_ENCODING_UTF8);
  assert_decodes(BYTES("\xEF\xBB\xBFпв1\r"), "пв1\n", KL_ENCODING_UTF8);
  assert_decodes(BYTES("\xEF\xE2\x31\r\n"), "пв1\n", KL_ENCODING_CP1251);
  assert_decodes(BYTES("\xAF\xA2\x31\r\n\x1A"), "пв1\n", KL_ENCODING_CP866);
  assert_decodes(BYTES("\xD0\xD7\x31\n"), "пв1\n", KL_ENCODING_KOI8R);
  assert_decodes(BYTES("\xFF\xFE\x3F\x04\r\0\n\0"), "п\n", KL_ENCODING_UTF16LE);
  assert_decodes(BYTES("\x04\x3F\x04\x32"), "пв", KL_ENCODING_UTF16BE);
  assert_decodes(BYTES("<?xml encoding='KOI8-R'?>\xC1"), "<?xml encoding='KOI8-R'?>а",
                 KL_ENCODING_KOI8R);
}

static void test_short_texts(void) {
  static const char *const samples[] = {
    "cycle;пл1\n1;1\n",
    "cycle,ДВ1\n",
    "name\nРВ7\n",
    "name,unit\nВА1,кПа\n",
    "имя\n",
    "Программа А\nНачало\nКонец\n",
    ": насос включён\n",
    "name,description\nВД1,Задвижка\n",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
    g_autofree char *lower = g_utf8_strdown(samples[i], -1);
    g_autofree char *upper = g_utf8_strup(samples[i], -1);
    const char *const forms[] = { samples[i], lower, upper };
    for (size_t form = 0; form < G_N_ELEMENTS(forms); form++) {
      for (KlEncoding encoding = KL_ENCODING_UTF8; encoding <= KL_ENCODING_KOI8R; encoding++) {
        size_t size = 0;
        g_autofree char *bytes =
            g_convert(forms[form], -1, kl_encoding_name(encoding), "UTF-8", NULL, &size, NULL);
        assert_decodes(bytes, size, forms[form], encoding);
      }
    }
  }
}

static void assert_refused(const char *bytes, size_t size, const char *pattern) {
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_text_decode(bytes, size, NULL, &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_ENCODING);
  if (!g_pattern_match_simple(pattern, error->message))
    g_test_fail_printf("“%s” is not like “%s”", error->message, pattern);
}

static void test_refusals(void) {
  assert_refused(BYTES("Начало\r\nКо\xD0ец\r\n"), "*UTF-8*line 2*damaged*0xD0*");
  assert_refused(BYTES("Начало\n\n\xCA\xEE\xED\xE5\xF6"), "*UTF-8*line 3*damaged*");
  assert_refused(BYTES("\xFF\xFE\x61\0\n\0\x62"), "*UTF-16LE*line 2*damaged*");
  assert_refused(BYTES("first line\nsecond\0"), "*not a text file*line 2*");
  assert_refused(BYTES("PK\x03\x04\x14\0"), "*workbook*");
  assert_refused(BYTES("\xFF\xFE\0\0a\0\0\0"), "*UTF-32*");
  assert_refused(BYTES("unit\nTemp\xE9rature\n"), "line 2 *UTF-8*");
  size_t size = 0;
  g_autofree char *chinese =
      g_convert("Насос держит уровень воды", -1, "GBK", "UTF-8", NULL, &size, NULL);
  assert_refused(chinese, size, "line 1 *UTF-8*");
  assert_refused(BYTES("unit\n\xE0\n"), "*ambiguous*line 2*Windows-1251*");
}

static void test_mixed_line_ends(void) {
  KlTextFormat format;
  g_autofree char *text = kl_text_decode(BYTES("a\nb\r\nc\rd\r\n"), &format, NULL);
  g_assert_cmpstr(text, ==, "a\nb\nc\nd\n");
  g_assert_cmpint(format.line_end, ==, KL_LINE_END_CRLF);
}

static void test_unencodable(void) {
  g_autoptr(GError) error = NULL;
  const KlTextFormat format = { .encoding = KL_ENCODING_CP866, .line_end = KL_LINE_END_CRLF };
  g_assert_null(kl_text_encode("а\nм³\n", format, &error));
  g_assert_cmpstr(error->message, ==, "line 2 has “³”, which CP866 lacks");
}

static void test_round_trips(void) {
  static const char *const words[] = {
    "Если ", "пв1", " = ", "\n", "давление ", "ГБ(", "Ёмкость "
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 500; round++) {
    g_autoptr(GString) text = g_string_new("Начало\n");
    for (int i = g_rand_int_range(random, 0, 20); i > 0; i--)
      g_string_append(text, words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))]);
    const KlTextFormat format = { .encoding = g_rand_int_range(random, 0, KL_ENCODING_KOI8R + 1),
                                  .line_end = g_rand_int_range(random, 0, KL_LINE_END_CR + 1),
                                  .has_bom = g_rand_boolean(random),
                                  .has_end_mark = g_rand_boolean(random) };
    g_autoptr(GBytes) bytes = kl_text_encode(text->str, format, NULL);
    assert_decodes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), text->str,
                   format.encoding);
  }
}

static void test_any_bytes(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int round = 0; round < 1000; round++) {
    size_t size = g_rand_int_range(random, 1, 12);
    g_autofree guchar *bytes = g_malloc(size);
    for (size_t i = 0; i < size; i++)
      bytes[i] = g_rand_int_range(random, 0, 8) == 0 ? 0 : g_rand_int(random);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = kl_text_decode(bytes, size, NULL, &error);
    g_assert_true(g_utf8_validate(text != NULL ? text : error->message, -1, NULL));
  }
}

static void test_unreadable_files(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_assert_no_errno(mkfifo(kl_scratch_path(scratch, "pipe"), 0600));
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_text_read(kl_scratch_path(scratch, "pipe"), 9, NULL, &error));
  g_assert_nonnull(strstr(error->message, "pipe"));
  g_clear_error(&error);
  g_assert_null(kl_text_read(scratch->folder, 9, NULL, &error));
  g_assert_nonnull(strstr(error->message, "folder"));
  g_clear_error(&error);
  const char *path = kl_scratch_write(scratch, "ten", "0123456789");
  g_assert_null(kl_text_read(path, 9, NULL, &error));
  g_assert_error(error, KL_ERROR, KL_ERROR_LIMIT);
  g_autofree char *text = kl_text_read(path, 10, NULL, NULL);
  g_assert_cmpstr(text, ==, "0123456789");
}

static void test_write(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  const char *path = kl_scratch_write(scratch, "real", "old");
  const char *link = kl_scratch_path(scratch, "link");
  g_assert_no_errno(g_chmod(path, 0662));
  g_assert_no_errno(symlink("real", link));
  const KlTextFormat format = { .encoding = KL_ENCODING_CP1251, .line_end = KL_LINE_END_CRLF };
  g_assert_false(kl_text_write(link, "м³", format, NULL));
  g_assert_cmpstr(kl_scratch_read(scratch, "real"), ==, "old");

  g_assert_true(kl_text_write(link, "я\n", format, NULL));
  g_assert_cmpstr(kl_scratch_read(scratch, "real"), ==, "\xFF\r\n");
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
  GStatBuf status;
  g_assert_no_errno(g_stat(path, &status));
  g_assert_cmpint(status.st_mode & 0777, ==, 0662);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/text/known-bytes", test_known_bytes);
  g_test_add_func("/text/short-texts", test_short_texts);
  g_test_add_func("/text/refusals", test_refusals);
  g_test_add_func("/text/mixed-line-ends", test_mixed_line_ends);
  g_test_add_func("/text/unencodable", test_unencodable);
  g_test_add_func("/text/round-trips", test_round_trips);
  g_test_add_func("/text/any-bytes", test_any_bytes);
  g_test_add_func("/text/unreadable-files", test_unreadable_files);
  g_test_add_func("/text/write", test_write);
  return g_test_run();
}
