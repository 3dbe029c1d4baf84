/* Solves and rounds one relaxation, checks its dual, and prints the results as JSON, with the
 * most rows that each routine of LAPACK was given.
 *
 *   paper GRAPH P RELAXATION METHOD
 *
 * The routines below take the place of LAPACK's, since a program's own symbols come first. */
#include "../c/support.h"

#include <dlfcn.h>

/* The calls have one thread, so these need no lock. */
static int factored, inverted, pivoted, with_vectors, without_vectors, dual_factored;
static int *factored_now = &factored;

static void *see(const char *routine, int *most, int rows) {
    if (rows > *most) *most = rows;
    return dlsym(RTLD_NEXT, routine);
}

void dpotrf_(void *uplo, int *n, void *a, void *lda, void *info) {
    void (*real)(void *, int *, void *, void *, void *, size_t);
    *(void **)&real = see("dpotrf_", factored_now, *n);
    real(uplo, n, a, lda, info, 1);
}

void dpotri_(void *uplo, int *n, void *a, void *lda, void *info) {
    void (*real)(void *, int *, void *, void *, void *, size_t);
    *(void **)&real = see("dpotri_", &inverted, *n);
    real(uplo, n, a, lda, info, 1);
}

void dpstrf_(void *uplo, int *n, void *a, void *lda, void *pivots, void *rank, void *tolerance,
             void *work, void *info) {
    void (*real)(void *, int *, void *, void *, void *, void *, void *, void *, void *, size_t);
    *(void **)&real = see("dpstrf_", &pivoted, *n);
    real(uplo, n, a, lda, pivots, rank, tolerance, work, info, 1);
}

void dsyevd_(char *job, void *uplo, int *n, void *a, void *lda, void *values, void *work, int *length,
             void *integers, void *count, void *info) {
    void (*real)(char *, void *, int *, void *, void *, void *, void *, int *, void *, void *, void *,
                 size_t, size_t);
    /* A length of -1 only asks for the size of the workspace. */
    *(void **)&real = see("dsyevd_", *job == 'V' ? &with_vectors : &without_vectors, *length < 0 ? 0 : *n);
    real(job, uplo, n, a, lda, values, work, length, integers, count, info, 1, 1);
}

int main(int argc, char **argv) {
    EXPECT(argc == 5);
    modsdp_options *options = options_with("threads", "1");
    OK(modsdp_options_set(options, "time_limit", "inf"));
    OK(modsdp_options_set(options, "method", argv[4]));
    OK(modsdp_options_set(options, "max_communities", argv[2]));
    OK(modsdp_options_set(options, "relaxation", argv[3]));
    modsdp_graph *graph;
    modsdp_bound *bound;
    modsdp_result *result;
    OK(modsdp_graph_read(argv[1], options, &graph));
    OK(modsdp_solve_bound(graph, options, &bound));
    EXPECT(modsdp_bound_status(bound) == MODSDP_STATUS_CONVERGED);
    OK(modsdp_round(bound, options, &result));

    const uint64_t nodes = modsdp_graph_node_count(graph);
    double *dual = malloc(nodes * nodes * sizeof *dual), dual_bound;
    OK(modsdp_bound_dual(bound, dual, nodes * nodes));
    factored_now = &dual_factored;
    OK(modsdp_dual_bound(graph, options, dual, nodes * nodes, &dual_bound));
    expect_verifies(graph, result);

    printf("{\"nodes\": %d, \"bound\": %.17g, \"dual_bound\": %.17g, \"modularity\": %.17g, ", (int)nodes,
           modsdp_bound_upper_bound(bound), dual_bound, modsdp_result_modularity(result));
    printf("\"factored\": %d, \"steps\": [%d, %d], \"afterwards\": [%d, %d, %d]}\n", factored,
           with_vectors, inverted, pivoted, without_vectors, dual_factored);
    free(dual);
    modsdp_result_free(result);
    modsdp_bound_free(bound);
    modsdp_graph_free(graph);
    modsdp_options_free(options);
    return 0;
}
