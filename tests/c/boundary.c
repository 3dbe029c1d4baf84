/* Every function, with bad arguments: each gives its code and a message, and writes nothing. */
#include "support.h"

enum { N = 6, EDGES = 8 };
#define HUGE_LENGTH UINT64_MAX
/* Times 4 or 8 bytes, this wraps round to 0. */
#define WRAPPING_LENGTH (UINT64_C(1) << 62)

/* Every output of a call that must fail points in here. */
static struct {
    modsdp_graph *graph;
    modsdp_bound *bound;
    modsdp_result *result, *results[2];
    modsdp_certificate *certificate;
    uint32_t labels[N * N], other_labels[N * N];
    double numbers[N * N];
    char text[8];
    const char *notes;
    int32_t chosen;
    uint8_t bytes[8];
} out, untouched;

/* The call fails as `failed` says, and leaves a new message that holds `words`. */
#define FAILS(failed, words) \
    (modsdp_status_name(-77), EXPECT(failed), EXPECT(is_new_message_with(words)), \
     EXPECT(memcmp(&out, &untouched, sizeof out) == 0))
#define GIVES(code, call, words) FAILS((call) == MODSDP_##code, words)
#define INVALID(call, words) GIVES(INVALID_INPUT, call, words)

static int is_new_message_with(const char *words) {
    return strstr(modsdp_last_error(), words) && !strstr(modsdp_last_error(), "-77");
}

static const uint32_t LABELS[N] = {0, 0, 0, 1, 1, 1};
static const double ZEROS[N * N] = {0};

