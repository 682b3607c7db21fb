/* The names of a batch's outputs. Inputs that would share one keep more of their own names. */
#include "cli/batch.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum {
    BY_STEM, /* a/part.igs gives part.png */
    BY_NAME, /* part.igs.png */
    BY_PATH, /* a-part.igs.png */
} naming_t;

/* The length of @name without its extension, and without ".gz" after that. */
static size_t
stem_length(const char *name)
{
    size_t length = strlen(name);
    if (length > 3 && strcasecmp(name + length - 3, ".gz") == 0)
        length -= 3;
    for (size_t i = length; i-- > 1;)
        if (name[i] == '.')
            return i;
    return length;
}

static bool
name_output(task_t *task, naming_t naming, const char *folder, const char *extension)
{
    const char *slash = strrchr(task->input, '/'), *name = slash ? slash + 1 : task->input;
    if (is_standard_stream(name))
        name = "stdin";
    else if (naming == BY_PATH)
        name = task->input + strspn(task->input, "./");
    size_t length = naming == BY_STEM ? stem_length(name) : strlen(name), start = strlen(folder);
    while (start > 0 && folder[start - 1] == '/')
        start--;

    size_t size = start + length + strlen(extension) + 3;
    free(task->output);
    task->output = malloc(size);
    if (!task->output)
        return false;
    snprintf(task->output, size, "%.*s/%.*s.%s", (int)start, folder, (int)length, name, extension);
    for (char *c = task->output + start + 1; (c = strchr(c, '/'));)
        *c = '-';
    task->is_renamed = naming != BY_STEM;
    return true;
}

/* Names that differ only in case are one file on many disks. */
static int
compare_outputs(const void *a, const void *b)
{
    const task_t *first = *(task_t *const *)a, *second = *(task_t *const *)b;
    int order = strcasecmp(first->output, second->output);
    return order != 0 ? order : (first > second) - (first < second);
}

/* Sorts the plan, and gives every task in a run of equal outputs the run's first as its rival. */
static void
find_rivals(plan_t *plan)
{
    qsort(plan->by_output, plan->count, sizeof(void *), compare_outputs);
    for (size_t first = 0, i = 0; i < plan->count; i++) {
        if (strcasecmp(plan->by_output[i]->output, plan->by_output[first]->output) != 0)
            first = i;
        plan->by_output[i]->rival = i > first ? plan->by_output[first]->input : NULL;
    }
}

bool
plan_create(plan_t *plan, const char *const *inputs, size_t count, const char *folder,
            const char *extension)
{
    *plan = (plan_t){calloc(count + 1, sizeof(task_t)), calloc(count + 1, sizeof(void *)), 0};
    bool good = plan->tasks && plan->by_output;
    for (; good && plan->count < count; plan->count++) {
        task_t *task = plan->by_output[plan->count] = &plan->tasks[plan->count];
        task->input = inputs[plan->count];
        good = name_output(task, BY_STEM, folder, extension);
    }
    for (naming_t naming = BY_NAME; good && naming <= BY_PATH; naming++) {
        find_rivals(plan);
        for (size_t i = 0; good && i < count; i++)
            if (plan->by_output[i]->rival || (i + 1 < count && plan->by_output[i + 1]->rival))
                good = name_output(plan->by_output[i], naming, folder, extension);
    }
    if (good)
        find_rivals(plan);
    return good;
}

void
plan_release(plan_t *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free(plan->tasks[i].output);
    free(plan->tasks);
    free(plan->by_output);
}

static int
compare_with_output(const void *path, const void *task)
{
    return strcasecmp(path, (*(task_t *const *)task)->output);
}

const char *
plan_find_owner(const plan_t *plan, const task_t *task, const char *path)
{
    if (strcmp(path, task->output) == 0)
        return task->rival;
    task_t *const *owner =
        bsearch(path, plan->by_output, plan->count, sizeof(void *), compare_with_output);
    return owner ? (*owner)->input : NULL;
}
