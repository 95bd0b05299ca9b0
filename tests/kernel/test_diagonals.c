/* The aligner's loops in each kernel, against naive ones that take a letter at a time. */
#include "kernel/kernel.h"
#include "support/cases.h"
#include "support/suite.h"

#include <stdlib.h>

typedef struct ray_case {
    kacs_genome x;
    kacs_genome y;
    kacs_ray ray;
} ray_case;

/* Relatives from identical to unrelated, and a ray from near their start or their end. */
static void make_ray(rng *r, ray_case *c)
{
    static const double rates[] = {0, 0.01, 0.05, 0.15, 0.3, 1};
    const char *alphabet = random_chance(r, 0.8) ? DNA : "AAAT";
    char *x = random_letters(r, alphabet, 50 + random_below(r, 1200));
    const double rate = rates[random_below(r, COUNT(rates))];
    char *y = mutated(r, x, DNA, rate, random_chance(r, 0.5) ? rate / 10 : 0);
    c->x = genome_of(x, false);
    c->y = genome_of(y, false);
    free(x);
    free(y);
    const int64_t behind = (int64_t)random_below(r, 24);
    kacs_ray *ray = &c->ray;
    *ray = (kacs_ray){&c->x.text,
                      &c->y.text,
                      behind,
                      behind,
                      random_chance(r, 0.5),
                      c->x.text.length - behind,
                      c->y.text.length - behind,
                      behind};
    if (ray->leftwards) {
        ray->i = ray->x_room;
        ray->j = ray->y_room;
    }
    int64_t *room = random_chance(r, 0.5) ? &ray->x_room : &ray->y_room;
    *room = random_chance(r, 0.5) ? *room : 1 + (int64_t)random_below(r, (size_t)*room);
}

static bool matches(const kacs_ray *ray, int64_t u, int64_t v)
{
    return v >= -ray->y_behind && v < ray->y_room &&
           kacs_text_letter(ray->x, ray->leftwards ? ray->i - 1 - u : ray->i + u) ==
               kacs_text_letter(ray->y, ray->leftwards ? ray->j - 1 - v : ray->j + v);
}

static kacs_walked naive_walk(const kacs_ray *ray)
{
    const int64_t room = kacs_min(ray->x_room, ray->y_room);
    kacs_walked walked = {0, 0};
    int64_t mismatches = 0;
    for (int64_t u = 0, run = 0; u <= room && mismatches - walked.mismatches < KACS_CLUSTER; u++) {
        if (u < room && matches(ray, u, u)) {
            run++;
            continue;
        }
        if (run >= KACS_TRUSTED_RUN || mismatches == 0)
            walked = (kacs_walked){u, mismatches};
        mismatches++;
        run = 0;
    }
    return walked;
}

static bool band_is_right(const kacs_ray *ray, const kacs_band *band)
{
    int scores[KACS_BAND];
    for (int d = 0; d < KACS_BAND; d++)
        scores[d] = d == KACS_BAND_CENTRE ? 0 : -band->jump;
    bool right = band->scores[0] == 0 && kacs_band_leader(band, 0) == KACS_BAND_CENTRE;
    int score = 0;
    int best = 0;
    int r = 0;
    for (int clear = 0; right && r < kacs_min(ray->x_room, KACS_BAND_ROWS) &&
                        clear < KACS_CLEAR_ROWS && score >= best - band->drop;
         r++) {
        int leader = 0;
        uint32_t matching = 0;
        for (int d = 0; d < KACS_BAND; d++) {
            const bool match = matches(ray, r, r + d - KACS_BAND_CENTRE);
            matching |= (uint32_t)match << d;
            scores[d] = (int)kacs_max(scores[d], score - band->jump) + (match ? 1 : -1);
            leader = scores[d] >= scores[leader] ? d : leader;
        }
        score = scores[leader];
        clear = score > best ? clear + 1 : 0;
        best = score > best ? score : best;
        right = r < band->rows && band->matches[r] == matching && band->scores[r + 1] == score &&
                kacs_band_leader(band, r + 1) == leader;
    }
    return right && band->rows == r && band->best == best;
}

START_TEST(each_kernel_equals_the_naive_loops)
{
    for (int seed = 0; seed < 3000; seed++) {
        rng r = {(uint64_t)seed};
        ray_case c;
        make_ray(&r, &c);
        const kacs_walked expected = naive_walk(&c.ray);
        const int jump = 2 + (int)random_below(&r, seed % 2 ? KACS_MOST_JUMP - 1 : 9);
        const int drop = (int)random_below(&r, 140);
        for (size_t rank = 0; kacs_kernel_available(rank); rank++) {
            const kacs_kernel *kernel = kacs_kernel_available(rank);
            const kacs_walked walked = kernel->walk_diagonal(&c.ray);
            EXPECT(walked.letters == expected.letters && walked.mismatches == expected.mismatches,
                   "the walk of %s, seed %d", kernel->name, seed);
            kacs_band band = {.jump = jump, .drop = drop};
            kernel->search_band(&c.ray, &band);
            EXPECT(band_is_right(&c.ray, &band), "the band of %s, seed %d", kernel->name, seed);
        }
        kacs_genome_free(&c.x);
        kacs_genome_free(&c.y);
    }
}

SUITE("diagonals")
{
    tcase_add_test(tests, each_kernel_equals_the_naive_loops);
}
