/* The values of the seed rules. Stored results depend on them: see seed_rules.h before a change. */
#include "match/model/seed_rules.h"

const kacs_calibration kacs_seed_calibration = {
    .edit_gain = 1.7, .most_skew = 1.4, .rare_occurrences = 0.3};

/* Occurrences by chance: of the shortest seed, and of the shortest step that is kept. */
static const double SEED_OCCURRENCES = 1.0 / 64;
static const double USEFUL_OCCURRENCES = 8;

kacs_seed_rules kacs_seed_rules_of(const kacs_word_index *index, int errors, bool edit)
{
    const kacs_chance chance = kacs_chance_of(&kacs_seed_calibration, index, errors, edit);
    const int letters = kacs_chance_exact_length(&chance, SEED_OCCURRENCES);
    return (kacs_seed_rules){index, (int)kacs_min(letters, kacs_text_word_letters(&index->text)),
                             kacs_chance_length(&chance, USEFUL_OCCURRENCES)};
}