static void making_graphs(void) {
    const uint32_t from[] = {0, 1}, to[] = {1, 2}, swap[] = {1, 0}, beyond[] = {1, UINT32_MAX};
    const double nan_weights[] = {1, NAN}, infinite[] = {0, INFINITY, INFINITY, 0};
    const double lopsided[] = {0, 1, 0, 0};
    const uint64_t offsets[] = {0, 1, 2}, falling[] = {0, 2, 1}, past[] = {0, 1, HUGE_LENGTH};
    const uint8_t *junk = (const uint8_t *)"graph [ node [";
    INVALID(modsdp_graph_from_edges(3, NULL, to, NULL, 2, 0, &out.graph), "sources");
    INVALID(modsdp_graph_from_edges(3, from, NULL, NULL, 2, 0, &out.graph), "targets");
    INVALID(modsdp_graph_from_edges(3, from, to, NULL, 2, 0, NULL), "out");
    INVALID(modsdp_graph_from_edges(0, from, to, NULL, 2, 0, &out.graph), "node 1");
    INVALID(modsdp_graph_from_edges(3, from, beyond, NULL, 2, 0, &out.graph), "4294967295");
    INVALID(modsdp_graph_from_edges(HUGE_LENGTH, from, to, NULL, 2, 0, &out.graph), "limit");
    INVALID(modsdp_graph_from_edges(3, from, to, NULL, HUGE_LENGTH, 0, &out.graph), "entries");
    INVALID(modsdp_graph_from_edges(3, from, to, NULL, WRAPPING_LENGTH, 0, &out.graph), "entries");
    INVALID(modsdp_graph_from_edges(3, from, to, nan_weights, 2, 0, &out.graph), "finite");
    INVALID(modsdp_graph_from_edges(3, from, to, NULL, 2, 7, &out.graph), "directed");

    INVALID(modsdp_graph_from_dense(2, NULL, 4, 0, &out.graph), "entries");
    INVALID(modsdp_graph_from_dense(2, ZEROS, 4, 0, NULL), "out");
    INVALID(modsdp_graph_from_dense(2, ZEROS, 0, 0, &out.graph), "must have 4");
    INVALID(modsdp_graph_from_dense(UINT64_C(1) << 32, ZEROS, 0, 0, &out.graph), "limit");
    INVALID(modsdp_graph_from_dense(2, infinite, 4, 0, &out.graph), "finite");
    INVALID(modsdp_graph_from_dense(2, lopsided, 4, 0, &out.graph), "symmetric");
    INVALID(modsdp_graph_from_dense(2, ZEROS, 4, -1, &out.graph), "directed");

    INVALID(modsdp_graph_from_compressed(2, NULL, swap, NULL, 2, 0, &out.graph), "offsets");
    INVALID(modsdp_graph_from_compressed(2, offsets, NULL, NULL, 2, 0, &out.graph), "columns");
    INVALID(modsdp_graph_from_compressed(2, offsets, swap, NULL, 2, 0, NULL), "out");
    INVALID(modsdp_graph_from_compressed(HUGE_LENGTH, offsets, swap, NULL, 2, 0, &out.graph), "limit");
    INVALID(modsdp_graph_from_compressed(2, offsets, swap, NULL, HUGE_LENGTH, 0, &out.graph), "entries");
    INVALID(modsdp_graph_from_compressed(2, offsets, swap, NULL, 0, 0, &out.graph), "offset");
    INVALID(modsdp_graph_from_compressed(2, falling, swap, NULL, 2, 0, &out.graph), "offset");
    INVALID(modsdp_graph_from_compressed(2, past, swap, NULL, 2, 0, &out.graph), "offset");
    INVALID(modsdp_graph_from_compressed(2, offsets, beyond, NULL, 2, 1, &out.graph), "4294967295");
    INVALID(modsdp_graph_from_compressed(2, offsets, swap, nan_weights, 2, 1, &out.graph), "finite");
    INVALID(modsdp_graph_from_compressed(2, offsets, swap, NULL, 2, 2, &out.graph), "directed");

    INVALID(modsdp_graph_read(NULL, NULL, &out.graph), "path");
    INVALID(modsdp_graph_read("missing.gml", NULL, NULL), "out");
    GIVES(IO_ERROR, modsdp_graph_read("missing.gml", NULL, &out.graph), "missing.gml");
#ifdef _WIN32
    INVALID(modsdp_graph_read("missing\xff", NULL, &out.graph), "UTF-8");
#else
    GIVES(IO_ERROR, modsdp_graph_read("missing\xff", NULL, &out.graph), "missing");
#endif
    INVALID(modsdp_graph_from_bytes(NULL, 3, "x", NULL, &out.graph), "bytes");
    INVALID(modsdp_graph_from_bytes(junk, HUGE_LENGTH, "x", NULL, &out.graph), "entries");
    INVALID(modsdp_graph_from_bytes(junk, 14, NULL, NULL, &out.graph), "name");
    INVALID(modsdp_graph_from_bytes(junk, 14, "x", NULL, NULL), "out");
    GIVES(PARSE_ERROR, modsdp_graph_from_bytes(junk, 14, "x.gml", NULL, &out.graph), "x.gml");
    GIVES(PARSE_ERROR, modsdp_graph_from_bytes(NULL, 0, "x.gml", NULL, &out.graph), "x.gml");

    const char *header[] = {"from", "to"}, *cells[] = {"a", NULL}, *bad[] = {"a", "\xff"};
    INVALID(modsdp_graph_from_table(NULL, 2, cells, NULL, 1, NULL, 0, NULL, NULL, &out.graph), "header");
    INVALID(modsdp_graph_from_table(header, 2, NULL, NULL, 1, NULL, 0, NULL, NULL, &out.graph), "cells");
    INVALID(modsdp_graph_from_table(header, 2, cells, NULL, HUGE_LENGTH, NULL, 0, NULL, NULL, &out.graph), "entries");
    INVALID(modsdp_graph_from_table(header, 2, bad, NULL, 1, NULL, 0, NULL, NULL, &out.graph), "UTF-8");
    INVALID(modsdp_graph_from_table(header, 2, cells, NULL, 1, NULL, 1, NULL, NULL, &out.graph), "nodes");
    INVALID(modsdp_graph_from_table(header, 2, cells, NULL, 1, NULL, 0, NULL, NULL, &out.graph), "row 1: the edge has no target");
    INVALID(modsdp_graph_from_table(NULL, 0, NULL, NULL, HUGE_LENGTH, NULL, 0, NULL, NULL, &out.graph), "two columns");
    INVALID(modsdp_graph_from_table(header, 2, header, NULL, 1, NULL, 0, NULL, NULL, NULL), "out");
}

