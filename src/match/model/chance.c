/* The text is taken for independent letters. A window then occurs at a place with the chance that
 * a binomial number of its letters, at most k, differ.
 *
 * Invariant: no tuned constant lies here. The cost model and the seed rules each bring their own.
 * Cost: O(k) for the occurrences of a window, and O(k log k) for a length. */
#include "match/model/chance.h"

#include <math.h>

kacs_chance kacs_chance_of(const kacs_calibration *calibration, const kacs_word_index *index,
                           int errors, bool edit)
{
    const double uniform = 1.0 / kacs_text_alphabet_size(&index->text);
    const double collision = fmin(index->collision, calibration->most_skew * uniform);
    return (kacs_chance){calibration, (double)index->trie.count, collision, errors,
                         edit,        index->both_strands};
}

double kacs_chance_occurrences(const kacs_chance *chance, int64_t length)
{
    /* The binomial tail, in logarithms because its terms underflow for large k. */
    double p = chance->collision;
    double term = log(chance->words) + (double)length * log(p);
    if (chance->edit)
        term += chance->errors * log(chance->calibration->edit_gain);
    double sum = exp(term);
    for (int e = 1; e <= chance->errors && e <= length; e++) {
        term += log((double)(length - e + 1) / e * (1 - p) / p);
        sum += exp(term);
    }
    return fmin(sum, chance->words);
}

int64_t kacs_chance_length(const kacs_chance *chance, double occurrences)
{
    int64_t low = chance->errors;
    int64_t high = 2 * low + 2;
    while (kacs_chance_occurrences(chance, high) > occurrences)
        high *= 2;
    while (high - low > 1) {
        int64_t middle = (low + high) / 2;
        if (kacs_chance_occurrences(chance, middle) > occurrences)
            low = middle;
        else
            high = middle;
    }
    return high;
}

int kacs_chance_exact_length(const kacs_chance *chance, double occurrences)
{
    return (int)fmax(1, ceil(log(occurrences / chance->words) / log(chance->collision)));
}
