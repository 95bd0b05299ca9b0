#include "cli/cli.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

static const command *const commands[] = {
    &dist_command, &tree_command,        &snps_command,     &cluster_command, &qc_command,
    &add_command,  &search_command,      &remove_command,   &lambda_command,  &lcs_command,
    &plcp_command, &mappability_command, &overlaps_command, &store_command};
static const size_t command_count = sizeof commands / sizeof(const command *);

static void print_help(FILE *stream)
{
    (void)fputs("kacs: how genomes are related, without aligning them\n\n"
                "Usage: kacs COMMAND [OPTION]... FILE...\n\nCommands:\n",
                stream);
    for (size_t c = 0; c < command_count; c++)
        (void)fprintf(stream, "  %-13s%s\n", commands[c]->name, commands[c]->summary);
    (void)fputs("\n'kacs COMMAND --help' lists a command's options. 'kacs --version' names the\n"
                "vector kernel, which KACS_KERNEL=portable, avx2 or avx512 overrides.\n\n"
                "Examples:\n"
                "  kacs tree --report tree.html genomes/ > tree.nwk   # a tree\n"
                "  kacs cluster --threshold 15 isolates/              # an outbreak\n"
                "  kacs cluster --ani 95 genomes/                     # species\n"
                "  kacs add lab.kacs week12/                          # keep genomes\n"
                "  kacs search lab.kacs new.fasta                     # seen before?\n",
                stream);
}

static int refuse(const kacs_error *error)
{
    terminal_say(&(terminal){0}, KACS_LEVEL_ERROR, error->message);
    return EXIT_USAGE;
}

static int refuse_command(const char *word)
{
    suggestion s = {.typed = word};
    for (size_t c = 0; c < command_count; c++)
        suggestion_consider(&s, commands[c]->name, strlen(commands[c]->name));
    suggestion_consider(&s, "--help", strlen("--help"));
    suggestion_consider(&s, "--version", strlen("--version"));
    kacs_error error;
    if (command_for(word))
        cli_fail(&error, KACS_ERROR_ARGUMENT, "unknown command '%s'; %s", word, command_for(word));
    else if (*s.best)
        cli_fail(&error, KACS_ERROR_ARGUMENT, "unknown command '%s'; did you mean '%s'?", word,
                 s.best);
    else
        cli_fail(&error, KACS_ERROR_ARGUMENT, "unknown command '%s'; see 'kacs --help'", word);
    return refuse(&error);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    const char *kernel = NULL;
    kacs_error error;
    if (kacs_kernel_name(&kernel, &error) != KACS_OK)
        return refuse(&error);
    if (strcmp(argv[1], "--version") == 0 || strcmp(argv[1], "-V") == 0) {
        printf("kacs %s\nkernel: %s\n", kacs_version(), kernel);
        return EXIT_SUCCESS;
    }
    bool help = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
                strcmp(argv[1], "help") == 0;
    if (help && argc == 2) {
        print_help(stdout);
        return EXIT_SUCCESS;
    }
    const char *name = argv[help ? 2 : 1];
    for (size_t c = 0; c < command_count; c++) {
        if (strcmp(name, commands[c]->name) != 0)
            continue;
        if (!help)
            return session_run(commands[c], argc - 2, argv + 2);
        print_command_help(commands[c]);
        return EXIT_SUCCESS;
    }
    return refuse_command(name);
}

int main(int argc, char **argv)
{
    (void)signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then a failed write like any other */
    int status = dispatch(argc, argv);
    if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
        perror("kacs: error: standard output: cannot write");
        return EXIT_DATA;
    }
    return status;
}
