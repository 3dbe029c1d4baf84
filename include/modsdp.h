/*
 * modsdp finds communities in a network and proves how good they are.
 *
 * Make a graph, then call modsdp_solve; or call modsdp_solve_bound and then modsdp_round.
 *
 * Errors.   A call that returns a modsdp_code writes its outputs only if that is MODSDP_OK. Each
 *           function lists its errors, without their MODSDP_ prefix; a bug gives INTERNAL_ERROR.
 *           Any other call says what it returns on failure. Every failure leaves a message for
 *           modsdp_last_error.
 * Memory.   Inputs are copied or only read during the call. A handle is the caller's to free, and
 *           depends on no other handle. A length or a capacity counts entries, not bytes. An empty
 *           array may be NULL. Nodes and communities are numbered from 0. Text is UTF-8.
 * Threads.  Any number of threads may make thread-safe calls at once, on the same handles too.
 *           A solve's own threads end before it returns, so a process may fork between calls.
 * The host. The library never prints, exits or installs a signal handler.
 *
 * Generated from src/capi by `MODSDP_UPDATE=1 cargo test header`. Licence: MIT OR Apache-2.0.
 */

#ifndef MODSDP_H
#define MODSDP_H

#include <stdint.h>

#define MODSDP_VERSION "0.1.0"
#define MODSDP_VERSION_MAJOR 0
#define MODSDP_VERSION_MINOR 1
#define MODSDP_VERSION_PATCH 0

/**
 * What a call that can fail returns. The numbers are permanent, and more may be added.
 */
enum modsdp_code
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  /**
   * Success.
   */
  MODSDP_OK = 0,
  /**
   * A pointer is NULL, a buffer is too short, a value is out of range, or the graph does not
   * suit the objective.
   */
  MODSDP_INVALID_INPUT = 1,
  /**
   * An option's name or value is not allowed.
   */
  MODSDP_INVALID_OPTION = 2,
  /**
   * A file could not be opened, read or written.
   */
  MODSDP_IO_ERROR = 3,
  /**
   * A file's content is malformed or ambiguous.
   */
  MODSDP_PARSE_ERROR = 4,
  /**
   * The work needs more memory than is available or allowed.
   */
  MODSDP_OUT_OF_MEMORY = 5,
  /**
   * A certificate or a dual matrix does not prove what it claims.
   */
  MODSDP_REJECTED = 6,
  /**
   * A bug in modsdp. The call had no effect, and the handles can still be used.
   */
  MODSDP_INTERNAL_ERROR = 7,
  /**
   * The callback or the time limit stopped a call before it had any result.
   */
  MODSDP_INTERRUPTED = 8,
  /**
   * No partition meets the constraints.
   */
  MODSDP_INFEASIBLE = 9,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum modsdp_code modsdp_code;
#else
typedef int32_t modsdp_code;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

/**
 * How a solve ended. Whatever the status, the bound is valid. The numbers are permanent, and more
 * may be added.
 */
enum modsdp_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  /**
   * The handle was NULL.
   */
  MODSDP_STATUS_NONE = 0,
  /**
   * The bound is within 1e-9 of the modularity (times the sum of |B| for a caller's matrix).
   */
  MODSDP_STATUS_OPTIMAL = 1,
  /**
   * The relaxation was solved to the tolerance.
   */
  MODSDP_STATUS_CONVERGED = 2,
  /**
   * The gap is at most option gap.
   */
  MODSDP_STATUS_GAP_REACHED = 3,
  /**
   * The time ran out.
   */
  MODSDP_STATUS_TIME_LIMIT = 4,
  /**
   * The progress callback asked to stop.
   */
  MODSDP_STATUS_INTERRUPTED = 5,
  /**
   * Option max_iterations was reached.
   */
  MODSDP_STATUS_ITERATION_LIMIT = 6,
  /**
   * Going on would need more memory than is allowed.
   */
  MODSDP_STATUS_MEMORY_LIMIT = 7,
  /**
   * The solver made no more progress, or LAPACK failed.
   */
  MODSDP_STATUS_STALLED = 8,
  /**
   * From modsdp_score, which proves no bound.
   */
  MODSDP_STATUS_SCORED = 9,
  /**
   * From modsdp_verify: the bound holds, and leaves a gap.
   */
  MODSDP_STATUS_VERIFIED = 10,
  /**
   * A partition reaches option threshold.
   */
  MODSDP_STATUS_ABOVE_THRESHOLD = 11,
  /**
   * The bound is below option threshold.
   */
  MODSDP_STATUS_BELOW_THRESHOLD = 12,
  /**
   * The share of the subproblems that option part names is closed, and others are open.
   */
  MODSDP_STATUS_PART_DONE = 13,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum modsdp_status modsdp_status;
#else
typedef int32_t modsdp_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

/**
 * A solved relaxation. It never changes, and may outlive its graph.
 */
typedef struct modsdp_bound modsdp_bound;

/**
 * A proof of an upper bound, with the partition that it is compared to. It never changes.
 */
typedef struct modsdp_certificate modsdp_certificate;

/**
 * A network: nodes numbered from 0, with optional names, and weighted edges.
 */
typedef struct modsdp_graph modsdp_graph;

/**
 * Settings for reading, scoring and solving. Where it is only read, NULL means the defaults.
 */
typedef struct modsdp_options modsdp_options;

