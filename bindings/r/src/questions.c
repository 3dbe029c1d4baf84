/* Profiles, margins, significance and descriptions, and the parts of their results. */

#include "binding.h"

/* With neither a range nor any `resolutions`, the library takes its default range. */
SEXP profile(SEXP graph, SEXP options, SEXP resolutions, SEXP is_range, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const double *values = XLENGTH(resolutions) > 0 ? REAL(resolutions) : NULL;
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code =
        Rf_asLogical(is_range)
            ? modsdp_profile(handle_of(graph), watch.options, values[0], values[1], on_share, &watch,
                             &result)
            : modsdp_profile_at(handle_of(graph), watch.options, values, XLENGTH(resolutions),
                                on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP margins(SEXP graph, SEXP options, SEXP start, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const uint32_t *labels = Rf_isNull(start) ? NULL : from_one_based(start);
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_margins_from(handle_of(graph), watch.options, labels,
                                           Rf_xlength(start), on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP significance(SEXP graph, SEXP options, SEXP start, SEXP nulls, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const uint32_t *labels = Rf_isNull(start) ? NULL : from_one_based(start);
    const modsdp_graph **graphs = graph_array(nulls);
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code =
        modsdp_significance_from(handle_of(graph), watch.options, labels, Rf_xlength(start), graphs,
                                 XLENGTH(nulls), on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP describe(SEXP graph, SEXP options, SEXP membership, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const uint32_t *labels = from_one_based(membership);
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_describe(handle_of(graph), watch.options, labels, XLENGTH(membership),
                                       on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

/* An empty column counts as none. */
SEXP result_has_column(SEXP result, SEXP name) {
    return Rf_ScalarLogical(modsdp_result_column_length(handle_of(result), utf8(name)) > 0);
}

SEXP result_column(SEXP result, SEXP name) {
    const uint64_t length = modsdp_result_column_length(handle_of(result), utf8(name));
    SEXP column = PROTECT(Rf_allocVector(REALSXP, length));
    check(modsdp_result_column(handle_of(result), utf8(name), REAL(column), length));
    UNPROTECT(1);
    return column;
}

SEXP result_number(SEXP result, SEXP name) {
    double value = 0;
    check(modsdp_result_number(handle_of(result), utf8(name), &value));
    return Rf_ScalarReal(value);
}

SEXP result_findings(SEXP result) { return r_text(modsdp_result_findings(handle_of(result))); }

SEXP result_note_parts(SEXP result) { return r_text(modsdp_result_note_parts(handle_of(result))); }

SEXP status_name(SEXP status) { return r_text(modsdp_status_name(Rf_asInteger(status))); }
