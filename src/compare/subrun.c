#include "compare/subrun.h"

#include "core/memory.h"
#include "input/files/on_demand.h"

static void relay_message(void *data, kacs_level level, const char *text)
{
    const kacs_subrun *s = data;
    if (!s->silent)
        kacs_say(&s->parent->options, level < s->least_level ? KACS_LEVEL_DETAIL : level, "%s",
                 text);
}

static bool relay_progress(void *data, double share)
{
    kacs_subrun *s = data;
    const double more = share > s->reported ? share - s->reported : 0;
    s->reported += more;
    return kacs_context_advance(s->parent, more * s->work);
}

bool kacs_subrun_init(kacs_subrun *subrun, const kacs_genomes *all, const uint32_t *numbers,
                      size_t count, kacs_context *parent)
{
    kacs_genome *items = kacs_allocate(count, sizeof *items);
    *subrun =
        (kacs_subrun){{items, count, .alphabet = all->alphabet}, parent->options, .parent = parent};
    if (!kacs_context_require(parent, items != NULL))
        return false;
    for (size_t n = 0; n < count; n++)
        items[n] = all->items[numbers[n]];
    kacs_options *options = &subrun->options;
    options->on_message = relay_message;
    options->on_progress = relay_progress;
    options->context = subrun;
    options->outgroup = NULL;
    options->nested = false;
    subrun->genomes.held_beside = kacs_genomes_bytes(all) - kacs_genomes_bytes(&subrun->genomes);
    return true;
}

void kacs_subrun_free(kacs_subrun *subrun)
{
    free(subrun->genomes.items);
}
