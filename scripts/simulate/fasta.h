/* The simulator's input and output. A failure ends the program. */
#ifndef SCRIPTS_SIMULATE_FASTA_H
#define SCRIPTS_SIMULATE_FASTA_H

#include <stdio.h>

/* Its header is the name and then the number. */
void put_record(FILE *stream, const char *name, size_t number, const char *letters, size_t length);

/* Writes to standard output, and frees the letters. A '*' begins a new record. */
void write_genome(char *letters);

/* All the records of the FASTA file on standard input, end to end. */
char *read_genome(void);

FILE *create_output(const char *stem, const char *suffix);
void close_file(FILE *stream);

#endif