/**
 * A partition, its modularity, and an upper bound on every partition. It never changes.
 */
typedef struct modsdp_result modsdp_result;

/**
 * Sees both bounds while a solve runs, and stops it by returning anything but 0.
 *
 * It runs on the thread that called the solve, at the start and about 20 times a second.
 * `modularity` is -infinity until there is a partition, and `upper_bound` is +infinity until
 * there is a bound. It must return: no longjmp, no exception. It may call modsdp, but may not
 * change or free the graph or the bound that is being worked on.
 */
typedef int32_t (*modsdp_progress_callback)(void *user_data,
                                            double seconds,
                                            double modularity,
                                            double upper_bound);

/**
 * Hears one line of the solver's log, without its line ending. `line` lasts until it returns.
 *
 * It runs on the thread that called the solve, under the same rules as the progress callback.
 */
typedef void (*modsdp_log_callback)(void *user_data, const char *line);

/**
 * Sees the share of a check that is done, from 0 to 1, and stops it by returning anything but 0.
 *
 * It runs on the calling thread, at the start and about 20 times a second. It must return: no
 * longjmp, no exception. It may not change or free the graph or the certificate.
 */
typedef int32_t (*modsdp_share_callback)(void *user_data, double share);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library that is loaded, such as "0.1.0".
 *
 * The string is static. Thread-safe; never fails.
 */
const char *modsdp_version(void);

/**
 * The cause of the calling thread's latest failure, in UTF-8; "" if there was none.
 *
 * The library owns the string, which lasts until this thread fails again or ends.
 * Thread-safe; never fails.
 */
const char *modsdp_last_error(void);

/**
 * Makes a graph whose edge k joins `sources[k]` to `targets[k]`, with weight `weights[k]`.
 *
 * `weights` may be NULL, for weights of 1. Repeated edges add up. `directed` is 0 or 1; 1 makes
 * the directed objective this graph's default.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_from_edges(uint64_t node_count,
                                    const uint32_t *sources,
                                    const uint32_t *targets,
                                    const double *weights,
                                    uint64_t edge_count,
                                    int32_t directed,
                                    modsdp_graph **out);

/**
 * Makes a graph from an n x n matrix, in which `entries[i * n + j]` weighs the edge from i to j.
 *
 * `length` must be n * n. A diagonal entry is a loop. If `directed` is 0, the matrix must be
 * symmetric. With option objective_matrix, the matrix is the objective's B itself.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_from_dense(uint64_t node_count,
                                    const double *entries,
                                    uint64_t length,
                                    int32_t directed,
                                    modsdp_graph **out);

/**
 * As modsdp_graph_from_dense, from compressed sparse rows.
 *
 * `offsets` has `node_count` + 1 entries, and row i has the entries from `offsets[i]` up to
 * `offsets[i + 1]` of `columns` and `weights`. `weights` may be NULL, for weights of 1.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_from_compressed(uint64_t node_count,
                                         const uint64_t *offsets,
                                         const uint32_t *columns,
                                         const double *weights,
                                         uint64_t entry_count,
                                         int32_t directed,
                                         modsdp_graph **out);

/**
 * Reads a graph file, which may be gzipped; "-" is standard input.
 *
 * The format is told from the name and the content, unless option format names it.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe.
 * Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_read(const char *path, const modsdp_options *options, modsdp_graph **out);

/**
 * As modsdp_graph_read, from a file's content. `name` hints at the format, and appears in errors.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe.
 * Errors: INVALID_INPUT, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_from_bytes(const uint8_t *bytes,
                                    uint64_t length,
                                    const char *name,
                                    const modsdp_options *options,
                                    modsdp_graph **out);

/**
 * Frees a graph; NULL does nothing. What was computed from it stays valid.
 *
 * No other thread may be using the graph. Never fails.
 */
void modsdp_graph_free(modsdp_graph *graph);

/**
 * Names the nodes, with one distinct UTF-8 string for each. The strings are copied.
 *
 * No other thread may be using the graph. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_set_names(modsdp_graph *graph, const char *const *names, uint64_t length);

/**
 * Says on which side, 0 or 1, each node is, for option bipartite. The array is copied.
 *
 * No other thread may be using the graph. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_set_sides(modsdp_graph *graph, const uint8_t *sides, uint64_t length);

/**
 * The number of nodes; in layers, of state nodes. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_graph_node_count(const modsdp_graph *graph);

/**
 * The number of edges as they were given, with repeats and without couplings.
 *
 * Thread-safe; 0 for NULL.
 */
uint64_t modsdp_graph_edge_count(const modsdp_graph *graph);

/**
 * 1 if the input declared directions, else 0. Thread-safe; 0 for NULL.
 */
int32_t modsdp_graph_is_directed(const modsdp_graph *graph);

/**
 * Copies the edges into three buffers of the caller's, each with room for `capacity` entries.
 *
 * It writes modsdp_graph_edge_count entries to each. Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_graph_edges(const modsdp_graph *graph,
                               uint32_t *sources,
                               uint32_t *targets,
                               double *weights,
                               uint64_t capacity);

/**
 * A node's name; in a graph without names, its number.
 *
 * The graph owns the string, until it is freed or its names are set.
 * Thread-safe; NULL if there is no such graph or node, or no memory.
 */
const char *modsdp_graph_name(const modsdp_graph *graph, uint32_t node);

