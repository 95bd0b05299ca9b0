/* Translating genomes that were read as DNA. */
#include "input/input.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/threads.h"
#include "input/files/on_demand.h"
#include "translate/proteome.h"

typedef struct translator {
    const kacs_genomes *genomes;
    kacs_translation how;
    kacs_context *context;
    kacs_genome *proteomes;
} translator;

static void translate_one(void *data, size_t number, int worker)
{
    (void)worker;
    const translator *t = data;
    const kacs_genome *dna = &t->genomes->items[number];
    kacs_genome *proteome = &t->proteomes[number];
    kacs_text spare = {0};
    const kacs_text *bases = kacs_genome_letters(dna, &spare, t->context);
    kacs_error error;
    if (bases &&
        kacs_context_check(t->context,
                           kacs_proteome_make(dna, bases, t->how, t->context, proteome, &error),
                           &error) &&
        !dna->text.blocks)
        kacs_genome_release(proteome, dna->locations, dna->location_count);
    kacs_text_free(&spare);
    kacs_context_poll(t->context);
}

kacs_genomes *kacs_genomes_translate(const kacs_genomes *genomes, kacs_translation how,
                                     kacs_context *context)
{
    int64_t each = 0;
    for (size_t g = 0; g < genomes->count; g++)
        each = kacs_max(each, kacs_proteome_work_bytes(&genomes->items[g]));
    const int64_t about = kacs_genomes_bytes(genomes); /* for the proteomes */
    if (!kacs_budget_fits(context, about + each)) {
        kacs_budget_refuse(context, about + each, NULL, "translating these genomes needs");
        return NULL;
    }
    kacs_genomes *proteomes = kacs_allocate_zeroed(1, sizeof *proteomes);
    translator t = {genomes, how, context,
                    proteomes ? kacs_allocate_zeroed(genomes->count, sizeof *t.proteomes) : NULL};
    kacs_error error;
    if (kacs_context_require(context, t.proteomes != NULL)) {
        *proteomes = (kacs_genomes){t.proteomes, genomes->count, .alphabet = KACS_ALPHABET_PROTEIN};
        if (kacs_threads_for(context, kacs_budget_threads(context, about, each), genomes->count,
                             translate_one, &t) &&
            kacs_context_check(context, kacs_proteomes_check(proteomes, how, context, &error),
                               &error)) {
            context->held += kacs_genomes_bytes(proteomes);
            return proteomes;
        }
    }
    kacs_genomes_free(proteomes);
    return NULL;
}
