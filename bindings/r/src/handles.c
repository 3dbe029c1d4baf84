/* Ownership of the library's handles, its errors, and conversions. */

#include "binding.h"

SEXP release(SEXP owner) {
    void *handle = R_ExternalPtrAddr(owner);
    R_ClearExternalPtr(owner);
    switch ((handle_kind)Rf_asInteger(R_ExternalPtrTag(owner))) {
    case GRAPH: modsdp_graph_free(handle); break;
    case OPTIONS: modsdp_options_free(handle); break;
    case RESULT: modsdp_result_free(handle); break;
    case BOUND: modsdp_bound_free(handle); break;
    case CERTIFICATE: modsdp_certificate_free(handle); break;
    }
    return R_NilValue;
}

static void finalize(SEXP owner) { release(owner); }

/* An external pointer without a handle yet. Giving it one cannot fail. */
SEXP new_owner(handle_kind kind) {
    SEXP tag = PROTECT(Rf_ScalarInteger(kind));
    SEXP owner = PROTECT(R_MakeExternalPtr(NULL, tag, R_NilValue));
    R_RegisterCFinalizer(owner, finalize);
    UNPROTECT(2);
    return owner;
}

void *handle_of(SEXP owner) { return R_ExternalPtrAddr(owner); }

/* An external pointer that was saved and read back has lost its handle. */
SEXP is_alive(SEXP owner) {
    return Rf_ScalarLogical(TYPEOF(owner) == EXTPTRSXP && handle_of(owner) != NULL);
}

void check(modsdp_code code) {
    if (code == MODSDP_OK) return;
    SEXP message = PROTECT(r_text(modsdp_last_error_parts()));
    SEXP number = PROTECT(Rf_ScalarInteger(code));
    SEXP call = PROTECT(Rf_lang3(Rf_install("fail_with_code"), number, message));
    SEXP package = PROTECT(Rf_mkString("modsdp"));
    Rf_eval(call, PROTECT(R_FindNamespace(package)));
    UNPROTECT(5);
}

const char *utf8(SEXP text) { return Rf_translateCharUTF8(STRING_ELT(text, 0)); }

/* The bytes that as_path made. */
const char *file_path(SEXP path) { return CHAR(STRING_ELT(path, 0)); }

SEXP r_text(const char *text) { return Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8)); }

/* R frees the copy when the .Call ends. */
uint32_t *from_one_based(SEXP indices) {
    const R_xlen_t length = XLENGTH(indices);
    const int *given = INTEGER(indices);
    uint32_t *copy = (uint32_t *)R_alloc(length, sizeof *copy);
    for (R_xlen_t at = 0; at < length; at++) copy[at] = (uint32_t)given[at] - 1;
    return copy;
}

void to_one_based(SEXP indices) {
    int *values = INTEGER(indices);
    for (R_xlen_t at = 0; at < XLENGTH(indices); at++) values[at]++;
}