/**
 * What the reader decided on the user's behalf, a sentence on each line; "" if nothing.
 *
 * The graph owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_graph_notes(const modsdp_graph *graph);

/**
 * Makes a graph from a table, as an edge list or a matrix, by the rules for a CSV file.
 *
 * `header` names the columns. `cells` has `column_count` * `row_count` UTF-8 strings, column after
 * column, of which NULL and "" are missing values. `row_names` is NULL or names each row.
 * Messages count rows and columns from 1.
 *
 * The nodes of an edge list start with the `node_count` names in `nodes`, which may be isolated;
 * the others follow as the rows name them. `ends` is NULL or has room for 2 entries. It receives the
 * columns of the sources and the targets, counted from 0, or -1 twice for a matrix.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_from_table(const char *const *header,
                                    uint64_t column_count,
                                    const char *const *cells,
                                    const char *const *row_names,
                                    uint64_t row_count,
                                    const char *const *nodes,
                                    uint64_t node_count,
                                    const modsdp_options *options,
                                    int32_t *ends,
                                    modsdp_graph **out);

/**
 * Makes a network in layers from a graph, whose edge k goes into the layer `source_layers[k]`.
 *
 * `names` has `layer_count` UTF-8 strings, or is NULL for their numbers. `edge_count` must be
 * modsdp_graph_edge_count. `target_layers` may be NULL. Otherwise an edge whose two layers differ
 * is a coupling, and such edges take the place of the couplings between a node's own states.
 *
 * The nodes of `*out` are state nodes, named "node@layer": one for each node in each layer that it
 * has an edge in, and one for node `state_nodes[k]` in layer `state_layers[k]`, for each k below
 * `state_count`. With option fill_layers, every node is in every layer. The layers are numbered
 * anew, in numeric or date order if their names have one. Set names and sides before this call.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_with_layers(const modsdp_graph *graph,
                                     const char *const *names,
                                     uint64_t layer_count,
                                     const uint32_t *source_layers,
                                     const uint32_t *target_layers,
                                     uint64_t edge_count,
                                     const uint32_t *state_nodes,
                                     const uint32_t *state_layers,
                                     uint64_t state_count,
                                     const modsdp_options *options,
                                     modsdp_graph **out);

/**
 * As modsdp_graph_with_layers, from one graph for each layer, with all its nodes.
 *
 * Nodes are matched by name; graphs without names must have equally many. If any graph is
 * directed, so is the result, and an edge of the others counts as two arcs.
 *
 * Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_stack(const modsdp_graph *const *graphs,
                               const char *const *names,
                               uint64_t layer_count,
                               const modsdp_options *options,
                               modsdp_graph **out);

/**
 * The number of layers. Thread-safe; 0 for NULL and for a graph without layers.
 */
uint64_t modsdp_graph_layer_count(const modsdp_graph *graph);

/**
 * A layer's name. The layers are in the order that option temporal follows.
 *
 * The graph owns the string. Thread-safe; NULL if there is no such graph or layer, or no memory.
 */
const char *modsdp_graph_layer_name(const modsdp_graph *graph, uint32_t layer);

/**
 * The number of physical nodes, which the state nodes are states of.
 *
 * Thread-safe; 0 for NULL and for a graph without layers.
 */
uint64_t modsdp_graph_physical_count(const modsdp_graph *graph);

/**
 * A physical node's name.
 *
 * The graph owns the string. Thread-safe; NULL if there is no such graph or node, or no memory.
 */
const char *modsdp_graph_physical_name(const modsdp_graph *graph, uint32_t node);

/**
 * Copies each state node's physical node and layer into two buffers with room for `capacity` each.
 *
 * It writes modsdp_graph_node_count entries to each. With a membership, they make the table of
 * node, layer and community. Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_graph_states(const modsdp_graph *graph,
                                uint32_t *nodes,
                                uint32_t *layers,
                                uint64_t capacity);

/**
 * Each physical node's flexibility: the share of its couplings across which it changes community.
 *
 * `membership` has a community for each state node. Option temporal says which states are coupled.
 * It writes modsdp_graph_physical_count entries, with NaN for a node that has no coupling.
 *
 * Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_flexibility(const modsdp_graph *graph,
                                     const uint32_t *membership,
                                     uint64_t length,
                                     const modsdp_options *options,
                                     double *flexibility,
                                     uint64_t capacity);

/**
 * Writes the graph as a CSV edge list, whole or not at all. modsdp_graph_read gives it back.
 *
 * Thread-safe. Errors: INVALID_INPUT, IO_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_graph_write_edges(const modsdp_graph *graph, const char *path);

/**
 * Reads a partition of the graph into the caller's buffer, one community for each node.
 *
 * The file is CSV or TSV by node name, or Pajek's .clu.
 *
 * Thread-safe. Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_partition_read(const modsdp_graph *graph,
                                  const char *path,
                                  uint32_t *membership,
                                  uint64_t capacity);

/**
 * Writes a partition of the graph, whole or not at all, in the format that the name suggests.
 *
 * Thread-safe. Errors: INVALID_INPUT, IO_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_partition_write(const modsdp_graph *graph,
                                   const char *path,
                                   const uint32_t *membership,
                                   uint64_t length);

/**
 * Makes a set of options with their defaults.
 *
 * Free `*out` with modsdp_options_free. Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_options_new(modsdp_options **out);

/**
 * Frees a set of options; NULL does nothing. No other thread may be using it. Never fails.
 */