static void using_graphs(modsdp_graph *graph) {
    const char *names[N] = {"a", "b", "c", "d", "e", NULL};
    const uint8_t sides[N] = {0, 1, 0, 1, 0, 2};
    INVALID(modsdp_graph_set_names(NULL, names, N), "graph");
    INVALID(modsdp_graph_set_names(graph, NULL, N), "names");
    INVALID(modsdp_graph_set_names(graph, names, HUGE_LENGTH), "must have 6");
    INVALID(modsdp_graph_set_names(graph, names, N), "names[5]");
    names[5] = "\xff";
    INVALID(modsdp_graph_set_names(graph, names, N), "UTF-8");
    names[5] = "a";
    INVALID(modsdp_graph_set_names(graph, names, N), "two nodes");
    SAME_TEXT(modsdp_graph_name(graph, 0), "0");
    INVALID(modsdp_graph_set_sides(NULL, sides, N), "graph");
    INVALID(modsdp_graph_set_sides(graph, NULL, N), "sides");
    INVALID(modsdp_graph_set_sides(graph, sides, 0), "must have 6");
    INVALID(modsdp_graph_set_sides(graph, sides, N), "sides[5]");

    FAILS(modsdp_graph_node_count(NULL) == 0, "graph");
    FAILS(modsdp_graph_edge_count(NULL) == 0, "graph");
    FAILS(modsdp_graph_is_directed(NULL) == 0, "graph");
    FAILS(modsdp_graph_notes(NULL) == NULL, "graph");
    FAILS(modsdp_graph_name(NULL, 0) == NULL, "graph");
    FAILS(modsdp_graph_name(graph, N) == NULL, "no node 6");
    uint32_t *sources = out.labels, *targets = out.other_labels;
    INVALID(modsdp_graph_edges(NULL, sources, targets, out.numbers, EDGES), "graph");
    INVALID(modsdp_graph_edges(graph, sources, targets, NULL, EDGES), "weights");
    INVALID(modsdp_graph_edges(graph, sources, targets, out.numbers, EDGES - 1), "8 are needed");
    INVALID(modsdp_graph_edges(graph, sources, targets, out.numbers, HUGE_LENGTH), "entries");

    INVALID(modsdp_graph_write_edges(NULL, "x.csv"), "graph");
    INVALID(modsdp_graph_write_edges(graph, NULL), "path");
    GIVES(IO_ERROR, modsdp_graph_write_edges(graph, "missing/x.csv"), "missing/x.csv");
    INVALID(modsdp_partition_read(NULL, "x.csv", out.labels, N), "graph");
    INVALID(modsdp_partition_read(graph, NULL, out.labels, N), "path");
    INVALID(modsdp_partition_read(graph, "x.csv", NULL, N), "membership");
    INVALID(modsdp_partition_read(graph, "x.csv", out.labels, N - 1), "6 are needed");
    GIVES(IO_ERROR, modsdp_partition_read(graph, "missing.csv", out.labels, N), "missing.csv");
    INVALID(modsdp_partition_write(NULL, "x.csv", LABELS, N), "graph");
    INVALID(modsdp_partition_write(graph, NULL, LABELS, N), "path");
    INVALID(modsdp_partition_write(graph, "x.csv", NULL, N), "membership");
    INVALID(modsdp_partition_write(graph, "x.csv", LABELS, WRAPPING_LENGTH), "must have 6");
    GIVES(IO_ERROR, modsdp_partition_write(graph, "missing/x.csv", LABELS, N), "missing/x.csv");
}

static void constraining(const modsdp_graph *graph) {
    modsdp_options *options = options_with("threads", "1");
    const uint32_t first[] = {0}, second[] = {1};
    INVALID(modsdp_options_constrain(NULL, "apart", first, second, 1), "options");
    INVALID(modsdp_options_constrain(options, NULL, first, second, 1), "kind");
    INVALID(modsdp_options_constrain(options, "near", first, second, 1), "together, apart or fixed");
    INVALID(modsdp_options_constrain(options, "apart", NULL, second, 1), "first");
    INVALID(modsdp_options_constrain(options, "apart", first, NULL, 1), "second");
    INVALID(modsdp_options_read_constraints(options, NULL, "pairs.txt"), "graph");
    INVALID(modsdp_options_read_constraints(options, graph, NULL), "path");
    INVALID(modsdp_options_read_fixed(NULL, graph, "fixed.txt"), "options");
    GIVES(IO_ERROR, modsdp_options_read_fixed(options, graph, "no such file"), "no such file");
    OK(modsdp_options_constrain(options, "fixed", NULL, NULL, 0));
    OK(modsdp_options_constrain(options, "apart", first, second, 1));
    GIVES(INVALID_OPTION, modsdp_solve_bound(graph, options, &out.bound), "cannot honour");
    OK(modsdp_options_constrain(options, "together", first, second, 1));
    GIVES(INFEASIBLE, modsdp_solve(graph, options, &out.result), "must be apart");
    modsdp_options_free(options);
}

