/* A stretch of the gene is found from five amino acids that it shares with the human protein, and
 * is extended both ways without gaps. So each exon counts by itself.
 *
 * Cost: linear. */
#include "translate/cox1.h"

#include "core/splitmix.h"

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

static void scan_phase(const phase *p, const uint16_t *seeds, kacs_codon_votes *votes)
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

void kacs_cox1_vote(const kacs_frames *frames, const kacs_genetic_code *code,
                    kacs_codon_votes *votes)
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