void modsdp_options_free(modsdp_options *options);

/**
 * Sets an option from text such as "4", "inf", "true" or "admm". In a name, - and _ are the same.
 *
 * No other thread may be using the options.
 * Errors: INVALID_INPUT; INVALID_OPTION, with a message that lists what is allowed.
 */
modsdp_code modsdp_options_set(modsdp_options *options, const char *name, const char *value);

/**
 * As modsdp_options_set, from a number. A boolean option takes 0 or 1.
 *
 * No other thread may be using the options. Errors: INVALID_INPUT, INVALID_OPTION.
 */
modsdp_code modsdp_options_set_number(modsdp_options *options, const char *name, double value);

/**
 * Copies an option's value into the caller's buffer, as text that modsdp_options_set accepts.
 *
 * `capacity` counts the final NUL. Thread-safe. Errors: INVALID_INPUT, INVALID_OPTION.
 */
modsdp_code modsdp_options_get(const modsdp_options *options,
                               const char *name,
                               char *value,
                               uint64_t capacity);

/**
 * Sets the progress callback of the solves that use these options; NULL removes it.
 *
 * `user_data` stays the caller's, and is only handed to the callback.
 * No other thread may be using the options. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_options_set_progress(modsdp_options *options,
                                        modsdp_progress_callback callback,
                                        void *user_data);

/**
 * Sets the log callback of the solves that use these options; NULL removes it.
 *
 * It has heard every line when a solve returns. The lines are for people, and their layout may
 * change. `user_data` stays the caller's, and is only handed to the callback.
 * No other thread may be using the options. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_options_set_log(modsdp_options *options,
                                   modsdp_log_callback callback,
                                   void *user_data);

/**
 * The number of options that there are. Thread-safe; never fails.
 */
uint64_t modsdp_option_count(void);

/**
 * Describes option number `index`. `field` is one of:
 *
 *   "name"      its name, with underscores
 *   "type"      "boolean", "integer", "real", "choice" or "text"
 *   "allowed"   the values that it takes, in words
 *   "default"   its default, as text
 *   "used_by"   which of read, score, solve, bound, round, verify, describe, margins and
 *               significance use it, separated by spaces. Profiles, margins and significance also
 *               use the options of solve.
 *   "help"      one line on what it does
 *
 * The string is static. Thread-safe; NULL if there is no such option or field.
 */
const char *modsdp_option_info(uint64_t index, const char *field);

/**
 * Adds `count` constraints to the options, for modsdp_solve and its kin. `kind` is one of:
 *
 *   "together"  the nodes `first[k]` and `second[k]` share a community
 *   "apart"     they do not
 *   "fixed"     `second[k]` labels node `first[k]`. Of the nodes with a label, just those with
 *               equal ones share a community.
 *
 * A solve checks the nodes against its graph, and fails with INFEASIBLE if no partition meets the
 * constraints. A call that cannot honour them fails with INVALID_OPTION.
 * No other thread may be using the options. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_options_constrain(modsdp_options *options,
                                     const char *kind,
                                     const uint32_t *first,
                                     const uint32_t *second,
                                     uint64_t count);

/**
 * Adds the pairs in a file to the options. Its rows are: node, node, and together or apart.
 *
 * No other thread may be using the options.
 * Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_options_read_constraints(modsdp_options *options,
                                            const modsdp_graph *graph,
                                            const char *path);

/**
 * Fixes the nodes in a partition's file, which may leave some out, in place of any fixed before.
 *
 * No other thread may be using the options.
 * Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_options_read_fixed(modsdp_options *options,
                                      const modsdp_graph *graph,
                                      const char *path);

/**
 * Finds the best partition, and proves an upper bound on every partition.
 *
 * It stops at a proof, at option gap or time_limit, or when the progress callback says so. None
 * of these is an error: the result holds the best partition found and a valid bound. With
 * option communities, its numbers "resolution" and "max_communities" tell what was chosen.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
 * INTERRUPTED if it is stopped before it has a partition that meets them.
 */
modsdp_code modsdp_solve(const modsdp_graph *graph,
                         const modsdp_options *options,
                         modsdp_result **out);

/**
 * As modsdp_solve, from the caller's partition, with one community label for each node.
 *
 * The result is never worse than `start`, and its number "start_modularity" scores `start`.
 * Its columns tell what differs. A match is the largest overlap of a community of either partition
 * with one of the other, so a community with several matches splits, or is a join:
 *
 *   "match_start", "match_best"   the two communities' labels, with a row for each match
 *   "match_size"                  the number of nodes that they share
 *   "moved"                       the nodes that are in no match
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
 * INTERRUPTED if it is stopped before it has a partition that meets them.
 */
modsdp_code modsdp_solve_from(const modsdp_graph *graph,
                              const modsdp_options *options,
                              const uint32_t *start,
                              uint64_t length,
                              modsdp_result **out);

/**
 * As modsdp_solve, for each cap on the number of communities from `lowest` to `highest`.
 *
 * `results[k]` receives the result for the cap `lowest` + k. The time limit is for the whole call.
 *
 * Free each result with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; under constraints, INFEASIBLE, and
 * INTERRUPTED if it is stopped before it has a partition that meets them.
 */
