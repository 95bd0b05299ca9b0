/* The library inside a host program with threads, forks and OpenMP of its own. Where a fault would
 * be a deadlock, the runner's timeout is what fails. */
#include "core/parallel.h"
#include "core/threads.h"
#include "support/cases.h"
#include "support/sandbox.h"
#include "support/suite.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TEAMS = 3,
    TEAM_SIZE = 4,
    CALLERS = 4,
    PAIRS = 4 * 4
};

typedef struct meeting {
    kacs_context *context;
    pthread_barrier_t everyone;
    atomic_int nested; /* workers that found themselves in a nested parallel region */
} meeting;

static void meet(void *context, size_t item, int worker)
{
    (void)item, (void)worker;
    meeting *m = context;
    m->nested += omp_get_level() != 1;
    pthread_barrier_wait(&m->everyone);
}

static void meet_as_team(void *context, size_t item, int worker)
{
    (void)item, (void)worker;
    kacs_parallel_for(((meeting *)context)->context, TEAM_SIZE, TEAM_SIZE, meet, context);
}

static void meet_as_teams(void *context)
{
    kacs_parallel_for(((meeting *)context)->context, TEAMS, TEAMS, meet_as_team, context);
}

/* The barrier opens only if every thread of every team is at work at the same time. */
static int hold_meeting(void)
{
    meeting m = {quiet_context(), .nested = 0};
    pthread_barrier_init(&m.everyone, NULL, TEAMS * TEAM_SIZE);
    kacs_threads_run(m.context, TEAMS * TEAM_SIZE, meet_as_teams, &m);
    pthread_barrier_destroy(&m.everyone);
    return m.nested;
}

START_TEST(loops_within_loops_use_every_thread_without_nesting)
{
    omp_set_max_active_levels(1);
    ck_assert_int_eq(hold_meeting(), 0);
}

START_TEST(a_call_from_the_hosts_parallel_region_gets_its_threads)
{
    int nested = -1;
    omp_set_max_active_levels(1);
#pragma omp parallel num_threads(2)
#pragma omp single
    nested = hold_meeting();
    ck_assert_int_eq(nested, 0);
}

typedef struct caller {
    const kacs_genomes *genomes;
    kacs_options options;
    double values[PAIRS];
    kacs_status status;
} caller;

static void *compute_values(void *context)
{
    caller *c = context;
    kacs_matrix *matrix = NULL;
    c->status = kacs_matrix_compute(c->genomes, &c->options, &matrix, NULL);
    if (c->status == KACS_OK)
        c->status = kacs_matrix_copy(matrix, KACS_NO_REPLICATE, 0, 4, c->values, NULL);
    kacs_matrix_free(matrix);
    return NULL;
}

static bool agree(const caller *a, const caller *b)
{
    bool same = a->status == KACS_OK && b->status == KACS_OK && a->values[1] > 0;
    for (int p = 0; p < PAIRS; p++)
        same = same && a->values[p] == b->values[p];
    return same;
}

/* They share their genomes, and two of them share a store and its setting. */
START_TEST(calls_from_several_threads_at_once_agree_with_calls_in_turn)
{
    kacs_genomes *genomes = read_mitochondria();
    caller callers[CALLERS];
    pthread_t threads[CALLERS];
    for (int t = 0; t < CALLERS; t++) {
        callers[t] = (caller){genomes, .options = on_threads(1 + t)};
        callers[t].options.distance = t == 3 ? KACS_DISTANCE_SUBS : KACS_DISTANCE_ACS;
        callers[t].options.errors = t == 2 ? 1 : 2;
        callers[t].options.store = "s";
        ck_assert_int_eq(pthread_create(&threads[t], NULL, compute_values, &callers[t]), 0);
    }
    for (int t = 0; t < CALLERS; t++)
        pthread_join(threads[t], NULL);
    for (int t = 0; t < CALLERS; t++) {
        caller alone = {genomes, .options = callers[t].options};
        alone.options.store = NULL;
        compute_values(&alone);
        EXPECT(agree(&alone, &callers[t]), "caller %d", t);
    }
    kacs_genomes_free(genomes);
}

