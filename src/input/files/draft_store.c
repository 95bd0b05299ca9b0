/* A draft is named after the content of its files, so they may be moved or copied. It appears whole
 * or not at all, and two runs that write it write the same bytes. */
#include "input/files/reader.h"

#include "core/bytes.h"
#include "core/files.h"
#include "core/machine.h"
#include "core/memory.h"
#include "core/splitmix.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <lzma.h>
#include <sys/stat.h>
#include <unistd.h>

static const uint8_t MAGIC[8] = "\x89"
                                "draft\r\n";

enum {
    FIGURES = sizeof(kacs_read_figures) / sizeof(uint64_t),
    CHECKSUM_AT = 8,
    FIGURES_AT = 16,
    HEADER_BYTES = FIGURES_AT + 8 * FIGURES,
    BLOCK = 1 << 16
};

static uint64_t stamp_of(const kacs_draft_slot *slot)
{
    uint64_t stamp = 0;
    for (size_t n = 0; n < slot->count; n++) {
        struct stat status = {0};
        (void)stat(slot->locations[n].path, &status);
        const uint64_t facts[] = {status.st_ino, (uint64_t)status.st_size,
                                  (uint64_t)status.st_ctim.tv_sec,
                                  (uint64_t)status.st_ctim.tv_nsec};
        stamp = lzma_crc64((const uint8_t *)facts, sizeof facts, stamp);
    }
    return stamp;
}

/* Adds to the sums, which the order of the files does not change. */
static bool add_file(const kacs_location *file, uint64_t *checksums, uint64_t *bytes,
                     kacs_context *context)
{
    const int fd = !file->label && kacs_stream_can_repeat(file->path)
                       ? open(file->path, O_RDONLY | O_CLOEXEC)
                       : -1;
    if (fd < 0)
        return false;
    uint8_t block[BLOCK];
    uint64_t checksum = 0;
    ssize_t got = 0;
    while ((got = read(fd, block, sizeof block)) > 0 && kacs_context_poll(context)) {
        checksum = lzma_crc64(block, (size_t)got, checksum);
        *bytes += (uint64_t)got;
    }
    close(fd);
    *checksums += kacs_scramble(checksum);
    return got == 0;
}

bool kacs_draft_slot_find(kacs_draft_slot *slot, const kacs_location *locations, size_t count,
                          const kacs_input_params *params, kacs_context *context)
{
    *slot = (kacs_draft_slot){locations, .count = count, .store = params->store};
    slot->stamp = stamp_of(slot);
    uint64_t checksums = 0;
    uint64_t bytes = 0;
    bool ok = params->store != NULL;
    for (size_t n = 0; ok && n < count; n++)
        ok = add_file(&locations[n], &checksums, &bytes, context);
    char *const paths[] = {slot->path, slot->earlier};
    const int revisions[] = {KACS_DRAFT_REVISION, KACS_SHORT_READ_REVISION};
    for (size_t n = 0; ok && n < sizeof paths / sizeof *paths; n++)
        if (snprintf(paths[n], PATH_MAX, "%s/reads/%016" PRIx64 "-%" PRIu64 "-%d-%d.draft",
                     params->store, checksums, bytes, params->min_count, revisions[n]) >= PATH_MAX)
            *paths[n] = '\0';
    return kacs_context_running(context);
}

static uint64_t checksum_of(const uint8_t *header, const kacs_draft *draft)
{
    return lzma_crc64((const uint8_t *)draft->contigs, draft->size,
                      lzma_crc64(header + FIGURES_AT, HEADER_BYTES - FIGURES_AT, 0));
}

static bool read_draft(FILE *file, kacs_draft *draft, kacs_context *context)
{
    struct stat status;
    uint8_t header[HEADER_BYTES];
    if (fstat(fileno(file), &status) != 0 || status.st_size <= HEADER_BYTES ||
        status.st_size > context->max_memory || fread(header, sizeof header, 1, file) != 1 ||
        memcmp(header, MAGIC, sizeof MAGIC) != 0)
        return false;
    uint64_t figures[FIGURES];
    for (size_t f = 0; f < FIGURES; f++)
        figures[f] = kacs_load_bytes(header + FIGURES_AT + 8 * f);
    memcpy(&draft->figures, figures, sizeof figures);
    draft->size = (size_t)status.st_size - HEADER_BYTES;
    draft->contigs = malloc(draft->size);
    return kacs_context_require(context, draft->contigs != NULL) &&
           fread(draft->contigs, draft->size, 1, file) == 1 &&
           checksum_of(header, draft) == kacs_load_bytes(header + CHECKSUM_AT);
}

static void fetch(const char *path, bool only_short_reads, kacs_draft *draft, kacs_context *context)
{
    FILE *file = *path ? fopen(path, "rbe") : NULL;
    if (!file)
        return;
    if (!read_draft(file, draft, context) ||
        (only_short_reads && kacs_reads_are_long(&draft->figures))) {
        free(draft->contigs);
        *draft = (kacs_draft){0};
    }
    (void)fclose(file);
}

bool kacs_draft_fetch(const kacs_draft_slot *slot, kacs_draft *draft, kacs_context *context)
{
    fetch(slot->path, false, draft, context);
    if (!draft->contigs)
        fetch(slot->earlier, true, draft, context);
    return kacs_context_running(context);
}

/* It is not synced: one that a crash has damaged is made again. */
static bool write_draft(int fd, const kacs_draft *draft)
{
    uint8_t header[HEADER_BYTES];
    uint64_t figures[FIGURES];
    memcpy(header, MAGIC, sizeof MAGIC);
    memcpy(figures, &draft->figures, sizeof figures);
    for (size_t f = 0; f < FIGURES; f++)
        kacs_store_bytes(header + FIGURES_AT + 8 * f, figures[f]);
    kacs_store_bytes(header + CHECKSUM_AT, checksum_of(header, draft));
    const bool written = kacs_write_all(fd, header, sizeof header) &&
                         kacs_write_all(fd, draft->contigs, draft->size);
    return close(fd) == 0 && written;
}

bool kacs_draft_keep(const kacs_draft_slot *slot, const kacs_draft *draft, kacs_context *context)
{
    if (!*slot->path || stamp_of(slot) != slot->stamp)
        return true;
    char temporary[PATH_MAX + 32];
    uint64_t random = 0;
    int fd = -1;
    if (kacs_machine_random(&random)) {
        (void)snprintf(temporary, sizeof temporary, "%s.%016" PRIx64, slot->path, random);
        kacs_make_folders(temporary);
        fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (fd >= 0 && write_draft(fd, draft) && rename(temporary, slot->path) == 0)
        return true;
    kacs_context_fail_errno(context, slot->store, "write to the store");
    if (fd >= 0)
        unlink(temporary);
    return false;
}
