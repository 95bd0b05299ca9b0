/* Reading the genomes of one set of files, or of one source in memory. */
#ifndef KACS_INPUT_FILES_READER_H
#define KACS_INPUT_FILES_READER_H

#include "assemble/draft.h"
#include "core/budget.h"
#include "input/files/preview.h"

#include <limits.h>

typedef struct kacs_file_genomes {
    kacs_genome *genomes;
    size_t count;
    uint64_t empty_records; /* skipped */
    uint64_t first_empty_line;
    const char *line_word; /* what messages call a line: records in memory have only a number */

    bool is_database;
    bool by_records;           /* each is a record */
    bool stored;               /* the store had the draft of its reads, */
    kacs_read_figures figures; /* of which there are none unless it is a read set */
    char *skipped;             /* if the options skip bad records, why the first of them is bad */
    size_t skipped_count;
    bool only_annotation; /* it failed for having no sequence at all */
} kacs_file_genomes;

typedef struct kacs_read_request {
    const kacs_location *locations; /* which the genomes refer to */
    size_t location_count;
    kacs_archive *archive;          /* where that of a location may stay open */
    const kacs_sequence *sequences; /* if not NULL, these are read, and the path is only a label */
    size_t sequence_count;
    const char *name; /* of the one genome */
    bool by_records;  /* each record is a genome instead, unless they are reads */
    const kacs_input_params *params;
    kacs_context *context; /* can cancel; the only failure that it gets is the budget's */
    /* The budget is charged with the memory of reading, and keeps that of the genomes. A caller
     * that has planned for them need not ask for that, but a read set is always charged. */
    bool is_charged;

    /* If not NULL, the first file tells whether these are reads, and this is what it shows. If they
     * are and `defers` is set, nothing more is read, and there are no genomes. */
    kacs_preview *preview;
    bool defers;
    bool is_reads;       /* they are known to be */
    bool skips_assembly; /* the preview is all that is wanted, unless the file may be reads */
} kacs_read_request;

/* On failure there are no genomes. `error` is not NULL. */
kacs_status kacs_read_genomes(const kacs_read_request *request, kacs_file_genomes *file,
                              kacs_error *error);
void kacs_file_genomes_free(kacs_file_genomes *file);

/* Making genomes of the records that a parser finds: telling their alphabet, and packing them. */

typedef struct kacs_builder kacs_builder;

/* The genomes go to `file`, which says already whether they are records or come from reads. NULL if
 * memory ran out. */
kacs_builder *kacs_builder_create(const kacs_read_request *request, kacs_file_genomes *file);
void kacs_builder_free(kacs_builder *builder);

/* The records of each file go to the sink, between these two. The memory of the stream, which may
 * be NULL, is charged with that of the genomes. */
kacs_parser_sink kacs_builder_begin_file(kacs_builder *builder, const char *label,
                                         const kacs_stream *stream);
kacs_status kacs_builder_end_file(kacs_builder *builder, kacs_error *error);

kacs_status kacs_builder_finish(kacs_builder *builder, kacs_error *error);

/* The drafts of read sets that a store keeps, so that reads are counted once. docs/store-format.md
 * has their format. */

/* Where the draft of some files belongs. */
typedef struct kacs_draft_slot {
    const kacs_location *locations;
    size_t count;
    const char *store;
    uint64_t stamp;         /* of the files' sizes and times, before they were read */
    char earlier[PATH_MAX]; /* the same path under KACS_SHORT_READ_REVISION */
    char path[PATH_MAX];    /* empty if there is no store, or a file cannot be read twice */
} kacs_draft_slot;

/* These return false if the context has stopped. The first reads all of the files. */
bool kacs_draft_slot_find(kacs_draft_slot *slot, const kacs_location *locations, size_t count,
                          const kacs_input_params *params, kacs_context *context);

/* Leaves the draft without contigs if the slot is empty or damaged. */
bool kacs_draft_fetch(const kacs_draft_slot *slot, kacs_draft *draft, kacs_context *context);

/* Keeps nothing if a file has changed since the slot was found. */
bool kacs_draft_keep(const kacs_draft_slot *slot, const kacs_draft *draft, kacs_context *context);

#endif
