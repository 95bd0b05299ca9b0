#include "cli/cli.h"

#include <signal.h>
#include <stdlib.h>

enum {
    EXIT_DATA = 1, /* bad input, or a failed read, write or allocation */
    EXIT_USAGE = 2
};

int main(int argc, char **argv)
{
    (void)signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then a failed write like any other */
    terminal t = {0};
    const kacs_host host = {.on_message = terminal_say,
                            .on_progress = terminal_show_progress,
                            .on_poll = signals_poll,
                            .on_store = signals_guard_store,
                            .on_temporary = signals_guard_temporary,
                            .context = &t};
    const size_t count = argc > 1 ? (size_t)argc - 1 : 0; /* without words, it shows its help */
    kacs_error error;
    const kacs_status status = kacs_command_run((const char *const *)argv + 1, count, &host,
                                                count ? stdout : stderr, &error);
    terminal_clear(&t);
    if (status != KACS_OK && !t.error_shown)
        terminal_say(&t, KACS_LEVEL_ERROR, error.message);
    if (status == KACS_ERROR_ARGUMENT || count == 0)
        return EXIT_USAGE;
    if (status != KACS_OK)
        return EXIT_DATA;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return EXIT_SUCCESS;
    perror("kacs: error: standard output: cannot write");
    return EXIT_DATA;
}