static void asking(const modsdp_graph *graph, const modsdp_options *options) {
    INVALID(modsdp_profile(NULL, options, 0.5, 2, NULL, NULL, &out.result), "graph");
    GIVES(INVALID_OPTION, modsdp_profile(graph, options, 2, 1, NULL, NULL, &out.result), "rise");
    INVALID(modsdp_margins(graph, options, NULL, NULL, NULL), "out");
    INVALID(modsdp_significance(NULL, options, NULL, NULL, &out.result), "graph");
    FAILS(modsdp_result_findings(NULL) == NULL, "result");
    FAILS(modsdp_result_column_length(NULL, "lower") == 0, "result");

    modsdp_result *margins;
    double lower[5];
    OK(modsdp_margins(graph, options, NULL, NULL, &margins));
    INVALID(modsdp_result_column(margins, "least", out.numbers, N), "lower");
    INVALID(modsdp_result_column(margins, "lower", out.numbers, 1), "needed");
    /* Four nodes, and the join, which leaves one community of modularity 0. */
    EXPECT(modsdp_result_column_length(margins, "lower") == 5);
    OK(modsdp_result_column(margins, "lower", lower, 5));
    NEAR(lower[4], ring_modularity(2));
    EXPECT(strstr(modsdp_result_findings(margins), "runner-up") != NULL);
    expect_verifies(graph, margins);
    modsdp_result_free(margins);

    const uint32_t whole[N] = {0};
    const double resolutions[] = {0.25, 1};
    const modsdp_graph *nulls[] = {graph, NULL};
    modsdp_result *answer;
    double figure;
    INVALID(modsdp_profile_at(graph, options, NULL, 2, NULL, NULL, &out.result), "resolutions");
    OK(modsdp_profile_at(graph, options, resolutions, 2, NULL, NULL, &answer));
    OK(modsdp_result_column(answer, "point_modularity", lower, 5));
    NEAR(lower[0], 0.75);
    NEAR(lower[1], ring_modularity(2));
    modsdp_result_free(answer);

    INVALID(modsdp_margins_from(graph, options, NULL, N, NULL, NULL, &out.result), "start");
    OK(modsdp_margins_from(graph, options, whole, N, NULL, NULL, &answer));
    EXPECT(modsdp_result_column_length(answer, "match_size") == 2);
    EXPECT(strstr(modsdp_result_findings(answer), "splits") != NULL);
    modsdp_result_free(answer);

    INVALID(modsdp_significance_from(graph, options, NULL, 0, nulls, 2, NULL, NULL, &out.result),
            "null_graphs");
    OK(modsdp_significance_from(graph, options, whole, N, nulls, 1, NULL, NULL, &answer));
    OK(modsdp_result_number(answer, "estimated_mean", &figure));
    NEAR(figure, ring_modularity(2));
    modsdp_result_free(answer);

    INVALID(modsdp_describe(graph, options, whole, N - 1, NULL, NULL, &out.result), "membership");
    OK(modsdp_describe(graph, options, whole, N, NULL, NULL, &answer));
    EXPECT(modsdp_result_status(answer) == MODSDP_STATUS_SCORED);
    EXPECT(modsdp_result_column_length(answer, "confidence") == N);
    OK(modsdp_result_column(answer, "size", &figure, 1));
    EXPECT(figure == N);
    modsdp_result_free(answer);
}

