/* One genome is kept in the ancestor's coordinates, and the tree is walked depth first. A branch
 * logs the sites that it changes, and they are restored on the way back.
 *
 * Invariant: the sites are those of the node that the walk is at.
 * Cost: a branch takes the time of its changes, and only a leaf that of the whole genome. */
#include "simulate/lineage.h"

#include "simulate/fasta.h"

#include <stdlib.h>
#include <string.h>

/* Of the order seen among bacterial isolates. */
enum {
    SNPS_FOR_INDEL = 10,
    LONGEST_INDEL = 6,
    BRANCHES_FOR_EXCHANGE = 10, /* of each kind */
    LONGEST_ISLAND = 30000,
    LONGEST_IMPORT = 10000,
    IMPORTED_FOR_SNP = 100 /* letters; the donor is of the same species */
};

typedef struct site {
    char letter;
    bool deleted;
    bool imported;
    uint16_t inserted; /* letters after it, which its position seeds */
} site;

typedef struct change {
    size_t position;
    site before;
} change;

typedef struct walk {
    const lineage *lineage;
    rng r;
    site *sites;
    size_t length;
    change *log;
    size_t logged;
    size_t log_room;
    size_t leaves;                 /* so far */
    char *inherited[MOST_COUNTED]; /* each leaf's letters by site; 0 where it has inherited none */
    FILE *tree;
} walk;

/* Logs a site, for the caller to change. */
static site *edit(walk *w, size_t position)
{
    if (w->logged == w->log_room) {
        w->log_room = 2 * w->log_room + 1;
        change *larger = realloc(w->log, w->log_room * sizeof *larger);
        if (!larger)
            abort();
        w->log = larger;
    }
    w->log[w->logged++] = (change){position, w->sites[position]};
    return &w->sites[position];
}

static void substitute(walk *w, site *s)
{
    const char before = s->letter;
    while (s->letter == before)
        s->letter = DNA[random_below(&w->r, 4)];
}

static void insert_stretch(walk *w, size_t longest)
{
    site *s = edit(w, random_below(&w->r, w->length));
    s->inserted = (uint16_t)(1 + random_below(&w->r, longest));
}

static void delete_stretch(walk *w, size_t longest)
{
    const size_t start = random_below(&w->r, w->length);
    const size_t end = start + 1 + random_below(&w->r, longest);
    for (size_t i = start; i < end && i < w->length; i++)
        *edit(w, i) = (site){.deleted = true};
}

static void import_stretch(walk *w, size_t longest)
{
    const size_t start = random_below(&w->r, w->length);
    const size_t end = start + 1 + random_below(&w->r, longest);
    for (size_t i = start; i < end && i < w->length; i++) {
        site *s = edit(w, i);
        s->imported = true;
        if (random_below(&w->r, IMPORTED_FOR_SNP) == 0)
            substitute(w, s);
    }
}

/* Returns the number of its substitutions. */
static size_t evolve_branch(walk *w)
{
    const size_t snps = 1 + random_below(&w->r, 2 * w->lineage->branch_snps - 1);
    for (size_t n = 0; n < snps; n++) {
        substitute(w, edit(w, random_below(&w->r, w->length)));
        if (random_below(&w->r, SNPS_FOR_INDEL) == 0)
            (random_chance(&w->r, 0.5) ? insert_stretch : delete_stretch)(w, LONGEST_INDEL);
    }
    if (!w->lineage->exchanges)
        return snps;
    if (random_below(&w->r, BRANCHES_FOR_EXCHANGE) == 0)
        insert_stretch(w, LONGEST_ISLAND);
    if (random_below(&w->r, BRANCHES_FOR_EXCHANGE) == 0)
        delete_stretch(w, LONGEST_ISLAND);
    if (random_below(&w->r, BRANCHES_FOR_EXCHANGE) == 0)
        import_stretch(w, LONGEST_IMPORT);
    return snps;
}

static char *inherited_letters(const walk *w)
{
    char *letters = must_allocate(w->length, 1);
    for (size_t i = 0; i < w->length; i++)
        if (!w->sites[i].deleted && !w->sites[i].imported)
            letters[i] = w->sites[i].letter;
    return letters;
}

static void emit_leaf(walk *w)
{
    const lineage *l = w->lineage;
    size_t room = w->length + 1;
    for (size_t i = 0; i < w->length; i++)
        room += w->sites[i].inserted;
    char *letters = must_allocate(room, 1);
    size_t length = 0;
    for (size_t i = 0; i < w->length; i++) {
        const site s = w->sites[i];
        if (!s.deleted)
            letters[length++] = s.letter;
        rng insertion = {i};
        for (size_t n = 0; n < s.inserted; n++)
            letters[length++] = DNA[random_below(&insertion, 4)];
    }
    if (l->count <= MOST_COUNTED)
        w->inherited[w->leaves] = inherited_letters(w);
    l->emit(l->context, &(rng){random_word(&w->r)}, ++w->leaves, letters, length);
    (void)fprintf(w->tree, "t%zu", w->leaves);
    free(letters);
}

/* Splitting the count uniformly at random gives the shapes of Yule's process. */
static void grow(walk *w, size_t count)
{
    if (count == 1) {
        emit_leaf(w);
        return;
    }
    const size_t left = 1 + random_below(&w->r, count - 1);
    for (int child = 0; child < 2; child++) {
        const size_t logged = w->logged;
        const size_t snps = evolve_branch(w);
        (void)fputc(child ? ',' : '(', w->tree);
        grow(w, child ? count - left : left);
        (void)fprintf(w->tree, ":%zu", snps);
        for (; w->logged > logged; w->logged--)
            w->sites[w->log[w->logged - 1].position] = w->log[w->logged - 1].before;
    }
    (void)fputc(')', w->tree);
}

static size_t count_differences(const char *x, const char *y, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += x[i] != y[i] && x[i] && y[i];
    return count;
}

static void write_counts(const walk *w)
{
    FILE *stream = create_output(w->lineage->stem, ".tsv");
    for (size_t x = 0; x < w->leaves; x++)
        for (size_t y = x + 1; y < w->leaves; y++)
            (void)fprintf(stream, "t%zu\tt%zu\t%zu\n", x + 1, y + 1,
                          count_differences(w->inherited[x], w->inherited[y], w->length));
    close_file(stream);
}

void evolve_lineage(const lineage *l, const char *ancestor)
{
    if (!*ancestor || l->count == 0 || l->branch_snps == 0) {
        (void)fputs("simulate: the ancestor, the count and the SNPs must not be empty\n", stderr);
        exit(EXIT_FAILURE);
    }
    /* The seed is inverted, so that `simulate random` with the same one is independent. */
    walk w = {l, {~l->seed}, .length = strlen(ancestor), .tree = create_output(l->stem, ".nwk")};
    w.sites = must_allocate(w.length, sizeof *w.sites);
    for (size_t i = 0; i < w.length; i++)
        w.sites[i].letter = ancestor[i];
    grow(&w, l->count);
    (void)fputs(";\n", w.tree);
    close_file(w.tree);
    if (l->count <= MOST_COUNTED)
        write_counts(&w);
    for (size_t x = 0; x < MOST_COUNTED; x++)
        free(w.inherited[x]);
    free(w.sites);
    free(w.log);
}
