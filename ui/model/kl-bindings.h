/* The project's <hardware>, to show and to change, with no display. Nothing here opens a socket or
 * a device. What is returned without a copy lasts until the workspace's next build. */
#pragma once

#include "engine/links/links.h"
#include "ui/model/kl-workspace.h"

#include <klapan/driver.h>

/* A <device> or a <server> by its index, or one of its channels. */
typedef struct {
  guint link;
  const char *variable; /* NULL for the link itself */
} KlBinding;

/* NULL if project.xml has errors, or no <hardware>. */
const KlXmlElement *kl_bindings_get_root(KlWorkspace *workspace);
guint kl_bindings_count(KlWorkspace *workspace);
/* NULL if there is none: a channel need not have one. */
const KlXmlElement *kl_bindings_get_element(KlWorkspace *workspace, KlBinding binding);
/* With its channels; NULL while the project has errors. */
const KlLink *kl_bindings_get_link(KlWorkspace *workspace, guint link);
/* KlDriverOption: those that can be set there. */
GPtrArray *kl_bindings_list_options(KlWorkspace *workspace, KlBinding binding);
/* What the build says of the link and its channels, a line each; "" if nothing. */
char *kl_bindings_list_problems(KlWorkspace *workspace, guint link);

/* KlLink: those that a run would have. `program` may be NULL. */
GPtrArray *kl_bindings_choose(const KlProgram *program, bool with_devices);
guint kl_bindings_count_outputs(const KlLink *link);

/* kl-bindings-edit.c. Each saves project.xml, with all else in it kept, and builds. None is done
 * if it would keep the project from being built. */

/* An empty text stands for the default. */
bool kl_bindings_check(const KlDriverOption *option, const char *text, GError **error);
bool kl_bindings_set(KlWorkspace *workspace, KlBinding binding, const KlDriverOption *option,
                     const char *text, GError **error);
/* It comes last. A device gets a board that is free. */
bool kl_bindings_add(KlWorkspace *workspace, const char *driver, bool is_server, GError **error);
bool kl_bindings_remove(KlWorkspace *workspace, guint link, GError **error);

/* kl-bindings-text.c */

/* "ДВ1 · P-1". */
char *kl_bindings_name_channel(const KlLinkChannel *channel);
/* Where it connects or listens, and what it can write there, for a confirmation. */
char *kl_bindings_describe(const KlLink *link);