modsdp_code modsdp_solve_range(const modsdp_graph *graph,
                               const modsdp_options *options,
                               uint64_t lowest,
                               uint64_t highest,
                               modsdp_result **results,
                               uint64_t capacity);

/**
 * Scores any partition. Nodes with equal labels in `membership` share a community.
 *
 * The result has the status SCORED, and an upper bound of +infinity.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_score(const modsdp_graph *graph,
                         const modsdp_options *options,
                         const uint32_t *membership,
                         uint64_t length,
                         modsdp_result **out);

/**
 * Solves one semidefinite relaxation, chosen by options relaxation and max_communities.
 *
 * The bound comes from a dual-feasible point, so it holds after a time limit or an interrupt too.
 *
 * Free `*out` with modsdp_bound_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_solve_bound(const modsdp_graph *graph,
                               const modsdp_options *options,
                               modsdp_bound **out);

/**
 * Rounds a relaxation to a partition. The objective and the cap on communities are the bound's.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_round(const modsdp_bound *bound,
                         const modsdp_options *options,
                         modsdp_result **out);

/**
 * The upper bound that the caller's dual matrix Y proves, by Theorem 4 of Hildebrand (2008).
 *
 * `y` is n x n, and `length` must be n * n. With p the cap on communities, Y qualifies if no entry
 * off its diagonal is positive and Y - B (p - 1) / p is positive semidefinite.
 *
 * Thread-safe. Errors: REJECTED, with the reason why Y does not qualify; INVALID_INPUT,
 * INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_dual_bound(const modsdp_graph *graph,
                              const modsdp_options *options,
                              const double *y,
                              uint64_t length,
                              double *out);

/**
 * Checks a certificate against a graph in exact arithmetic. The certificate names the objective.
 *
 * The result holds the certificate's partition and the bound that was proved. Its status is
 * OPTIMAL or VERIFIED.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: REJECTED, with the cause; INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_verify(const modsdp_graph *graph,
                          const modsdp_certificate *certificate,
                          modsdp_result **out);

/**
 * As modsdp_verify, with a callback, which may be NULL. Of the options, only threads counts.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: REJECTED, with the cause; INTERRUPTED, INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_verify_with(const modsdp_graph *graph,
                               const modsdp_certificate *certificate,
                               const modsdp_options *options,
                               modsdp_share_callback on_share,
                               void *user_data,
                               modsdp_result **out);

/**
 * The word for a status, such as "optimal" or "time_limit".
 *
 * The string is static. Thread-safe; NULL if there is no such status.
 */
const char *modsdp_status_name(int32_t status);

/**
 * Frees a result; NULL does nothing. No other thread may be using it. Never fails.
 */
void modsdp_result_free(modsdp_result *result);

/**
 * The partition's modularity. Thread-safe; NaN for NULL.
 */
double modsdp_result_modularity(const modsdp_result *result);

/**
 * No partition within the cap on communities has a higher modularity. Thread-safe; NaN for NULL.
 */
double modsdp_result_upper_bound(const modsdp_result *result);

/**
 * How the call ended. Thread-safe; MODSDP_STATUS_NONE for NULL.
 */
modsdp_status modsdp_result_status(const modsdp_result *result);

/**
 * The number of nodes. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_result_node_count(const modsdp_result *result);

/**
 * The number of communities in the partition. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_result_community_count(const modsdp_result *result);

/**
 * Copies each node's community into the caller's buffer.
 *
 * Communities are numbered from 0, in the order of their first nodes.
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_result_membership(const modsdp_result *result,
                                     uint32_t *membership,
                                     uint64_t capacity);

/**
 * The objective's name: "undirected", "directed", "bipartite", "matrix", "cpm" or "directed cpm".
 *
 * A signed one has "signed " in front, and " (rubinov-sporns)" behind if it uses that weighting.
 * With two or more layers, "multilayer " comes first.
 * The result owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_result_objective(const modsdp_result *result);

/**
 * What was decided on the user's behalf, a sentence on each line; "" if nothing.
 *
 * The result owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_result_notes(const modsdp_result *result);

/**
 * For a profile, margins, a significance or a description, the answer in plain words; with a
 * start, what differs from it. For the verification of an answer, what it proves, a sentence on
 * each line. Otherwise "". The layout may change.
 *
 * The result owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_result_findings(const modsdp_result *result);

/**
 * One of a result's other figures. `name` is one of:
 *
 *   "gap"                (upper_bound - modularity) / |modularity|; 0 if optimal
 *   "exact"              1 if the partition is optimal exactly, and not just to within 1e-9
 *   "edges"              the number of distinct edges or arcs that the objective counts
 *   "resolution"         the objective's resolution, which option communities may have chosen
 *   "max_communities"    the cap on communities; +infinity if none
 *   "start_modularity"   the modularity of the start, if the call had one; else NaN
 *   "seconds"            the time that solving or rounding took; else NaN
 *   "subproblems"        the number of subproblems that branch and cut bounded
 *   "draws"              the number of random draws that rounding made
 *
 * A profile, margins and a significance have those that their calls list, and "partition_status":
 * the status that the result's partition and bound would have on their own.
 *
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_result_number(const modsdp_result *result, const char *name, double *out);

/**
 * The number of moments at which a bound moved. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_result_history_length(const modsdp_result *result);

/**
 * Copies those moments into three buffers of the caller's, each with room for `capacity` entries.
 *
 * The values are those that a progress callback sees. Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_result_history(const modsdp_result *result,
                                  double *seconds,
                                  double *modularity,
                                  double *upper_bound,
                                  uint64_t capacity);

/**
 * The proof of the bound of a result from solving, rounding or merging. It may outlive the result.
 *
 * Free `*out` with modsdp_certificate_free. Thread-safe. Errors: INVALID_INPUT, also if the result
 * has no certificate because option keep_certificate was off.
 */
