#include "tests/fuzz/mutate.h"

typedef struct {
  size_t start, length;
} Piece;

typedef enum { WORD, NUMBER, QUOTED, LINE } PieceKind;

static const char *const odd_numbers[] = {
  "0",
  "1",
  "-1",
  "2",
  "127",
  "128",
  "255",
  "256",
  "10000",
  "20000",
  "20001",
  "32767",
  "-32768",
  "65535",
  "65536",
  "2147483647",
  "2147483648",
  "-2147483648",
  "4294967295",
  "4294967296",
  "0.5",
  "-0.0",
  "0.000001",
  "1e38",
  "-3e38",
  "1e-45",
  "1e308",
  "1e999",
  "nan",
  "inf",
  "(0.0/0.0)",
  "(3e38*3e38)",
  "1,5",
  "",
  "0x7FFF",
  "999999999999",
  "9223372036854775807",
  "-9223372036854775808",
  "18446744073709551615",
};

static const uint64_t odd_fields[] = {
  0,
  1,
  0x7F,
  0x80,
  0xFF,
  0x7FFF,
  0x8000,
  0xFFFF,
  INT32_MAX,
  1u << 31,
  UINT32_MAX,
  0x7FC00000,
  0x7F800000,
  INT64_MAX,
  1ull << 63,
  UINT64_MAX,
  0x7FF8000000000000,
  0x7FEFFFFFFFFFFFFF,
};

static size_t pick(GRand *random, size_t count) {
  return count == 0 ? 0 : (size_t)g_rand_int_range(random, 0, (int)count);
}

static bool belongs(char byte, PieceKind kind) {
  switch (kind) {
  case WORD:
    return g_ascii_isalnum(byte) || byte == '_' || (byte & 0x80) != 0;
  case NUMBER:
    return g_ascii_isdigit(byte);
  case QUOTED:
    return strchr("\"'\n,;", byte) == NULL;
  default:
    return byte != '\n';
  }
}

/* Empty, at the end, if there is none after the place that is drawn. */
static Piece pick_piece(const char *text, size_t size, PieceKind kind, GRand *random) {
  size_t start = pick(random, size);
  while (start < size && !belongs(text[start], kind))
    start++;
  size_t end = start;
  while (start > 0 && start < size && belongs(text[start - 1], kind))
    start--;
  while (end < size && belongs(text[end], kind))
    end++;
  return (Piece){ start, end - start + (kind == LINE && end < size) };
}

static void replace(GString *input, Piece piece, const char *bytes, size_t size) {
  g_autofree char *copy = g_memdup2(bytes, size);
  g_string_erase(input, (gssize)piece.start, (gssize)piece.length);
  g_string_insert_len(input, (gssize)piece.start, copy != NULL ? copy : "", (gssize)size);
}

/* From a seed, or from the input itself, whose names are known. */
static void graft(GString *input, const GPtrArray *seeds, PieceKind kind, bool inserts,
                  GRand *random) {
  size_t size = input->len;
  const char *donor = input->str;
  if (g_rand_boolean(random))
    donor = g_bytes_get_data(seeds->pdata[pick(random, seeds->len)], &size);
  Piece given = pick_piece(donor, size, kind, random);
  Piece taken = pick_piece(input->str, input->len, kind, random);
  if (given.length > 0)
    replace(input, (Piece){ taken.start, inserts ? 0 : taken.length }, donor + given.start,
            given.length);
}

static void mutate_text(GString *input, const GPtrArray *seeds, GRand *random) {
  static const char marks[] = "()[]{}<>=+-*/.,;:#$%&'\"\\ \t\n\r";
  const char *number = odd_numbers[pick(random, G_N_ELEMENTS(odd_numbers))];
  PieceKind kind = (PieceKind)pick(random, LINE + 1);
  switch (pick(random, 8)) {
  case 0:
  case 1:
    replace(input, pick_piece(input->str, input->len, NUMBER, random), number, strlen(number));
    break;
  case 2:
    replace(input, pick_piece(input->str, input->len, kind, random), number,
            kind == LINE ? 0 : strlen(number));
    break;
  case 3:
    replace(input, (Piece){ pick(random, input->len), pick(random, MIN(input->len, 1) + 1) },
            &marks[pick(random, sizeof marks)], 1);
    break;
  case 4:
    graft(input, seeds, LINE, true, random);
    break;
  default:
    graft(input, seeds, kind, false, random);
  }
}

static void mutate_binary(GString *input, GRand *random) {
  size_t at = pick(random, input->len);
  /* State images and database pages are mostly zeros that nothing reads. */
  for (int tries = 0; tries < 20 && input->len > 1000 && input->str[at] == 0; tries++)
    at = pick(random, input->len);
  at -= pick(random, MIN(at, 7) + 1);
  uint64_t field = GUINT64_TO_LE(odd_fields[pick(random, G_N_ELEMENTS(odd_fields))]);
  size_t width = (size_t)1 << pick(random, 4);
  width = MIN(width, input->len - at);
  if (width == 0 || pick(random, 30) == 0)
    replace(input, (Piece){ at, width }, (const char *)&field, pick(random, sizeof field));
  else if (g_rand_boolean(random))
    memcpy(input->str + at, &field, width);
  else
    input->str[at] = (char)(input->str[at] ^ 1 << pick(random, 8));
}

void kl_fuzz_mutate(GString *input, const KlFuzzTarget *target, const GPtrArray *seeds,
                    GRand *random) {
  do {
    if (target->is_binary || pick(random, 30) == 0)
      mutate_binary(input, random);
    else
      mutate_text(input, seeds, random);
  } while (g_rand_boolean(random));
}
