/* A k-mer's bin follows from its minimizer, the least hash among its short substrings. Neighbouring
 * k-mers mostly share that, so a run of them is kept as one string, as in KMC 2 (Deorowicz et al.
 * 2015). Each bin fills a chunk in memory, and full chunks go to a temporary file with no name.
 *
 * Invariant: the counts are exact, whatever the order of the reads and the memory.
 * Cost: 8 MiB of memory, and about a byte of the file for each base. */
#include "assemble/assembly.h"

#include "core/bytes.h"
#include "core/files.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

enum {
    MINIMIZER_BASES = 11,
    WINDOW = KACS_KMER_BASES - MINIMIZER_BASES + 1, /* substrings of a k-mer */
    STRETCH = 4096,                                 /* bases that are sorted at once */

    /* A run is a byte with its number of k-mers and the bases to skip, and then four bases to a
     * byte. With so few k-mers, those fit in two machine words. */
    RUN_KMERS = 28,
    RUN_ROOM = 1 + 2 * sizeof(uint64_t),
    CHUNK_BYTES = 16 << 10
};

typedef struct chunk {
    uint32_t earlier; /* the number of the bin's last chunk in the file, from 1; or 0 */
    uint32_t used;
    uint8_t runs[CHUNK_BYTES - 2 * sizeof(uint32_t)];
} chunk;

struct kacs_spool {
    kacs_context *context;
    const char *label;
    int fd;
    uint32_t written; /* chunks */
    size_t length;    /* of the stretch */
    uint8_t codes[KACS_SYMBOLS];
    uint8_t stretch[STRETCH + sizeof(uint32_t)];
    uint8_t packed[STRETCH / 4 + RUN_ROOM];
    int16_t hashes[STRETCH];
    chunk bins[KACS_BINS];
    chunk fetched;
};

kacs_spool *kacs_spool_create(kacs_context *context, const char *label)
{
    if (!kacs_budget_charge(context, sizeof(kacs_spool), "%s: counting reads needs at least",
                            label))
        return NULL;
    kacs_spool *spool = kacs_allocate_zeroed(1, sizeof *spool);
    if (!kacs_context_require(context, spool != NULL))
        return NULL;
    spool->context = context;
    spool->label = label;
    spool->fd = -1;
    kacs_alphabet_codes(KACS_ALPHABET_DNA, spool->codes);
    return spool;
}

