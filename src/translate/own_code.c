/* Telling a genome's genetic code from its DNA.
 *
 * A stop codon shows in where the genes end, so the open frames tell whether TGA, AGA and AGG are
 * stops. What a codon means otherwise shows only beside a known protein, for which a mitochondrion
 * has COX1. A mycoplasma needs none, since it differs from other bacteria in TGA alone. */

#include "translate/frames.h"

#include "core/splitmix.h"

#include <math.h>
#include <string.h>

/* What the codons of a mitochondrion mean, from its gene for subunit 1 of cytochrome c oxidase.
 * Nearly every mitochondrion has that gene, and its protein is half identical in a yeast and a
 * human.
 *
 * A stretch of the gene is found from five amino acids that it shares with the human protein, and
 * is extended both ways without gaps. So each exon counts by itself.
 *
 * Cost: linear. */

/* How often each codon stands where the human protein has each amino acid. It starts as zeros. */
typedef struct codon_votes {
    uint32_t counts[KACS_CODONS]['Z' - 'A' + 1];
    uint32_t total; /* 0 if the DNA has no such gene */
} codon_votes;

/* From the human mitochondrion, NC_012920. */
static const char HUMAN[] =
    "MFADRWLFSTNHKDIGTLYLLFGAWAGVLGTALSLLIRAELGQPGNLLGNDHIYNVIVTAHAFVMIFFMVMPIMIGGFGNWLVPLMIGAP"
    "DMAFPRMNNMSFWLLPPSLLLLLASAMVEAGAGTGWTVYPPLAGNYSHPGASVDLTIFSLHLAGVSSILGAINFITTIINMKPPAMTQYQ"
    "TPLFVWSVLITAVLLLLSLPVLAAGITMLLTDRNLNTTFFDPAGGGDPILYQHLFWFFGHPEVYILILPGFGMISHIVTYYSGKKEPFGY"
    "MGMVWAMMSIGFLGFIVWAHHMFTVGMDVDTRAYFTSATMIIAIPTGVKVFSWLATLHGSNMKWSAAVLWALGFIFLFTVGGLTGIVLAN"
    "SSLDIVLHDTYYVVAHFHYVLSMGAVFAIMGGFIHWFPLFSGYTLDQTYAKIHFTIMFIGVNLTFFPQHFLGLSGMPRRYSDYPDAYTTW"
    "NILSSVGSFISLTAVMLMIFMIWEAFASKRKVLMVEEPSMNLEWLYGCPPPYHTFEEPVYMKS";

enum {
    LENGTH = sizeof HUMAN - 1,
    SEED = 5,
    SEED_SLOTS = 1 << 14, /* a seed that another one displaces is not missed among so many */
    MATCH = 2,            /* a mismatch costs 1 */
    DROP = 12,            /* an extension ends so far below its best score */
    LEAST_SCORE = 40      /* chance stays below it in a million codons */
};

/* The codons of one phase of one strand of a segment. */
typedef struct phase {
    const kacs_frames *frames;
    const kacs_genetic_code *code;
    kacs_frame frame;
} phase;

static char amino_acid(const phase *p, int64_t codon)
{
    return p->code->amino_acids[kacs_frame_codon(p->frames, &p->frame, (size_t)codon)];
}

/* Adds an amino acid to the last few, and returns the slot of their seed. */
static size_t next_slot(uint64_t *recent, char letter)
{
    *recent = (*recent << 8 | (uint8_t)letter) & (UINT64_MAX >> (64 - 8 * SEED));
    return kacs_scramble(*recent) % SEED_SLOTS;
}

/* From a codon and a place in the protein on, in steps of 1 or -1. Returns the codons of the best
 * stretch, and adds its score. */
static int64_t extend(const phase *p, int64_t codon, int64_t place, int step, int *score)
{
    int64_t length = 0;
    int best = 0;
    int sum = 0;
    for (int64_t n = 1;
         codon >= 0 && codon < p->frame.codons && place >= 0 && place < LENGTH && sum > best - DROP;
         n++, codon += step, place += step) {
        sum += amino_acid(p, codon) == HUMAN[place] ? MATCH : -1;
        if (sum > best) {
            best = sum;
            length = n;
        }
    }
    *score += best;
    return length;
}

static void scan_phase(const phase *p, const uint16_t *seeds, codon_votes *votes)
{
    uint64_t recent = 0;
    for (int64_t codon = 0, done = 0; codon < p->frame.codons; codon++) {
        const int64_t place = seeds[next_slot(&recent, amino_acid(p, codon))];
        if (!place || codon < done)
            continue;
        int score = 0;
        const int64_t start = kacs_max(codon + 1 - extend(p, codon, place, -1, &score), done);
        const int64_t end = codon + 1 + extend(p, codon + 1, place + 1, 1, &score);
        if (score < LEAST_SCORE)
            continue;
        for (done = start; done < end; done++, votes->total++)
            votes->counts[kacs_frame_codon(p->frames, &p->frame, (size_t)done)]
                         [HUMAN[place + done - codon] - 'A']++;
    }
}

