#include "compare/translated.h"

#include "compare/compute.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/threads.h"
#include "input/files/on_demand.h"
#include "translate/proteome.h"

typedef struct translator {
    const kacs_genomes *genomes;
    kacs_genomes *proteomes;
    kacs_context context;
    int threads;
} translator;

static void translate_one(void *data, size_t number, int worker)
{
    (void)worker;
    translator *t = data;
    const kacs_genome *dna = &t->genomes->items[number];
    kacs_genome *proteome = &t->proteomes->items[number];
    kacs_text spare = {0};
    const kacs_text *letters = kacs_genome_letters(dna, &spare, &t->context);
    kacs_error error;
    if (letters &&
        kacs_context_check(&t->context,
                           kacs_proteome_make(dna, letters,
                                              kacs_translation_of(&t->context.options), &t->context,
                                              proteome, &error),
                           &error) &&
        !dna->text.blocks)
        kacs_genome_release(proteome, dna->locations, dna->location_count);
    kacs_text_free(&spare);
    kacs_context_poll(&t->context);
}

static void translate_all(void *data)
{
    translator *t = data;
    kacs_parallel_for(&t->context, t->threads, t->genomes->count, translate_one, t);
}

/* As many as there is memory for, beside the genomes and proteomes of about their size. */
static kacs_status choose_threads(translator *t, kacs_error *error)
{
    const kacs_options *options = &t->context.options;
    int64_t each = 1;
    for (size_t g = 0; g < t->genomes->count; g++)
        each = kacs_max(each, kacs_proteome_work_bytes(&t->genomes->items[g]));
    const int64_t held = 2 * kacs_genomes_bytes(t->genomes) - t->genomes->held_beside;
    t->threads = (int)kacs_clamp((kacs_granted_bytes(options) - KACS_PROGRAM_BYTES - held) / each,
                                 1, options->threads);
    return kacs_check_allowance(options, kacs_with_program(held + each), error,
                                "translating these genomes needs");
}

/* The proteomes refer to the genomes, which must outlive them. Those of genomes that have let go of
 * their letters do so too. */
static kacs_status translate_genomes(const kacs_genomes *genomes, const kacs_options *options,
                                     kacs_genomes **proteomes, kacs_error *error)
{
    *proteomes = NULL;
    translator t = {.genomes = genomes};
    kacs_status status = kacs_context_start(&t.context, options, error);
    if (status == KACS_OK)
        status = choose_threads(&t, error);
    if (status != KACS_OK)
        return status;
    t.proteomes = kacs_allocate(1, sizeof *t.proteomes);
    kacs_genome *items = t.proteomes ? kacs_allocate_zeroed(genomes->count, sizeof *items) : NULL;
    if (!items) {
        free(t.proteomes);
        return kacs_fail_memory(error);
    }
    *t.proteomes = (kacs_genomes){items, genomes->count, .alphabet = KACS_ALPHABET_PROTEIN,
                                  .held_beside = kacs_genomes_bytes(genomes)};
    kacs_threads_run(&t.context, t.threads, translate_all, &t);
    status = kacs_context_finish(&t.context, error);
    if (status == KACS_OK)
        *proteomes = t.proteomes;
    else
        kacs_genomes_free(t.proteomes);
    return status;
}

kacs_status kacs_matrix_run_translated(const kacs_genomes *genomes, const kacs_options *options,
                                       kacs_forecast *forecast, kacs_matrix **matrix,
                                       kacs_error *error)
{
    if (!options->translate || genomes->alphabet != KACS_ALPHABET_DNA)
        return kacs_matrix_run(NULL, genomes, options, forecast, matrix, error);
    *matrix = NULL;
    kacs_genomes *proteomes = NULL;
    kacs_status status = translate_genomes(genomes, options, &proteomes, error);
    if (status != KACS_OK)
        return status;
    status = kacs_proteomes_check(proteomes, options, error);
    if (status == KACS_OK)
        status = kacs_matrix_run(NULL, proteomes, options, forecast, matrix, error);
    if (*matrix)
        (*matrix)->own_genomes = proteomes;
    else
        kacs_genomes_free(proteomes);
    return status;
}
