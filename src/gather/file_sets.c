/* Files of reads join the last set with their key: their sample, their kind and, where folders give
 * the names, their folder. A file whose name that set has already begins another, so two samples
 * with one name are refused later, and never mixed. */
#include "gather/file_sets.h"

#include "core/memory.h"
#include "core/name_set.h"
#include "gather/listing.h"
#include "gather/mates.h"
#include "io/suffixes.h"

#include <string.h>

#define NONE SIZE_MAX

typedef struct member {
    char *key;          /* NULL if it joins no other by name */
    const char *sample; /* the end of the key */
    unsigned doubt;     /* see kacs_strip_mate_marks */
    size_t earlier;     /* the last source before it in its set, or NONE */
} member;

typedef struct former {
    const kacs_input *input;
    const kacs_options *options;
    kacs_file_sets *sets;
    member *members;
    size_t *last_of; /* the last source of each set */
    kacs_name_set keys;
} former;

/* The base name, and the length of its stem. */
static const char *stem_of(const kacs_source *source, size_t *length)
{
    const char *path = source->location.path;
    const char *base = strcmp(path, "-") == 0 ? "stdin" : kacs_base_name(path);
    *length = kacs_file_name_of(base, strlen(base)).stem;
    return base;
}

/* Of the folder in its path. */
static size_t folder_length(const former *f, const kacs_source *source)
{
    const char *path = source->location.path;
    return f->options->names == KACS_NAMING_FOLDER ? (size_t)(kacs_base_name(path) - path) : 0;
}

static bool make_key(former *f, size_t number)
{
    const kacs_source *source = &f->input->sources[number];
    const char *path = source->location.path;
    const kacs_file_kind kind = kacs_file_name_of(path, strlen(path)).kind;
    if (!f->options->reads || source->sequences || source->fault || source->continues ||
        (kind != KACS_FILE_FASTQ && kind != KACS_FILE_BAM && kind != KACS_FILE_SAM))
        return true;
    size_t length = source->name ? strlen(source->name) : 0;
    const char *sample = source->name ? source->name : stem_of(source, &length);
    const size_t folder = source->name ? 0 : folder_length(f, source);
    member *m = &f->members[number];
    m->key = malloc(1 + folder + length + 1);
    if (!m->key)
        return false;
    *m->key = (char)(source->name ? '=' : 'a' + (int)kind);
    char *own = mempcpy(m->key + 1, path, folder);
    *(char *)mempcpy(own, sample, length) = '\0';
    m->sample = own;
    m->doubt = source->name ? 0 : kacs_strip_mate_marks(own);
    return true;
}

/* A file whose mark does not count stands alone, under its whole stem. */
static bool settle_doubts(former *f)
{
    const size_t count = f->input->count;
    kacs_name_set marks;
    if (!kacs_name_set_create(&marks, count, false))
        return false;
    for (const member *m = f->members; m < f->members + count; m++) {
        kacs_name_slot *slot = m->doubt ? kacs_name_set_find(&marks, m->key) : NULL;
        if (slot)
            *slot = (kacs_name_slot){m->key, slot->number | m->doubt};
    }
    for (member *m = f->members; m < f->members + count; m++)
        if (m->doubt &&
            kacs_name_set_find(&marks, m->key)->number != (KACS_MARK_FIRST | KACS_MARK_SECOND))
            m->sample = NULL;
    kacs_name_set_free(&marks);
    return true;
}

static bool has_namesake(const former *f, size_t set, const kacs_source *source)
{
    size_t length = 0;
    const char *stem = stem_of(source, &length);
    for (size_t s = f->last_of[set]; s != NONE; s = f->members[s].earlier) {
        const kacs_source *other = &f->input->sources[s];
        size_t other_length = 0;
        const char *other_stem = stem_of(other, &other_length);
        if (source->name ? strcmp(source->location.path, other->location.path) == 0
                         : length == other_length && memcmp(stem, other_stem, length) == 0)
            return true;
    }
    return false;
}

static char *name_of(const former *f, size_t number)
{
    const kacs_source *source = &f->input->sources[number];
    const char *path = source->location.path;
    if (!source->name && f->options->names == KACS_NAMING_FOLDER && strcmp(path, "-") != 0)
        return kacs_folder_name(path, folder_length(f, source));
    const char *name = source->name ? source->name : f->members[number].sample;
    size_t length = name ? strlen(name) : 0;
    name = name ? name : stem_of(source, &length);
    return kacs_copy_text(name, length);
}

static bool place(former *f, size_t number)
{
    kacs_file_sets *sets = f->sets;
    const kacs_source *source = &f->input->sources[number];
    member *m = &f->members[number];
    kacs_name_slot *slot = m->sample ? kacs_name_set_find(&f->keys, m->key) : NULL;
    size_t set = sets->count;
    if (source->continues && number > 0)
        set = sets->set_of[number - 1];
    else if (slot && slot->name && !has_namesake(f, slot->number, source))
        set = slot->number;
    if (set == sets->count) {
        sets->items[sets->count++] = (kacs_file_set){name_of(f, number), number, 0};
        f->last_of[set] = NONE;
    }
    if (slot)
        *slot = (kacs_name_slot){m->key, set};
    m->earlier = f->last_of[set];
    f->last_of[set] = number;
    sets->set_of[number] = set;
    sets->items[set].count++;
    return sets->items[set].name != NULL;
}

bool kacs_file_sets_form(kacs_file_sets *sets, const kacs_input *input, const kacs_options *options)
{
    const size_t count = input->count;
    *sets = (kacs_file_sets){kacs_allocate(count, sizeof *sets->items), 0,
                             kacs_allocate(count, sizeof *sets->set_of)};
    former f = {input, options, sets, kacs_allocate_zeroed(count, sizeof *f.members),
                .last_of = kacs_allocate(count, sizeof *f.last_of)};
    bool ok = sets->items && sets->set_of && f.members && f.last_of &&
              kacs_name_set_create(&f.keys, count, false);
    for (size_t s = 0; ok && s < count; s++)
        ok = make_key(&f, s);
    ok = ok && settle_doubts(&f);
    for (size_t s = 0; ok && s < count; s++)
        ok = place(&f, s);
    for (size_t s = 0; f.members && s < count; s++)
        free(f.members[s].key);
    free(f.members);
    free(f.last_of);
    kacs_name_set_free(&f.keys);
    return ok;
}

void kacs_file_sets_free(kacs_file_sets *sets)
{
    for (size_t s = 0; s < sets->count; s++)
        free(sets->items[s].name);
    free(sets->items);
    free(sets->set_of);
}
