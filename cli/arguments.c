/* The command line: a subcommand's own flags, and the library's options. */
#include "cli/cli.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_FLAGS = 160
};

/* Everything that the subcommand accepts, its own flags first. */
typedef struct {
    flag_t flags[MOST_FLAGS];
    size_t own_count, count;
} vocabulary_t;

static void
list_flags(const command_t *command, vocabulary_t *known)
{
    known->count = 0;
    for (const flag_t *flag = command->flags; flag->name; flag++)
        known->flags[known->count++] = *flag;
    known->own_count = known->count;
    for (size_t i = 0; batten_option_info(i) && known->count < MOST_FLAGS; i++)
        known->flags[known->count++] = flag_for_option(batten_option_info(i));
}

flag_t
flag_for_option(const batten_option_info_t *info)
{
    return (flag_t){info->name, info->argument, info->summary,
                    strcmp(info->name, "format") == 0 ? 'f' : '\0'};
}

/* The flag that @word names, as "--name", "--name=value", "-x" or "-xvalue". */
static const flag_t *
find_flag(const vocabulary_t *known, const char *word, const char **value)
{
    size_t length = strcspn(word + 2, "=");
    for (size_t i = 0; i < known->count; i++) {
        const flag_t *flag = &known->flags[i];
        if (word[1] == flag->letter && (flag->argument || !word[2])) {
            *value = word[2] ? word + 2 : NULL;
            return flag;
        }
        if (word[1] == '-' && strncmp(word + 2, flag->name, length) == 0 && !flag->name[length]) {
            *value = word[2 + length] ? word + 3 + length : NULL;
            return flag;
        }
    }
    return NULL;
}

static int
refuse_flag(const call_t *call, const vocabulary_t *known, const char *word)
{
    const char *names[MOST_FLAGS];
    for (size_t i = 0; i < known->count; i++)
        names[i] = known->flags[i].name;
    char name[64];
    const char *start = word + strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    const char *nearest = batten_suggest(name, names, known->count);
    if (nearest)
        return fail_usage(call, "there is no option %s; did you mean --%s?", word, nearest);
    return fail_usage(call, "there is no option %s", word);
}

/* Takes the flag at **@cursor, and its value. */
static int
parse_flag(call_t *call, const vocabulary_t *known, char ***cursor, char **end)
{
    const char *word = *(*cursor)++, *value = NULL;
    const flag_t *flag = find_flag(known, word, &value);
    if (!flag)
        return refuse_flag(call, known, word);
    if (flag->argument && !value) {
        if (*cursor == end)
            return fail_usage(call, "%s needs %s", word, flag->argument);
        value = *(*cursor)++;
    }
    call->settings[call->setting_count++] = (setting_t){flag->name, value ? value : ""};

    batten_error_t error;
    if (flag < known->flags + known->own_count)
        return value && !flag->argument ? fail_usage(call, "--%s takes no value", flag->name)
                                        : EXIT_DONE;
    return batten_options_set(call->options, flag->name, value, &error) ? fail_with(&error)
                                                                        : EXIT_DONE;
}

int
call_parse(const command_t *command, int count, char **arguments, call_t *call)
{
    *call = (call_t){.command = command,
                     .inputs = calloc((size_t)count + 1, sizeof *call->inputs),
                     .settings = calloc((size_t)count + 1, sizeof *call->settings),
                     .options = batten_options_create(),
                     .sources = calloc(1, sizeof *call->sources)};
    if (!call->inputs || !call->settings || !call->options || !call->sources)
        return fail("out of memory");
    batten_options_on_warning(call->options, print_warning, NULL);
    batten_options_on_progress(call->options, print_progress, NULL);
    batten_options_on_input(call->options, note_source, call->sources);
    batten_options_on_output(call->options, spare_sources, call->sources);

    vocabulary_t known;
    list_flags(command, &known);
    char **end = arguments + count;
    bool takes_flags = true;
    int status = EXIT_DONE;
    while (status == EXIT_DONE && arguments < end) {
        if (!takes_flags || (*arguments)[0] != '-' || !(*arguments)[1]) {
            call->inputs[call->input_count++] = *arguments++;
        } else if (strcmp(*arguments, "--") == 0) {
            takes_flags = false;
            arguments++;
        } else {
            status = parse_flag(call, &known, &arguments, end);
        }
    }
    for (size_t i = 0; status == EXIT_DONE && i < call->input_count; i++)
        if (is_standard_stream(call->inputs[i]) && note_source(call->sources, call->inputs[i]))
            status = fail("out of memory");
    return status;
}

void
call_release(call_t *call)
{
    if (call->sources)
        free(call->sources->files);
    free(call->sources);
    free(call->inputs);
    free(call->settings);
    batten_options_destroy(call->options);
}

const char *
call_value(const call_t *call, const char *name)
{
    for (size_t i = call->setting_count; i-- > 0;)
        if (strcmp(call->settings[i].name, name) == 0)
            return call->settings[i].value;
    return NULL;
}

/* Fonts and limits bear on reading too, and any number of threads gives the same result. */
static bool
is_for_output(const batten_option_info_t *info)
{
    return !strstr("Input Text Limits", info->group) ? strcmp(info->name, "threads") != 0
                                                     : strcmp(info->name, "text-as-paths") == 0;
}

int
warn_of_output_options(const call_t *call)
{
    int status = EXIT_DONE;
    for (size_t i = 0; batten_option_info(i); i++) {
        const batten_option_info_t *info = batten_option_info(i);
        const char *value = call_value(call, info->name);
        bool asks_for_table = value && strcmp(info->name, "format") == 0 &&
                              call->command != &info_command && strcasecmp(value, "csv") == 0;
        if (value && is_for_output(info) && !asks_for_table)
            status |=
                warn(call, "--%s has no effect on what %s prints", info->name, call->command->name);
    }
    return status;
}

int
warn_unless_given(const call_t *call, const char *flag, const char *needed)
{
    if (!call_value(call, flag) || call_value(call, needed))
        return EXIT_DONE;
    return warn(call, "--%s has no effect without --%s", flag, needed);
}
