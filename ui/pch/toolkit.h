/* Precompiled: parsing it is most of the time that a file of widgets takes to build. The linter
 * does without it, so each file still has to include what it uses. */
#include <adwaita.h>
