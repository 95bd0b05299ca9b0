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
            "skipped all {value} files of a sample, because of {detail}"),
    WARNING(SKIPPED_RECORDS, "skipped_records", "skipped {value} records, the first in {detail}"),
    WARNING(OTHER_ALPHABET, "other_alphabet",
            "skipped {file}: '{genome}' is {detail}, and most genomes are not"),
    WARNING(ONLY_ANNOTATION, "only_annotation",
            "{count} annotation {file has|files have} no sequence and no FASTA file of the same "
            "name, and {was|were} left out: {cases}. To include such a genome, add its FASTA file",
            "{file}"),
    NOTE(NO_SAMPLE_READS, "no_sample_reads",
         "{count} {file was|files were} left out, because {it is|they are} empty or {holds|hold} "
         "only index reads or reads that were assigned to no sample: {cases}",
         "{file}"),
    NOTE(UNKNOWN_FILES, "unknown_files",
         "left out {file}{| and other files}, because {its name does|their names do} not end like "
         "that of a sequence file (.fasta, .fastq, .gbk and so on)"),
    NOTE(SPARE_FILES, "spare_files",
         "left out {file}{| and other files}, because the same {sample is|samples are} read from "
         "{another file|other files}"),
    NOTE(TWIN_ASSEMBLY, "twin_assembly",
         "{count} {assembly was|assemblies were} given twice, from GenBank and from RefSeq, and "
         "only the RefSeq copy is used: {cases}",
         "{genome} instead of {other}"),
    WARNING(EMPTY_RECORDS, "empty_records",
            "{count} {file has|files have} empty records, which were skipped: {cases}. Check that "
            "the {file is|files are} complete",
            "{file} ({value} empty, the first at {detail})"),
    WARNING(
        AMBIGUOUS, "ambiguous",
        "{count} {genome is|genomes are} over 1% ambiguous (N or the like): {cases}. SNPs at those "
        "positions cannot be seen, so {it|they} may look closer to others than {it is|they are}. "
        "ACS distances "
        "come out too large instead; use {distance} subs or snps",
        "'{genome}' ({value} of {detail} positions)", .is_brief = true),
    NOTE(NAMED_BY_HEADER, "named_by_header",
         "{count} {record is|records are} named by the whole header, since the first word is not "
         "unique: {cases}",
         GENOME),
    NOTE(NAME_CUT, "name_cut",
         "{count} {name ends|names end} at the first space of the header: {cases}",
         "'{genome}' for '{detail}'"),
    NOTE(NAME_CHANGED, "name_changed",
         "{count} {name was|names were} changed to suit the output format: {cases}",
         "'{genome}' is written as '{detail}'"),
    NOTE(NAME_TOO_LONG, "name_too_long",
         "{count} {name has|names have} more than the {value} characters that FastME reads: "
         "{cases}. Shorten {it|them} if the matrix is for FastME",
         "'{detail}'"),
    NOTE(NAME_NOT_UTF8, "name_not_utf8",
         "{count} {name is|names are} not valid UTF-8, so the figure shows '_' for the characters "
         "that cannot be read: {cases}",
         GENOME),
    WARNING(NO_METADATA, "no_metadata",
            "{file}: {count} {genome has|genomes have} no row, and so no colour: {cases}", GENOME),
    WARNING(UNUSED_METADATA, "unused_metadata",
            "{file}: {count} {row names|rows name} no genome of this run: {cases}", "'{detail}'"),
    WARNING(UNUSED_PREVIOUS, "unused_previous",
            "the earlier table of clusters names no genome of this run, so all clusters get new "
            "numbers. To keep the numbers, include the earlier genomes, such as '{detail}', under "
            "the same names"),
    WARNING(DAMAGED_STORE, "damaged_store",
            "{count} {file|files} of the store {is|are} partly damaged or unfinished: {cases}. "
            "Those parts are ignored, and {compaction} removes them",
            "{file} ({value} bytes)"),

    /* The verdict on a sample. */
    WARNING(PARTIAL, "partial",
            "{count} {genome is|genomes are} partial: {cases}. SNPs in the missing part cannot be "
            "seen, so {it|each} may be further from the others than it looks. Sequence {it|them} "
            "again if that matters",
            "'{genome}' (covers {value}% of a relative)", .least_is_worst = true,
            .reason = "covers only {value}% of its relative '{other}'"),
    WARNING(MIXED, "mixed",
            "{count} {genome looks|genomes look} like a mixture of strains, with two different "
            "copies of much of the sequence: {cases}. A mixture looks close to each of its "
            "strains, so sequence it again from a single colony",
            "'{genome}' ({value}% is there twice)",
            .reason = "has two different copies of {value}% of its relative '{other}'"),
    WARNING(DOUBLED, "doubled",
            "{count} {genome contains|genomes contain} most of {its|their} own sequence twice, "
            "like a mixture of strains: {cases}. Check that the file holds only one assembly, or "
            "sequence it again from a single colony",
            "'{genome}' ({value}%)", .reason = "contains {value}% of its own sequence twice"),
    WARNING(MIXED_READS, "mixed_reads",
            "the reads of {count} {sample|samples} have two alleles at many sites, like a mixture "
            "of strains: {cases}. A mixture looks close to each of its strains, so check that the "
            "files belong to one sample, or sequence it again from a single colony",
            "'{genome}' (about {value} sites)",
            .reason = "the reads have two alleles at about {value} sites"),
    WARNING(MIXED_CONSENSUS, "mixed_consensus",
            "{count} {genome has|genomes have} ambiguous bases at the very sites where {its|their} "
            "relatives differ, like the consensus of a mixture: {cases}. A mixture looks close to "
            "each of its strains, so check the reads for two alleles",
            "'{genome}' ({value} sites)",
            .reason = "has ambiguous bases at {value} sites where its relatives differ"),
    WARNING(CONTAMINATED, "contaminated",
            "{count} {genome looks|genomes look} contaminated with another species of this run: "
            "{cases}. Remove the foreign contigs, or sequence {it|them} again from a single colony",
            "'{genome}' (contains most of '{other}')",
            .reason = "contains most of '{other}', which is another species"),
    WARNING(FOREIGN_DNA, "foreign_dna",
            "{count} {genome looks|genomes look} contaminated, with much DNA that {its|their} "
            "relatives lack: {cases}. Remove the foreign contigs, or sequence {it|them} again from "
            "a single colony",
            "'{genome}' ({value}% of its bases)",
            .reason = "{value}% of its DNA is not found in its relative '{other}'"),
    WARNING(THIN_READS, "thin_reads",
            "the read depth of {count} {sample|samples} is too low: {cases}. Part of the genome is "
            "missing, so SNPs are missed and ACS distances are too large. Sequence to 20x or more, "
            "with reads of at least 100 bases",
            "'{genome}' (k-mer depth {value}x)", .least_is_worst = true,
            .reason = "low read depth: the k-mer depth is only {value}x"),
    WARNING(UNEVEN_READS, "uneven_reads",
            "the read depth of {count} {sample|samples} is very uneven, and many reads could not "
            "be assembled: {cases}. Only the deeply covered part is compared, which may be just "
            "repeats or plasmids. Check in the QC table that the genome size is right for the "
            "species; if so, the other reads are contamination or noise",
            "'{genome}' ({value}% of the reads)",
            .reason = "uneven read depth: {value}% of the reads could not be assembled"),
    WARNING(NOISY_READS, "noisy_reads",
            "the reads of {count} {sample|samples} have too many errors: {cases}. The distances "
            "cannot be trusted. Assemble and polish the reads first, and give the assembly",
            "'{genome}' (at least {value}% of the bases)",
            .reason = "noisy reads: at least {value}% of the bases are wrong"),
    WARNING(MIN_COUNT_TOO_LOW, "min_count_too_low",
            "the minimum k-mer count is so low that sequencing errors were kept in {count} "
            "{sample|samples}: {cases}. Leave out {min_count}, and kacs picks it from the reads",
            GENOME,
            .reason = "the minimum k-mer count was set so low that sequencing errors were kept"),
    WARNING(MIN_COUNT_TOO_HIGH, "min_count_too_high",
            "the minimum k-mer count is too high for the read depth of {count} {sample|samples}, "
            "so part of the genome was lost: {cases}. Leave out {min_count}, and kacs picks it "
            "from the reads",
            "'{genome}' (k-mer depth {value}x)", .least_is_worst = true,
            .reason = "the minimum k-mer count was set too high for a k-mer depth of {value}x"),
    WARNING(
        FRAGMENT, "fragment",
        "{count} {genome is|genomes are} only a small part of another, like a plasmid or a single "
        "gene: {cases}. Such a part has its own history and can distort the tree, so leave it out",
        "'{genome}' ({value}% of '{other}')", .least_is_worst = true),
    WARNING(CHIMERA, "chimera",
            "{count} {genome is|genomes are} close to two genomes that share almost nothing with "
            "each other: {cases}. That suggests a mixture of species, which distorts the tree. "
            "Leave {it|them} out, unless the other two are just different parts of one genome",
            GENOME),

    /* Translation. */
    NOTE(OWN_GENETIC_CODE, "own_genetic_code",
         "{count} {genome was|genomes were} translated as with {genetic_code} {value}: {cases}",
         GENOME),
    WARNING(WRONG_GENETIC_CODE, "wrong_genetic_code",
            "{count} {genome seems|genomes seem} to read TGA as an amino acid, but the genetic "
            "code that was given takes it for a stop, which cuts {its|their} genes short: {cases}. "
            "Leave out {genetic_code}, and kacs picks the code of each genome",
            GENOME),
    WARNING(NONCODING, "noncoding",
            "{count} {genome has|genomes have} little sequence in open reading frames, and only "
            "that part is compared: {cases}. The cause may be noncoding DNA, many introns or the "
            "wrong {genetic_code}; consider comparing the DNA instead",
            "'{genome}' ({value}%)", .least_is_worst = true),

    /* Distances. */
    WARNING(SLOW_SEARCH, "slow_search",
            "this run may take about {value} hours. To speed it up, allow fewer errors (k), use "
            "more threads, or use {method} greedy, which may miss the longest matches"),
    WARNING(SLOW_TRIE_SEARCH, "slow_trie_search",
            "this run may take about {value} hours. To speed it up, allow fewer errors (k), use "
            "more threads, use {method} auto, which gives the same result, or use {method} greedy, "
            "which may miss the longest matches"),
    WARNING(LONG_MATCHES, "long_matches",
            "the ACS distance of {count} {pair|pairs} is too small because of a few long matches, "
            "probably a shared plasmid, phage or contaminant: {cases}. Use {distance} subs",
            "'{genome}' and '{other}' ({value}-fold)"),
    WARNING(MANY_BREAKS, "many_breaks",
            "the ACS distances of {count} {genome|genomes} to close relatives are distorted by "
            "contig ends and runs of N, which count as differences: {cases}. Use {distance} subs, "
            "or {distance} snps for an outbreak",
            "'{genome}' ({value} pieces)"),
    WARNING(UNEQUAL_LENGTHS, "unequal_lengths",
            "the genomes of {count} {pair|pairs} have very unequal lengths: {cases}. One may be "
            "partial, contaminated or just a plasmid. ACS counts the missing sequence as distance, "
            "so use {distance} subs",
            "'{genome}' and '{other}' ({value}-fold)"),
    WARNING(UNMATCHED_PARTS, "unmatched_parts",
            "the genomes of {count} {pair|pairs} are close, but each lacks much of the other, as "
            "incomplete metagenome bins do: {cases}. ACS counts the missing sequence as distance, "
            "so use {distance} subs",
            "'{genome}' and '{other}' ({value}% missing)"),
    WARNING(
        SATURATED, "saturated",
        "{count} {pair matches|pairs match} little more than random sequences would: {cases}. With "
        "ACS, a wrong branch may then get high bootstrap support, so do not rely on the deepest "
        "branches. If you asked for ACS, try {distance} auto",
        PAIR),
    WARNING(ACS_RAISED, "acs_raised",
            "the average match length (ACS) of {count} {pair|pairs} is below 1, and was raised to "
            "1 so that there is a distance: {cases}. To avoid that, allow at least one error (k)",
            PAIR),
    NOTE(NO_ANI, "no_ani",
         "{count} {pair shares|pairs share} too little sequence to have an ANI: {cases}", PAIR),
    WARNING(NO_HOMOLOGY, "no_homology",
            "{count} {pair has|pairs have} no distance, because too little of the DNA aligns: "
            "{cases}. For distant genomes, compare proteins with {translate}, or use {distance} "
            "acs with a large k; {format} tsv shows how much of each pair aligns",
            PAIR),
    WARNING(NO_ORTHOLOGS, "no_orthologs",
            "{count} {pair has|pairs have} no distance, because too few of the proteins align: "
            "{cases}. They may be unrelated, or share only a plasmid; {format} tsv shows how much "
            "of each pair aligns, and a lower {min_covered} gives the distance of that part",
            PAIR),
    WARNING(CLOSE_IN_SMALL_PART, "close_in_small_part",
            "{count} {pair has|pairs have} no distance, because only a small part of the shorter "
            "genome is shared: {cases}. That part is similar, so it may be a shared plasmid or "
            "contaminant, or the genomes may be partial. A lower {min_covered} gives the distance "
            "of that part",
            "'{genome}' and '{other}' ({value}%)"),
    WARNING(
        CLOSE_IN_MINOR_PART, "close_in_minor_part",
        "{count} {pair shares|pairs share} less than half of the shorter genome, and the distance "
        "comes from that part alone: {cases}. That is right for partial genomes, but misleading "
        "for a shared plasmid or contaminant. With {min_covered} 0.5, such pairs get no distance",
        "'{genome}' and '{other}' ({value}%)"),
    WARNING(
        RECENT_TRANSFER, "recent_transfer",
        "{count} {pair is|pairs are} nearly identical in some regions and distant in the rest: "
        "{cases}. The cause may be contamination, a shared plasmid or reassortment. The distance "
        "is an average of both parts, so remove those regions or compare them separately",
        "'{genome}' and '{other}' ({value}% of the sites)"),
    NOTE(WRITTEN_AS_CEILING, "written_as_ceiling",
         "PHYLIP cannot show a missing value, so the matrix has {value} for {count} {pair|pairs} "
         "with no distance; {format} square writes NA instead"),
    NOTE(READ_AS_MISSING, "read_as_missing",
         "{file}: {count} {pair has|pairs have} the value {value}, which kacs writes for a pair "
         "with no distance, so {it is|they are} treated as missing data"),
    WARNING(
        QUERY_BY_CHANCE, "query_by_chance",
        "{count} {query matches|queries match} even the nearest genome hardly better than random "
        "sequence would, so the hits mean little: {cases}. Add closer genomes to compare with",
        GENOME),
    WARNING(QUERY_UNRELATED, "query_unrelated",
            "{count} {query has|queries have} no hit, because no genome shares enough sequence "
            "with {it|them}: {cases}. Add closer genomes to compare with",
            GENOME),
    NOTE(HIT_PASSED_OVER, "hit_passed_over",
         "for {count} {query|queries}, the most similar genome is not ranked first, because other "
         "genomes cover far more of the query: {cases}",
         "'{other}' for '{genome}'"),
    WARNING(DEEP_BRANCHES, "deep_branches",
            "some of the genomes could not be aligned with each other at all. ACS gives a distance "
            "even to unrelated sequences, so do not rely on the deepest branches of the tree"),

    /* SNPs. */
    WARNING(MASK_ON_CHOSEN_REFERENCE, "mask_on_chosen_reference",
            "the mask was applied to '{genome}', which kacs chose as the reference. If its "
            "positions belong to another genome, give that one with {reference}"),
    WARNING(SHORT_REFERENCE, "short_reference",
            "the reference '{genome}' has only {value} bases, far fewer than most of the genomes, "
            "and SNPs outside it are not counted. Give a complete genome with {reference}"),
    WARNING(DISTANT_REFERENCE, "distant_reference",
            "{count} {genome shares|genomes share} too little with the reference for SNPs to be "
            "counted: {cases}. Give a closer {reference}, or leave that option out",
            "'{genome}' (covers {value}% of it)", .least_is_worst = true),
    WARNING(SMALL_CORE, "small_core",
            "SNPs were counted in only {value}% of the reference, the core that the genomes share. "
            "Leave out distant or partial genomes, lower {core}, or use {distance} subs"),
    WARNING(NO_VARIABLE_SITE, "no_variable_site",
            "no SNPs were found, so the alignment has no columns"),
    WARNING(NEW_REFERENCE, "new_reference",
            "'{other}' is the reference of its species in the database, but beside the other "
            "genomes it looks like a bad sample. '{genome}' is used instead, so SNP counts in that "
            "species may differ from earlier ones"),

    /* Trees and clusters. */
    WARNING(UNCONNECTED_GROUPS, "unconnected_groups",
            "the genomes fall into {value} groups with no distance between them, so the long "
            "branches that join the groups are arbitrary and have no support. Make a tree of each "
            "group, or use {distance} acs"),
    WARNING(OUTGROUP_NO_CLADE, "outgroup_no_clade",
            "the outgroup is not a clade of this tree, so the root was placed above a clade that "
            "holds the outgroup and {value} more of the genomes. Check the outgroup, or name just "
            "one genome"),
    WARNING(UNLINKED_PAIR, "unlinked_pair",
            "{count} {pair is|pairs are} similar enough to be linked, but {was|were} not, because "
            "less than 50% of the shorter genome is shared: {cases}. Check for partial genomes or "
            "a shared plasmid",
            "'{genome}' and '{other}' ({value}%)"),
};

const kacs_wording *kacs_wording_of(kacs_notice_code code)
{
    return (size_t)code < sizeof wordings / sizeof *wordings ? &wordings[code] : NULL;
}
