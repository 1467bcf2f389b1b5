/* The PDF files of a state folder, whose names tell their times. */
#pragma once

#include <stdint.h>

/* "1 Сводка 2026-03-01 08-00-00.pdf": only what any file system takes. */
char *kl_printed_file_name(uint32_t number, const char *title, int64_t time_us);
/* Deletes the files that are so named for a time before `horizon_us`, and no others. */
void kl_printed_files_sweep(const char *folder, int64_t horizon_us);
