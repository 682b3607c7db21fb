#include "cli/workers.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

enum {
    ENDING_COUNT = sizeof endings / sizeof *endings
};

/* These change only while the endings are held back, so their handler sees them whole. */
static volatile struct {
    pid_t process;
    size_t index;
} workers[MOST_WORKERS];
static volatile sig_atomic_t worker_count;

/* Passes the signal on, and ends by it once no worker is left. */
static void
end_workers(int ending)
{
    for (int i = 0; i < worker_count; i++) {
        kill(workers[i].process, ending);
        kill(workers[i].process, SIGCONT);
    }
    for (int i = 0; i < worker_count; i++)
        waitpid(workers[i].process, NULL, 0);
    worker_count = 0;
    signal(ending, SIG_DFL);
    raise(ending);
}

static sigset_t
set_of_endings(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (int i = 0; i < ENDING_COUNT; i++)
        sigaddset(&set, endings[i]);
    return set;
}

static bool
is_ignored(int ending)
{
    struct sigaction action;
    return sigaction(ending, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

/* A signal that the command was told to ignore, as by nohup, stays ignored. */
static void
handle_endings(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_mask = set_of_endings()};
    for (int i = 0; i < ENDING_COUNT; i++)
        if (!is_ignored(endings[i]))
            sigaction(endings[i], &action, NULL);
}

/* Returns the mask to go back to. */
static sigset_t
hold_endings(void)
{
    sigset_t held = set_of_endings(), before;
    sigprocmask(SIG_BLOCK, &held, &before);
    return before;
}

/* A parent that is killed outright cannot pass that on, so the kernel is asked to. */
static void
follow_parent(pid_t parent)
{
    handle_endings(SIG_DFL);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, is_ignored(SIGTERM) ? SIGKILL : SIGTERM);
#endif
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
}

static void
report_end(const work_t *work, size_t index, int status, const char *cause)
{
    if (work->end)
        work->end(work->closure, index, status, cause);
}

static void
start_worker(const work_t *work, size_t index)
{
    sigset_t before = hold_endings();
    pid_t parent = getpid(), process = fork();
    int cause = errno;
    if (process == 0)
        follow_parent(parent);
    if (process > 0) {
        workers[worker_count].process = process;
        workers[worker_count++].index = index;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (process == 0)
        _exit(work->run(work->closure, index));
    if (process < 0)
        report_end(work, index, EXIT_FAILURE, strerror(cause));
}

/* The child is reaped only as it leaves the table, so that its number is never another's. */
static void
wait_for_worker(const work_t *work)
{
    siginfo_t ended = {0};
    int cause = waitid(P_ALL, 0, &ended, WEXITED | WNOWAIT) == 0 ? 0 : errno, place = 0;
    if (cause == EINTR)
        return;
    while (!cause && place < worker_count && workers[place].process != ended.si_pid)
        place++;
    bool is_ours = place < worker_count;
    size_t index = is_ours ? workers[place].index : 0;

    sigset_t before = hold_endings();
    if (!cause)
        waitpid(ended.si_pid, NULL, 0);
    if (is_ours)
        workers[place] = workers[--worker_count];
    sigprocmask(SIG_SETMASK, &before, NULL);

    const char *reason = cause                         ? strerror(cause)
                         : ended.si_code != CLD_EXITED ? strsignal(ended.si_status)
                                                       : NULL;
    if (is_ours)
        report_end(work, index, ended.si_status, reason);
}

void
run_workers(const work_t *work, long jobs)
{
    signal(SIGCHLD, SIG_DFL); /* while it is ignored, children leave no exit status */
    handle_endings(end_workers);
    for (size_t i = 0; i < work->count; i++) {
        while (worker_count >= jobs)
            wait_for_worker(work);
        if (work->begin(work->closure, i))
            start_worker(work, i);
    }
    while (worker_count > 0)
        wait_for_worker(work);
    handle_endings(SIG_DFL);
}
