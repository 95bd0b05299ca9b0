/* What the name of a file of reads says of its sample. */
#ifndef KACS_GATHER_MATES_H
#define KACS_GATHER_MATES_H

/* Marks that may as well be a part of the sample's name, as in strain_2. They count only if the
 * sample has both of the first two, and not the third. */
enum {
    KACS_MARK_FIRST = 1,
    KACS_MARK_SECOND = 2,
    KACS_MARK_OTHER = 4
};

/* Takes the marks of mate, lane and chunk out of a stem: x_L001_R1_001 becomes x. Returns the mark
 * that is in doubt, or 0. */
unsigned kacs_strip_mate_marks(char *stem);

#endif
