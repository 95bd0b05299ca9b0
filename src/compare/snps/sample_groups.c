#include "compare/snps/sample_groups.h"

#include <string.h>

/* A genome that is in several lineages is labelled with the first. */
void kacs_sample_groups_label(kacs_verdict *verdicts, const kacs_lineages *lineages)
{
    for (const kacs_lineage *l = lineages->items; l < lineages->items + lineages->count; l++) {
        uint32_t label = 0;
        for (const uint32_t *g = l->members; g < l->members + l->count; g++) {
            uint32_t *groups = verdicts[*g].groups;
            if (groups[KACS_RANK_LINEAGE] > 0)
                continue;
            label = label ? label : *g + 1;
            groups[KACS_RANK_SPECIES] = lineages->species->members[0] + 1;
            groups[KACS_RANK_LINEAGE] = label;
        }
    }
}

bool kacs_sample_groups_find(void *samples, kacs_snp_run *run, size_t species)
{
    (void)species;
    kacs_lineages lineages;
    const bool ok = kacs_lineages_find(&lineages, run, (kacs_count_sink){0});
    if (ok)
        kacs_sample_groups_label(((kacs_samples *)samples)->verdicts, &lineages);
    kacs_lineages_free(&lineages);
    return ok;
}

typedef struct group {
    size_t size;
    const char *name; /* the first of its genomes' */
    uint32_t genome;  /* that labels it */
} group;

static int largest_first(const void *first, const void *second)
{
    const group *a = first;
    const group *b = second;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->size > 0 ? strcmp(a->name, b->name) : 0;
}

static uint32_t labelling_genome(const kacs_verdict *verdicts, int rank, uint32_t genome)
{
    const uint32_t label = verdicts[genome].groups[rank];
    return label > 0 ? label - 1 : genome;
}

static bool number_rank(kacs_verdict *verdicts, const kacs_genomes *genomes, int rank)
{
    const size_t count = genomes->count;
    group *groups = kacs_allocate_zeroed(count, sizeof *groups);
    uint32_t *numbers = kacs_allocate(count, sizeof *numbers);
    const bool ok = groups && numbers;
    for (uint32_t g = 0; ok && g < count; g++) {
        const uint32_t genome = labelling_genome(verdicts, rank, g);
        const char *first = groups[genome].name;
        const char *name = genomes->items[g].name;
        groups[genome] = (group){groups[genome].size + 1,
                                 first && strcmp(first, name) < 0 ? first : name, genome};
    }
    if (ok)
        qsort(groups, count, sizeof *groups, largest_first);
    for (uint32_t n = 0; ok && n < count && groups[n].size > 0; n++)
        numbers[groups[n].genome] = n + 1;
    for (uint32_t g = 0; ok && g < count; g++)
        verdicts[g].groups[rank] = numbers[labelling_genome(verdicts, rank, g)];
    free(groups);
    free(numbers);
    return ok;
}

bool kacs_sample_groups_number(kacs_verdict *verdicts, const kacs_genomes *genomes,
                               kacs_context *context)
{
    return kacs_context_require(context, number_rank(verdicts, genomes, KACS_RANK_SPECIES) &&
                                             number_rank(verdicts, genomes, KACS_RANK_LINEAGE));
}

kacs_verdict *kacs_samples_classify(const kacs_genomes *genomes, kacs_strand strand,
                                    kacs_context *context)
{
    kacs_verdict *verdicts = kacs_samples_check(genomes, strand, kacs_sample_groups_find, context);
    if (!verdicts || kacs_sample_groups_number(verdicts, genomes, context))
        return verdicts;
    free(verdicts);
    return NULL;
}
