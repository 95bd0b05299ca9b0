/* htslib prints its errors unless a global tells it not to, and the library never prints. */
#ifndef KACS_INPUT_FILES_HTSLIB_LOG_H
#define KACS_INPUT_FILES_HTSLIB_LOG_H

#include <stdbool.h>

/* Each user of htslib calls it with true, and at its end with false. The host program's setting
 * comes back when the last is done. This is the only state that calls share. */
void kacs_silence_htslib(bool silent);

#endif
