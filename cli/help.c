#include "cli/cli.h"

#include <string.h>

enum {
    SUMMARY_COLUMN = 26
};

/* Prints each line of @text, the first after @first and the others after @rest. */
static void
print_lines(const char *first, const char *rest, const char *text)
{
    for (const char *prefix = first; *text; prefix = rest) {
        int length = (int)strcspn(text, "\n");
        printf("%s%.*s\n", length > 0 ? prefix : "", length, text);
        text += length + (text[length] == '\n');
    }
}

static void
print_flag(flag_t flag)
{
    int width =
        flag.letter ? printf("  -%c, --%s", flag.letter, flag.name) : printf("  --%s", flag.name);
    if (flag.argument)
        width += printf(" %s", flag.argument);
    if (width > SUMMARY_COLUMN - 2) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", SUMMARY_COLUMN - width, "", flag.summary);
}

static bool
has_own_flag(const command_t *command, const char *name)
{
    for (const flag_t *flag = command->flags; flag->name; flag++)
        if (strcmp(flag->name, name) == 0)
            return true;
    return false;
}

void
print_help(const command_t *command)
{
    print_lines("usage: ", "       ", command->usage);
    putchar('\n');
    print_lines("", "", command->description);
    puts("\nExamples:");
    print_lines("  ", "  ", command->examples);

    puts("\nOptions:");
    for (const flag_t *flag = command->flags; flag->name; flag++)
        print_flag(*flag);
    const char *group = "";
    for (size_t i = 0; batten_option_info(i); i++) {
        const batten_option_info_t *info = batten_option_info(i);
        if ((command->groups && !strstr(command->groups, info->group)) ||
            has_own_flag(command, info->name))
            continue;
        if (strcmp(info->group, group) != 0)
            printf("\n%s:\n", info->group);
        group = info->group;
        print_flag(flag_for_option(info));
    }
}
