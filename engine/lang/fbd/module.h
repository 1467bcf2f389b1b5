/* From a PLCopen file to the declarations that a text of IEC 61131-3 would make. */
#pragma once

#include "engine/base/xml.h"
#include "engine/lang/fbd/file.h"
#include "engine/lang/iec/syntax.h"

/* Whether the unit becomes a KlPou. In our own dialect only functions and blocks in ST do. */
bool kl_diagram_is_pou(const KlDiagram *diagram);
/* The tree must keep the file. */
void kl_fbd_add_to_module(KlTree *tree, const KlFbdFile *file, KlDiagnostics *diagnostics);

typedef struct {
  KlTree *tree;
  KlDiagnostics *diagnostics;
  const KlFbdFile *file;
} KlFbdImport;

/* module-types.c */
/* False after reporting that `text`, which may be NULL, is no name. */
bool kl_fbd_import_name(const KlFbdImport *import, const char *text, KlOrigin origin, KlName *name);
/* `holder` is a <type>, <baseType> or <returnType>, or NULL. NULL after reporting at `origin`. */
KlTypeSpec *kl_fbd_import_type(const KlFbdImport *import, const KlXmlElement *holder,
                               KlOrigin origin);
/* Of a <variable> or a <dataType>; NULL after reporting. */
KlDeclaration *kl_fbd_import_declaration(const KlFbdImport *import, const KlXmlElement *element);
/* The attribute, which may be absent, as an expression. */
KlExpr *kl_fbd_import_value(const KlFbdImport *import, const KlXmlElement *element,
                            const char *attribute);
