/* project.xml: reading it, and what is kept of it for editing. */
#pragma once

#include "engine/base/xml.h"
#include "engine/project/project.h"

#define KL_PROJECT_FILE "project.xml"

enum { KL_PROJECT_VERSION = 1 };

typedef struct KlProjectDocument {
  KlSource *source;
  KlTextFormat format;
  KlXmlElement *root;
  const KlXmlElement *programs; /* the <programs> element */
  bool has_period;
} KlProjectDocument;

/* Fills the project from the file at its `path`. */
void kl_project_read_document(KlProject *project, KlDiagnostics *diagnostics);

/* The path of a program that may be added to the project's list, or NULL. */
char *kl_project_resolve_program(const KlProject *project, const char *name, GError **error);
/* Refuses project.xml, whose extension is that of diagrams. */
bool kl_project_check_program_name(const char *path, GError **error);
