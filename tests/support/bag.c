#include "support/bag.h"

#include "support/outbreak.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <sqlite3.h>
#include <stdlib.h>

enum {
    SPACING = 3000, /* of the SNPs of one strain */
    OFFSET = 200    /* between those of two */
};

char *bag_ancestor(char species)
{
    return random_letters(&(rng){(uint64_t)species}, DNA, BAG_LENGTH);
}

static void write_strain(const char *path, const char *ancestor, size_t number, size_t snps)
{
    char *strain = must_copy(ancestor);
    plant_snps(strain, 1000 + OFFSET * number, snps, SPACING);
    write_records(path, strain);
    free(strain);
}

void write_bag(void)
{
    static const size_t strains[] = {6, 3, 1};
    shell_ok("mkdir -p g");
    for (int s = 0; s < COUNT(strains); s++) {
        char *first = bag_ancestor((char)('a' + s));
        char *second = evolved(&(rng){1}, first, 0.01, false);
        for (size_t n = 1; n <= strains[s]; n++) {
            char path[32];
            (void)snprintf(path, sizeof path, "g/%c%zu.fa", 'a' + s, n);
            write_strain(path, n <= 3 ? first : second, n, n);
        }
        free(first);
        free(second);
    }
}

void write_newcomer(const char *path, char species, size_t snps)
{
    char *ancestor = bag_ancestor(species);
    write_strain(path, ancestor, 7 + snps, snps);
    free(ancestor);
}

static int take_first(void *result, int columns, char **values, char **names)
{
    (void)columns;
    (void)names;
    if (*(long *)result < 0 && values[0])
        *(long *)result = strtol(values[0], NULL, 10);
    return 0;
}

long run_sql(const char *database, const char *sql)
{
    sqlite3 *connection = NULL;
    long result = -1;
    EXPECT(sqlite3_open(database, &connection) == SQLITE_OK &&
               sqlite3_exec(connection, sql, take_first, &result, NULL) == SQLITE_OK,
           "%s: %s", sql, sqlite3_errmsg(connection));
    sqlite3_close(connection);
    return result;
}
