/* Copies results and bounds into R lists. */

#include "binding.h"

/* Frees the certificate. */
static SEXP certificate_bytes(SEXP owner) {
    const uint64_t length = modsdp_certificate_byte_count(handle_of(owner));
    if (length == 0) check(MODSDP_OUT_OF_MEMORY);
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, length));
    check(modsdp_certificate_bytes(handle_of(owner), RAW(bytes), length));
    release(owner);
    UNPROTECT(1);
    return bytes;
}

static SEXP result_certificate(const modsdp_result *result) {
    SEXP owner = PROTECT(new_owner(CERTIFICATE));
    modsdp_certificate *certificate = NULL;
    const modsdp_code code = modsdp_result_certificate(result, &certificate);
    R_SetExternalPtrAddr(owner, certificate);
    const int has_none = code == MODSDP_INVALID_INPUT;
    if (!has_none) check(code);
    SEXP bytes = has_none ? R_NilValue : certificate_bytes(owner);
    UNPROTECT(1);
    return bytes;
}

static SEXP result_history(const modsdp_result *result) {
    const uint64_t length = modsdp_result_history_length(result);
    const char *fields[] = {"seconds", "modularity", "upper_bound", ""};
    SEXP history = PROTECT(Rf_mkNamed(VECSXP, fields));
    double *columns[3];
    for (int at = 0; at < 3; at++)
        columns[at] = REAL(SET_VECTOR_ELT(history, at, Rf_allocVector(REALSXP, length)));
    check(modsdp_result_history(result, columns[0], columns[1], columns[2], length));
    UNPROTECT(1);
    return history;
}

SEXP result_data(SEXP owner) {
    const modsdp_result *result = handle_of(owner);
    const uint64_t size = modsdp_result_node_count(result);
    const char *fields[] = {
        "membership", "modularity", "upper_bound", "status", "objective", "notes", "history",
        "certificate",
        /* The library's named figures. */
        "gap", "exact", "edges", "resolution", "max_communities", "start_modularity", "seconds",
        "subproblems", "draws", ""};
    SEXP data = PROTECT(Rf_mkNamed(VECSXP, fields));
    int at = 0;
    SEXP labels = SET_VECTOR_ELT(data, at++, Rf_allocVector(INTSXP, size));
    check(modsdp_result_membership(result, (uint32_t *)INTEGER(labels), size));
    to_one_based(labels);
    SET_VECTOR_ELT(data, at++, Rf_ScalarReal(modsdp_result_modularity(result)));
    SET_VECTOR_ELT(data, at++, Rf_ScalarReal(modsdp_result_upper_bound(result)));
    SET_VECTOR_ELT(data, at++, r_text(modsdp_status_name(modsdp_result_status(result))));
    SET_VECTOR_ELT(data, at++, r_text(modsdp_result_objective(result)));
    SET_VECTOR_ELT(data, at++, r_text(modsdp_result_note_parts(result)));
    SET_VECTOR_ELT(data, at++, result_history(result));
    SET_VECTOR_ELT(data, at++, result_certificate(result));
    for (double value; *fields[at]; at++) {
        check(modsdp_result_number(result, fields[at], &value));
        SET_VECTOR_ELT(data, at, Rf_ScalarReal(ISNAN(value) ? NA_REAL : value));
    }
    UNPROTECT(1);
    return data;
}

static SEXP bound_certificate(const modsdp_bound *bound) {
    SEXP owner = PROTECT(new_owner(CERTIFICATE));
    modsdp_certificate *certificate = NULL;
    check(modsdp_bound_certificate(bound, &certificate));
    R_SetExternalPtrAddr(owner, certificate);
    SEXP bytes = certificate_bytes(owner);
    UNPROTECT(1);
    return bytes;
}

/* The library writes by rows, so the factor comes transposed. X and Y are symmetric. */
SEXP bound_data(SEXP owner) {
    const modsdp_bound *bound = handle_of(owner);
    const int size = modsdp_bound_node_count(bound), rank = modsdp_bound_rank(bound);
    const char *fields[] = {
        "upper_bound", "status", "matrix", "factor", "rank", "dual", "certificate",
        /* The library's named figures. */
        "max_communities", "primal_value", "primal_residual", "dual_residual", "iterations",
        "seconds", ""};
    SEXP data = PROTECT(Rf_mkNamed(VECSXP, fields));
    int at = 0;
    SET_VECTOR_ELT(data, at++, Rf_ScalarReal(modsdp_bound_upper_bound(bound)));
    SET_VECTOR_ELT(data, at++, r_text(modsdp_status_name(modsdp_bound_status(bound))));
    SEXP matrix = SET_VECTOR_ELT(data, at++, Rf_allocMatrix(REALSXP, size, size));
    SEXP factor = SET_VECTOR_ELT(data, at++, Rf_allocMatrix(REALSXP, rank, size));
    SET_VECTOR_ELT(data, at++, Rf_ScalarInteger(rank));
    SEXP dual = SET_VECTOR_ELT(data, at++, Rf_allocMatrix(REALSXP, size, size));
    SET_VECTOR_ELT(data, at++, bound_certificate(bound));
    check(modsdp_bound_matrix(bound, REAL(matrix), XLENGTH(matrix)));
    check(modsdp_bound_factor(bound, REAL(factor), XLENGTH(factor)));
    check(modsdp_bound_dual(bound, REAL(dual), XLENGTH(dual)));
    for (double value; *fields[at]; at++) {
        check(modsdp_bound_number(bound, fields[at], &value));
        SET_VECTOR_ELT(data, at, Rf_ScalarReal(value));
    }
    UNPROTECT(1);
    return data;
}

SEXP summary_text(SEXP json) {
    const char *text = modsdp_summary(utf8(json));
    if (!text) check(MODSDP_PARSE_ERROR);
    return r_text(text);
}
