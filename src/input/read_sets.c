/* Which files of reads are one sample, and what it is called.
 *
 * Files that a sheet or a list gives one name are one sample. Among the others, the reads show
 * which are mates. The lanes of a sample and its unpaired reads have no reads in common, so only
 * the names of their files can join them. Two samples that come to one name are refused later, and
 * never mixed. */
#include "input/outcomes.h"

#include "core/memory.h"
#include "core/name_map.h"
#include "core/notices.h"
#include "input/mates.h"
#include "kernel/kmer.h"

#include <fnmatch.h>
#include <string.h>

/* The mates of a file, or a file alone. */
typedef struct lane {
    kacs_outcome *outcome; /* the first of its files */
    const kacs_read_file *file;
    kacs_stem_parts parts;
    bool is_leftover;    /* of the pairs whose name it has taken */
    struct lane *sample; /* its first lane */
} lane;

typedef struct former {
    const kacs_input *input;
    kacs_context *context;
    kacs_read_file *files; /* those that nobody has named, */
    kacs_outcome **owners; /* and the outcome of each */
    size_t count;
    lane *lanes;
    size_t lane_count;
    kacs_notices left_out;
    bool by_folder; /* samples are named by their folders */
} former;

static const char *path_of(const former *f, const kacs_outcome *outcome)
{
    return f->input->sources[outcome->source].location.path;
}

/* Puts one chain at the end of another, which comes first in the input. */
static void join(kacs_outcome *first, kacs_outcome *second)
{
    first->state = KACS_OUTCOME_TO_READ;
    second->state = KACS_OUTCOME_JOINED;
    while (first->next)
        first = first->next;
    first->next = second;
}

static bool has_path(const former *f, const kacs_outcome *chain, const char *path)
{
    while (chain && strcmp(path_of(f, chain), path) != 0)
        chain = chain->next;
    return chain != NULL;
}

/* Rows with one name are the runs of one sample. The queries have names of their own. */
static bool join_named(const former *f, kacs_outcome *outcomes, size_t count)
{
    kacs_name_map firsts[2] = {{0}};
    bool ok = true;
    for (size_t n = 0; ok && n < count; n++) {
        const kacs_source *source = &f->input->sources[outcomes[n].source];
        if (!source->name || !outcomes[n].preview ||
            (!outcomes[n].preview->is_reads && outcomes[n].status == KACS_OK))
            continue;
        const size_t *first =
            kacs_name_map_add(&firsts[outcomes[n].source < f->input->queries], source->name, n);
        ok = first != NULL;
        if (ok && *first != n && !has_path(f, &outcomes[*first], source->location.path))
            join(&outcomes[*first], &outcomes[n]);
    }
    kacs_name_map_free(&firsts[0]);
    kacs_name_map_free(&firsts[1]);
    return ok;
}

/* Where folders name the samples, each is a realm. So are the queries, and the other files. */
static size_t realm_of(const former *f, const kacs_outcome *outcome)
{
    const size_t side = outcome->source < f->input->queries;
    if (!f->by_folder)
        return side;
    for (size_t n = f->count; n-- > 0;)
        if (f->files[n].realm % 2 == side &&
            kacs_share_folder(f->files[n].path, path_of(f, outcome)))
            return f->files[n].realm;
    return 2 * f->count + side;
}

/* An index file is beside one of the same sample that has reads to count. */
static bool is_index(const former *f, const kacs_outcome *outcomes, size_t count,
                     const kacs_outcome *file)
{
    if (!file->preview->is_reads || file->preview->longest >= KACS_KMER_BASES)
        return false;
    for (const kacs_outcome *o = outcomes; o < outcomes + count; o++)
        if (o->preview && o->preview->longest >= KACS_KMER_BASES &&
            !f->input->sources[o->source].name &&
            kacs_stems_compare(file->stem, o->stem) >= KACS_STEMS_MARKED_TWICE)
            return true;
    return false;
}

/* Illumina's software puts there the reads whose index fits no sample. */
static bool is_undetermined(const kacs_outcome *file)
{
    return fnmatch("*Undetermined_[SL]0*", file->stem, 0) == 0;
}

static void list_files(former *f, kacs_outcome *outcomes, size_t count)
{
    for (kacs_outcome *o = outcomes; o < outcomes + count; o++) {
        if (!o->preview || f->input->sources[o->source].name)
            continue;
        if (is_undetermined(o) || is_index(f, outcomes, count, o) ||
            (o->preview->is_empty && kacs_stem_is_unpaired(o->stem))) {
            kacs_notices_add(&f->left_out, (kacs_notice){.file = kacs_base_name(path_of(f, o))});
            o->state = KACS_OUTCOME_LEFT_OUT;
            continue;
        }
        f->files[f->count] =
            (kacs_read_file){path_of(f, o), o->stem, o->preview, .realm = realm_of(f, o)};
        f->owners[f->count++] = o;
    }
}

