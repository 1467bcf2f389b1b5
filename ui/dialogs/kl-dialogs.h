/* The small modal dialogs. All their text is plain, never markup. */
#pragma once

#include "engine/lang/language.h"

#include <adwaita.h>

/* For people: with “~” for the home folder. */
char *kl_dialog_format_path(const char *path);

void kl_dialog_tell(GtkWindow *parent, const char *heading, const char *body);
void kl_dialog_tell_cannot_open(GtkWindow *parent, const char *path, const GError *error);
/* With a "cancel" response; the caller adds the others and presents it. */
AdwMessageDialog *kl_dialog_new_question(GtkWindow *parent, const char *heading, const char *body);
void kl_dialog_add_response(AdwMessageDialog *dialog, const char *id, const char *label,
                            AdwResponseAppearance appearance);

typedef void (*KlPathFunc)(GtkWindow *parent, const char *path);

/* Calls `chosen` if the user accepts a local path. `name` is what a new file is offered as. */
void kl_dialog_choose_path(GtkWindow *parent, GtkFileChooserAction action, const char *title,
                           const char *name, KlPathFunc chosen);
/* The same, to open a file of that kind, starting in `folder`; its `extension` starts with the dot.
 */
void kl_dialog_choose_file(GtkWindow *parent, const char *title, const char *kind,
                           const char *extension, const char *folder, KlPathFunc chosen);

typedef void (*KlProgramFunc)(GtkWindow *parent, const char *name, const KlLanguage *language);

/* Asks for the name and language of a program to add. `suggested` may be NULL. */
void kl_dialog_ask_program(GtkWindow *parent, const KlLanguage *suggested, KlProgramFunc chosen);
/* Asks for the language of a new project; `chosen` gets `folder` as the name. */
void kl_dialog_ask_language(GtkWindow *parent, const char *folder, KlProgramFunc chosen);