/* It needs only the codons, and reads them by `code`, for which any mitochondrial one will do. */
static void cox1_vote(const kacs_frames *frames, const kacs_genetic_code *code, codon_votes *votes)
{
    uint16_t seeds[SEED_SLOTS] = {0}; /* the place of each one's last amino acid */
    uint64_t recent = 0;
    for (int place = 0; place < LENGTH; place++)
        seeds[next_slot(&recent, HUMAN[place])] = (uint16_t)place;
    for (size_t s = 0; s < frames->text->segments; s++) {
        const kacs_span segment = kacs_text_segment(frames->text, s);
        for (int n = 0; n < (frames->both_strands ? 6 : 3); n++) {
            const int64_t start = segment.start + n % 3;
            const int64_t codons = kacs_max(segment.end - start, 0) / 3;
            scan_phase(
                &(phase){frames, code, {(uint32_t)start, (uint32_t)codons, .reverse = n >= 3}},
                seeds, votes);
        }
    }
}

/* ---- The choice of a code ---- */

enum {
    VERTEBRATE_CODE = 2,
    YEAST_CODE = 3,
    INVERTEBRATE_CODE = 5,

    LONGEST_MITOCHONDRION = 300000, /* with a code of its own; those of plants have the usual one */
    LONGEST_OF_ANIMALS = 50000,
    GENE_CODONS = 150,    /* of a frame that chance seldom makes in such a genome */
    CHARGED_PERCENT = 13, /* of D, E and K: 7 in the membrane proteins of mitochondria, else 18 */
    CODING_PERCENT = 45   /* of a vertebrate's bases lie in such frames, at the least */
};

/* The codes that read TGA as tryptophan and AGA as an amino acid. A rarer one needs more votes. */
static const struct {
    int number;
    double handicap;
} mitochondrial_codes[] = {
    {INVERTEBRATE_CODE, 0},
    {KACS_MYCOPLASMA_CODE, 0.5}, /* corals, sponges and most fungi */
    {9, 1.25},                   /* echinoderms and flatworms */
    {YEAST_CODE, 1.25},
    {13, 3.5}, /* tunicates */
};

static kacs_genetic_code code_of(int number)
{
    kacs_genetic_code code;
    (void)kacs_genetic_code_of(number, &code, NULL);
    return code;
}

/* Arginine seldom takes the place of anything but lysine, and a stop never takes any. */
static int vote_of(char meaning, int human)
{
    if (meaning == human)
        return 1;
    return meaning == '*' || (meaning == 'R' && human != 'K') ? -1 : 0;
}

static double agreement(const codon_votes *votes, int number)
{
    const kacs_genetic_code code = code_of(number);
    double sum = 0;
    for (int codon = 0; codon < KACS_CODONS; codon++)
        for (int letter = 'A'; letter <= 'Z'; letter++)
            sum += (double)votes->counts[codon][letter - 'A'] *
                   vote_of(code.amino_acids[codon], letter);
    return sum;
}

/* The codons of the long frames under a code, and how many of them are D, E or K. */
typedef struct coding {
    uint64_t codons;
    uint64_t charged;
} coding;

static coding coding_under(const kacs_frames *frames, int number)
{
    const kacs_genetic_code code = code_of(number);
    uint64_t usage[KACS_CODONS] = {0};
    kacs_frames_count_codons(frames, &code, GENE_CODONS, usage);
    coding sum = {0, 0};
    for (int codon = 0; codon < KACS_CODONS; codon++) {
        sum.codons += usage[codon];
        sum.charged += strchr("DEK", code.amino_acids[codon]) ? usage[codon] : 0;
    }
    return sum;
}

static int best_agreeing(const codon_votes *votes)
{
    int best = 0;
    double most = -INFINITY;
    for (size_t n = 0; n < sizeof mitochondrial_codes / sizeof *mitochondrial_codes; n++) {
        const int number = mitochondrial_codes[n].number;
        const double score = agreement(votes, number) - mitochondrial_codes[n].handicap;
        best = score > most ? number : best;
        most = fmax(score, most);
    }
    return best;
}

/* Some corals use TGA so seldom that their COX1 has none. A small genome with that gene is a
 * mitochondrion all the same, and reading through a true stop only lengthens a protein. */
static int code_of_small_genome(const kacs_frames *frames, const codon_votes *votes)
{
    const int best = votes->total ? best_agreeing(votes) : KACS_MYCOPLASMA_CODE;
    const uint64_t bases = 3 * coding_under(frames, VERTEBRATE_CODE).codons;
    if (agreement(votes, VERTEBRATE_CODE) >= agreement(votes, best) &&
        100 * bases > CODING_PERCENT * (uint64_t)frames->text->length)
        return VERTEBRATE_CODE;
    if (votes->total)
        return best;
    const coding open = coding_under(frames, best);
    return 100 * open.charged < CHARGED_PERCENT * open.codons ? INVERTEBRATE_CODE : best;
}

int kacs_own_genetic_code(const kacs_frames *frames)
{
    const int64_t length = frames->text->length;
    const kacs_genetic_code mycoplasma = code_of(KACS_MYCOPLASMA_CODE);
    codon_votes votes = {.total = 0};
    if (length <= LONGEST_MITOCHONDRION)
        cox1_vote(frames, &mycoplasma, &votes);
    if (length <= LONGEST_OF_ANIMALS)
        return votes.total || kacs_frames_read_through(frames)
                   ? code_of_small_genome(frames, &votes)
                   : KACS_BACTERIAL_CODE;
    if (agreement(&votes, KACS_MYCOPLASMA_CODE) > agreement(&votes, KACS_BACTERIAL_CODE))
        return best_agreeing(&votes) == YEAST_CODE ? YEAST_CODE : KACS_MYCOPLASMA_CODE;
    return kacs_frames_read_through(frames) ? KACS_MYCOPLASMA_CODE : KACS_BACTERIAL_CODE;
}
