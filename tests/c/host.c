/* The library as a guest in a process with threads, forks, signals and a BLAS of its own. */
#include "support.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4, TRIANGLES = 6, SKIPPED = 77 };

static void prove_ring(const modsdp_graph *graph) {
    modsdp_result *result;
    OK(modsdp_solve(graph, NULL, &result));
    EXPECT(modsdp_result_status(result) == MODSDP_STATUS_OPTIMAL);
    NEAR(modsdp_result_modularity(result), ring_modularity(TRIANGLES));
    expect_verifies(graph, result);
    modsdp_result_free(result);
}

static int32_t expect_same_thread(void *caller, double seconds, double lower, double upper) {
    EXPECT(pthread_equal(*(pthread_t *)caller, pthread_self()) && seconds >= 0 && lower <= upper);
    return 0;
}

static void *work(void *shared) {
    pthread_t self = pthread_self();
    char own_name[32];
    snprintf(own_name, sizeof own_name, "%p", (void *)&self);
    EXPECT(modsdp_options_get(NULL, own_name, NULL, 0) == MODSDP_INVALID_OPTION);

    modsdp_graph *own = ring(TRIANGLES);
    modsdp_options *options = options_with("threads", "2");
    OK(modsdp_options_set_progress(options, expect_same_thread, &self));
    for (int turn = 0; turn < 3; turn++) {
        modsdp_bound *bound;
        SAME_TEXT(modsdp_graph_name(shared, 17), "17");
        prove_ring(shared);
        prove_ring(own);
        OK(modsdp_solve_bound(shared, options, &bound));
        EXPECT(modsdp_bound_upper_bound(bound) >= ring_modularity(TRIANGLES));
        modsdp_bound_free(bound);
    }
    modsdp_options_free(options);
    modsdp_graph_free(own);
    EXPECT(strstr(modsdp_last_error(), own_name) != NULL);
    return NULL;
}

static int threads(void) {
    modsdp_graph *shared = ring(TRIANGLES);
    pthread_t workers[THREADS];
    for (int k = 0; k < THREADS; k++) EXPECT(pthread_create(&workers[k], NULL, work, shared) == 0);
    for (int k = 0; k < THREADS; k++) EXPECT(pthread_join(workers[k], NULL) == 0);
    SAME_TEXT(modsdp_last_error(), "");
    modsdp_graph_free(shared);
    return 0;
}

static int32_t count_threads(void *most, double seconds, double lower, double upper) {
    long count = process_figure("Threads:");
    EXPECT(seconds >= 0 && lower <= upper);
    if (count > *(long *)most) *(long *)most = count;
    return 0;
}

/* More threads than OpenBLAS has buffers for are asked for, on work that would keep them busy. */
static int many_threads(void) {
    modsdp_graph *graph = ring(400);
    modsdp_options *options = options_with("threads", "1024");
    modsdp_result *result;
    long most = 0, before = process_figure("Threads:");
    OK(modsdp_options_set(options, "time_limit", "1"));
    OK(modsdp_options_set_progress(options, count_threads, &most));
    OK(modsdp_solve(graph, options, &result));
    EXPECT(most <= before + 32);
    expect_verifies(graph, result);
    modsdp_result_free(result);
    modsdp_options_free(options);
    modsdp_graph_free(graph);
    return 0;
}

static int forks(void) {
    modsdp_graph *graph = ring(TRIANGLES);
    /* The first child is forked before any solve, and the others after one. */
    for (int turn = 0; turn < 3; turn++) {
        pid_t child = fork();
        int status;
        EXPECT(child >= 0);
        prove_ring(graph);
        if (child == 0) _exit(0);
        EXPECT(waitpid(child, &status, 0) == child && status == 0);
    }
    modsdp_graph_free(graph);
    return 0;
}

static int blas(void) {
    int (*get)(void);
    void (*set)(int);
    *(void **)&get = dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
    *(void **)&set = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    if (!get || !set) return SKIPPED;
    for (int count = 1; count <= 3; count += 2) {
        set(count);
        int before = get();
        threads();
        EXPECT(get() == before);
    }
    return 0;
}

/* Standard output and error are checked by CTest: this prints nothing. */
static int signals(void) {
    const int watched[] = {SIGINT, SIGTERM, SIGPIPE, SIGSEGV, SIGBUS, SIGFPE, SIGCHLD};
    for (size_t k = 0; k < sizeof watched / sizeof *watched; k++) signal(watched[k], SIG_DFL);
    threads();
    for (size_t k = 0; k < sizeof watched / sizeof *watched; k++)
        EXPECT(signal(watched[k], SIG_DFL) == SIG_DFL);
    return 0;
}

static int32_t stop_at_zero(void *calls_left, double seconds, double lower, double upper) {
    EXPECT(seconds >= 0 && lower <= upper);
    return (*(int *)calls_left)-- == 0;
}

static int interrupts(void) {
    enum { TURNS = 50, WARM_TURNS = 15, MOST_GROWTH_KB = 8000 };
    modsdp_graph *graph = hard_graph(150);
    modsdp_options *options = options_with("time_limit", "inf");
    double best = -1, least_bound = INFINITY;
    long resident = 0, thread_count = 0;
    int calls_left;
    OK(modsdp_options_set(options, "threads", "2"));
    OK(modsdp_options_set_progress(options, stop_at_zero, &calls_left));
    for (int turn = 0; turn < TURNS; turn++) {
        modsdp_result *result;
        calls_left = turn % 5;
        OK(modsdp_solve(graph, options, &result));
        EXPECT(modsdp_result_status(result) == MODSDP_STATUS_INTERRUPTED);
        expect_verifies(graph, result);
        best = fmax(best, modsdp_result_modularity(result));
        least_bound = fmin(least_bound, modsdp_result_upper_bound(result));
        modsdp_result_free(result);
        if (turn == WARM_TURNS) {
            resident = process_figure("VmRSS:");
            thread_count = process_figure("Threads:");
        }
    }
    EXPECT(best <= least_bound);
    /* Under qemu the figure counts the emulator's own memory. */
    EXPECT(IS_EMULATED || process_figure("VmRSS:") <= resident + MOST_GROWTH_KB);
    /* The system may count a thread for a moment after it has been joined. */
    EXPECT(process_figure("Threads:") <= thread_count + 2);
    modsdp_options_free(options);
    modsdp_graph_free(graph);
    return 0;
}

int main(int argc, char **argv) {
    const struct {
        const char *name;
        int (*run)(void);
    } tests[] = {{"threads", threads}, {"many_threads", many_threads}, {"forks", forks},
                 {"blas", blas},       {"signals", signals},           {"interrupts", interrupts}};
    for (size_t k = 0; k < sizeof tests / sizeof *tests; k++)
        if (argc == 2 && strcmp(argv[1], tests[k].name) == 0) return tests[k].run();
    return 2;
}