modsdp_code modsdp_result_certificate(const modsdp_result *result, modsdp_certificate **out);

/**
 * Frees a bound; NULL does nothing. No other thread may be using it. Never fails.
 */
void modsdp_bound_free(modsdp_bound *bound);

/**
 * No partition within the cap on communities has a higher modularity. Thread-safe; NaN for NULL.
 */
double modsdp_bound_upper_bound(const modsdp_bound *bound);

/**
 * How the solve ended. Thread-safe; MODSDP_STATUS_NONE for NULL.
 */
modsdp_status modsdp_bound_status(const modsdp_bound *bound);

/**
 * The number of nodes, n. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_bound_node_count(const modsdp_bound *bound);

/**
 * The rank r of the solution matrix X. Thread-safe; 0 for NULL.
 */
uint64_t modsdp_bound_rank(const modsdp_bound *bound);

/**
 * One of a bound's other figures. `name` is one of:
 *
 *   "max_communities"   p: the cap on communities, or the number of nodes
 *   "primal_value"      the relaxation's objective at X, which is no bound
 *   "primal_residual"   the largest violation of a constraint by X
 *   "dual_residual"     the same for the last dual iterate, before it was repaired
 *   "iterations"        the number of iterations
 *   "seconds"           the time taken
 *
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_bound_number(const modsdp_bound *bound, const char *name, double *out);

/**
 * Copies the solution matrix X, n x n, into the caller's buffer.
 *
 * For a partition, X is 1 within a community and -1 / (p - 1) between two.
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_bound_matrix(const modsdp_bound *bound, double *entries, uint64_t capacity);

/**
 * Copies the factor F with X = F F', n x r in row-major order, into the caller's buffer.
 *
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_bound_factor(const modsdp_bound *bound, double *entries, uint64_t capacity);

/**
 * Copies the dual matrix Y, n x n, into the caller's buffer. See modsdp_dual_bound.
 *
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_bound_dual(const modsdp_bound *bound, double *entries, uint64_t capacity);

/**
 * The proof of the bound. That of modsdp_round's result has the rounded partition too.
 *
 * Free `*out` with modsdp_certificate_free. Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_bound_certificate(const modsdp_bound *bound, modsdp_certificate **out);

/**
 * Reads a certificate file, which may be gzipped. It proves nothing until modsdp_verify accepts it.
 *
 * Free `*out` with modsdp_certificate_free. Thread-safe.
 * Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_certificate_read(const char *path, modsdp_certificate **out);

/**
 * As modsdp_certificate_read, from a file's content.
 *
 * Free `*out` with modsdp_certificate_free. Thread-safe.
 * Errors: INVALID_INPUT, PARSE_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_certificate_from_bytes(const uint8_t *bytes,
                                          uint64_t length,
                                          modsdp_certificate **out);

/**
 * Frees a certificate; NULL does nothing. No other thread may be using it. Never fails.
 */
void modsdp_certificate_free(modsdp_certificate *certificate);

/**
 * Writes a certificate file, whole or not at all.
 *
 * Thread-safe. Errors: INVALID_INPUT, IO_ERROR, OUT_OF_MEMORY.
 */
modsdp_code modsdp_certificate_write(const modsdp_certificate *certificate, const char *path);

/**
 * The length of a certificate's file. Thread-safe; 0 for NULL, or if there is no memory.
 */
uint64_t modsdp_certificate_byte_count(const modsdp_certificate *certificate);

/**
 * Copies the content of a certificate's file into the caller's buffer.
 *
 * Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_certificate_bytes(const modsdp_certificate *certificate,
                                     uint8_t *bytes,
                                     uint64_t capacity);

/**
 * As modsdp_solve_from, for a proof that may outlast its job. `start`, `resume` and both paths
 * may each be NULL.
 *
 * It checks `resume` and goes on from it, so that neither bound is worse than that certificate's.
 * The check runs to its end, and takes at most half of option time_limit from the search. With
 * option part it works on one share of the open subproblems; modsdp_merge joins the parts.
 *
 * With option checkpoint it replaces the files at `certificate_path` and `output_path` now and
 * then, each whole or not at all. The caller saves the final result.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: REJECTED, if `resume` is damaged or for another problem; INTERRUPTED, if its check is
 * stopped; INVALID_INPUT, INVALID_OPTION, IO_ERROR, OUT_OF_MEMORY; under constraints, INFEASIBLE.
 */
modsdp_code modsdp_solve_resumable(const modsdp_graph *graph,
                                   const modsdp_options *options,
                                   const uint32_t *start,
                                   uint64_t length,
                                   const modsdp_certificate *resume,
                                   const char *certificate_path,
                                   const char *output_path,
                                   modsdp_result **out);

