#include "input/files/record_file.h"

#include "input/files/scanners.h"

const char *kacs_location_label(const kacs_location *location)
{
    return location->label ? location->label : kacs_stream_label(location->path);
}

kacs_status kacs_location_open(kacs_lines *lines, const kacs_location *location,
                               kacs_archive *archive, kacs_error *error)
{
    if (!location->label)
        return kacs_stream_open(location->path, lines->context, &lines->stream, error);
    const kacs_status status = kacs_archive_open(archive, location->path, error);
    return status == KACS_OK ? kacs_stream_open_member(archive, location->member, lines->label,
                                                       &lines->stream, error)
                             : status;
}

static kacs_status tell_format(kacs_record_file *file, kacs_error *error)
{
    kacs_lines *lines = &file->lines;
    const kacs_status status = kacs_lines_fill(lines, error);
    if (status != KACS_OK || lines->rest_size == 0)
        return status;
    const kacs_impostor *impostor = kacs_sniff_impostor(lines->rest, lines->rest_size);
    if (impostor)
        return kacs_fail(error, KACS_ERROR_INPUT, "%s: this looks like %s, not FASTA; %s",
                         lines->label, impostor->kind, impostor->remedy);
    file->format = kacs_sniff_format(lines->rest, lines->rest_size);
    if (file->format == KACS_FILE_BAM)
        return kacs_fail(
            error, KACS_ERROR_INPUT,
            "%s: this looks like a BAM file that was compressed again; give the BAM file itself",
            lines->label);
    if (file->format == KACS_FILE_FASTA && kacs_sniff_list(lines->rest, lines->rest_size))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like a list of files, not FASTA; give it with %s, or a "
                         "sample sheet with %s",
                         lines->label, kacs_term_text(lines->context, KACS_TERM_LIST),
                         kacs_term_text(lines->context, KACS_TERM_SAMPLES));
    return KACS_OK;
}

static bool has_alignments(const kacs_record_file *file)
{
    return file->format == KACS_FILE_SAM || file->format == KACS_FILE_BAM;
}

kacs_status kacs_record_file_open(kacs_record_file *file, const kacs_location *location,
                                  kacs_archive *archive, const kacs_input_params *params,
                                  kacs_context *context, kacs_error *error)
{
    *file = (kacs_record_file){{kacs_location_label(location), .context = context},
                               .format = KACS_FILE_FASTA};
    kacs_status status = kacs_location_open(&file->lines, location, archive, error);
    if (status == KACS_OK && kacs_stream_bam(file->lines.stream))
        file->format = KACS_FILE_BAM;
    else if (status == KACS_OK)
        status = tell_format(file, error);
    if (status == KACS_OK && has_alignments(file) && !kacs_takes_reads(params))
        return kacs_fail(error, KACS_ERROR_INPUT,
                         "%s: this looks like %s, which can be used only as the raw reads of a "
                         "sample; convert it with 'samtools fasta'",
                         file->lines.label, file->format == KACS_FILE_SAM ? "SAM" : "BAM");
    return status;
}

kacs_status kacs_record_file_scan(kacs_record_file *file, kacs_parser_sink sink, kacs_error *error)
{
    switch (file->format) {
    case KACS_FILE_GENBANK:
    case KACS_FILE_EMBL:
        return kacs_flat_file_scan(&file->lines, file->format == KACS_FILE_EMBL, sink,
                                   &file->only_annotation, error);
    case KACS_FILE_GFF:
        return kacs_gff_scan(&file->lines, sink, &file->only_annotation, error);
    case KACS_FILE_SAM:
        return kacs_sam_scan(&file->lines, sink, error);
    case KACS_FILE_BAM:
        return kacs_bam_scan(&file->lines, sink, error);
    default:
        return kacs_fastx_scan(&file->lines, sink, error);
    }
}
