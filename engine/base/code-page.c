/* General detectors such as uchardet need more text than a small table or a short program has,
 * so each reading is priced here, in bits, by a model of Russian words. The cheapest wins. */
#include "engine/base/code-page.h"

enum { WORD_EDGE = 32, FIRST_HIGH_BYTE = 0x80, HIGH_BYTES = 128 };

/* -log2 of the chance that a letter (a column: а to я, then the word's end) follows another (a
 * row), as a hexadecimal digit. Counted in the words of Russian automation manuals. */
static const char *const pair_bits[] = {
  "d5465564765453d645398765d7dddd652", /* а */
  "4ddd54dd3d54762d37d4d58dd554ddd65", /* б */
  "3d7d93d94d54a5395676d49d8dd3ddd63", /* в */
  "48dd66dd3dd5631d3dd4dd7ddddddddd4", /* г */
  "2d5993dd3d65d3495674dd8a8dd57dd94", /* д */
  "d8764686d6544267343da79788dddd9d2", /* е */
  "4ddd31dd3d5dd3dddddddddddddddddd7", /* ж */
  "2d4656d85d56433d7dd4dd9dddd58dd95", /* з */
  "6756838555554476534976649bdddd843", /* и */
  "dd6d8ddddd6575ddd55ddddd8ddddddd0", /* й */
  "2d78a58d3da4d7294545dd4ddddddddd4", /* к */
  "3d98d37d3d85d53dddd5dd99ddd62d544", /* л */
  "3d69d2dd4d88663599d5dd9dddd5d8d72", /* м */
  "3da964db2d6db42aa6459a8bddd37d965", /* н */
  "d434356775644575444b98968addd8d73", /* о */
  "397dd3dd4d84d82629a59d7dddd7ddd75", /* п */
  "2d67d27d3d8d56389674d88d8dd5add75", /* р */
  "5869859d4d4476445626d7d68dd67dd35", /* с */
  "384d83dd4d6b843934d57da6ddd54dd83", /* т */
  "768564667d4454d4434dd7d575dddd3d3", /* у */
  "44ddd6dd2dd45d2d3dd34dddddd7dddd5", /* ф */
  "57ddd7dd7dddd51d5ddddddddddddddd1", /* х */
  "3d6dd3dd1dd7ddd8ddd8ddddddd5dddd2", /* ц */
  "3dddd1dd2d5dd3dddd67dddd9ddddddd7", /* ч */
  "6dddd1dd2d55d4ddddd5dddddddddddd6", /* ш */
  "3dddd1dd2dddddddddd5dddddddd5dddd", /* щ */
  "aaaaa0aaaaaaaaaaaaaaaaaaaaaaaaaaa", /* ъ */
  "d64d63d6d3764dd5575dd2d67ddddddd2", /* ы */
  "dddd9dd3dd5d52ddd34d6d8d4ddddd6d1", /* ь */
  "cccccccccc22cccccc1c2cccccccccccc", /* э */
  "d5dd8ddddddd65ddd72dddd3d2dddddd2", /* ю */
  "d96d64d4dddd66dd784dd779d8dddd571", /* я */
  "553647954d464443534557668cdcd7a8d", /* a word's start */
};

enum {
  BITS_VARIABLE = 2, /* "пв" or "ВА" before a number */
  BITS_CAPITALS = 2,
  BITS_CASE_CHANGE = 7,
  BITS_REPEATED_SIGN = 1, /* a ruled line in a comment */
  BITS_COMMON_SIGN = 8,
  BITS_RARE_SIGN = 20,
  BITS_UNDEFINED = 1000000,
  BITS_OF_CERTAINTY = 4,
  BITS_OF_NONSENSE = 8, /* for each character; Russian takes about half that */
  BITS_OF_GRACE = 64,   /* since a few abbreviations may cost as much */
  SAMPLE_CHARACTERS = 65536,
};

typedef struct {
  gunichar high[HIGH_BYTES]; /* 0 where the code page has no character */
  gint64 bits;
  size_t letters, signs;
  size_t stray_letters; /* in words that are mostly Latin, as é is in "café" */
} Reading;

static void load_code_page(Reading *reading, KlEncoding encoding) {
  for (int i = 0; i < HIGH_BYTES; i++) {
    const guchar byte = FIRST_HIGH_BYTE + i;
    g_autofree char *text =
        g_convert((const char *)&byte, 1, "UTF-8", kl_encoding_name(encoding), NULL, NULL, NULL);
    reading->high[i] = text != NULL ? g_utf8_get_char(text) : 0;
  }
}

static gunichar character_of(const Reading *reading, guchar byte) {
  return byte < FIRST_HIGH_BYTE ? byte : reading->high[byte - FIRST_HIGH_BYTE];
}

/* 0 for а, 31 for я, in either case; -1 for what is not a Russian letter. */
static int letter_index(gunichar character) {
  if (character == U'ё' || character == U'Ё')
    return U'е' - U'а';
  return character >= U'А' && character <= U'я' ? (int)(character - U'А') % 32 : -1;
}

