/* Read before each file that uses GTK. GLib defines five functions for each type that g_autoptr()
 * knows, and clang-tidy would spend a third of its time in those of GTK's types. It does not follow
 * cleanup functions anyway, so declarations are enough. */
#include <glib.h>

#ifdef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup) \
  typedef Type *Type##_autoptr;                                   \
  void glib_autoptr_cleanup_##Type(Type **pointer);
#endif
