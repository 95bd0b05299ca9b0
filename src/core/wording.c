#include "core/wording.h"

#define NOTE(code, name, ...) [KACS_NOTICE_##code] = {name, __VA_ARGS__, .level = KACS_LEVEL_NOTE}
#define WARNING(code, name, ...)                                                                   \
    [KACS_NOTICE_##code] = {name, __VA_ARGS__, .level = KACS_LEVEL_WARNING}

static const char GENOME[] = "'{genome}'";
static const char PAIR[] = "'{genome}' and '{other}'";

static const kacs_wording wordings[] = {
    /* Files and names. */
    WARNING(SKIPPED, "skipped", "skipped {detail}"),
    WARNING(SKIPPED_SAMPLE, "skipped_sample",
            "skipped all {value} files of a sample, for {detail}"),
    WARNING(SKIPPED_RECORDS, "skipped_records", "skipped {value} records, the first in {detail}"),
    WARNING(OTHER_ALPHABET, "other_alphabet",
            "skipped {file}: '{genome}' is {detail}, and most genomes are not"),
    WARNING(
        ONLY_ANNOTATION, "only_annotation",
        "{count} {file of annotation has|files of annotation have} no sequence and no FASTA file "
        "of the same name, and {is|are} left out: {cases}",
        "{file}"),
    NOTE(NO_SAMPLE_READS, "no_sample_reads",
         "{count} {file holds|files hold} only indexes, reads of no sample or nothing, and "
         "{is|are} left out: {cases}",
         "{file}"),
    NOTE(UNKNOWN_FILES, "unknown_files",
         "not named like a sequence file, and left out: {file}{| and others}"),
    NOTE(SPARE_FILES, "spare_files",
         "another file of a sample that is read, and left out: {file}{| and others}"),
    NOTE(TWIN_ASSEMBLY, "twin_assembly",
         "{count} {assembly is|assemblies are} there twice, from GenBank and from RefSeq, and only"
         " RefSeq's is read: {cases}",
         "{genome} for {other}"),
    WARNING(EMPTY_RECORDS, "empty_records",
            "{count} {file has|files have} empty records, which are skipped: {cases}; check that "
            "{it is|they are} whole",
            "{file} ({value}, the first at {detail})"),
    WARNING(AMBIGUOUS, "ambiguous",
            "{count} {genome is|genomes are} over 1% ambiguous: {cases}; no match crosses them, "
            "which inflates the ACS distance, but not {distance} subs or snps",
            "{file}: '{genome}' has {value} ambiguous letters among {detail}"),
    NOTE(NAMED_BY_HEADER, "named_by_header",
         "{count} {record is|records are} named by the whole header, since the first word is not "
         "unique: {cases}",
         GENOME),
    NOTE(NAME_CUT, "name_cut",
         "{count} {name ends|names end} at the first blank of the header: {cases}",
         "'{genome}' for '{detail}'"),
    NOTE(NAME_CHANGED, "name_changed", "the name '{genome}' is written as '{detail}'"),
    NOTE(NAME_TOO_LONG, "name_too_long",
         "the name '{detail}' has more than the {value} characters that FastME reads"),
    NOTE(NAME_NOT_UTF8, "name_not_utf8",
         "{count} {name is|names are} not valid UTF-8, and the figure has '_' for the stray bytes:"
         " {cases}",
         GENOME),
    WARNING(NO_METADATA, "no_metadata",
            "{file}: {count} {genome has|genomes have} no row, and so no colour: {cases}", GENOME),
    WARNING(UNUSED_METADATA, "unused_metadata",
            "{file}: {count} {row names|rows name} no genome of this run: {cases}", "'{detail}'"),
    WARNING(UNUSED_PREVIOUS, "unused_previous",
            "the earlier table of clusters names no genome of this run, so all clusters are new; "
            "give genomes such as '{detail}' again, under the same names"),
    WARNING(DAMAGED_STORE, "damaged_store",
            "in {count} {file|files}, bytes are damaged or unfinished, and are not used: {cases}; "
            "{compaction} removes them",
            "{file} ({value} bytes)"),

    /* The verdict on a sample. */
    WARNING(PARTIAL, "partial",
            "{count} {genome is|genomes are} partial, and {covers|cover} only so much of a whole "
            "relative: {cases}; SNPs in the rest are not seen, so {it|each} may be further from "
            "others than it seems",
            "'{genome}' ({value}%)", .least_is_worst = true,
            .reason = "covers only {value}% of '{other}'"),
    WARNING(
        MIXED, "mixed",
        "{count} {genome looks|genomes look} like a mixture of strains, with much of a relative "
        "twice: {cases}; a mixture seems close to each of its strains, so sequence a single "
        "colony",
        "'{genome}' ({value}%)",
        .reason = "has {value}% of '{other}' twice, in copies that differ"),
    WARNING(DOUBLED, "doubled",
            "{count} {genome holds|genomes hold} most of {its|their} own sequence twice, like a "
            "mixture of strains: {cases}; check that the file is of one assembly, or sequence a "
            "single colony",
            "'{genome}' ({value}%)", .reason = "holds {value}% of its own sequence twice"),
    WARNING(MIXED_READS, "mixed_reads",
            "{count} {read set has|read sets have} two alleles at many sites, like a mixture of "
            "strains: {cases}; a mixture seems close to each of its strains, so check that the "
            "files are of one sample, or sequence a single colony",
            "'{genome}' (about {value} sites)",
            .reason = "the reads have two alleles at about {value} sites"),
    WARNING(
        MIXED_CONSENSUS, "mixed_consensus",
        "{count} {genome is|genomes are} ambiguous just where {its|their} relatives differ, like "
        "the consensus of a mixture: {cases}; a mixture seems close to each of its strains, so "
        "check the reads",
        "'{genome}' ({value} sites)",
        .reason = "is ambiguous at {value} sites where its relatives differ"),
    WARNING(
        CONTAMINATED, "contaminated",
        "{count} {genome looks|genomes look} contaminated, with most of another species of this "
        "run in {it|them}: {cases}; remove those contigs, or sequence a single colony",
        GENOME, .reason = "also holds most of '{other}', which is of another species"),
    WARNING(FOREIGN_DNA, "foreign_dna",
            "{count} {genome looks|genomes look} contaminated, with much DNA that {its|their} "
            "relatives lack: {cases}; remove those contigs, or sequence a single colony",
            "'{genome}' ({value}%)",
            .reason = "has {value}% of its bases in DNA that '{other}' lacks"),
    WARNING(
        THIN_READS, "thin_reads",
        "{count} {read set has|read sets have} too thin a depth: {cases}; a part of the genome is"
        " missing, so SNPs are missed and ACS is too high; sequence to 20x or more, with reads of"
        " 100 bases or more",
        "'{genome}' (each k-mer in {value} reads)", .least_is_worst = true,
        .reason = "thin reads: each k-mer is in only {value}"),
    WARNING(
        UNEVEN_READS, "uneven_reads",
        "{count} {read set has|read sets have} too thin a depth for much of the sequence: "
        "{cases}; only the deep part is compared, which may be just repeats or plasmids, unless "
        "the rest is contamination or noise; check the genome size in the note",
        "'{genome}' ({value}% of the reads)",
        .reason = "uneven reads: {value}% are too thinly spread to be used"),
    WARNING(
        NOISY_READS, "noisy_reads",
        "{count} {read set has|read sets have} reads too noisy for counting k-mers: {cases}; the "
        "distances cannot be trusted; assemble and polish the reads first",
        "'{genome}' ({value}% errors or more)",
        .reason = "noisy reads: at least {value}% of the bases are wrong"),
    WARNING(MIN_COUNT_TOO_LOW, "min_count_too_low",
            "{count} {read set has|read sets have} every error trusted: {cases}; leave out "
            "{min_count}, and the data decides",
            GENOME, .reason = "the least count that was given trusts every error"),
    WARNING(
        MIN_COUNT_TOO_HIGH, "min_count_too_high",
        "{count} {read set has|read sets have} a depth of k-mers too near the least count, which "
        "loses genome: {cases}; leave out {min_count}, and the data decides",
        "'{genome}' ({value})", .least_is_worst = true,
        .reason = "the least count that was given is too near the depth"),
    WARNING(
        FRAGMENT, "fragment",
        "{count} {genome is|genomes are} only a small part of another, as a plasmid or a gene is:"
        " {cases}; such a part has a history of its own and can bend the tree, so leave it out",
        "'{genome}' ({value}% of '{other}')", .least_is_worst = true),
    WARNING(
        CHIMERA, "chimera",
        "{count} {genome is|genomes are} close to others that share too little with each other to"
        " be measured: {cases}; a mixture of species is so, and bends the tree, so leave it out "
        "unless those others are parts of it",
        GENOME),

    /* Translation. */
    NOTE(OWN_GENETIC_CODE, "own_genetic_code",
         "{count} {genome is|genomes are} translated as with {genetic_code} {value}: {cases}",
         GENOME),
    WARNING(
        WRONG_GENETIC_CODE, "wrong_genetic_code",
        "{count} {genome seems|genomes seem} to read TGA as an amino acid, so this genetic code "
        "cuts {its|their} genes to pieces: {cases}; leave out {genetic_code}, and each genome "
        "gets its own",
        GENOME),
    WARNING(
        NONCODING, "noncoding",
        "little of {count} {genome lies|genomes lies} in open reading frames, as with noncoding "
        "DNA, many introns or the wrong {genetic_code}: {cases}; only that part is compared",
        "'{genome}' ({value}%)", .least_is_worst = true),

    /* Distances. */
    WARNING(SLOW_SEARCH, "slow_search",
            "this exact run may take about {value} hours; for less, use a smaller k, more "
            "threads, or {method} greedy, which gives a lower bound on the matches"),
    WARNING(SLOW_TRIE_SEARCH, "slow_trie_search",
            "this exact run may take about {value} hours; for less, use a smaller k, more "
            "threads, {method} auto, or {method} greedy, which gives a lower bound on the "
            "matches"),
    WARNING(
        LONG_MATCHES, "long_matches",
        "a few long matches, as of a shared plasmid, phage or contaminant, carry the distance of "
        "{count} {pair|pairs} and make it too small: {cases}; use {distance} subs",
        "'{genome}' and '{other}' ({value}-fold)"),
    WARNING(
        MANY_BREAKS, "many_breaks",
        "the ends of segments (contigs and runs of N), more than any differences, carry the "
        "distances of {count} {genome|genomes} to close relatives: {cases}; use {distance} subs, "
        "or {distance} snps for an outbreak",
        "'{genome}' ({value} segments)"),
    WARNING(
        UNEQUAL_LENGTHS, "unequal_lengths",
        "the genomes of {count} {pair|pairs} have very unequal lengths, as when one is partial, a"
        " plasmid or contaminated, and what the shorter lacks counts as distance: {cases}; use "
        "{distance} subs",
        "'{genome}' and '{other}' ({value}-fold)"),
    WARNING(UNMATCHED_PARTS, "unmatched_parts",
            "the genomes of {count} {pair|pairs} are close, but each lacks much of the other, as "
            "partial bins do, and that counts as distance: {cases}; use {distance} subs",
            "'{genome}' and '{other}' ({value}%)"),
    WARNING(
        SATURATED, "saturated",
        "{count} {pair matches|pairs match} little more than chance would, so a wrong branch may "
        "get high support: {cases}; {distance} subs is safer",
        PAIR),
    WARNING(
        ACS_RAISED, "acs_raised",
        "an ACS of {count} {pair|pairs} is below 1, and is raised to 1: {cases}; a k of 1 or more"
        " avoids that",
        PAIR),
    NOTE(NO_ANI, "no_ani",
         "{count} {pair has|pairs have} too little homology to have an ANI: {cases}", PAIR),
    WARNING(
        NO_HOMOLOGY, "no_homology",
        "{count} {pair has|pairs have} too little homology, and {is|are} not measured: {cases}; "
        "{format} tsv shows what each pair covers, and {distance} acs with a large k sees "
        "further, as does {translate}",
        PAIR),
    WARNING(NO_ORTHOLOGS, "no_orthologs",
            "{count} {pair shares|pairs share} too little, and {is|are} not measured, as with "
            "unrelated proteins or only a plasmid in common: {cases}; {format} tsv shows what each "
            "pair covers, and a lower {min_covered} would measure that",
            PAIR),
    WARNING(
        CLOSE_IN_SMALL_PART, "close_in_small_part",
        "{count} {pair is|pairs are} not measured, being close in too small a part of the shorter"
        " genome, as with a shared plasmid, contamination or partial genomes: {cases}; a lower "
        "{min_covered} would measure that part",
        "'{genome}' and '{other}' ({value}%)"),
    WARNING(
        CLOSE_IN_MINOR_PART, "close_in_minor_part",
        "{count} {pair is|pairs are} close in a minor part of the shorter genome, and measured on"
        " that alone: {cases}; that is right for partial genomes, but not for a shared plasmid or"
        " contamination, which {min_covered} 0.5 leaves unmeasured",
        "'{genome}' and '{other}' ({value}%)"),
    WARNING(
        RECENT_TRANSFER, "recent_transfer",
        "{count} {pair is|pairs are} nearly identical in some contigs or stretches and distant in"
        " the rest, as with contamination, a shared plasmid or reassortment: {cases}; the "
        "distance is a mean of both, so remove that part or compare it apart",
        "'{genome}' and '{other}' ({value}% of the sites)"),
    NOTE(WRITTEN_AS_CEILING, "written_as_ceiling",
         "PHYLIP needs a number, so the matrix has {value} for {count} {pair that is|pairs "
         "that are} not measured; {format} square has NA instead"),
    NOTE(READ_AS_MISSING, "read_as_missing",
         "{file}: {count} {pair is|pairs are} at exactly {value}, which stands for a pair "
         "that is "
         "not measured, and so {is|are} missing data"),
    WARNING(QUERY_BY_CHANCE, "query_by_chance",
            "{count} {query is|queries are} hardly nearer to the nearest genome than chance makes "
            "unrelated ones: {cases}; add closer genomes to compare with",
            GENOME),
    WARNING(QUERY_UNRELATED, "query_unrelated",
            "{count} {query is|queries are} related to no genome by enough to be measured, and so "
            "without a row: {cases}; add closer genomes to compare with",
            GENOME),
    NOTE(HIT_PASSED_OVER, "hit_passed_over",
         "for {count} {query|queries}, a nearer genome comes after those that cover far more of "
         "it: {cases}",
         "'{other}' for '{genome}'"),
    WARNING(
        DEEP_BRANCHES, "deep_branches",
        .line =
            "no homology was found in some sampled pairs; ACS gives a distance even to unrelated "
            "sequences, so the deepest branches may be arbitrary"),

    /* SNPs. */
    WARNING(
        MASK_ON_CHOSEN_REFERENCE, "mask_on_chosen_reference",
        .line =
            "the mask is read as regions of '{genome}', which was chosen as the reference; give "
            "{reference} to be sure of that"),
    WARNING(SHORT_REFERENCE, "short_reference",
            "the reference '{genome}' has only {value} bases, far fewer than most genomes "
            "have, and "
            "SNPs outside it are not counted; see {reference}"),
    WARNING(
        DISTANT_REFERENCE, "distant_reference",
        "{count} {genome shares|genomes share} too little with the reference to be counted on it: "
        "{cases}; give a closer {reference}, or none",
        "'{genome}' ({value}%)", .least_is_worst = true),
    WARNING(
        SMALL_CORE, "small_core",
        .line =
            "the counts rest on only {value}% of the reference; compare closer relatives, lower "
            "{core}, or use {distance} subs"),
    WARNING(NO_VARIABLE_SITE, "no_variable_site",
            "no site varies, so the alignment has no columns"),
    WARNING(
        NEW_REFERENCE, "new_reference",
        "the database counts the SNPs of one species on '{other}', which the other genomes show "
        "to be a bad sample; '{genome}' is used instead, so counts of that species may differ from "
        "earlier ones"),

    /* Trees and clusters. */
    WARNING(
        UNCONNECTED_GROUPS, "unconnected_groups",
        .line =
            "no measured pair connects {value} groups of genomes, so the long branches between "
            "them "
            "are arbitrary, and have no support; make a tree of each group, or use {distance} acs"),
    WARNING(OUTGROUP_NO_CLADE, "outgroup_no_clade",
            "the outgroup is no clade of this tree; the root is above it and {value} more"),
    WARNING(
        UNLINKED_PAIR, "unlinked_pair",
        "{count} {pair is|pairs are} close, but only in a part of the shorter genome: {cases}; a "
        "link needs 50%",
        "'{genome}' and '{other}' ({value}%)"),
};

const kacs_wording *kacs_wording_of(kacs_notice_code code)
{
    return (size_t)code < sizeof wordings / sizeof *wordings ? &wordings[code] : NULL;
}