static bool fail(kacs_outcome *outcome, const kacs_error *fault)
{
    free(outcome->message);
    outcome->state = KACS_OUTCOME_DONE;
    outcome->status = fault->status;
    outcome->message = kacs_copy_text(fault->message, strlen(fault->message));
    kacs_file_genomes_free(&outcome->file);
    return outcome->message != NULL;
}

static bool refuse_doubt(const former *f, const kacs_read_file *file)
{
    const kacs_read_file *other = file->doubt;
    const kacs_stem_parts parts = kacs_stem_split(file->stem, other->stem, file->preview, false);
    kacs_error fault;
    kacs_describe(&fault, KACS_ERROR_INPUT,
                  "%s and %s: cannot tell whether these are one sample or two, since %s; give %s a "
                  "sheet with either the line '%s,%s,%s' or the two lines '%s,%s' and '%s,%s'",
                  file->path, other->path, file->cause,
                  kacs_term_text(f->context, KACS_TERM_SAMPLES),
                  *parts.sample ? parts.sample : file->stem, file->path, other->path, file->stem,
                  file->path, other->stem, other->path);
    return fail(f->owners[file - f->files], &fault);
}

/* Of a file and its mates, the one that comes first. */
static const kacs_read_file *first_mate(const kacs_read_file *file)
{
    const kacs_read_file *pair = file->mate && file->mate->mate != file ? file->mate : file;
    return pair->mate && pair->mate < pair ? pair->mate : pair;
}

static void split_stem(lane *l, bool boldly)
{
    const kacs_read_file *file = l->file;
    l->parts =
        kacs_stem_split(file->stem, file->mate ? file->mate->stem : NULL, file->preview, boldly);
}

/* Two files in doubt of each other get one refusal. */
static bool list_lanes(former *f)
{
    for (const kacs_read_file *file = f->files; file < f->files + f->count; file++) {
        kacs_outcome *outcome = f->owners[file - f->files];
        if (file->doubt && file->doubt < file && file->doubt->doubt == file) {
            outcome->state = KACS_OUTCOME_LEFT_OUT;
        } else if (file->doubt) {
            if (!refuse_doubt(f, file))
                return false;
        } else if (first_mate(file) == file) {
            lane *l = &f->lanes[f->lane_count++];
            *l = (lane){outcome, file, .sample = l};
            split_stem(l, true);
        } else {
            join(f->owners[first_mate(file) - f->files], outcome);
        }
    }
    return true;
}

static bool are_namesakes(const lane *a, const lane *b)
{
    return a->file->realm == b->file->realm && strcmp(a->parts.sample, b->parts.sample) == 0;
}

/* The SRA puts the reads that have no mate in SRR1.fastq, beside SRR1_1.fastq and SRR1_2.fastq. */
static bool is_rest_of(const lane *rest, const lane *pair)
{
    const kacs_preview *own = rest->file->preview;
    return pair->file->mate && !rest->file->mate &&
           strcmp(rest->file->stem, rest->parts.sample) == 0 &&
           own->format == pair->file->preview->format && own->longest <= KACS_SHORT_READ &&
           !kacs_reads_are_in_step(own, pair->file->preview);
}

/* Whether two lanes with one name hold different reads of that sample. */
static bool add_up(const lane *a, const lane *b)
{
    const uint32_t barcodes[] = {a->file->preview->barcode, b->file->preview->barcode};
    if (barcodes[0] && barcodes[1] && barcodes[0] != barcodes[1])
        return false;
    if (a->is_leftover || b->is_leftover)
        return strcmp(a->file->stem, b->file->stem) != 0;
    if (*a->parts.part && *b->parts.part)
        return strcmp(a->parts.part, b->parts.part) != 0;
    return is_rest_of(a, b) || is_rest_of(b, a);
}

/* The first of the earlier lanes that a lane belongs with; or NULL. */
static const lane *find_fellow(const former *f, const lane *l)
{
    const lane *fellow = NULL;
    for (const lane *other = f->lanes; other < l; other++) {
        if (!are_namesakes(l, other))
            continue;
        if (!add_up(l, other))
            return NULL;
        fellow = fellow ? fellow : other;
    }
    return fellow;
}

/* It takes the name of the pairs that it fits best: x_1_unpaired that of x, unless there is a
 * sample x_1. */
static void name_leftover(const former *f, lane *l)
{
    size_t most = 0;
    for (const lane *other = f->lanes; other < f->lanes + f->lane_count; other++) {
        if (!other->file->mate || other->file->realm != l->file->realm)
            continue;
        const size_t shared =
            kacs_stem_fit_leftover(l->file->stem, other->parts.sample, other->parts.part);
        if (shared > most) {
            most = shared;
            l->parts = other->parts;
            l->is_leftover = true;
        }
    }
}