/* In the second run the host has left idle OpenMP threads of its own, which the child lacks too. */
START_TEST(a_call_after_fork_works)
{
    kacs_genomes *genomes = read_mitochondria();
    caller parent = {genomes, .options = on_threads(2)};
    compute_values(&parent);
    int host_threads = 0;
#pragma omp parallel num_threads(1 + _i) reduction(+ : host_threads)
    host_threads++;
    ck_assert_int_eq(host_threads, 1 + _i);
#ifdef SANITIZED
    usleep(
        200000); /* the sanitizer's own locks, which ending threads take, do not survive a fork */
#endif
    const pid_t pid = fork();
    if (pid == 0) {
        caller child = {read_mitochondria(), .options = on_threads(2)};
        compute_values(&child);
        _exit(agree(&parent, &child) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    ck_assert(pid > 0 && waitpid(pid, &status, 0) == pid && status == 0);
    kacs_genomes_free(genomes);
}

typedef struct listener {
    pthread_t thread;
    int messages;
    int reports;
    int elsewhere; /* callbacks on another thread */
    double share;
    caller *inner; /* a call to make from each kind of callback, or NULL */
} listener;

static void listen_to_message(void *context, kacs_level level, const char *text)
{
    listener *l = context;
    l->elsewhere += !pthread_equal(l->thread, pthread_self());
    if (level == KACS_LEVEL_WARNING && strcmp(text, "from a worker") == 0 && l->messages++ == 0 &&
        l->inner)
        compute_values(l->inner);
}

static bool listen_to_progress(void *context, double share)
{
    listener *l = context;
    l->elsewhere += !pthread_equal(l->thread, pthread_self());
    EXPECT(share >= l->share && share <= 1, "the share went from %g to %g", l->share, share);
    l->share = share;
    if (l->reports++ == 1 && l->inner)
        compute_values(l->inner);
    return true;
}

static kacs_options listening_options(listener *l, int threads)
{
    kacs_options options = on_threads(threads);
    options.on_message = listen_to_message;
    options.on_progress = listen_to_progress;
    options.context = l;
    return options;
}

static void speak(void *context, size_t item, int worker)
{
    (void)item, (void)worker;
    kacs_say(context, KACS_LEVEL_WARNING, "from a worker");
    kacs_context_advance(context, 1);
}

static void speak_together(void *context)
{
    kacs_parallel_for(context, 4, 100, speak, context);
}

START_TEST(what_workers_report_reaches_the_calling_thread_which_may_call_again)
{
    kacs_genomes *genomes = read_mitochondria();
    listener second = {pthread_self(), .inner = NULL};
    caller inner = {genomes, listening_options(&second, 2), .status = KACS_ERROR_IO};
    inner.options.on_progress = NULL;
    listener l = {pthread_self(), .inner = &inner};
    const kacs_options options = listening_options(&l, 4);
    kacs_context context;
    ck_assert_int_eq(kacs_context_start(&context, &(const kacs_options *){&options}, NULL),
                     KACS_OK);
    context.total = 100;
    ck_assert(kacs_threads_run(&context, 4, speak_together, &context));
    ck_assert(l.messages == 100 && l.share == 1 && l.elsewhere + second.elsewhere == 0);
    ck_assert_int_eq(inner.status, KACS_OK);
    kacs_genomes_free(genomes);
}

START_TEST(the_progress_of_a_matrix_rises_to_the_end_on_the_calling_thread)
{
    kacs_genomes *genomes = read_mitochondria();
    caller inner = {genomes, on_threads(2), .status = KACS_ERROR_IO};
    listener l = {pthread_self(), .inner = &inner};
    caller outer = {genomes, .options = listening_options(&l, 1 + 3 * _i)};
    compute_values(&outer);
    ck_assert(agree(&outer, &inner) && l.elsewhere == 0);
    ck_assert_double_eq_tol(l.share, 1, 1e-9);
    kacs_genomes_free(genomes);
}

static const char *const limits[] = {
    UNDER_MEMORY_LIMIT,
    (UNDER_MEMORY_LIMIT "OMP_STACKSIZE=40M"),
    "OMP_THREAD_LIMIT=3",
    "OMP_DYNAMIC=true",
    "OMP_PROC_BIND=true OMP_PLACES=threads",
#ifndef SANITIZED
    "ulimit -v 1024000;",
    "OMP_STACKSIZE=512K",    /* the least that is accepted */
    "OMP_STACKSIZE=100000G", /* no such thread can be started */
#endif
};

START_TEST(limits_on_threads_give_fewer_threads_and_the_same_result)
{
    write_lineage(6, 20000);
    const outcome *o =
        shell("run() { kacs tree --bootstrap 3 \"$@\" g; kacs lcs \"$@\" g/[01].fa; };"
              "run -t 1 >one; (%s run -t 32) | cmp - one",
              limits[_i]);
    EXPECT(o->status == 0, "%s: %s", limits[_i], o->err);
}

static const char *const threaded_commands[] = {
    "dist g",
    "dist --distance subs g",
    "dist --translate g",
    "dist --skip-bad g",
    "tree g",
    "tree --matrix m",
    "snps g",
    "cluster --distance subs --threshold 0.1 g",
    "lambda g/[01].fa",
    "lcs g/[01].fa",
    "plcp g/0.fa",
    "mappability --length 20 g/0.fa",
    "overlaps g/0.fa",
};

START_TEST(a_stack_that_is_too_small_is_refused_with_the_remedy)
{
    write_lineage(4, 3000);
    shell_ok("OMP_STACKSIZE=32K kacs dist -t 1 --bootstrap 4 g >m");
    for (int c = 0; c < COUNT(threaded_commands); c++) {
        const outcome *o = shell("%s kacs %s -t 4", _i ? "GOMP_STACKSIZE=500" : "OMP_STACKSIZE=32K",
                                 threaded_commands[c]);
        EXPECT(o->status == 1 && strstr(o->err, "set OMP_STACKSIZE=1M"), "%s: status %d: %s",
               threaded_commands[c], o->status, o->err);
    }
}

SUITE("threads")
{
    tcase_add_test(tests, loops_within_loops_use_every_thread_without_nesting);
    tcase_add_test(tests, a_call_from_the_hosts_parallel_region_gets_its_threads);
    tcase_add_test(tests, calls_from_several_threads_at_once_agree_with_calls_in_turn);
    tcase_add_loop_test(tests, a_call_after_fork_works, 0, 2);
    tcase_add_test(tests, what_workers_report_reaches_the_calling_thread_which_may_call_again);
    tcase_add_loop_test(tests, the_progress_of_a_matrix_rises_to_the_end_on_the_calling_thread, 0,
                        2);
    tcase_add_loop_test(tests, limits_on_threads_give_fewer_threads_and_the_same_result, 0,
                        COUNT(limits));
    tcase_add_loop_test(tests, a_stack_that_is_too_small_is_refused_with_the_remedy, 0, 2);
}
