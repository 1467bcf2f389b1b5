/* Arrays, structures, enumerations and block instances. A variable of the first, second or last is
 * a "compound": a tree whose leaves are plain variables, named as in "tank[2].level". Only the
 * leaves are in the lists of variables, so what works for a variable works for a member. */
#pragma once

#include "engine/lang/tree.h"

typedef enum {
  KL_SHAPE_PLAIN,
  KL_SHAPE_ENUMERATION,
  KL_SHAPE_ARRAY, /* of one dimension; more are arrays of arrays */
  KL_SHAPE_STRUCTURE,
  KL_SHAPE_USER_BLOCK,     /* the user's: each instance has a unit of its own */
  KL_SHAPE_STANDARD_BLOCK, /* the library's: its inputs, its outputs, ENO and then its fields */
} KlShapeKind;

typedef struct {
  KlName name;
  const KlShape *shape;      /* NULL in an enumeration */
  int64_t value;             /* of an enumeration's */
  struct KlInitial *initial; /* may be NULL */
} KlShapeMember;

struct KlShape {
  KlShapeKind kind;
  KlType type;      /* KL_TYPE_COMPOUND, a leaf's, or KL_TYPE_NONE after an error */
  const char *name; /* for people; NULL for its type's */
  uint32_t count;   /* of elements or members */
  int64_t low;      /* an array's first index */
  const KlShape *element;
  const KlShapeMember *members;
  GHashTable *by_key; /* a member's key to its index plus 1 */
  KlPou *pou;
  const KlFunction *function;
  /* Of a type that is another under a new name: all the above but the name is the other's. */
  const KlShape *base;
  struct KlInitial *initial; /* may be NULL */
};

/* Its members lie together, and alike in all compounds of one shape. */
struct KlCompound {
  KlVariable **members;
  uint32_t count;
  uint32_t size;   /* once compiled */
  uint32_t memory; /* likewise, of a standard block: the offset of its state */
  KlUnit *unit;    /* of an instance of the user's block */
};

/* Of a leaf's type; for any other, one of the type KL_TYPE_NONE. */
const KlShape *kl_shape_of_type(KlType type);
/* Never NULL, whatever language declares the variable. */
const KlShape *kl_variable_get_shape(const KlVariable *variable);
const char *kl_shape_get_name(const KlShape *shape);
/* Whether one can be assigned to the other. */
bool kl_shapes_are_same(const KlShape *a, const KlShape *b);
/* The name of an enumeration's value. NULL if it has none, or `shape` is NULL or no enumeration. */
const char *kl_shape_name_value(const KlShape *shape, int64_t value);
/* Where a standard block's fields start among its members. */
uint32_t kl_shape_get_first_field(const KlShape *shape);

char *kl_array_describe_overrun(int64_t low, uint32_t count, int64_t index);

bool kl_variable_is_instance(const KlVariable *variable);
/* Of a compound that is no array. */
const KlName *kl_variable_get_member_name(const KlVariable *whole, uint32_t index);
/* These give NULL if there is none, or if `whole` is of another kind. */
KlVariable *kl_variable_find_member(const KlVariable *whole, const char *key);
KlVariable *kl_variable_find_element(const KlVariable *whole, int64_t index);
/* Follows a key such as ".level", "[2].level" or "[1,2]". */
KlVariable *kl_variable_follow(const KlVariable *whole, const char *path);
