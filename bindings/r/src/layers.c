/* Networks in layers. */

#include "binding.h"

SEXP graph_stack(SEXP graphs, SEXP names, SEXP options) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    modsdp_graph *graph = NULL;
    modsdp_code code = modsdp_graph_stack(graph_array(graphs), utf8_array(names), XLENGTH(graphs),
                                          handle_of(options), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    UNPROTECT(1);
    return owner;
}

/* `layers` has each edge's place in `names`. */
SEXP graph_with_layers(SEXP flat, SEXP names, SEXP layers, SEXP options) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    modsdp_graph *graph = NULL;
    modsdp_code code = modsdp_graph_with_layers(handle_of(flat), utf8_array(names), XLENGTH(names),
                                                from_one_based(layers), NULL, XLENGTH(layers), NULL,
                                                NULL, 0, handle_of(options), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    UNPROTECT(1);
    return owner;
}

/* Each state's node and layer, as two factors. NULL for a graph without layers. */
SEXP graph_states(SEXP owner) {
    const modsdp_graph *graph = handle_of(owner);
    const uint64_t size = modsdp_graph_node_count(graph), count = modsdp_graph_layer_count(graph);
    if (count == 0) return R_NilValue;
    const char *fields[] = {"node", "layer", ""};
    SEXP data = PROTECT(Rf_mkNamed(VECSXP, fields));
    SEXP nodes = SET_VECTOR_ELT(data, 0, Rf_allocVector(INTSXP, size));
    SEXP layers = SET_VECTOR_ELT(data, 1, Rf_allocVector(INTSXP, size));
    check(modsdp_graph_states(graph, (uint32_t *)INTEGER(nodes), (uint32_t *)INTEGER(layers), size));
    to_one_based(nodes);
    to_one_based(layers);
    SEXP node_names =
        PROTECT(names_from(modsdp_graph_physical_name, graph, modsdp_graph_physical_count(graph)));
    SEXP layer_names = PROTECT(names_from(modsdp_graph_layer_name, graph, count));
    SEXP factor = PROTECT(Rf_mkString("factor"));
    Rf_setAttrib(nodes, R_LevelsSymbol, node_names);
    Rf_setAttrib(layers, R_LevelsSymbol, layer_names);
    Rf_setAttrib(nodes, R_ClassSymbol, factor);
    Rf_setAttrib(layers, R_ClassSymbol, factor);
    UNPROTECT(4);
    return data;
}

SEXP graph_flexibility(SEXP graph, SEXP membership, SEXP options) {
    const uint64_t count = modsdp_graph_physical_count(handle_of(graph));
    SEXP shares = PROTECT(Rf_allocVector(REALSXP, count));
    check(modsdp_graph_flexibility(handle_of(graph), from_one_based(membership),
                                   XLENGTH(membership), handle_of(options), REAL(shares), count));
    UNPROTECT(1);
    return shares;
}
