/* Small collections with the flaws of real ones. Each is written to a folder of its name. */
#ifndef TESTS_SUPPORT_PITFALLS_H
#define TESTS_SUPPORT_PITFALLS_H

/* plasmid:  a; strain, 1% from a; unrelated, with a's plasmid; plasmid.lone is that alone
 * dirty:    a; b, unrelated; kin, 20% from a; bin, a with 3% from b; blend, a with 15% from kin;
 *           strain, 1% from a; mix, a with a third of strain
 * bins:     x and y, 0.3% apart, each with a random half of its contigs
 * dropouts: A and B, viruses 15 SNPs apart; A_N and B_N, the same with runs of N
 * segments: A and B, eight segments each, 0.1% apart
 * halves:   whole0 to whole3, 20 SNPs apart; left and right, the halves of their ancestor
 * fragment: query; whole, 0.2% from it; gene, 3% of it; stranger, unrelated
 * groups:   a0 to a4 and b0 to b4, two lineages with nothing in common */
void write_pitfalls(void);

#endif
