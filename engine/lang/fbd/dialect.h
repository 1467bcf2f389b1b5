/* Whether a file's diagrams follow КРУГОЛ or IEC 61131-3. Our mark says so; a file with none is the
 * standard's if it has something that only the standard has, and nothing that only we have. */
#pragma once

#include "engine/base/xml.h"
#include "engine/lang/fbd/file.h"

KlDialect kl_fbd_file_get_dialect(const KlFbdFile *file);
/* Sets `is_standard` and `runs_as_listed` of a file that is otherwise read. */
void kl_fbd_choose_dialect(KlFbdFile *file, const KlXmlElement *root);
