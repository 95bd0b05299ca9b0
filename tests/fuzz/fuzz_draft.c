/* A draft in a store. It gets a true checksum, which would otherwise stop every change. */
#include "core/bytes.h"
#include "fuzz/fuzz.h"
#include "io/draft_store.h"
#include "reads/verdict.h"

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

    kacs_monitor monitor;
    kacs_draft draft = {0};
    require(kacs_monitor_start(&monitor, NULL, NULL) == KACS_OK &&
            kacs_draft_fetch(&slot, &draft, &monitor));
    if (draft.contigs) {
        require(memcmp(draft.contigs, data + size - draft.size, draft.size) == 0);
        kacs_read_troubles troubles = {0};
        kacs_reads_judge(&troubles, &draft.figures, "x", "in 1 file", &monitor.options);
        kacs_read_troubles_warn(&troubles, &monitor.options);
    }
    free(draft.contigs);
    return 0;
}