/**
 * Joins `count` certificates of one problem, such as those of a solve's parts, into one.
 *
 * It has the best of their partitions, and for each subproblem the best of their proofs. What none
 * of them closes stays open. The result is as from modsdp_verify, and modsdp_result_certificate
 * gives the certificate. Of the options, it reads threads and the progress callback, which
 * sees no bounds and can stop the call. It refuses constraints, since the certificates state them.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: REJECTED, with the certificate's place counted from 1, and the cause; INTERRUPTED,
 * INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_merge(const modsdp_graph *graph,
                         const modsdp_certificate *const *certificates,
                         uint64_t count,
                         const modsdp_options *options,
                         modsdp_result **out);

/**
 * Finds every best partition for the resolutions from `low` to `high`, and bounds the whole range.
 *
 * The result's status, time and certificate are those of the whole call, and its partition and
 * bound those at `low`. Its number "shortfall" is the most by which any partition beats its
 * piece's, anywhere. These columns have a row for each piece:
 *
 *   "from", "to"                             the resolutions at its ends
 *   "communities"                            the number of its communities
 *   "modularity_from", "modularity_to"       its partition's value at its ends
 *   "upper_bound_from", "upper_bound_to"     bounds there; the line between them is one too
 *
 * The column "membership" has each node's community in the first piece, then in the second, ...
 *
 * A plateau is a run of nearly equal pieces; it is advice, and no proof. These columns have a row
 * for each of the ten widest at most, the widest on a log scale first:
 *
 *   "plateau_from", "plateau_to"   the resolutions at its ends
 *   "plateau_piece"                the row of the piece that stands for it, from 0
 *   "plateau_resolution"           the middle of that piece
 *   "plateau_stands_out"           1 if it was seen to span a factor of 2 or more, else 0
 *
 * `on_share` may be NULL, and takes the place of the options' progress callback. A stop is no
 * error: every figure then has both bounds.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; INFEASIBLE and INTERRUPTED as in
 * modsdp_solve.
 */
modsdp_code modsdp_profile(const modsdp_graph *graph,
                           const modsdp_options *options,
                           double low,
                           double high,
                           modsdp_share_callback on_share,
                           void *user_data,
                           modsdp_result **out);

/**
 * As modsdp_profile, with solves at two or more `resolutions` only. With a `count` of 0 it is the
 * whole profile over the default range: 0.1 to 4, which for the constant Potts model is times the
 * mean weight of a pair of nodes.
 *
 * With a list, the status is OPTIMAL if each of its resolutions is. These columns have a row for
 * each, in rising order:
 *
 *   "point_resolution"
 *   "point_piece"                             the row of its piece, from 0
 *   "point_modularity", "point_upper_bound"   both bounds there
 *   "point_status"                            how the work on it ended, as a modsdp_status
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; INFEASIBLE and INTERRUPTED as in
 * modsdp_solve.
 */
modsdp_code modsdp_profile_at(const modsdp_graph *graph,
                              const modsdp_options *options,
                              const double *resolutions,
                              uint64_t count,
                              modsdp_share_callback on_share,
                              void *user_data,
                              modsdp_result **out);

/**
 * Finds the best partition, and what it costs to part each node from its community's anchor or to
 * join two communities. The work on a margin ends once it is above option within.
 *
 * The result is as that of modsdp_solve, but its status, time and certificate are those of the
 * whole call. Its numbers "runner_up_lower" and "runner_up_upper" bound what the best other
 * partition loses; they are +infinity if there is none. These columns have a row for each node
 * that is no anchor, and then one for each join:
 *
 *   "node", "anchor"   the pair; for a join, two anchors
 *   "lower", "upper"   bounds on the margin
 *
 * The partition that shows "upper" is the best one after some moves. The columns "move_row",
 * "move_node" and "move_community" list them, by rising row. A row with none joins its pair's
 * communities.
 *
 * `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_margins(const modsdp_graph *graph,
                           const modsdp_options *options,
                           modsdp_share_callback on_share,
                           void *user_data,
                           modsdp_result **out);

/**
 * As modsdp_margins, with a start as in modsdp_solve_from, whose columns the result has too.
 * `start` may be NULL, with a `length` of 0.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_margins_from(const modsdp_graph *graph,
                                const modsdp_options *options,
                                const uint32_t *start,
                                uint64_t length,
                                modsdp_share_callback on_share,
                                void *user_data,
                                modsdp_result **out);

/**
 * Finds the best partition, and tests its value against random graphs. Options null and samples
 * say which and how many.
 *
 * The result is as that of modsdp_solve, but its status, time and certificate are those of the
 * whole call. It has these numbers:
 *
 *   "p_value"          valid whatever the status, since an undecided null graph counts against it
 *   "least_p_value"    no further solving could bring it below this
 *   "below"            the null graphs that are proved to have no partition as good
 *   "distinct_below"   how many different graphs are among those
 *   "null_model"       0 for degrees, 1 for shuffle, 2 for totals, 3 for the caller's graphs
 *
 * These are not proved, and are NaN where there is too little to go by:
 *
 *   "searched"                       the null graphs whose best values found they rest on
 *   "estimated_mean"                 the mean of those values
 *   "estimated_standard_deviation"
 *   "estimated_z_score"              (modularity - mean) / standard deviation
 *   "estimated_seconds_to_finish"    how much longer it would take to decide all null graphs
 *
 * The columns "modularity" and "upper_bound" have both bounds for each null graph.
 *
 * `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_significance(const modsdp_graph *graph,
                                const modsdp_options *options,
                                modsdp_share_callback on_share,
                                void *user_data,
                                modsdp_result **out);

/**
 * As modsdp_significance, with a start as in modsdp_margins_from, and against the caller's
 * `null_graphs` unless `null_count` is 0. Those have the graph's nodes, by name or else by position.
 *
 * Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_significance_from(const modsdp_graph *graph,
                                     const modsdp_options *options,
                                     const uint32_t *start,
                                     uint64_t length,
                                     const modsdp_graph *const *null_graphs,
                                     uint64_t null_count,
                                     modsdp_share_callback on_share,
                                     void *user_data,
                                     modsdp_result **out);

/**
 * Describes any partition, node by node and community by community.
 *
 * The result is as that of modsdp_score, and the columns number the communities as its membership
 * does. These have a row for each node:
 *
 *   "confidence"      an estimate from 0 to 1 of how surely it belongs to its community
 *   "second"          the best other community that it has an edge to; NaN if there is none
 *   "participation"   Guimera and Amaral's participation coefficient
 *   "z"               the standard score of its strength inside its community
 *
 * These have a row for each community:
 *
 *   "size", "inner_weight", "outer_weight"
 *   "modularity", "share"   what it adds to the partition's value, and that over the value
 *
 * The number "runs" counts the quick searches behind the confidences. If a stop or a limit left
 * fewer than 20, the status tells which, and else it is SCORED.
 *
 * `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
 * Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
 */
