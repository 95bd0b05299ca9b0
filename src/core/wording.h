/* The words of every notice.
 *
 * They are templates. {genome}, {other}, {file} and {detail} stand for a notice's texts, and
 * {value} for its value. The key of a term, such as {distance}, stands for its spelling. In a line,
 * {count} is the number of notices, {cases} lists the worst, and {is|are} agrees with the count.
 *
 * A line says what happened, then to which samples, and then what it means and what to do. A
 * reason stands alone beside a sample's name, and names no path and no option. */
#ifndef KACS_CORE_WORDING_H
#define KACS_CORE_WORDING_H

#include "kacs.h"

typedef struct kacs_wording {
    const char *name;
    const char *line;
    const char *one_case; /* NULL if the line lists none */
    const char *reason;   /* of a verdict, for a table that has the name of the sample */
    kacs_level level;
    bool is_brief;       /* it names only a few cases */
    bool least_is_worst; /* of the values; else the greatest is */
} kacs_wording;

/* NULL past the last code. */
const kacs_wording *kacs_wording_of(kacs_notice_code code);

#endif
