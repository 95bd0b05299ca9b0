/* A draft in a store. It gets a true checksum, which would otherwise stop every change. */
#include "assemble/draft.h"
#include "core/bytes.h"
#include "fuzz/fuzz.h"
#include "input/files/reader.h"
#include "sketch/verdict.h"

#include <lzma.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum {
        CHECKSUM_AT = 8,
        CHECKED_FROM = 16
    };
    if (size < CHECKED_FROM)
        return 0;
    uint8_t *copy = memcpy(malloc(size), data, size);
    kacs_store_bytes(copy + CHECKSUM_AT, lzma_crc64(data + CHECKED_FROM, size - CHECKED_FROM, 0));
    kacs_draft_slot slot = {0};
    stpcpy(slot.path, file_of(copy, size));
    free(copy);

    kacs_context context;
    kacs_draft draft = {0};
    require(kacs_context_start(&context, &(const kacs_options *){NULL}, NULL) == KACS_OK &&
            kacs_draft_fetch(&slot, &draft, &context));
    if (draft.contigs) {
        require(memcmp(draft.contigs, data + size - draft.size, draft.size) == 0);
        kacs_reads_note(&draft.figures, "x", "in 1 file", &context);
        (void)kacs_judge_reads(
            &(kacs_genome){.from_reads = true, .reads = kacs_read_qc_of(&draft.figures, 0)});
    }
    free(draft.contigs);
    return 0;
}
