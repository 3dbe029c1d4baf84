/* Profiles, margins and significance, and the parts of their results. */

#include "binding.h"

#include <string.h>

/* `range` has a profile's two resolutions. */
SEXP ask(SEXP question, SEXP graph, SEXP options, SEXP range, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const char *name = utf8(question);
    const modsdp_graph *network = handle_of(graph);
    modsdp_result *result = NULL;
    modsdp_code code;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    if (strcmp(name, "profile") == 0)
        code = modsdp_profile(network, watch.options, REAL(range)[0], REAL(range)[1], on_share,
                              &watch, &result);
    else if (strcmp(name, "margins") == 0)
        code = modsdp_margins(network, watch.options, on_share, &watch, &result);
    else
        code = modsdp_significance(network, watch.options, on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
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
