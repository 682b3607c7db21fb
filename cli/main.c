#include "cli/cli.h"

#include <signal.h>
#include <string.h>

static const command_t *const commands[] = {
    &convert_command, &info_command, &eval_command, &fit_command, &edit_command, &basis_command,
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof(void *)
};

static void
print_overview(FILE *stream)
{
    fputs("usage: batten COMMAND [OPTION...] FILE...\n\n"
          "Takes curves from SVG, IGES, STEP, DXF and diffusion drawings to pictures, paper\n"
          "and each other, as exact splines.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-9s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExamples:\n"
          "  batten convert part.igs -o part.pdf\n"
          "  batten convert logo.svg -o logo.png --width 1024\n"
          "  batten info plan.dxf\n\n"
          "\"batten COMMAND --help\" tells more.\n",
          stream);
}

static const command_t *
find_command(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

static int
refuse_command(const char *name)
{
    const char *names[COMMAND_COUNT];
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        names[i] = commands[i]->name;
    const char *nearest =
        strchr(name, '.') ? "convert" : batten_suggest(name, names, COMMAND_COUNT);
    if (nearest)
        return fail_usage(NULL, "there is no command \"%s\"; did you mean %s?", name, nearest);
    return fail_usage(NULL, "there is no command \"%s\"", name);
}

static bool
asks_for_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static int
run(const command_t *command, int count, char **arguments)
{
    for (int i = 0; i < count && strcmp(arguments[i], "--") != 0; i++) {
        if (asks_for_help(arguments[i])) {
            print_help(command);
            return finish_output();
        }
    }
    call_t call;
    int status = call_parse(command, count, arguments, &call);
    if (status == EXIT_DONE)
        status = command->run(&call);
    clear_progress();
    call_release(&call);
    return status;
}

int
main(int argc, char **argv)
{
    prepare_heap();
    /* A closed pipe or a full quota is to be an error with a message, not a silent end. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("batten %s\n", batten_version());
        return finish_output();
    }
    if (asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0) {
        if (argc > 2 && find_command(argv[2]))
            print_help(find_command(argv[2]));
        else
            print_overview(stdout);
        return finish_output();
    }
    const command_t *command = find_command(argv[1]);
    return command ? run(command, argc - 2, argv + 2) : refuse_command(argv[1]);
}