static void setting_options(modsdp_options *options) {
    INVALID(modsdp_options_new(NULL), "out");
    INVALID(modsdp_options_set(NULL, "gap", "1"), "options");
    INVALID(modsdp_options_set(options, NULL, "1"), "name");
    INVALID(modsdp_options_set(options, "gap", NULL), "value");
    GIVES(INVALID_OPTION, modsdp_options_set(options, "", "1"), "time_limit, gap");
    GIVES(INVALID_OPTION, modsdp_options_set(options, "method", "simplex"), "auto, ipm, admm");
    INVALID(modsdp_options_set_number(NULL, "gap", 1), "options");
    INVALID(modsdp_options_set_number(options, NULL, 1), "name");
    GIVES(INVALID_OPTION, modsdp_options_set_number(options, "threads", 1.5), "whole number");
    for (uint64_t k = 0; k < modsdp_option_count(); k++) {
        const char *name = modsdp_option_info(k, "name");
        if (strcmp(modsdp_option_info(k, "type"), "text") == 0) continue;
        GIVES(INVALID_OPTION, modsdp_options_set_number(options, name, NAN), name);
        GIVES(INVALID_OPTION, modsdp_options_set_number(options, name, -INFINITY), name);
    }
    INVALID(modsdp_options_get(options, NULL, out.text, 8), "name");
    INVALID(modsdp_options_get(options, "method", NULL, 8), "value");
    INVALID(modsdp_options_get(options, "method", out.text, 4), "5 are needed");
    GIVES(INVALID_OPTION, modsdp_options_get(options, "colour", out.text, 8), "colour");
    INVALID(modsdp_options_set_progress(NULL, NULL, NULL), "options");
    INVALID(modsdp_options_set_log(NULL, NULL, NULL), "options");
    GIVES(INVALID_OPTION, modsdp_options_set(options, "sed", "1"), "did you mean option seed?");
    EXPECT(strstr(modsdp_last_error_parts(), "2\tunknown option") == modsdp_last_error_parts());
    EXPECT(strstr(modsdp_last_error_parts(), "mean option \toption\tseed=\tseed\t?") != NULL);
    FAILS(modsdp_graph_note_parts(NULL) == NULL, "graph");
    FAILS(modsdp_result_note_parts(NULL) == NULL, "result");
    const char *const words[] = {"weight", "\xff"};
    INVALID(modsdp_choose_weight(NULL, 1, NULL, &out.chosen, &out.notes), "names");
    INVALID(modsdp_choose_weight(words, 2, NULL, &out.chosen, &out.notes), "UTF-8");
    INVALID(modsdp_choose_weight(words, 1, NULL, NULL, &out.notes), "chosen");
    INVALID(modsdp_choose_weight(words, 1, NULL, &out.chosen, NULL), "notes");
    INVALID(modsdp_number_labels(words, HUGE_LENGTH, out.labels, &out.notes), "labels");
    INVALID(modsdp_number_labels(words, 1, NULL, &out.notes), "numbers");
    INVALID(modsdp_number_labels(words, 1, out.labels, NULL), "notes");
    FAILS(modsdp_summary(NULL) == NULL, "json");
    FAILS(modsdp_summary("{\"objective\": \"matrix\"}") == NULL, "nodes");
    FAILS(modsdp_summary("{") == NULL, "JSON");
    FAILS(modsdp_option_info(modsdp_option_count(), "name") == NULL, "no option");
    FAILS(modsdp_option_info(HUGE_LENGTH, "name") == NULL, "no option");
    FAILS(modsdp_option_info(0, NULL) == NULL, "field");
    FAILS(modsdp_option_info(0, "colour") == NULL, "name, type");
    FAILS(modsdp_status_name(INT32_MIN) == NULL, "no status");
    FAILS(modsdp_status_name(INT32_MAX) == NULL, "no status");
}

