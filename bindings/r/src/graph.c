/* Graphs, and the partition files that belong to them. */

#include "binding.h"

SEXP graph_from_edges(SEXP size, SEXP from, SEXP to, SEXP weights, SEXP directed) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    modsdp_graph *graph = NULL;
    modsdp_code code =
        modsdp_graph_from_edges(Rf_asInteger(size), from_one_based(from), from_one_based(to),
                                REAL(weights), XLENGTH(weights), Rf_asLogical(directed), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    UNPROTECT(1);
    return owner;
}

SEXP graph_from_rows(SEXP lengths, SEXP columns, SEXP weights, SEXP directed) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    const R_xlen_t size = XLENGTH(lengths);
    uint64_t *offsets = (uint64_t *)R_alloc(size + 1, sizeof *offsets);
    offsets[0] = 0;
    for (R_xlen_t row = 0; row < size; row++) offsets[row + 1] = offsets[row] + INTEGER(lengths)[row];
    modsdp_graph *graph = NULL;
    modsdp_code code =
        modsdp_graph_from_compressed(size, offsets, from_one_based(columns), REAL(weights),
                                     XLENGTH(weights), Rf_asLogical(directed), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    UNPROTECT(1);
    return owner;
}

SEXP graph_from_bytes(SEXP bytes, SEXP name, SEXP options) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    modsdp_graph *graph = NULL;
    modsdp_code code =
        modsdp_graph_from_bytes(RAW(bytes), XLENGTH(bytes), utf8(name), handle_of(options), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    UNPROTECT(1);
    return owner;
}

/* NA becomes NULL, and so does R's NULL. */
const char **utf8_array(SEXP strings) {
    if (Rf_isNull(strings)) return NULL;
    const char **texts = (const char **)R_alloc(XLENGTH(strings), sizeof *texts);
    for (R_xlen_t at = 0; at < XLENGTH(strings); at++) {
        SEXP string = STRING_ELT(strings, at);
        texts[at] = string == NA_STRING ? NULL : Rf_translateCharUTF8(string);
    }
    return texts;
}

/* The attribute "ends" has the columns of the edges' ends, or zeros for a matrix. */
SEXP graph_from_table(SEXP header, SEXP cells, SEXP row_names, SEXP row_count, SEXP nodes,
                      SEXP options) {
    SEXP owner = PROTECT(new_owner(GRAPH));
    SEXP ends = PROTECT(Rf_allocVector(INTSXP, 2));
    modsdp_graph *graph = NULL;
    modsdp_code code = modsdp_graph_from_table(
        utf8_array(header), XLENGTH(header), utf8_array(cells), utf8_array(row_names),
        Rf_asInteger(row_count), utf8_array(nodes), XLENGTH(nodes), handle_of(options),
        INTEGER(ends), &graph);
    R_SetExternalPtrAddr(owner, graph);
    check(code);
    to_one_based(ends);
    Rf_setAttrib(owner, Rf_install("ends"), ends);
    UNPROTECT(2);
    return owner;
}

SEXP graph_set_names(SEXP graph, SEXP names) {
    check(modsdp_graph_set_names(handle_of(graph), utf8_array(names), XLENGTH(names)));
    return R_NilValue;
}

SEXP graph_set_sides(SEXP graph, SEXP sides) {
    check(modsdp_graph_set_sides(handle_of(graph), RAW(sides), XLENGTH(sides)));
    return R_NilValue;
}

/* A list of the library's `decision`, under `name`, and of its notes. */
static SEXP with_notes(const char *name, SEXP decision, const char *notes) {
    const char *fields[] = {name, "notes", ""};
    SEXP text = PROTECT(r_text(notes));
    SEXP data = PROTECT(Rf_mkNamed(VECSXP, fields));
    to_one_based(SET_VECTOR_ELT(data, 0, decision));
    SET_VECTOR_ELT(data, 1, text);
    UNPROTECT(2);
    return data;
}

SEXP choose_weight(SEXP names, SEXP options) {
    SEXP chosen = PROTECT(Rf_allocVector(INTSXP, 1));
    const char *notes = NULL;
    check(modsdp_choose_weight(utf8_array(names), XLENGTH(names), handle_of(options),
                               INTEGER(chosen), &notes));
    SEXP data = with_notes("chosen", chosen, notes);
    UNPROTECT(1);
    return data;
}

SEXP number_labels(SEXP labels) {
    SEXP numbers = PROTECT(Rf_allocVector(INTSXP, XLENGTH(labels)));
    const char *notes = NULL;
    check(modsdp_number_labels(utf8_array(labels), XLENGTH(labels), (uint32_t *)INTEGER(numbers),
                               &notes));
    SEXP data = with_notes("numbers", numbers, notes);
    UNPROTECT(1);
    return data;
}

const modsdp_graph **graph_array(SEXP owners) {
    const modsdp_graph **graphs = (const modsdp_graph **)R_alloc(XLENGTH(owners), sizeof *graphs);
    for (R_xlen_t at = 0; at < XLENGTH(owners); at++) graphs[at] = handle_of(VECTOR_ELT(owners, at));
    return graphs;
}

SEXP names_from(const char *(*name_of)(const modsdp_graph *, uint32_t), const modsdp_graph *graph,
                uint64_t count) {
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t at = 0; at < XLENGTH(names); at++) {
        const char *name = name_of(graph, at);
        if (name == NULL) check(MODSDP_OUT_OF_MEMORY);
        SET_STRING_ELT(names, at, Rf_mkCharCE(name, CE_UTF8));
    }
    UNPROTECT(1);
    return names;
}

SEXP graph_names(SEXP owner) {
    const modsdp_graph *graph = handle_of(owner);
    return names_from(modsdp_graph_name, graph, modsdp_graph_node_count(graph));
}

SEXP graph_data(SEXP owner) {
    const modsdp_graph *graph = handle_of(owner);
    const uint64_t count = modsdp_graph_edge_count(graph);
    const char *fields[] = {"from", "to", "weight", "directed", "notes", ""};
    SEXP data = PROTECT(Rf_mkNamed(VECSXP, fields));
    SEXP from = SET_VECTOR_ELT(data, 0, Rf_allocVector(INTSXP, count));
    SEXP to = SET_VECTOR_ELT(data, 1, Rf_allocVector(INTSXP, count));
    SEXP weight = SET_VECTOR_ELT(data, 2, Rf_allocVector(REALSXP, count));
    SET_VECTOR_ELT(data, 3, Rf_ScalarLogical(modsdp_graph_is_directed(graph)));
    SET_VECTOR_ELT(data, 4, r_text(modsdp_graph_note_parts(graph)));
    check(modsdp_graph_edges(graph, (uint32_t *)INTEGER(from), (uint32_t *)INTEGER(to),
                             REAL(weight), count));
    to_one_based(from);
    to_one_based(to);
    UNPROTECT(1);
    return data;
}

SEXP partition_read(SEXP graph, SEXP path) {
    const uint64_t size = modsdp_graph_node_count(handle_of(graph));
    SEXP labels = PROTECT(Rf_allocVector(INTSXP, size));
    check(modsdp_partition_read(handle_of(graph), file_path(path), (uint32_t *)INTEGER(labels), size));
    to_one_based(labels);
    UNPROTECT(1);
    return labels;
}

SEXP partition_write(SEXP graph, SEXP path, SEXP membership) {
    check(modsdp_partition_write(handle_of(graph), file_path(path), from_one_based(membership),
                                 XLENGTH(membership)));
    return R_NilValue;
}
