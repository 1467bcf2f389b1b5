/* КРУГОЛ's keywords and tokens. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/lang/tree.h"

/* clang-format off */
#define KL_KRUGOL_KEYWORDS(X) \
  X(PROGRAM, "Программа") \
  X(PROCEDURE, "Процедура") \
  X(FUNCTION, "Функция") \
  X(GLOBALS, "Глобальные_Переменные") \
  X(CONSTANTS, "Глобальные_Константы") \
  X(INPUTS, "Входные_Переменные") \
  X(OUTPUTS, "Выходные_Переменные") \
  X(LOCALS, "Переменные") \
  X(BEGIN, "Начало") \
  X(END, "Конец") \
  X(IF, "Если") \
  X(ELSE_IF, "Иначе_Если") \
  X(ELSE, "Иначе") \
  X(FOR, "Для") \
  X(WHILE, "Пока") \
  X(BREAK, "Прервать") \
  X(RETURN, "Выход")

#define KL_KRUGOL_TYPES(X) \
  X(BOOL, "Лог") \
  X(I8, "Цел8") \
  X(I16, "Цел16") \
  X(I32, "Цел32") \
  X(F32, "Вещ32") \
  X(F64, "Вещ64") \
  X(STRING, "Строка")
/* clang-format on */

#define KL_KEYWORD_TOKEN(id, spelling) KL_TOKEN_##id,

typedef enum {
  KL_TOKEN_END_OF_FILE,
  KL_TOKEN_INVALID, /* already reported */
  KL_TOKEN_NAME,
  KL_TOKEN_INTEGER,
  KL_TOKEN_REAL,
  KL_TOKEN_TEXT,
  KL_TOKEN_OPERATOR,
  KL_TOKEN_OPEN_PAREN,
  KL_TOKEN_CLOSE_PAREN,
  KL_TOKEN_OPEN_BRACE,
  KL_TOKEN_CLOSE_BRACE,
  KL_TOKEN_OPEN_BRACKET,
  KL_TOKEN_CLOSE_BRACKET,
  KL_TOKEN_COMMA,
  KL_TOKEN_SEMICOLON,
  KL_TOKEN_DOT,
  KL_TOKEN_RANGE,
  KL_TOKEN_TYPE, /* from here on, keywords */
  KL_KRUGOL_KEYWORDS(KL_KEYWORD_TOKEN)
} KlTokenKind;

/* Each spelling of a name or keyword is examined once. */
typedef struct {
  const char *text, *key;
  KlTokenKind kind;
  KlType type;            /* of KL_TOKEN_TYPE */
  const char *looks_like; /* the keyword that it spells with look-alike letters, or NULL */
} KlWord;

typedef struct {
  KlTokenKind kind;
  bool starts_line;
  bool is_hexadecimal;
  KlOrigin origin;
  union {
    const KlWord *word;
    uint64_t integer;
    double real;
    const char *text;
    KlOperator op;
  };
} KlToken;

typedef struct KlVocabulary KlVocabulary;

/* Words live in the tree's arena. */
KlVocabulary *kl_vocabulary_new(KlTree *tree);
void kl_vocabulary_free(KlVocabulary *vocabulary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlVocabulary, kl_vocabulary_free)
const KlWord *kl_vocabulary_intern(KlVocabulary *vocabulary, const char *start, size_t length);

/* A copy of a lexer, with no diagnostics, looks ahead. */
typedef struct {
  KlSource *source;
  const char *text, *next;
  KlVocabulary *vocabulary;
  KlArena *arena;
  KlDiagnostics *diagnostics; /* may be NULL */
  bool ended_in_comment;
} KlLexer;

KlLexer kl_lexer_start(KlSource *source, KlVocabulary *vocabulary, KlTree *tree,
                       KlDiagnostics *diagnostics);
KlToken kl_lexer_next(KlLexer *lexer);
/* Takes a "(" if that is next; quicker than finding out what else is. */
bool kl_lexer_accept_bracket(KlLexer *lexer);
void kl_lexer_skip_to_end(KlLexer *lexer);
