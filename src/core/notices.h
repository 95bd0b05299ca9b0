/* Telling the caller what was found. Each notice goes to it as data at once, and all those of one
 * code then share one line. core/wording.c has the words. */
#ifndef KACS_CORE_NOTICES_H
#define KACS_CORE_NOTICES_H

#include "core/context.h"
#include "core/shortlist.h"

/* The notices of one code. They start as zeros but for the first two fields. */
typedef struct kacs_notices {
    const kacs_context *context;
    kacs_notice_code code;
    kacs_notice last; /* the line may quote it, so its texts must then last until that is sent */
    kacs_shortlist cases;
} kacs_notices;

/* The notice need not have its code. */
void kacs_notices_add(kacs_notices *notices, kacs_notice notice);

/* Sends their line, if there are any. */
void kacs_notices_report(kacs_notices *notices);

/* Both, for a notice that has a line to itself. */
void kacs_notify(const kacs_context *context, kacs_notice notice);

/* The verdict on a sample in a few words, for a table that has its name. */
kacs_error kacs_notice_reason(const kacs_notice *notice);

#endif
