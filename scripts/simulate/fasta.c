#include "simulate/fasta.h"

#include "support/random.h"

#include <stdlib.h>
#include <string.h>

void put_record(FILE *stream, const char *name, size_t number, const char *letters, size_t length)
{
    (void)fprintf(stream, ">%s%zu\n%.*s\n", name, number, (int)length, letters);
}

void write_genome(char *letters)
{
    size_t number = 1;
    for (const char *next = letters; *next; next += *next == '*') {
        put_record(stdout, "simulated", number++, next, strcspn(next, "*"));
        next += strcspn(next, "*");
    }
    free(letters);
}

char *read_genome(void)
{
    char *letters = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&letters, &length);
    char *line = NULL;
    size_t room = 0;
    while (memory && getline(&line, &room, stdin) > 0)
        if (*line != '>')
            (void)fwrite(line, 1, strcspn(line, "\r\n"), memory);
    if (!memory || fclose(memory) != 0)
        abort();
    free(line);
    return letters;
}

FILE *create_output(const char *stem, const char *suffix)
{
    char *path = joined(must_copy(stem), must_copy(suffix));
    FILE *stream = fopen(path, "w");
    if (!stream) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    free(path);
    return stream;
}

void close_file(FILE *stream)
{
    if (ferror(stream) || fclose(stream) != 0) {
        perror("simulate: cannot write");
        exit(EXIT_FAILURE);
    }
}
