#include "engine/base/name.h"
#include "engine/lang/krugol/lexer.h"

#define KEYWORD_ROW(id, spelling) { .text = (spelling), .kind = KL_TOKEN_##id },
#define TYPE_ROW(id, spelling) { .text = (spelling), .kind = KL_TOKEN_TYPE, .type = KL_TYPE_##id },

static const KlWord keywords[] = { KL_KRUGOL_KEYWORDS(KEYWORD_ROW) KL_KRUGOL_TYPES(TYPE_ROW) };

struct KlVocabulary {
  KlArena *arena;
  GHashTable *words;    /* spelling to KlWord */
  GHashTable *keywords; /* key to KlWord; all their letters are Cyrillic */
  GString *scratch;
};

KlVocabulary *kl_vocabulary_new(KlTree *tree) {
  KlVocabulary *vocabulary = g_new(KlVocabulary, 1);
  *vocabulary = (KlVocabulary){
    .arena = tree->arena,
    .words = g_hash_table_new(g_str_hash, g_str_equal),
    .keywords = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    .scratch = g_string_new(NULL),
  };
  for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
    g_hash_table_insert(vocabulary->keywords, kl_name_key(keywords[i].text, -1),
                        (gpointer)&keywords[i]);
  return vocabulary;
}

void kl_vocabulary_free(KlVocabulary *vocabulary) {
  g_hash_table_unref(vocabulary->words);
  g_hash_table_unref(vocabulary->keywords);
  g_string_free(vocabulary->scratch, TRUE);
  g_free(vocabulary);
}

static void classify(const KlVocabulary *vocabulary, KlWord *word) {
  const KlWord *keyword = g_hash_table_lookup(vocabulary->keywords, word->key);
  if (keyword == NULL && strpbrk(word->key, G_CSET_a_2_z) != NULL) {
    g_autofree char *skeleton = kl_name_skeleton(word->key);
    keyword = g_hash_table_lookup(vocabulary->keywords, skeleton);
    word->looks_like = keyword != NULL ? keyword->text : NULL;
  }
  word->kind = keyword != NULL ? keyword->kind : KL_TOKEN_NAME;
  word->type = keyword != NULL ? keyword->type : KL_TYPE_NONE;
}

const KlWord *kl_vocabulary_intern(KlVocabulary *vocabulary, const char *start, size_t length) {
  GString *scratch = vocabulary->scratch;
  g_string_append_len(g_string_truncate(scratch, 0), start, (gssize)length);
  KlWord *word = g_hash_table_lookup(vocabulary->words, scratch->str);
  if (word != NULL)
    return word;

  word = KL_ARENA_NEW(vocabulary->arena, KlWord, 1);
  word->text = kl_arena_strndup(vocabulary->arena, start, length);
  kl_name_append_key(g_string_truncate(scratch, 0), start, (gssize)length);
  word->key = kl_arena_strndup(vocabulary->arena, scratch->str, scratch->len);
  classify(vocabulary, word);
  g_hash_table_insert(vocabulary->words, (gpointer)word->text, word);
  return word;
}
