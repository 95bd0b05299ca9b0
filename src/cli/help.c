/* A command's help. The completion script reads its options and their values from it. */
#include "cli/option_table.h"

enum {
    HELP_COLUMN = 26
};

static void print_option(const option *o)
{
    int width = o->letter ? printf("  -%c, ", o->letter) : printf("      ");
    width += printf("--%s%s%s", o->name, o->value ? " " : "", value_of(o).text);
    if (width >= HELP_COLUMN - 1) {
        (void)putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", o->help);
}

void print_command_help(const command *c)
{
    printf("Usage: kacs %s [OPTION]... %s\n\n%s\n", c->name, c->operands, c->description);
    const char *heading = NULL; /* until the command has an option under it */
    for (const option *o = option_table; o->name; o++) {
        if (o->kind == HEADING)
            heading = o->name;
        if (!(o->commands & c->bit))
            continue;
        if (heading)
            printf("\n%s\n", heading);
        heading = NULL;
        print_option(o);
    }
    printf("\nExample:\n  %s\n", c->example);
}
