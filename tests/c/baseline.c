/*
 * The released ABI. These declarations conflict with the header if a signature changes, and
 * exports.cmake compares their names with the library's symbols. Lines are only ever added.
 */
#include <modsdp.h>

typedef int32_t (*callback)(void *, double, double, double);

const char *modsdp_version(void);
const char *modsdp_last_error(void);
int32_t modsdp_graph_from_edges(uint64_t, const uint32_t *, const uint32_t *, const double *, uint64_t, int32_t, modsdp_graph **);
int32_t modsdp_graph_from_dense(uint64_t, const double *, uint64_t, int32_t, modsdp_graph **);
int32_t modsdp_graph_from_compressed(uint64_t, const uint64_t *, const uint32_t *, const double *, uint64_t, int32_t, modsdp_graph **);
int32_t modsdp_graph_read(const char *, const modsdp_options *, modsdp_graph **);
int32_t modsdp_graph_from_bytes(const uint8_t *, uint64_t, const char *, const modsdp_options *, modsdp_graph **);
int32_t modsdp_graph_from_table(const char *const *, uint64_t, const char *const *, const char *const *, uint64_t, const char *const *, uint64_t, const modsdp_options *, int32_t *, modsdp_graph **);
void modsdp_graph_free(modsdp_graph *);
int32_t modsdp_graph_set_names(modsdp_graph *, const char *const *, uint64_t);
int32_t modsdp_graph_set_sides(modsdp_graph *, const uint8_t *, uint64_t);
uint64_t modsdp_graph_node_count(const modsdp_graph *);
uint64_t modsdp_graph_edge_count(const modsdp_graph *);
int32_t modsdp_graph_is_directed(const modsdp_graph *);
int32_t modsdp_graph_edges(const modsdp_graph *, uint32_t *, uint32_t *, double *, uint64_t);
const char *modsdp_graph_name(const modsdp_graph *, uint32_t);
const char *modsdp_graph_notes(const modsdp_graph *);
int32_t modsdp_graph_write_edges(const modsdp_graph *, const char *);
int32_t modsdp_partition_read(const modsdp_graph *, const char *, uint32_t *, uint64_t);
int32_t modsdp_partition_write(const modsdp_graph *, const char *, const uint32_t *, uint64_t);
int32_t modsdp_options_new(modsdp_options **);
void modsdp_options_free(modsdp_options *);
int32_t modsdp_options_constrain(modsdp_options *, const char *, const uint32_t *, const uint32_t *,
                                 uint64_t);
int32_t modsdp_options_read_constraints(modsdp_options *, const modsdp_graph *, const char *);
int32_t modsdp_options_read_fixed(modsdp_options *, const modsdp_graph *, const char *);
int32_t modsdp_options_set(modsdp_options *, const char *, const char *);
int32_t modsdp_options_set_number(modsdp_options *, const char *, double);
int32_t modsdp_options_get(const modsdp_options *, const char *, char *, uint64_t);
int32_t modsdp_options_set_progress(modsdp_options *, callback, void *);
uint64_t modsdp_option_count(void);
const char *modsdp_option_info(uint64_t, const char *);
int32_t modsdp_solve(const modsdp_graph *, const modsdp_options *, modsdp_result **);
int32_t modsdp_solve_from(const modsdp_graph *, const modsdp_options *, const uint32_t *, uint64_t, modsdp_result **);
int32_t modsdp_solve_range(const modsdp_graph *, const modsdp_options *, uint64_t, uint64_t, modsdp_result **, uint64_t);
int32_t modsdp_score(const modsdp_graph *, const modsdp_options *, const uint32_t *, uint64_t, modsdp_result **);
int32_t modsdp_solve_bound(const modsdp_graph *, const modsdp_options *, modsdp_bound **);
int32_t modsdp_round(const modsdp_bound *, const modsdp_options *, modsdp_result **);
int32_t modsdp_dual_bound(const modsdp_graph *, const modsdp_options *, const double *, uint64_t, double *);
int32_t modsdp_verify(const modsdp_graph *, const modsdp_certificate *, modsdp_result **);
int32_t modsdp_verify_with(const modsdp_graph *, const modsdp_certificate *, const modsdp_options *,
                           int32_t (*)(void *, double), void *, modsdp_result **);
const char *modsdp_status_name(int32_t);
void modsdp_result_free(modsdp_result *);
double modsdp_result_modularity(const modsdp_result *);
double modsdp_result_upper_bound(const modsdp_result *);
int32_t modsdp_result_status(const modsdp_result *);
uint64_t modsdp_result_node_count(const modsdp_result *);
uint64_t modsdp_result_community_count(const modsdp_result *);
int32_t modsdp_result_membership(const modsdp_result *, uint32_t *, uint64_t);
const char *modsdp_result_objective(const modsdp_result *);
const char *modsdp_result_notes(const modsdp_result *);
int32_t modsdp_result_number(const modsdp_result *, const char *, double *);
uint64_t modsdp_result_history_length(const modsdp_result *);
int32_t modsdp_result_history(const modsdp_result *, double *, double *, double *, uint64_t);
int32_t modsdp_result_certificate(const modsdp_result *, modsdp_certificate **);
void modsdp_bound_free(modsdp_bound *);
double modsdp_bound_upper_bound(const modsdp_bound *);
int32_t modsdp_bound_status(const modsdp_bound *);
uint64_t modsdp_bound_node_count(const modsdp_bound *);
uint64_t modsdp_bound_rank(const modsdp_bound *);
int32_t modsdp_bound_number(const modsdp_bound *, const char *, double *);
int32_t modsdp_bound_matrix(const modsdp_bound *, double *, uint64_t);
int32_t modsdp_bound_factor(const modsdp_bound *, double *, uint64_t);
int32_t modsdp_bound_dual(const modsdp_bound *, double *, uint64_t);
int32_t modsdp_bound_certificate(const modsdp_bound *, modsdp_certificate **);
int32_t modsdp_certificate_read(const char *, modsdp_certificate **);
int32_t modsdp_certificate_from_bytes(const uint8_t *, uint64_t, modsdp_certificate **);
void modsdp_certificate_free(modsdp_certificate *);
int32_t modsdp_certificate_write(const modsdp_certificate *, const char *);
uint64_t modsdp_certificate_byte_count(const modsdp_certificate *);
int32_t modsdp_certificate_bytes(const modsdp_certificate *, uint8_t *, uint64_t);
int32_t modsdp_options_set_log(modsdp_options *, void (*)(void *, const char *), void *);
const char *modsdp_summary(const char *);
int32_t modsdp_profile(const modsdp_graph *, const modsdp_options *, double, double,
                       int32_t (*)(void *, double), void *, modsdp_result **);
