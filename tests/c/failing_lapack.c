/* When LAPACK fails, a call ends with a valid bound and a status that says so. When it is
 * silently wrong, the bound is still valid.
 * The routines below take the place of LAPACK's, since a program's own symbols come first. */
#include "support.h"

#include <dlfcn.h>

/* The solves have one thread, so these need no lock. */
static int broken, calls_left;

/* If it is not 1, the routines multiply an entry of their result by it, and report no failure. */
static double fault = 1;

void dpotrf_(void *uplo, int *n, double *a, void *lda, int *info) {
    void (*real)(void *, int *, double *, void *, int *, size_t);
    *(void **)&real = dlsym(RTLD_NEXT, "dpotrf_");
    *info = broken && calls_left-- <= 0;
    if (!*info) real(uplo, n, a, lda, info, 1);
    if (*n > 1) a[1] *= fault;
}

void dpotri_(void *uplo, int *n, double *a, void *lda, int *info) {
    void (*real)(void *, int *, double *, void *, int *, size_t);
    *(void **)&real = dlsym(RTLD_NEXT, "dpotri_");
    real(uplo, n, a, lda, info, 1);
    if (*n > 0) a[0] *= fault;
}

void dsyevd_(void *job, void *uplo, void *n, void *a, void *lda, double *values, void *work, void *length,
             void *integers, void *count, void *info) {
    void (*real)(void *, void *, void *, void *, void *, double *, void *, void *, void *, void *, void *,
                 size_t, size_t);
    *(void **)&real = dlsym(RTLD_NEXT, "dsyevd_");
    real(job, uplo, n, a, lda, values, work, length, integers, count, info, 1, 1);
    values[0] *= fault;
}

/* No failure of LAPACK may put a bound below this. */
static double optimum;

static modsdp_status bound_and_round(const modsdp_graph *graph, modsdp_options *options) {
    modsdp_bound *bound;
    modsdp_result *result;
    OK(modsdp_solve_bound(graph, options, &bound));
    OK(modsdp_round(bound, options, &result));
    modsdp_status status = modsdp_bound_status(bound);
    broken = 0;
    EXPECT(modsdp_bound_upper_bound(bound) >= optimum);
    expect_verifies(graph, result);
    modsdp_result_free(result);
    modsdp_bound_free(bound);
    return status;
}

static modsdp_status solve(const modsdp_graph *graph, modsdp_options *options) {
    modsdp_result *result;
    OK(modsdp_solve(graph, options, &result));
    modsdp_status status = modsdp_result_status(result);
    broken = 0;
    if (optimum == 0) optimum = modsdp_result_modularity(result);
    EXPECT(modsdp_result_upper_bound(result) >= optimum);
    expect_verifies(graph, result);
    modsdp_result_free(result);
    return status;
}

/* Y = 0 is not feasible, and Theorem 4 would give it the false bound 0. */
static void check_false_dual(const modsdp_graph *graph, const modsdp_options *options) {
    const uint64_t nodes = modsdp_graph_node_count(graph);
    double *zeros = calloc(nodes * nodes, sizeof *zeros), bound;
    modsdp_code code = modsdp_dual_bound(graph, options, zeros, nodes * nodes, &bound);
    EXPECT(code == MODSDP_REJECTED || (code == MODSDP_OK && bound >= optimum));
    free(zeros);
}

int main(void) {
    modsdp_graph *graph = hard_graph(10);
    modsdp_options *options = options_with("threads", "1");
    OK(modsdp_options_set(options, "min_draws", "10"));
    EXPECT(solve(graph, options) == MODSDP_STATUS_OPTIMAL);

    const char *methods[] = {"auto", "ipm", "admm"};
    for (int good_calls = 0; good_calls < 50; good_calls = 5 * good_calls + 1) {
        for (int k = 0; k < 3; k++) {
            OK(modsdp_options_set(options, "method", methods[k]));
            broken = 1, calls_left = good_calls;
            modsdp_status status = bound_and_round(graph, options);
            /* After enough good calls, a solver may still get there. */
            EXPECT(status == MODSDP_STATUS_STALLED || (status == MODSDP_STATUS_CONVERGED && good_calls > 0));
        }
        broken = 1, calls_left = good_calls;
        modsdp_status status = solve(graph, options);
        EXPECT(status == MODSDP_STATUS_STALLED || status == MODSDP_STATUS_OPTIMAL);
    }
    modsdp_graph_free(graph);

    /* Branching alone would never finish this one. */
    graph = hard_graph(40);
    optimum = 0;
    broken = 1, calls_left = 0;
    EXPECT(solve(graph, options) == MODSDP_STATUS_STALLED);

    const double faults[] = {1.001, 0, -3, 1e200, INFINITY, NAN};
    OK(modsdp_options_set(options, "time_limit", "0.2"));
    for (size_t at = 0; at < sizeof faults / sizeof *faults; at++) {
        fault = faults[at];
        solve(graph, options);
        check_false_dual(graph, options);
        for (int k = 1; k < 3; k++) {
            OK(modsdp_options_set(options, "method", methods[k]));
            bound_and_round(graph, options);
        }
    }
    modsdp_options_free(options);
    modsdp_graph_free(graph);
    return 0;
}
