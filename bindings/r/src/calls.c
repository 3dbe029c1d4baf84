/* Options, and the calls that do the work. Most return the owner of a new handle. */

#include "binding.h"

SEXP library_version(void) { return r_text(modsdp_version()); }

SEXP option_column(SEXP field) {
    SEXP column = PROTECT(Rf_allocVector(STRSXP, modsdp_option_count()));
    for (R_xlen_t row = 0; row < XLENGTH(column); row++)
        SET_STRING_ELT(column, row, Rf_mkCharCE(modsdp_option_info(row, utf8(field)), CE_UTF8));
    UNPROTECT(1);
    return column;
}

/* `value` is one string or one double. */
static void set_option(modsdp_options *options, const char *name, SEXP value) {
    check(Rf_isString(value) ? modsdp_options_set(options, name, utf8(value))
                             : modsdp_options_set_number(options, name, Rf_asReal(value)));
}

SEXP options_from(SEXP names, SEXP values) {
    SEXP owner = PROTECT(new_owner(OPTIONS));
    modsdp_options *options = NULL;
    check(modsdp_options_new(&options));
    R_SetExternalPtrAddr(owner, options);
    for (R_xlen_t at = 0; at < XLENGTH(values); at++)
        set_option(options, Rf_translateCharUTF8(STRING_ELT(names, at)), VECTOR_ELT(values, at));
    UNPROTECT(1);
    return owner;
}

SEXP options_set(SEXP options, SEXP name, SEXP value) {
    set_option(handle_of(options), utf8(name), value);
    return R_NilValue;
}

SEXP options_constrain(SEXP options, SEXP kind, SEXP first, SEXP second) {
    check(modsdp_options_constrain(handle_of(options), utf8(kind), from_one_based(first),
                                   from_one_based(second), XLENGTH(first)));
    return R_NilValue;
}

SEXP options_read_constraints(SEXP options, SEXP graph, SEXP path) {
    check(modsdp_options_read_constraints(handle_of(options), handle_of(graph), file_path(path)));
    return R_NilValue;
}

SEXP options_read_fixed(SEXP options, SEXP graph, SEXP path) {
    check(modsdp_options_read_fixed(handle_of(options), handle_of(graph), file_path(path)));
    return R_NilValue;
}

/* For flags, choices and numbers, of which the library writes 1e308 in full. */
SEXP option_text(SEXP options, SEXP name) {
    char value[320];
    check(modsdp_options_get(handle_of(options), utf8(name), value, sizeof value));
    return r_text(value);
}

static const char *optional_path(SEXP path) { return Rf_isNull(path) ? NULL : file_path(path); }

/* All but `graph`, `options` and `callback` may be NULL. */
SEXP solve_best(SEXP graph, SEXP options, SEXP start, SEXP resume, SEXP certificate, SEXP output,
                SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const uint32_t *labels = Rf_isNull(start) ? NULL : from_one_based(start);
    const modsdp_certificate *proof = Rf_isNull(resume) ? NULL : handle_of(resume);
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code =
        modsdp_solve_resumable(handle_of(graph), watch.options, labels, Rf_xlength(start), proof,
                               optional_path(certificate), optional_path(output), &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP merge_parts(SEXP graph, SEXP certificates, SEXP options, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    const R_xlen_t count = XLENGTH(certificates);
    const modsdp_certificate **parts = (const modsdp_certificate **)R_alloc(count, sizeof *parts);
    for (R_xlen_t at = 0; at < count; at++) parts[at] = handle_of(VECTOR_ELT(certificates, at));
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_merge(handle_of(graph), parts, count, watch.options, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP solve_range(SEXP graph, SEXP options, SEXP lowest, SEXP highest, SEXP callback) {
    const int first = Rf_asInteger(lowest), last = Rf_asInteger(highest), count = last - first + 1;
    SEXP owners = PROTECT(Rf_allocVector(VECSXP, count));
    modsdp_result **results = (modsdp_result **)R_alloc(count, sizeof *results);
    for (int at = 0; at < count; at++) {
        SET_VECTOR_ELT(owners, at, new_owner(RESULT));
        results[at] = NULL;
    }
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code =
        modsdp_solve_range(handle_of(graph), watch.options, first, last, results, count);
    for (int at = 0; at < count; at++) R_SetExternalPtrAddr(VECTOR_ELT(owners, at), results[at]);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owners;
}

SEXP solve_bound(SEXP graph, SEXP options, SEXP callback) {
    SEXP owner = PROTECT(new_owner(BOUND));
    modsdp_bound *bound = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_solve_bound(handle_of(graph), watch.options, &bound);
    R_SetExternalPtrAddr(owner, bound);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP round_bound(SEXP bound, SEXP options, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_round(handle_of(bound), watch.options, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP score(SEXP graph, SEXP options, SEXP membership) {
    modsdp_result *result = NULL;
    check(modsdp_score(handle_of(graph), handle_of(options), from_one_based(membership),
                       XLENGTH(membership), &result));
    const double modularity = modsdp_result_modularity(result);
    modsdp_result_free(result);
    return Rf_ScalarReal(modularity);
}

SEXP dual_bound(SEXP graph, SEXP options, SEXP y) {
    double bound = 0;
    check(modsdp_dual_bound(handle_of(graph), handle_of(options), REAL(y), XLENGTH(y), &bound));
    return Rf_ScalarReal(bound);
}

SEXP verify(SEXP graph, SEXP certificate, SEXP options, SEXP callback) {
    SEXP owner = PROTECT(new_owner(RESULT));
    modsdp_result *result = NULL;
    watcher watch;
    start_watching(&watch, options, callback, PROTECT(R_MakeUnwindCont()));
    modsdp_code code = modsdp_verify_with(handle_of(graph), handle_of(certificate), watch.options,
                                          on_share, &watch, &result);
    R_SetExternalPtrAddr(owner, result);
    finish_watching(&watch, code);
    UNPROTECT(2);
    return owner;
}

SEXP certificate_from_bytes(SEXP bytes) {
    SEXP owner = PROTECT(new_owner(CERTIFICATE));
    modsdp_certificate *certificate = NULL;
    check(modsdp_certificate_from_bytes(RAW(bytes), XLENGTH(bytes), &certificate));
    R_SetExternalPtrAddr(owner, certificate);
    UNPROTECT(1);
    return owner;
}

SEXP certificate_read(SEXP path) {
    SEXP owner = PROTECT(new_owner(CERTIFICATE));
    modsdp_certificate *certificate = NULL;
    check(modsdp_certificate_read(file_path(path), &certificate));
    R_SetExternalPtrAddr(owner, certificate);
    UNPROTECT(1);
    return owner;
}

SEXP certificate_write(SEXP certificate, SEXP path) {
    check(modsdp_certificate_write(handle_of(certificate), file_path(path)));
    return R_NilValue;
}
