/* Preloaded, it stands in for FlexiBLAS, which Debian 12 lacks. It has a thread count for the process,
 * and one for each thread, as a backend on OpenMP would. At exit it prints what it saw. */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <stdio.h>

enum { HOST_THREADS = 3 };

static int process_threads = HOST_THREADS, calls, threaded_calls;
static __thread int own_threads = HOST_THREADS;

int flexiblas_get_num_threads(void) { return process_threads; }

void flexiblas_set_num_threads(int count) { process_threads = own_threads = count; }

void dpotrf_(void *uplo, int *n, void *a, void *lda, void *info) {
    void (*real)(void *, int *, void *, void *, void *, size_t);
    *(void **)&real = dlsym(RTLD_NEXT, "dpotrf_");
    if (*n > 1) __sync_add_and_fetch(process_threads > 1 || own_threads > 1 ? &threaded_calls : &calls, 1);
    real(uplo, n, a, lda, info, 1);
}

__attribute__((destructor)) static void report(void) {
    fprintf(stderr, "%d %d %d\n", calls, threaded_calls, process_threads);
}