static void solving(const modsdp_graph *graph) {
    INVALID(modsdp_solve(NULL, NULL, &out.result), "graph");
    INVALID(modsdp_solve(graph, NULL, NULL), "out");
    INVALID(modsdp_solve_from(NULL, NULL, LABELS, N, &out.result), "graph");
    INVALID(modsdp_solve_from(graph, NULL, NULL, N, &out.result), "start");
    INVALID(modsdp_solve_from(graph, NULL, LABELS, 0, &out.result), "must have 6");
    INVALID(modsdp_solve_from(graph, NULL, LABELS, N, NULL), "out");
    INVALID(modsdp_solve_range(NULL, NULL, 2, 3, out.results, 2), "graph");
    INVALID(modsdp_solve_range(graph, NULL, 0, 1, out.results, 2), "caps");
    INVALID(modsdp_solve_range(graph, NULL, 3, 2, out.results, 2), "caps");
    INVALID(modsdp_solve_range(graph, NULL, 2, 4, out.results, 2), "3 are needed");
    INVALID(modsdp_solve_range(graph, NULL, 1, HUGE_LENGTH, out.results, HUGE_LENGTH), "entries");
    INVALID(modsdp_solve_range(graph, NULL, 2, 3, NULL, 2), "results");
    INVALID(modsdp_score(NULL, NULL, LABELS, N, &out.result), "graph");
    INVALID(modsdp_score(graph, NULL, NULL, N, &out.result), "membership");
    INVALID(modsdp_score(graph, NULL, LABELS, HUGE_LENGTH, &out.result), "must have 6");
    INVALID(modsdp_score(graph, NULL, LABELS, N, NULL), "out");
    INVALID(modsdp_solve_bound(NULL, NULL, &out.bound), "graph");
    INVALID(modsdp_solve_bound(graph, NULL, NULL), "out");
    INVALID(modsdp_round(NULL, NULL, &out.result), "bound");

    double y[N * N] = {NAN};
    INVALID(modsdp_dual_bound(NULL, NULL, ZEROS, N * N, out.numbers), "graph");
    INVALID(modsdp_dual_bound(graph, NULL, NULL, N * N, out.numbers), "`y`");
    INVALID(modsdp_dual_bound(graph, NULL, ZEROS, N, out.numbers), "must have 36");
    INVALID(modsdp_dual_bound(graph, NULL, ZEROS, N * N, NULL), "out");
    FAILS(modsdp_dual_bound(graph, NULL, y, N * N, out.numbers) != MODSDP_OK, "finite");
    GIVES(REJECTED, modsdp_dual_bound(graph, NULL, ZEROS, N * N, out.numbers), "semidefinite");

    for (uint64_t nodes = 0; nodes < 3; nodes++) {
        modsdp_graph *empty;
        OK(modsdp_graph_from_edges(nodes, NULL, NULL, NULL, 0, 0, &empty));
        INVALID(modsdp_solve(empty, NULL, &out.result), "no ");
        INVALID(modsdp_solve_range(empty, NULL, 1, 2, out.results, 2), "no ");
        INVALID(modsdp_solve_bound(empty, NULL, &out.bound), "no ");
        INVALID(modsdp_score(empty, NULL, LABELS, nodes, &out.result), "no ");
        INVALID(modsdp_dual_bound(empty, NULL, ZEROS, nodes * nodes, out.numbers), "no ");
        modsdp_graph_free(empty);
    }
}

static void reading_results(const modsdp_result *result, const modsdp_result *scored) {
    FAILS(isnan(modsdp_result_modularity(NULL)), "result");
    FAILS(isnan(modsdp_result_upper_bound(NULL)), "result");
    FAILS(modsdp_result_status(NULL) == MODSDP_STATUS_NONE, "result");
    FAILS(modsdp_result_node_count(NULL) == 0, "result");
    FAILS(modsdp_result_community_count(NULL) == 0, "result");
    FAILS(modsdp_result_history_length(NULL) == 0, "result");
    FAILS(modsdp_result_objective(NULL) == NULL, "result");
    FAILS(modsdp_result_notes(NULL) == NULL, "result");
    INVALID(modsdp_result_membership(NULL, out.labels, N), "result");
    INVALID(modsdp_result_membership(result, NULL, N), "membership");
    INVALID(modsdp_result_membership(result, out.labels, 0), "6 are needed");
    INVALID(modsdp_result_membership(result, out.labels, WRAPPING_LENGTH), "entries");
    INVALID(modsdp_result_number(NULL, "gap", out.numbers), "result");
    INVALID(modsdp_result_number(result, NULL, out.numbers), "name");
    INVALID(modsdp_result_number(result, "colour", out.numbers), "gap, exact");
    INVALID(modsdp_result_number(result, "gap", NULL), "out");
    double *a = out.numbers, *b = a + 12, *c = b + 12;
    INVALID(modsdp_result_history(NULL, a, b, c, 12), "result");
    INVALID(modsdp_result_history(result, a, b, NULL, 12), "upper_bound");
    INVALID(modsdp_result_history(result, a, b, c, 0), "needed");
    INVALID(modsdp_result_certificate(NULL, &out.certificate), "result");
    INVALID(modsdp_result_certificate(result, NULL), "out");
    INVALID(modsdp_result_certificate(scored, &out.certificate), "no certificate");
}

