/* Watches the calls to LAPACK during two solves at once. The argument names the BLAS build. */
#include "../c/support.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

enum { HOST_THREADS = 3, SLOW_CALLS = 500 };

/* The thread count that the build would use in a call from this thread. */
static int (*get_threads)(void);
static int calls, inside, overlaps, threaded_calls;

/* It takes the place of LAPACK's, since a program's own symbols come first. */
void dpotrf_(void *uplo, int *n, void *a, void *lda, int *info) {
    void (*real)(void *, int *, void *, void *, int *, size_t);
    *(void **)&real = dlsym(RTLD_NEXT, "dpotrf_");
    if (*n == 0) {
        /* The library asks how wide the integers are. */
        real(uplo, n, a, lda, info, 1);
        return;
    }
    if (__sync_add_and_fetch(&inside, 1) > 1) __sync_add_and_fetch(&overlaps, 1);
    if (get_threads && get_threads() > 1) __sync_add_and_fetch(&threaded_calls, 1);
    /* Time for another thread to come in, if it may. */
    if (__sync_add_and_fetch(&calls, 1) < SLOW_CALLS && !overlaps) usleep(1000);
    real(uplo, n, a, lda, info, 1);
    __sync_sub_and_fetch(&inside, 1);
}

static void *bound(void *graph) {
    modsdp_options *options = options_with("method", "admm");
    modsdp_bound *found;
    OK(modsdp_options_set(options, "max_iterations", "300"));
    OK(modsdp_solve_bound(graph, options, &found));
    modsdp_bound_free(found);
    modsdp_options_free(options);
    return NULL;
}

int main(int argc, char **argv) {
    EXPECT(argc == 2);
    const int openmp = strcmp(argv[1], "openmp") == 0, serial = strcmp(argv[1], "serial") == 0;
    if (openmp || strcmp(argv[1], "threads") == 0) {
        void (*set_threads)(int);
        *(void **)&set_threads = dlsym(RTLD_DEFAULT, openmp ? "omp_set_num_threads" : "openblas_set_num_threads");
        *(void **)&get_threads = dlsym(RTLD_DEFAULT, openmp ? "omp_get_max_threads" : "openblas_get_num_threads");
        EXPECT(set_threads && get_threads);
        set_threads(HOST_THREADS);
    }
    modsdp_graph *graph = hard_graph(60);
    pthread_t other;
    EXPECT(pthread_create(&other, NULL, bound, graph) == 0);
    bound(graph);
    EXPECT(pthread_join(other, NULL) == 0);
    modsdp_graph_free(graph);

    EXPECT(calls > 0 && threaded_calls == 0);
    EXPECT((overlaps == 0) == serial);
    EXPECT(!get_threads || get_threads() == HOST_THREADS);
    return 0;
}