int32_t modsdp_margins(const modsdp_graph *, const modsdp_options *, int32_t (*)(void *, double),
                       void *, modsdp_result **);
int32_t modsdp_significance(const modsdp_graph *, const modsdp_options *,
                            int32_t (*)(void *, double), void *, modsdp_result **);
int32_t modsdp_profile_at(const modsdp_graph *, const modsdp_options *, const double *, uint64_t,
                          int32_t (*)(void *, double), void *, modsdp_result **);
int32_t modsdp_margins_from(const modsdp_graph *, const modsdp_options *, const uint32_t *,
                            uint64_t, int32_t (*)(void *, double), void *, modsdp_result **);
int32_t modsdp_significance_from(const modsdp_graph *, const modsdp_options *, const uint32_t *,
                                 uint64_t, const modsdp_graph *const *, uint64_t,
                                 int32_t (*)(void *, double), void *, modsdp_result **);
int32_t modsdp_describe(const modsdp_graph *, const modsdp_options *, const uint32_t *, uint64_t,
                        int32_t (*)(void *, double), void *, modsdp_result **);
const char *modsdp_result_findings(const modsdp_result *);
uint64_t modsdp_result_column_length(const modsdp_result *, const char *);
int32_t modsdp_result_column(const modsdp_result *, const char *, double *, uint64_t);
const char *modsdp_last_error_parts(void);
const char *modsdp_graph_note_parts(const modsdp_graph *);
const char *modsdp_result_note_parts(const modsdp_result *);
int32_t modsdp_choose_weight(const char *const *, uint64_t, const modsdp_options *, int32_t *,
                             const char **);
int32_t modsdp_number_labels(const char *const *, uint64_t, uint32_t *, const char **);
int32_t modsdp_graph_with_layers(const modsdp_graph *, const char *const *, uint64_t,
                                 const uint32_t *, const uint32_t *, uint64_t, const uint32_t *,
                                 const uint32_t *, uint64_t, const modsdp_options *,
                                 modsdp_graph **);
int32_t modsdp_graph_stack(const modsdp_graph *const *, const char *const *, uint64_t,
                           const modsdp_options *, modsdp_graph **);
uint64_t modsdp_graph_layer_count(const modsdp_graph *);
const char *modsdp_graph_layer_name(const modsdp_graph *, uint32_t);
uint64_t modsdp_graph_physical_count(const modsdp_graph *);
const char *modsdp_graph_physical_name(const modsdp_graph *, uint32_t);
int32_t modsdp_graph_states(const modsdp_graph *, uint32_t *, uint32_t *, uint64_t);
int32_t modsdp_graph_flexibility(const modsdp_graph *, const uint32_t *, uint64_t,
                                 const modsdp_options *, double *, uint64_t);
int32_t modsdp_solve_resumable(const modsdp_graph *, const modsdp_options *, const uint32_t *,
                               uint64_t, const modsdp_certificate *, const char *, const char *,
                               modsdp_result **);
int32_t modsdp_merge(const modsdp_graph *, const modsdp_certificate *const *, uint64_t,
                     const modsdp_options *, modsdp_result **);

/* Each list is in the order of its numbers, from 0. */
int main(void) {
    const int32_t codes[] = {
        MODSDP_OK, MODSDP_INVALID_INPUT, MODSDP_INVALID_OPTION, MODSDP_IO_ERROR, MODSDP_PARSE_ERROR,
        MODSDP_OUT_OF_MEMORY, MODSDP_REJECTED, MODSDP_INTERNAL_ERROR, MODSDP_INTERRUPTED,
        MODSDP_INFEASIBLE};
    const int32_t statuses[] = {
        MODSDP_STATUS_NONE, MODSDP_STATUS_OPTIMAL, MODSDP_STATUS_CONVERGED,
        MODSDP_STATUS_GAP_REACHED, MODSDP_STATUS_TIME_LIMIT, MODSDP_STATUS_INTERRUPTED,
        MODSDP_STATUS_ITERATION_LIMIT, MODSDP_STATUS_MEMORY_LIMIT, MODSDP_STATUS_STALLED,
        MODSDP_STATUS_SCORED, MODSDP_STATUS_VERIFIED, MODSDP_STATUS_ABOVE_THRESHOLD,
        MODSDP_STATUS_BELOW_THRESHOLD, MODSDP_STATUS_PART_DONE};
    int moved = 0;
    for (int32_t k = 0; k < (int32_t)(sizeof codes / sizeof *codes); k++) moved |= codes[k] != k;
    for (int32_t k = 0; k < (int32_t)(sizeof statuses / sizeof *statuses); k++)
        moved |= statuses[k] != k;
    return moved;
}