static void reading_bounds(const modsdp_bound *bound) {
    FAILS(isnan(modsdp_bound_upper_bound(NULL)), "bound");
    FAILS(modsdp_bound_status(NULL) == MODSDP_STATUS_NONE, "bound");
    FAILS(modsdp_bound_node_count(NULL) == 0, "bound");
    FAILS(modsdp_bound_rank(NULL) == 0, "bound");
    INVALID(modsdp_bound_number(NULL, "seconds", out.numbers), "bound");
    INVALID(modsdp_bound_number(bound, NULL, out.numbers), "name");
    INVALID(modsdp_bound_number(bound, "colour", out.numbers), "primal_value");
    INVALID(modsdp_bound_number(bound, "seconds", NULL), "out");
    INVALID(modsdp_bound_certificate(NULL, &out.certificate), "bound");
    INVALID(modsdp_bound_certificate(bound, NULL), "out");
    INVALID(modsdp_round(bound, NULL, NULL), "out");
    modsdp_code (*copies[])(const modsdp_bound *, double *, uint64_t) = {
        modsdp_bound_matrix, modsdp_bound_factor, modsdp_bound_dual};
    for (int k = 0; k < 3; k++) {
        INVALID(copies[k](NULL, out.numbers, N * N), "bound");
        INVALID(copies[k](bound, NULL, N * N), "entries");
        INVALID(copies[k](bound, out.numbers, N - 1), "needed");
        INVALID(copies[k](bound, out.numbers, WRAPPING_LENGTH), "entries");
    }
}

static int32_t stop_check(void *seen, double share) {
    *(double *)seen = share;
    return 1;
}

static void using_certificates(const modsdp_graph *graph, const modsdp_certificate *certificate) {
    const uint8_t *junk = (const uint8_t *)"{}";
    INVALID(modsdp_certificate_read(NULL, &out.certificate), "path");
    INVALID(modsdp_certificate_read("missing.json", NULL), "out");
    GIVES(IO_ERROR, modsdp_certificate_read("missing.json", &out.certificate), "missing.json");
    INVALID(modsdp_certificate_from_bytes(NULL, 2, &out.certificate), "bytes");
    INVALID(modsdp_certificate_from_bytes(junk, HUGE_LENGTH, &out.certificate), "entries");
    INVALID(modsdp_certificate_from_bytes(junk, 2, NULL), "out");
    GIVES(PARSE_ERROR, modsdp_certificate_from_bytes(junk, 2, &out.certificate), "certificate");
    GIVES(PARSE_ERROR, modsdp_certificate_from_bytes(NULL, 0, &out.certificate), "certificate");
    INVALID(modsdp_certificate_write(NULL, "x.json"), "certificate");
    INVALID(modsdp_certificate_write(certificate, NULL), "path");
    GIVES(IO_ERROR, modsdp_certificate_write(certificate, "missing/x.json"), "missing/x.json");
    FAILS(modsdp_certificate_byte_count(NULL) == 0, "certificate");
    INVALID(modsdp_certificate_bytes(NULL, out.bytes, 8), "certificate");
    INVALID(modsdp_certificate_bytes(certificate, NULL, 1000000), "bytes");
    INVALID(modsdp_certificate_bytes(certificate, out.bytes, 8), "needed");
    INVALID(modsdp_verify(NULL, certificate, &out.result), "graph");
    INVALID(modsdp_verify(graph, NULL, &out.result), "certificate");
    INVALID(modsdp_verify(graph, certificate, NULL), "out");
    INVALID(modsdp_verify_with(graph, NULL, NULL, NULL, NULL, &out.result), "certificate");
    const modsdp_certificate *parts[] = {certificate, NULL};
    INVALID(modsdp_merge(NULL, parts, 1, NULL, &out.result), "graph");
    INVALID(modsdp_merge(graph, NULL, 1, NULL, &out.result), "certificates");
    INVALID(modsdp_merge(graph, parts, 2, NULL, &out.result), "certificates");
    INVALID(modsdp_merge(graph, parts, 0, NULL, &out.result), "no certificate");
    INVALID(modsdp_merge(graph, parts, WRAPPING_LENGTH, NULL, &out.result), "entries");
    INVALID(modsdp_merge(graph, parts, 1, NULL, NULL), "out");
    INVALID(modsdp_solve_resumable(NULL, NULL, NULL, 0, certificate, NULL, NULL, &out.result), "graph");
    INVALID(modsdp_solve_resumable(graph, NULL, LABELS, 0, certificate, NULL, NULL, &out.result), "must have 6");
    INVALID(modsdp_solve_resumable(graph, NULL, NULL, 0, certificate, NULL, NULL, NULL), "out");
    double share = -1;
    GIVES(INTERRUPTED, modsdp_verify_with(graph, certificate, NULL, stop_check, &share, &out.result),
          "interrupted");
    EXPECT(share == 0);
    modsdp_graph *another = ring(3);
    GIVES(REJECTED, modsdp_verify(another, certificate, &out.result), "nodes");
    modsdp_graph_free(another);
}