modsdp_code modsdp_describe(const modsdp_graph *graph,
                            const modsdp_options *options,
                            const uint32_t *membership,
                            uint64_t length,
                            modsdp_share_callback on_share,
                            void *user_data,
                            modsdp_result **out);

/**
 * The length of a column of a result. Thread-safe; 0 for NULL, or if there is no such column.
 */
uint64_t modsdp_result_column_length(const modsdp_result *result, const char *name);

/**
 * Copies a column of a result into the caller's buffer. The call that made the result lists them.
 *
 * Thread-safe. Errors: INVALID_INPUT.
 */
modsdp_code modsdp_result_column(const modsdp_result *result,
                                 const char *name,
                                 double *values,
                                 uint64_t capacity);

/**
 * Puts a result into the words of the modsdp command. It takes data, so a stored result will do.
 *
 * `json` is an object as the command's --json prints it, for one result or for a range of caps.
 * One with only "seconds", "modularity" and "upper_bound" gives a progress line. An infinite
 * number is null. The text is for people, and its layout may change.
 *
 * The library owns the string, which lasts until this thread calls this again or ends.
 * Thread-safe; NULL if `json` is no such object.
 */
const char *modsdp_summary(const char *json);

/**
 * The calling thread's latest failure in parts, so that a host can write options and positions in
 * its own way; "" if there was none.
 *
 * It is one line of fields, separated by tabs, which no field holds. The first is the kind: for an
 * error, its code's number. The second is text. Then come four fields for each thing that the
 * message names: its role, its subject, the words for it, and the text up to the next. The texts
 * and the words together are modsdp_last_error. Keep the words of a role that you do not know.
 *
 *   "option"   the subject is name=value for a value to give, which is true to turn a switch on;
 *              name= where the user is to choose one; and name for the option as it stands
 *   "index"    the subject is a position in the caller's arrays, from 0
 *   "row"      the subject is a row of the caller's table, from 0
 *
 * The library owns the string, which lasts until this thread fails again or ends.
 * Thread-safe; never fails.
 */
const char *modsdp_last_error_parts(void);

/**
 * modsdp_graph_notes in parts: a line for each note, as in modsdp_last_error_parts. Its kind is
 * one of these, and more may be added:
 *
 *   "reading"       how the input became a graph
 *   "objective"     how the objective counts the graph
 *   "constraints"   the constraints that the partition meets and that the bound assumes
 *
 * The graph owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_graph_note_parts(const modsdp_graph *graph);

/**
 * modsdp_result_notes in parts, as in modsdp_graph_note_parts.
 *
 * The result owns the string. Thread-safe; NULL for NULL.
 */
const char *modsdp_result_note_parts(const modsdp_result *result);

/**
 * Chooses the weights among the numeric attributes of a graph's edges, as for a GraphML file.
 * List one that is called layer whatever it holds, for the note that its layers add up.
 *
 * `*chosen` receives a position in `names`, or -1 for no weights. `*notes` receives what to tell
 * the user, as in modsdp_graph_note_parts. The library owns that string, which lasts until this
 * thread calls this or modsdp_number_labels again, or ends.
 *
 * Thread-safe. Errors: INVALID_INPUT, also if option weight names none of them; OUT_OF_MEMORY.
 */
modsdp_code modsdp_choose_weight(const char *const *names,
                                 uint64_t count,
                                 const modsdp_options *options,
                                 int32_t *chosen,
                                 const char **notes);

/**
 * Gives the labels of communities numbers, which are equal where a file's labels would be.
 *
 * `labels` has `count` UTF-8 strings, and `numbers` room for as many entries. `*notes` is as in
 * modsdp_choose_weight. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
 */
modsdp_code modsdp_number_labels(const char *const *labels,
                                 uint64_t count,
                                 uint32_t *numbers,
                                 const char **notes);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MODSDP_H */