static bool refuse_guess(const former *f, const lane *l)
{
    const lane *first = l->sample;
    lane apart[] = {*first, *l};
    kacs_error fault;
    char files[2][sizeof fault.message / 4];
    for (int n = 0; n < 2; n++) {
        const kacs_read_file *file = apart[n].file;
        split_stem(&apart[n], false);
        (void)snprintf(files[n], sizeof files[n], "%s%s%s", file->path, file->mate ? "," : "",
                       file->mate ? file->mate->path : "");
    }
    kacs_describe(&fault, KACS_ERROR_INPUT,
                  "%s and %s: cannot tell whether these are lanes of one sample or two samples; "
                  "give %s a sheet with the lines '%s,%s' and '%s,%s', or if they are one sample, "
                  "use the name '%s' on both lines",
                  first->file->path, l->file->path, kacs_term_text(f->context, KACS_TERM_SAMPLES),
                  apart[0].parts.sample, files[0], apart[1].parts.sample, files[1],
                  l->parts.sample);
    return fail(first->outcome, &fault);
}

/* A lane that joins no other keeps all of its name that may be the sample's. A file alone keeps its
 * whole stem if that is all that tells it from another sample, as with WT_R1 and WT_R2. */
static char *name_of(const former *f, const lane *l)
{
    bool has_lanes = false;
    bool has_namesake = false;
    for (const lane *other = f->lanes; other < f->lanes + f->lane_count; other++) {
        has_lanes |= other != l && other->sample == l;
        has_namesake |= other->sample != l && !other->file->mate && are_namesakes(l, other);
    }
    lane named = *l;
    if (!has_lanes)
        split_stem(&named, false);
    const char *name = named.parts.sample;
    if (!has_lanes && !l->file->mate && (has_namesake || kacs_stem_is_unpaired(l->file->stem)))
        name = l->file->stem;
    const char *path = l->file->path;
    if (!*name && kacs_stems_compare(l->file->stem, l->file->mate ? l->file->mate->stem : "") >
                      KACS_STEMS_UNLIKE)
        return kacs_folder_name(path, (size_t)(kacs_base_name(path) - path));
    name = *name ? name : l->file->stem;
    return kacs_copy_text(name, strlen(name));
}

static bool join_lanes(former *f)
{
    lane *const end = f->lanes + f->lane_count;
    kacs_progress progress = {f->context, 0};
    for (lane *l = f->lanes; l < end; l++)
        if (!l->file->mate && kacs_progress_step(&progress, (int64_t)f->lane_count))
            name_leftover(f, l);
    for (lane *l = f->lanes; l < end && kacs_progress_step(&progress, (int64_t)f->lane_count);
         l++) {
        const lane *fellow = find_fellow(f, l);
        if (fellow) {
            l->sample = fellow->sample;
            join(l->sample->outcome, l->outcome);
        }
    }
    for (lane *l = f->lanes; l < end && kacs_progress_step(&progress, (int64_t)f->lane_count);
         l++) {
        if (l->parts.is_guess && strcmp(l->parts.part, l->sample->parts.part) != 0 &&
            !refuse_guess(f, l))
            return false;
        if (l->outcome->state != KACS_OUTCOME_TO_READ || f->by_folder)
            continue;
        free(l->outcome->name);
        if ((l->outcome->name = name_of(f, l)) == NULL)
            return false;
    }
    return true;
}

/* A pipe was read when it was opened, before its sample was known. */
static bool refuse_pipes(const former *f, kacs_outcome *first)
{
    for (const kacs_outcome *o = first; o && first->next; o = o->next) {
        if (o->can_repeat)
            continue;
        kacs_error fault;
        kacs_describe(
            &fault, KACS_ERROR_INPUT,
            "%s and %s: these are one sample, but a pipe can be read only once; give %s a "
            "sheet that has all its files on one line, such as '%s,%s,%s'",
            path_of(f, first), path_of(f, first->next),
            kacs_term_text(f->context, KACS_TERM_SAMPLES), first->name, path_of(f, first),
            path_of(f, first->next));
        return fail(first, &fault);
    }
    return true;
}

bool kacs_read_sets_form(kacs_outcome *outcomes, size_t count, const kacs_input *input,
                         bool by_folder, kacs_context *context)
{
    size_t most = 0;
    for (size_t n = 0; n < count; n++)
        most += outcomes[n].preview != NULL;
    former f = {input,
                context,
                kacs_allocate(most, sizeof *f.files),
                kacs_allocate(most, sizeof(kacs_outcome *)),
                .lanes = kacs_allocate(most, sizeof *f.lanes),
                .left_out = {context, .code = KACS_NOTICE_NO_SAMPLE_READS},
                .by_folder = by_folder};
    bool ok = f.files && f.owners && f.lanes && join_named(&f, outcomes, count);
    if (ok)
        list_files(&f, outcomes, count);
    ok = ok && kacs_mates_find(f.files, f.count, context) && list_lanes(&f) && join_lanes(&f);
    for (size_t n = 0; ok && n < count; n++)
        ok = outcomes[n].state != KACS_OUTCOME_TO_READ || refuse_pipes(&f, &outcomes[n]);
    if (ok)
        kacs_notices_report(&f.left_out);
    free(f.files);
    free(f.owners);
    free(f.lanes);
    return kacs_context_require(context, ok) && kacs_context_running(context);
}
