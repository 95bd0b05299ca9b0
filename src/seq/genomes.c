#include "seq/genomes.h"

#include "core/context.h"
#include "core/memory.h"
#include "core/name_map.h"

#include <string.h>

void kacs_genomes_free(kacs_genomes *genomes)
{
    if (!genomes)
        return;
    for (size_t g = 0; !genomes->is_subset && g < genomes->count; g++)
        kacs_genome_free(&genomes->items[g]);
    for (size_t n = 0; n < genomes->location_count; n++) {
        if (genomes->locations[n].database)
            genomes->close_database(genomes->locations[n].database);
        free(genomes->locations[n].path);
        free(genomes->locations[n].label);
    }
    free(genomes->items);
    free(genomes->locations);
    free(genomes);
}

kacs_genomes *kacs_genomes_subset(const kacs_genomes *genomes, const uint32_t *numbers,
                                  size_t count)
{
    kacs_genomes *subset = kacs_allocate(1, sizeof *subset);
    kacs_genome *items = subset ? kacs_allocate(count, sizeof *items) : NULL;
    if (!items) {
        free(subset);
        return NULL;
    }
    for (size_t n = 0; n < count; n++)
        items[n] = genomes->items[numbers[n]];
    *subset = (kacs_genomes){items, count, genomes->alphabet, .is_subset = true};
    return subset;
}

int64_t kacs_genomes_bytes(const kacs_genomes *genomes)
{
    int64_t bytes = 0;
    for (const kacs_genome *g = genomes->items; g < genomes->items + genomes->count; g++)
        bytes += kacs_genome_other_bytes(g) + (g->text.blocks ? kacs_genome_letter_bytes(g) : 0);
    return bytes;
}

/* Pipelines write each sample to a folder of its own, under one name such as contigs.fasta. */
static bool differ_in_folder(const char *first, const char *second)
{
    const char *first_name = strrchr(first, '/');
    const char *second_name = strrchr(second, '/');
    return first_name && second_name && strcmp(first_name, second_name) == 0 &&
           strcmp(first, second) != 0;
}

static kacs_status check_names(const kacs_genomes *genomes, size_t first, size_t end,
                               const kacs_context *context, kacs_error *error)
{
    kacs_name_map names = {0};
    kacs_problems problems = {context, error, KACS_OK};
    for (size_t g = first; g < end; g++) {
        const kacs_genome *genome = &genomes->items[g];
        const size_t *namesake = kacs_name_map_add(&names, genome->name, g);
        if (!namesake) {
            problems.status = kacs_fail_memory(error);
            break;
        }
        if (*namesake == g)
            continue;
        const char *other = genomes->items[*namesake].label;
        const bool by_folder = !genomes->named_by_folder && differ_in_folder(genome->label, other);
        kacs_problems_add(&problems, KACS_ERROR_INPUT,
                          "%s: duplicate name '%.200s', also used by a genome in %s; %s%s, or name "
                          "the files in a %s",
                          genome->label, genome->name, other,
                          by_folder ? "name them by their folders with " : "rename one",
                          by_folder ? kacs_term_text(context, KACS_TERM_FOLDER_NAMES) : "",
                          kacs_term_text(context, KACS_TERM_LIST));
    }
    kacs_name_map_free(&names);
    return problems.status;
}

kacs_status kacs_genomes_check_names(const kacs_genomes *genomes, size_t queries,
                                     const kacs_context *context, kacs_error *error)
{
    if (genomes->count == 0)
        return kacs_fail(error, KACS_ERROR_INPUT, "there are no genomes");
    if (genomes->count < 2)
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: only one genome, '%.200s'; at least two are needed",
                         genomes->items->label, genomes->items->name);
    if (queries >= genomes->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the queries need other genomes to be compared with");
    kacs_status status = check_names(genomes, 0, queries, context, error);
    return status == KACS_OK ? check_names(genomes, queries, genomes->count, context, error)
                             : status;
}

typedef struct keyed_genome {
    const kacs_genome *genome;
} keyed_genome;

static int by_digest(const void *first, const void *second)
{
    const kacs_genome *a = ((const keyed_genome *)first)->genome;
    const kacs_genome *b = ((const keyed_genome *)second)->genome;
    const int order = memcmp(&a->digest, &b->digest, sizeof a->digest);
    return order ? order : strcmp(a->name, b->name);
}

uint32_t *kacs_genomes_by_digest(const kacs_genomes *genomes)
{
    keyed_genome *sorted = kacs_allocate(genomes->count, sizeof *sorted);
    uint32_t *order = sorted ? kacs_allocate(genomes->count, sizeof *order) : NULL;
    if (order) {
        for (size_t g = 0; g < genomes->count; g++)
            sorted[g].genome = &genomes->items[g];
        qsort(sorted, genomes->count, sizeof *sorted, by_digest);
        for (size_t g = 0; g < genomes->count; g++)
            order[g] = (uint32_t)(sorted[g].genome - genomes->items);
    }
    free(sorted);
    return order;
}

/* Bit by bit from the top, which needs no copy to sort. */
int64_t kacs_genomes_usual_length(const kacs_genomes *genomes)
{
    int64_t median = 0;
    for (int64_t bit = INT64_C(1) << 30; bit > 0; bit /= 2) {
        size_t reaching = 0;
        for (size_t g = 0; g < genomes->count; g++)
            reaching += genomes->items[g].text.length >= median + bit;
        median += 2 * reaching >= genomes->count ? bit : 0;
    }
    return median;
}

kacs_status kacs_genomes_check_number(const kacs_genomes *genomes, size_t genome, kacs_error *error)
{
    if (genome >= genomes->count)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "there is no genome %zu among %zu", genome,
                         genomes->count);
    if (!genomes->items[genome].text.blocks)
        return kacs_fail(error, KACS_ERROR_ARGUMENT, "genome %zu was read on demand, for a matrix",
                         genome);
    return KACS_OK;
}

/* A genome of zeros stands for a number that is out of range. */
static const kacs_genome *item(const kacs_genomes *genomes, size_t genome)
{
    static const kacs_genome none;
    return genome < genomes->count ? &genomes->items[genome] : &none;
}

size_t kacs_genomes_file(const kacs_genomes *genomes, size_t genome)
{
    return item(genomes, genome)->file;
}

size_t kacs_genomes_count(const kacs_genomes *genomes)
{
    return genomes->count;
}

kacs_alphabet kacs_genomes_alphabet(const kacs_genomes *genomes)
{
    return genomes->alphabet;
}

const char *kacs_genomes_name(const kacs_genomes *genomes, size_t genome)
{
    return item(genomes, genome)->name;
}

uint64_t kacs_genomes_length(const kacs_genomes *genomes, size_t genome)
{
    return (uint64_t)item(genomes, genome)->text.length;
}

uint64_t kacs_genomes_records(const kacs_genomes *genomes, size_t genome)
{
    return kacs_genome_given_records(item(genomes, genome));
}

uint64_t kacs_genomes_ambiguous(const kacs_genomes *genomes, size_t genome)
{
    return item(genomes, genome)->ambiguous;
}

bool kacs_genomes_is_from_reads(const kacs_genomes *genomes, size_t genome)
{
    return item(genomes, genome)->from_reads;
}

static const char *genome_name(const void *genomes, size_t number)
{
    return kacs_genomes_name(genomes, number);
}

kacs_name_list kacs_genomes_names(const kacs_genomes *genomes)
{
    return (kacs_name_list){genome_name, genomes, genomes->count, 0};
}
