#include "input/translation.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/threads.h"
#include "input/files/on_demand.h"
#include "translate/proteome.h"

enum {
    SURELY_CODING = 100000 /* bases; chance alone gives them open reading frames */
};

typedef struct translator {
    const kacs_genomes *genomes;
    kacs_translation how;
    kacs_context *context;
    kacs_genome *proteomes; /* or, for a trial, */
    kacs_coding *codings;
} translator;

/* Fails with KACS_ERROR_INPUT if the genome has no gene. */
static kacs_status translate(const translator *t, const kacs_genome *dna, kacs_genome *proteome,
                             kacs_error *error)
{
    kacs_text spare = {0};
    const kacs_text *bases = kacs_genome_letters(dna, &spare, t->context);
    const kacs_status status =
        bases ? kacs_proteome_make(dna, bases, t->how, t->context, proteome, error)
              : kacs_explain(error, KACS_ERROR_CANCELLED);
    kacs_text_free(&spare);
    kacs_context_poll(t->context);
    return status;
}

static void translate_one(void *data, size_t number, int worker)
{
    (void)worker;
    const translator *t = data;
    const kacs_genome *dna = &t->genomes->items[number];
    kacs_error error;
    if (kacs_context_check(t->context, translate(t, dna, &t->proteomes[number], &error), &error) &&
        !dna->text.blocks)
        kacs_genome_release(&t->proteomes[number], dna->locations, dna->location_count);
}

static void try_one(void *data, size_t number, int worker)
{
    (void)worker;
    const translator *t = data;
    const kacs_genome *dna = &t->genomes->items[number];
    kacs_genome proteome = {0};
    kacs_error error;
    const kacs_status status =
        dna->text.length < SURELY_CODING ? translate(t, dna, &proteome, &error) : KACS_OK;
    t->codings[number] =
        (kacs_coding){status != KACS_ERROR_INPUT && kacs_context_check(t->context, status, &error),
                      proteome.source.reads_through};
    kacs_genome_free(&proteome);
}

kacs_coding *kacs_genomes_try_translation(const kacs_genomes *genomes, kacs_translation how,
                                          kacs_context *context)
{
    translator t = {genomes, how, context,
                    .codings = kacs_allocate(genomes->count, sizeof *t.codings)};
    if (kacs_context_require(context, t.codings != NULL) &&
        kacs_threads_for(context, context->threads, genomes->count, try_one, &t))
        return t.codings;
    free(t.codings);
    return NULL;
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
    translator t = {
        genomes, how, context,
        .proteomes = proteomes ? kacs_allocate_zeroed(genomes->count, sizeof *t.proteomes) : NULL};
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
