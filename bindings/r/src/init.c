/* The routines that R may call, each as c_NAME. */

#include "binding.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

static const R_CallMethodDef routines[] = {
    ROUTINE(bound_data, 1),
    ROUTINE(certificate_from_bytes, 1),
    ROUTINE(certificate_read, 1),
    ROUTINE(certificate_write, 2),
    ROUTINE(choose_weight, 2),
    ROUTINE(describe, 4),
    ROUTINE(dual_bound, 3),
    ROUTINE(graph_data, 1),
    ROUTINE(graph_flexibility, 3),
    ROUTINE(graph_from_bytes, 3),
    ROUTINE(graph_from_edges, 5),
    ROUTINE(graph_from_rows, 4),
    ROUTINE(graph_from_table, 6),
    ROUTINE(graph_names, 1),
    ROUTINE(graph_set_names, 2),
    ROUTINE(graph_set_sides, 2),
    ROUTINE(graph_stack, 3),
    ROUTINE(graph_states, 1),
    ROUTINE(graph_with_layers, 4),
    ROUTINE(is_alive, 1),
    ROUTINE(library_version, 0),
    ROUTINE(margins, 4),
    ROUTINE(merge_parts, 4),
    ROUTINE(number_labels, 1),
    ROUTINE(option_column, 1),
    ROUTINE(option_text, 2),
    ROUTINE(options_constrain, 4),
    ROUTINE(options_from, 2),
    ROUTINE(options_read_constraints, 3),
    ROUTINE(options_read_fixed, 3),
    ROUTINE(options_set, 3),
    ROUTINE(partition_read, 2),
    ROUTINE(partition_write, 3),
    ROUTINE(profile, 5),
    ROUTINE(release, 1),
    ROUTINE(result_column, 2),
    ROUTINE(result_data, 1),
    ROUTINE(result_findings, 1),
    ROUTINE(result_has_column, 2),
    ROUTINE(result_note_parts, 1),
    ROUTINE(result_number, 2),
    ROUTINE(round_bound, 3),
    ROUTINE(score, 3),
    ROUTINE(significance, 5),
    ROUTINE(solve_best, 7),
    ROUTINE(solve_bound, 3),
    ROUTINE(solve_range, 5),
    ROUTINE(status_name, 1),
    ROUTINE(summary_text, 1),
    ROUTINE(verify, 4),
    {NULL, NULL, 0},
};

attribute_visible void R_init_modsdp(DllInfo *library) {
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
