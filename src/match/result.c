/* The lengths are winsorised: capped at three times their capped mean. So under a third of the
 * starts are capped, and lengths of one kind lose little, be they exponential or even. */
#include "match/result.h"

enum {
    CAP_IN_MEANS = 3
};

uint8_t kacs_tails_excess(const kacs_tails *tails, uint64_t sum, int64_t starts)
{
    double last_kept = 0;
    double last_lead = 0;
    double cap = KACS_FIRST_TAIL;
    for (int t = 0; t < KACS_TAILS && tails->above[0] > 0; t++) {
        double kept = (double)(sum - tails->above[t]);
        const double lead = CAP_IN_MEANS * kept - cap * (double)starts;
        if (lead <= 0) {
            /* The cap that is sought lies between this one and the last. */
            if (t > 0)
                kept = last_kept + (kept - last_kept) * last_lead / (last_lead - lead);
            return (uint8_t)(100 * (1 - kept / (double)sum));
        }
        last_kept = kept;
        last_lead = lead;
        cap *= KACS_TAIL_STEP;
    }
    return 0;
}

/* The mean number of starts whose lambda passes a length, over the lengths of one tail that the
 * next lacks. */
static double starts_within(const kacs_tails *tails, int t, double length)
{
    return (double)(tails->above[t] - tails->above[t + 1]) / (length * (KACS_TAIL_STEP - 1));
}

/* If few of the matches that pass 32 letters end before some hundreds, as few of the homologous
 * ones end before 32, and the other starts have no homologue. */
uint8_t kacs_tails_unmatched(const kacs_tails *tails, int64_t starts)
{
    const double matched = starts_within(tails, 0, KACS_FIRST_TAIL);
    const double longer = starts_within(tails, 1, KACS_FIRST_TAIL * KACS_TAIL_STEP);
    return 3 * longer > matched ? (uint8_t)(100 * (1 - matched / (double)starts)) : 0;
}
