/* Downloads from NCBI Datasets, zipped or unpacked. */
#ifndef KACS_INPUT_DATASETS_H
#define KACS_INPUT_DATASETS_H

#include "input/files/reader.h"
#include "input/input.h"

/* Adds the genomes of a zip archive, or its fault if it is damaged or no such download. */
kacs_status kacs_datasets_add_archive(kacs_input *input, const char *path, kacs_error *error);

/* The same if the folder is a download's ncbi_dataset, or the data within that. Else it adds
 * nothing. */
kacs_status kacs_datasets_add_folder(kacs_input *input, const char *folder, kacs_error *error);

/* Whether the name is that of an assembly, such as GCF_000005845.2. */
bool kacs_is_accession(const char *name);

/* What a file is among those of one accession. The last that it has is its genome. */
typedef enum kacs_dataset_role {
    KACS_DATASET_OTHER,
    KACS_DATASET_BY_PRODUCT, /* its genes, transcripts, proteins or features */
    KACS_DATASET_FLAT_FILE,
    KACS_DATASET_PART, /* a chromosome, or some scaffolds */
    KACS_DATASET_GENOME
} kacs_dataset_role;

kacs_dataset_role kacs_dataset_role_of(const char *name);

/* The segments of a virus, such as influenza, are records of one file. Where nobody has asked for a
 * genome of each record, they must not become one each. */

/* Fails if the headers of a file's genomes name different segments. */
kacs_status kacs_segments_check(const kacs_file_genomes *file, const kacs_context *context,
                                kacs_error *error);

/* The same for the lines of the data_report.jsonl of an NCBI download, which `label` names. */
kacs_status kacs_segments_check_report(kacs_lines *lines, const char *label,
                                       const kacs_context *context, kacs_error *error);

#endif