static bool is_variable_prefix(gunichar first, gunichar second) {
  static const gunichar prefixes[][3] = { U"пв", U"пц", U"пл", U"ва", U"вд", U"ав", U"дв", U"рв" };
  for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
    if (g_unichar_tolower(first) == prefixes[i][0] && g_unichar_tolower(second) == prefixes[i][1])
      return true;
  }
  return false;
}

static int case_change_bits(gunichar previous, gunichar letter, size_t position) {
  bool is_upper = g_unichar_isupper(letter);
  if (position == 1 && g_unichar_isupper(previous))
    return is_upper ? BITS_CAPITALS : 0;
  return position > 0 && is_upper != (bool)g_unichar_isupper(previous) ? BITS_CASE_CHANGE : 0;
}

static gint64 spelling_bits(const Reading *reading, const guchar *word, size_t length) {
  gint64 bits = 0;
  int row = WORD_EDGE;
  gunichar previous = 0;
  for (size_t i = 0; i < length; i++) {
    gunichar letter = character_of(reading, word[i]);
    int column = letter_index(letter);
    if (column < 0)
      continue;
    bits += g_ascii_xdigit_value(pair_bits[row][column]);
    bits += previous != 0 ? case_change_bits(previous, letter, i) : 0;
    row = column;
    previous = letter;
  }
  return bits + g_ascii_xdigit_value(pair_bits[row][WORD_EDGE]);
}

/* Returns the word's end. */
static const guchar *price_word(Reading *reading, const guchar *word, const guchar *end) {
  size_t length = 0;
  size_t latin = 0;
  for (; word + length < end; length++) {
    if (g_ascii_isalpha(word[length]))
      latin++;
    else if (letter_index(character_of(reading, word[length])) < 0)
      break;
  }
  size_t russian = length - latin;
  reading->letters += russian;
  reading->stray_letters += latin > russian ? russian : 0;
  if (length == 2 && word + 2 < end && g_ascii_isdigit(word[2]) &&
      is_variable_prefix(character_of(reading, word[0]), character_of(reading, word[1])))
    reading->bits += BITS_VARIABLE;
  else if (russian > 0)
    reading->bits += spelling_bits(reading, word, length);
  return word + length;
}

static int sign_bits(gunichar sign, bool is_repeated) {
  if (sign == 0)
    return BITS_UNDEFINED;
  if (is_repeated)
    return BITS_REPEATED_SIGN;
  return g_utf8_strchr("\u00A0°№«»–—…“”„‘’±µ·•│║", -1, sign) != NULL ? BITS_COMMON_SIGN
                                                                     : BITS_RARE_SIGN;
}

static Reading read_as(KlEncoding encoding, const guchar *start, const guchar *end) {
  Reading reading = { 0 };
  load_code_page(&reading, encoding);
  for (const guchar *at = start; at < end;) {
    gunichar character = character_of(&reading, *at);
    if (g_ascii_isalpha(*at) || letter_index(character) >= 0) {
      at = price_word(&reading, at, end);
      continue;
    }
    if (*at >= FIRST_HIGH_BYTE) {
      reading.bits += sign_bits(character, at > start && at[-1] == *at);
      reading.signs++;
    }
    at++;
  }
  return reading;
}

static const guchar *find_sample_end(const guchar *at, const guchar *end) {
  for (size_t seen = 0; at < end && seen < SAMPLE_CHARACTERS; at++)
    seen += *at >= FIRST_HIGH_BYTE;
  return at;
}

static bool is_foreign(const Reading *reading) {
  gint64 characters = (gint64)(reading->letters + reading->signs);
  return reading->stray_letters * 2 > reading->letters ||
         reading->bits > characters * BITS_OF_NONSENSE + BITS_OF_GRACE;
}

KlCodePageGuess kl_code_page_guess(const char *bytes, size_t size) {
  static const KlEncoding pages[] = { KL_ENCODING_CP1251, KL_ENCODING_CP866, KL_ENCODING_KOI8R };
  const guchar *start = (const guchar *)bytes;
  const guchar *end = find_sample_end(start, start + size);
  Reading readings[G_N_ELEMENTS(pages)];
  size_t best = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
    readings[i] = read_as(pages[i], start, end);
    if (readings[i].bits < readings[best].bits)
      best = i;
  }
  size_t rival = best == 0 ? 1 : 0;
  for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
    if (i != best && readings[i].bits < readings[rival].bits)
      rival = i;
  }

  KlCodePageGuess guess = { .verdict = KL_GUESS_SURE, .best = pages[best], .rival = pages[rival] };
  if (is_foreign(&readings[best]))
    guess.verdict = KL_GUESS_FOREIGN;
  else if (readings[rival].bits - readings[best].bits < BITS_OF_CERTAINTY)
    guess.verdict = KL_GUESS_AMBIGUOUS;
  return guess;
}