void kacs_spool_free(kacs_spool *spool)
{
    if (!spool)
        return;
    if (spool->fd >= 0)
        close(spool->fd);
    kacs_budget_refund(spool->context, sizeof *spool);
    free(spool);
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool fail_file(const kacs_spool *spool)
{
    char subject[PATH_MAX];
    const int cause = errno;
    (void)snprintf(subject, sizeof subject, "%.900s: %.900s (TMPDIR)", spool->label,
                   temporary_folder());
    errno = cause;
    return kacs_context_fail_errno(spool->context, subject,
                                   "keep the k-mers of the reads in a temporary file");
}

static bool create_file(kacs_spool *spool)
{
    char path[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/kacs-reads-XXXXXX", temporary_folder()) < PATH_MAX)
        spool->fd = mkostemp(path, O_CLOEXEC);
    return spool->fd >= 0 && unlink(path) == 0;
}

static bool write_chunk(kacs_spool *spool, chunk *full)
{
    if ((spool->fd < 0 && !create_file(spool)) || !kacs_write_all(spool->fd, full, sizeof *full))
        return fail_file(spool);
    full->earlier = ++spool->written;
    full->used = 0;
    return true;
}

/* The bytes of a run's bases. */
static uint32_t run_bytes(uint8_t head)
{
    return (uint32_t)((head & 3) + (head >> 2) + KACS_KMER_BASES - 1 + 3) / 4;
}

static bool put_run(kacs_spool *spool, size_t first, size_t kmers)
{
    chunk *bin = &spool->bins[(uint16_t)spool->hashes[first] % KACS_BINS];
    if (bin->used + RUN_ROOM > sizeof bin->runs && !write_chunk(spool, bin))
        return false;
    uint8_t *run = bin->runs + bin->used;
    run[0] = (uint8_t)(kmers << 2 | first % 4);
    memcpy(run + 1, spool->packed + first / 4, RUN_ROOM - 1);
    bin->used += 1 + run_bytes(run[0]);
    return true;
}

/* A substring and its reverse complement have the same hash. */
static void hash_substrings(kacs_spool *spool)
{
    const uint32_t mask = (1U << 2 * MINIMIZER_BASES) - 1;
    uint32_t forward = 0;
    uint32_t reverse = 0;
    for (size_t i = 0; i < spool->length; i++) {
        const uint32_t base = spool->stretch[i];
        forward = forward >> 2 | base << 2 * (MINIMIZER_BASES - 1);
        reverse = (reverse << 2 | (3 - base)) & mask;
        const uint32_t hash = ((forward < reverse ? forward : reverse) ^ 0x2c9277) * 0x9e3779b1U;
        if (i >= MINIMIZER_BASES - 1)
            spool->hashes[i - (MINIMIZER_BASES - 1)] = (int16_t)(hash >> 16);
    }
}

/* Each hash becomes the least of its window. The span that it covers doubles in each pass. */
static void find_minimizers(int16_t *hashes, size_t count)
{
    for (size_t span = 1; span < WINDOW;) {
        const size_t step = span < WINDOW - span ? span : WINDOW - span;
        count -= step;
        for (size_t i = 0; i < count; i++)
            hashes[i] = (int16_t)(hashes[i] < hashes[i + step] ? hashes[i] : hashes[i + step]);
        span += step;
    }
}

static bool sort_stretch(kacs_spool *spool)
{
    if (spool->length < KACS_KMER_BASES)
        return true;
    for (size_t i = 0; i < spool->length; i += 4) {
        const uint8_t *four = spool->stretch + i;
        spool->packed[i / 4] = (uint8_t)(four[0] | four[1] << 2 | four[2] << 4 | four[3] << 6);
    }
    hash_substrings(spool);
    find_minimizers(spool->hashes, spool->length - MINIMIZER_BASES + 1);
    const size_t kmers = spool->length - KACS_KMER_BASES + 1;
    for (size_t first = 0, end = 1; first < kmers; first = end++) {
        while (end < kmers && end - first < RUN_KMERS && spool->hashes[end] == spool->hashes[first])
            end++;
        if (!put_run(spool, first, end - first))
            return false;
    }
    return true;
}

bool kacs_spool_end_read(kacs_spool *spool)
{
    const bool ok = sort_stretch(spool);
    spool->length = 0;
    return ok;
}

/* Appends the symbols up to the first that is not DNA, and returns their number. */
static size_t extend_stretch(kacs_spool *spool, const uint8_t *symbols, size_t count)
{
    uint8_t *next = spool->stretch + spool->length;
    count = (size_t)kacs_min((int64_t)count, STRETCH - (int64_t)spool->length);
    size_t s = 0;
    for (uint8_t code; s < count && (code = spool->codes[symbols[s]]) != KACS_NO_CODE; s++)
        next[s] = code;
    spool->length += s;
    return s;
}

bool kacs_spool_add(kacs_spool *spool, const uint8_t *symbols, size_t count)
{
    enum {
        OVERLAP = KACS_KMER_BASES - 1
    };
    bool ok = true;
    for (size_t s = 0; ok && (s += extend_stretch(spool, symbols + s, count - s)) < count;) {
        if (spool->length < STRETCH) {
            ok = kacs_spool_end_read(spool);
            s++;
        } else {
            ok = sort_stretch(spool);
            memcpy(spool->stretch, spool->stretch + STRETCH - OVERLAP, OVERLAP);
            spool->length = OVERLAP;
        }
    }
    return ok;
}

static bool count_chunk(const chunk *c, kacs_kmer_table *table)
{
    for (const uint8_t *run = c->runs; run < c->runs + c->used; run += 1 + run_bytes(*run)) {
        if (table->count + RUN_KMERS > table->most &&
            !kacs_kmer_table_reserve(table, table->count + RUN_KMERS))
            return false;
        const uint64_t low = kacs_load_bytes(run + 1);
        const uint64_t high = kacs_load_bytes(run + 1 + sizeof low);
        const unsigned first = *run & 3U;
        for (unsigned w = first; w < first + (*run >> 2U); w++)
            kacs_kmer_add(table, kacs_funnel(low, high, 2 * w) & KACS_KMER_CODE_MASK);
    }
    return kacs_context_poll(table->context);
}

bool kacs_spool_count(kacs_spool *spool, int bin, kacs_kmer_table *table)
{
    kacs_kmer_table_clear(table);
    for (const chunk *c = &spool->bins[bin]; count_chunk(c, table); c = &spool->fetched) {
        if (!c->earlier)
            return true;
        errno = EIO;
        if (pread(spool->fd, &spool->fetched, sizeof *c, (off_t)(c->earlier - 1) * CHUNK_BYTES) !=
            sizeof *c)
            return fail_file(spool);
    }
    return false;
}
