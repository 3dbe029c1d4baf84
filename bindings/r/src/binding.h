/* What the C files share. The R code has checked the types of all arguments.
 *
 * An R error is a longjmp, so it is raised only while no Rust frame is on the stack, and every
 * handle belongs to an external pointer from the moment it exists. */

#ifndef BINDING_H
#define BINDING_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <modsdp.h>

typedef enum { GRAPH, OPTIONS, RESULT, BOUND, CERTIFICATE } handle_kind;

/* handles.c */
SEXP new_owner(handle_kind kind);
void *handle_of(SEXP owner);
SEXP release(SEXP owner);
SEXP is_alive(SEXP owner);
void check(modsdp_code code);
const char *utf8(SEXP text);
const char *file_path(SEXP path);
SEXP r_text(const char *text);
uint32_t *from_one_based(SEXP indices);
void to_one_based(SEXP indices);

/* progress.c */
typedef struct {
    modsdp_options *options;
    SEXP callback, continuation;
    int jumped;
    /* What the callback is called with. */
    const double *numbers;
    int number_count;
    /* Or, if it is not NULL, the line of the log to write. */
    const char *line;
} watcher;

void start_watching(watcher *watch, SEXP options, SEXP callback, SEXP continuation);
int32_t on_share(void *data, double share);
void finish_watching(watcher *watch, modsdp_code code);

/* graph.c */
const char **utf8_array(SEXP strings);
const modsdp_graph **graph_array(SEXP owners);
SEXP names_from(const char *(*name_of)(const modsdp_graph *, uint32_t), const modsdp_graph *graph,
                uint64_t count);
SEXP graph_from_edges(SEXP size, SEXP from, SEXP to, SEXP weights, SEXP directed);
SEXP graph_from_rows(SEXP lengths, SEXP columns, SEXP weights, SEXP directed);
SEXP graph_from_bytes(SEXP bytes, SEXP name, SEXP options);
SEXP graph_from_table(SEXP header, SEXP cells, SEXP row_names, SEXP row_count, SEXP nodes,
                      SEXP options);
SEXP graph_set_names(SEXP graph, SEXP names);
SEXP graph_set_sides(SEXP graph, SEXP sides);
SEXP choose_weight(SEXP names, SEXP options);
SEXP number_labels(SEXP labels);
SEXP graph_names(SEXP graph);
SEXP graph_data(SEXP graph);
SEXP partition_read(SEXP graph, SEXP path);
SEXP partition_write(SEXP graph, SEXP path, SEXP membership);

/* layers.c */
SEXP graph_stack(SEXP graphs, SEXP names, SEXP options);
SEXP graph_with_layers(SEXP flat, SEXP names, SEXP layers, SEXP options);
SEXP graph_states(SEXP graph);
SEXP graph_flexibility(SEXP graph, SEXP membership, SEXP options);

/* calls.c */
SEXP library_version(void);
SEXP option_column(SEXP field);
SEXP options_from(SEXP names, SEXP values);
SEXP options_set(SEXP options, SEXP name, SEXP value);
SEXP options_constrain(SEXP options, SEXP kind, SEXP first, SEXP second);
SEXP options_read_constraints(SEXP options, SEXP graph, SEXP path);
SEXP options_read_fixed(SEXP options, SEXP graph, SEXP path);
SEXP option_text(SEXP options, SEXP name);
SEXP solve_best(SEXP graph, SEXP options, SEXP start, SEXP resume, SEXP certificate, SEXP output,
                SEXP callback);
SEXP merge_parts(SEXP graph, SEXP certificates, SEXP options, SEXP callback);
SEXP solve_range(SEXP graph, SEXP options, SEXP lowest, SEXP highest, SEXP callback);
SEXP solve_bound(SEXP graph, SEXP options, SEXP callback);
SEXP round_bound(SEXP bound, SEXP options, SEXP callback);
SEXP score(SEXP graph, SEXP options, SEXP membership);
SEXP dual_bound(SEXP graph, SEXP options, SEXP y);
SEXP verify(SEXP graph, SEXP certificate, SEXP options, SEXP callback);
SEXP certificate_from_bytes(SEXP bytes);
SEXP certificate_read(SEXP path);
SEXP certificate_write(SEXP certificate, SEXP path);

/* questions.c */
SEXP profile(SEXP graph, SEXP options, SEXP resolutions, SEXP is_range, SEXP callback);
SEXP margins(SEXP graph, SEXP options, SEXP start, SEXP callback);
SEXP significance(SEXP graph, SEXP options, SEXP start, SEXP nulls, SEXP callback);
SEXP describe(SEXP graph, SEXP options, SEXP membership, SEXP callback);
SEXP result_has_column(SEXP result, SEXP name);
SEXP result_column(SEXP result, SEXP name);
SEXP result_number(SEXP result, SEXP name);
SEXP result_findings(SEXP result);
SEXP result_note_parts(SEXP result);
SEXP status_name(SEXP status);

/* results.c */
SEXP result_data(SEXP result);
SEXP bound_data(SEXP bound);
SEXP summary_text(SEXP json);

#endif
