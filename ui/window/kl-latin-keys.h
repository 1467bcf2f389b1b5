/* Makes Ctrl+S and its like work in the Russian layout, in every window. GTK does so only if a
 * Latin layout is also installed, and then not with Shift. */
#pragma once

/* Once, after GTK has started. */
void kl_latin_keys_install(void);
