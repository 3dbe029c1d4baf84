/* Networks in layers, through the C interface. */
#include "support.h"

/* Two layers on a, b, c and d. In "9" a goes with b, and in "10" with c. */
static modsdp_graph *two_layers(const modsdp_options *options) {
    const uint32_t sources[] = {0, 1, 0, 2}, targets[] = {2, 3, 1, 3}, layers[] = {0, 0, 1, 1};
    const char *nodes[] = {"a", "b", "c", "d"}, *names[] = {"10", "9"};
    modsdp_graph *flat, *graph;
    OK(modsdp_graph_from_edges(4, sources, targets, NULL, 4, 0, &flat));
    OK(modsdp_graph_set_names(flat, nodes, 4));
    EXPECT(modsdp_graph_layer_count(flat) == 0 && modsdp_graph_layer_name(flat, 0) == NULL);
    OK(modsdp_graph_with_layers(flat, names, 2, layers, NULL, 4, NULL, NULL, 0, options, &graph));
    modsdp_graph_free(flat);
    return graph;
}

static void a_solve_gives_a_table_and_flexibility(void) {
    modsdp_options *options = options_with("coupling", "0.25");
    modsdp_graph *graph = two_layers(options);
    EXPECT(modsdp_graph_layer_count(graph) == 2 && modsdp_graph_physical_count(graph) == 4);
    SAME_TEXT(modsdp_graph_layer_name(graph, 0), "9");
    SAME_TEXT(modsdp_graph_physical_name(graph, 3), "d");
    SAME_TEXT(modsdp_graph_name(graph, 5), "b@10");

    uint32_t nodes[8], layers[8], membership[8];
    OK(modsdp_graph_states(graph, nodes, layers, 8));
    for (uint32_t k = 0; k < 8; k++) EXPECT(nodes[k] == k % 4 && layers[k] == k / 4);

    /* Each layer gains 1, and two of the four couplings can be kept. */
    modsdp_result *result;
    OK(modsdp_solve(graph, options, &result));
    NEAR(modsdp_result_modularity(result), 2.5 / 5);
    expect_verifies(graph, result);
    OK(modsdp_result_membership(result, membership, 8));
    double shares[4];
    OK(modsdp_graph_flexibility(graph, membership, 8, options, shares, 4));
    NEAR(shares[0] + shares[1] + shares[2] + shares[3], 2);
    modsdp_result_free(result);
    modsdp_graph_free(graph);
    modsdp_options_free(options);
}

static void a_stack_needs_one_shape_or_names(void) {
    modsdp_graph *small = ring(2), *large = ring(3), *stack;
    const modsdp_graph *alike[] = {large, large}, *unlike[] = {small, large};
    EXPECT(modsdp_graph_stack(unlike, NULL, 2, NULL, &stack) == MODSDP_INVALID_INPUT);
    EXPECT(strstr(modsdp_last_error(), "have 6 and 9 nodes") != NULL);
    OK(modsdp_graph_stack(alike, NULL, 2, NULL, &stack));

    modsdp_result *result;
    OK(modsdp_solve(stack, NULL, &result));
    NEAR(modsdp_result_modularity(result), (24 * ring_modularity(3) + 9) / (24 + 9));
    modsdp_result_free(result);
    modsdp_graph_free(stack);

    const char *names[] = {"a", "b", "c", "d", "e", "f", "g", "h", "i"};
    OK(modsdp_graph_set_names(small, names + 3, 6));
    OK(modsdp_graph_set_names(large, names, 9));
    OK(modsdp_graph_stack(unlike, NULL, 2, NULL, &stack));
    EXPECT(modsdp_graph_node_count(stack) == 15 && modsdp_graph_physical_count(stack) == 9);
    SAME_TEXT(modsdp_graph_name(stack, 6), "d@1");
    modsdp_graph_free(stack);
    modsdp_graph_free(small);
    modsdp_graph_free(large);
}

int main(void) {
    a_solve_gives_a_table_and_flexibility();
    a_stack_needs_one_shape_or_names();
    return 0;
}
