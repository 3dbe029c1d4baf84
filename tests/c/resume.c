/* Resuming, checkpoints, parts and merging, through the C interface. */
#include "support.h"

#include <unistd.h>

enum { NODES = 20, PARTS = 3 };

/* Frees the result. */
static modsdp_certificate *proof_of(modsdp_result *result) {
    modsdp_certificate *proof;
    OK(modsdp_result_certificate(result, &proof));
    modsdp_result_free(result);
    return proof;
}

/* Without cuts, a gap leaves many subproblems open. */
static modsdp_certificate *begin(const modsdp_graph *graph) {
    modsdp_options *options = options_with("cuts", "false");
    OK(modsdp_options_set(options, "gap", "0.04"));
    OK(modsdp_options_set(options, "threads", "1"));
    modsdp_result *result;
    OK(modsdp_solve_resumable(graph, options, NULL, 0, NULL, NULL, NULL, &result));
    EXPECT(modsdp_result_status(result) == MODSDP_STATUS_GAP_REACHED);
    modsdp_options_free(options);
    return proof_of(result);
}

static void parts_merge_into_a_proof(const modsdp_graph *graph, const modsdp_certificate *begun) {
    const char *names[PARTS] = {"1/3", "2/3", "3/3"};
    modsdp_certificate *parts[PARTS];
    modsdp_result *result, *best;
    for (int k = 0; k < PARTS; k++) {
        modsdp_options *options = options_with("part", names[k]);
        OK(modsdp_solve_resumable(graph, options, NULL, 0, begun, NULL, NULL, &result));
        EXPECT(modsdp_result_status(result) == MODSDP_STATUS_PART_DONE);
        parts[k] = proof_of(result);
        modsdp_options_free(options);
    }
    const modsdp_certificate *given[] = {parts[2], parts[0], parts[2], parts[1]};
    OK(modsdp_merge(graph, given, 3, NULL, &result));
    EXPECT(modsdp_result_status(result) == MODSDP_STATUS_VERIFIED);
    modsdp_result_free(result);

    const uint32_t start[NODES] = {0};
    double start_modularity;
    OK(modsdp_solve_resumable(graph, NULL, start, NODES, begun, NULL, NULL, &best));
    OK(modsdp_result_number(best, "start_modularity", &start_modularity));
    NEAR(start_modularity, 0);
    OK(modsdp_merge(graph, given, 4, NULL, &result));
    EXPECT(modsdp_result_status(result) == MODSDP_STATUS_OPTIMAL);
    NEAR(modsdp_result_modularity(result), modsdp_result_modularity(best));
    expect_verifies(graph, result);
    modsdp_result_free(result);
    modsdp_result_free(best);
    for (int k = 0; k < PARTS; k++) modsdp_certificate_free(parts[k]);
}

static int32_t stop_once_written(void *path, double seconds, double modularity, double bound) {
    (void)seconds, (void)modularity, (void)bound;
    return access(path, F_OK) == 0;
}

static void a_checkpoint_verifies(void) {
    char path[] = "checkpoint.json";
    remove(path);
    modsdp_graph *graph = hard_graph(100);
    modsdp_options *options = options_with("checkpoint", "0.01");
    modsdp_result *result, *verdict;
    modsdp_certificate *proof;
    EXPECT(modsdp_solve_resumable(graph, options, NULL, 0, NULL, NULL, NULL, &result) != MODSDP_OK);
    EXPECT(modsdp_solve_resumable(graph, options, NULL, 0, NULL, "missing/proof.json", NULL,
                                  &result) == MODSDP_IO_ERROR);
    OK(modsdp_options_set_progress(options, stop_once_written, path));
    OK(modsdp_solve_resumable(graph, options, NULL, 0, NULL, path, NULL, &result));
    EXPECT(modsdp_result_status(result) == MODSDP_STATUS_INTERRUPTED);
    OK(modsdp_certificate_read(path, &proof));
    OK(modsdp_verify(graph, proof, &verdict));
    EXPECT(modsdp_result_modularity(verdict) <= modsdp_result_modularity(result) + 1e-9);
    remove(path);
    modsdp_result_free(verdict);
    modsdp_result_free(result);
    modsdp_certificate_free(proof);
    modsdp_options_free(options);
    modsdp_graph_free(graph);
}

static void a_refusal_writes_no_output(const modsdp_graph *graph, const modsdp_certificate *begun) {
    modsdp_graph *other = ring(4);
    modsdp_options *options = options_with("resolution", "2");
    modsdp_result *out = NULL;
    const uint32_t start[1] = {0};
    const modsdp_certificate *with_null[] = {begun, NULL};
    EXPECT(modsdp_solve_resumable(other, NULL, NULL, 0, begun, NULL, NULL, &out) == MODSDP_REJECTED);
    EXPECT(modsdp_solve_resumable(graph, options, NULL, 0, begun, NULL, NULL, &out) == MODSDP_REJECTED);
    EXPECT(strstr(modsdp_last_error(), "resolution") != NULL);
    EXPECT(modsdp_solve_resumable(graph, NULL, start, 1, begun, NULL, NULL, &out) == MODSDP_INVALID_INPUT);
    EXPECT(modsdp_solve_resumable(NULL, NULL, NULL, 0, begun, NULL, NULL, &out) == MODSDP_INVALID_INPUT);
    EXPECT(modsdp_solve_resumable(graph, NULL, NULL, 0, begun, NULL, NULL, NULL) == MODSDP_INVALID_INPUT);
    EXPECT(modsdp_merge(other, &begun, 1, NULL, &out) == MODSDP_REJECTED);
    EXPECT(modsdp_merge(graph, &begun, 0, NULL, &out) == MODSDP_INVALID_INPUT);
    EXPECT(modsdp_merge(graph, NULL, 1, NULL, &out) == MODSDP_INVALID_INPUT);
    EXPECT(modsdp_merge(graph, with_null, 2, NULL, &out) == MODSDP_INVALID_INPUT);
    EXPECT(out == NULL);
    modsdp_options_free(options);
    modsdp_graph_free(other);
}

int main(void) {
    modsdp_graph *graph = hard_graph(NODES);
    modsdp_certificate *begun = begin(graph);
    parts_merge_into_a_proof(graph, begun);
    a_refusal_writes_no_output(graph, begun);
    a_checkpoint_verifies();
    modsdp_certificate_free(begun);
    modsdp_graph_free(graph);
    return 0;
}