static void layers(void) {
    modsdp_graph *flat = ring(2), *graph;
    const modsdp_graph *both[] = {flat, flat}, *gap[] = {flat, NULL};
    const uint32_t of_edges[EDGES] = {0, 1}, labels[2 * N] = {0};
    const char *names[] = {"a", NULL};
#define WITH_LAYERS(from, names, count, layers, edges, states) \
    modsdp_graph_with_layers(from, names, count, layers, NULL, edges, NULL, NULL, states, NULL, \
                             &out.graph)
    INVALID(WITH_LAYERS(NULL, NULL, 2, of_edges, EDGES, 0), "graph");
    INVALID(WITH_LAYERS(flat, names, 2, of_edges, EDGES, 0), "names[1]");
    INVALID(WITH_LAYERS(flat, NULL, 1, of_edges, EDGES, 0), "edge 1 names layer 1");
    INVALID(WITH_LAYERS(flat, NULL, HUGE_LENGTH, of_edges, EDGES, 0), "limit");
    INVALID(WITH_LAYERS(flat, NULL, 2, NULL, EDGES, 0), "source_layers");
    INVALID(WITH_LAYERS(flat, NULL, 2, of_edges, 2, 0), "must have 8");
    INVALID(WITH_LAYERS(flat, NULL, 2, of_edges, EDGES, 1), "state_nodes");
    INVALID(modsdp_graph_stack(NULL, NULL, 2, NULL, &out.graph), "graphs");
    INVALID(modsdp_graph_stack(gap, NULL, 2, NULL, &out.graph), "graph");
    INVALID(modsdp_graph_stack(both, NULL, 0, NULL, &out.graph), "at least one");
    INVALID(modsdp_graph_stack(both, NULL, 2, NULL, NULL), "out");

    OK(modsdp_graph_stack(both, NULL, 2, NULL, &graph));
    INVALID(WITH_LAYERS(graph, NULL, 2, of_edges, EDGES, 0), "must have 16");
    FAILS(modsdp_graph_layer_count(NULL) == 0, "graph");
    FAILS(modsdp_graph_physical_count(NULL) == 0, "graph");
    FAILS(modsdp_graph_layer_name(flat, 0) == NULL, "no layers");
    FAILS(modsdp_graph_layer_name(graph, 2) == NULL, "no layer 2");
    FAILS(modsdp_graph_physical_name(graph, N) == NULL, "no physical node 6");
    INVALID(modsdp_graph_states(flat, out.labels, out.other_labels, N), "no layers");
    INVALID(modsdp_graph_states(graph, out.labels, NULL, 2 * N), "layers");
    INVALID(modsdp_graph_states(graph, out.labels, out.other_labels, N), "12 are needed");
    INVALID(modsdp_graph_flexibility(graph, labels, N, NULL, out.numbers, N), "must have 12");
    INVALID(modsdp_graph_flexibility(graph, labels, 2 * N, NULL, out.numbers, 1), "6 are needed");
    modsdp_graph_free(graph);
    modsdp_graph_free(flat);
}

int main(void) {
    memset(&out, 0x5a, sizeof out);
    memset(&untouched, 0x5a, sizeof untouched);
    modsdp_graph_free(NULL);
    modsdp_options_free(NULL);
    modsdp_result_free(NULL);
    modsdp_bound_free(NULL);
    modsdp_certificate_free(NULL);
    EXPECT(modsdp_version() != NULL);

    modsdp_graph *graph = ring(2);
    modsdp_options *options = options_with("threads", "1");
    making_graphs();
    layers();
    using_graphs(graph);
    setting_options(options);
    constraining(graph);
    asking(graph, NULL);
    solving(graph);

    modsdp_bound *bound;
    modsdp_result *result, *scored;
    modsdp_certificate *certificate;
    OK(modsdp_solve_bound(graph, options, &bound));
    reading_bounds(bound);
    OK(modsdp_solve(graph, options, &result));
    OK(modsdp_score(graph, options, LABELS, N, &scored));
    reading_results(result, scored);
    OK(modsdp_result_certificate(result, &certificate));
    using_certificates(graph, certificate);

    modsdp_certificate_free(certificate);
    modsdp_result_free(scored);
    modsdp_result_free(result);
    modsdp_bound_free(bound);
    modsdp_options_free(options);
    modsdp_graph_free(graph);
    return 0;
}
