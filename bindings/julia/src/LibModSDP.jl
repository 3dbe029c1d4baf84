# Generated from include/modsdp.h by bindings/julia/generate.py. The header documents each function.
module LibModSDP

libmodsdp::String = "libmodsdp"

function __init__()
    global libmodsdp = get(ENV, "MODSDP_LIBRARY", libmodsdp)
    return nothing
end

include("gc_safe.jl")

const MODSDP_OK = Int32(0)
const MODSDP_INVALID_INPUT = Int32(1)
const MODSDP_INVALID_OPTION = Int32(2)
const MODSDP_IO_ERROR = Int32(3)
const MODSDP_PARSE_ERROR = Int32(4)
const MODSDP_OUT_OF_MEMORY = Int32(5)
const MODSDP_REJECTED = Int32(6)
const MODSDP_INTERNAL_ERROR = Int32(7)
const MODSDP_INTERRUPTED = Int32(8)
const MODSDP_INFEASIBLE = Int32(9)
const MODSDP_STATUS_NONE = Int32(0)
const MODSDP_STATUS_OPTIMAL = Int32(1)
const MODSDP_STATUS_CONVERGED = Int32(2)
const MODSDP_STATUS_GAP_REACHED = Int32(3)
const MODSDP_STATUS_TIME_LIMIT = Int32(4)
const MODSDP_STATUS_INTERRUPTED = Int32(5)
const MODSDP_STATUS_ITERATION_LIMIT = Int32(6)
const MODSDP_STATUS_MEMORY_LIMIT = Int32(7)
const MODSDP_STATUS_STALLED = Int32(8)
const MODSDP_STATUS_SCORED = Int32(9)
const MODSDP_STATUS_VERIFIED = Int32(10)
const MODSDP_STATUS_ABOVE_THRESHOLD = Int32(11)
const MODSDP_STATUS_BELOW_THRESHOLD = Int32(12)
const MODSDP_STATUS_PART_DONE = Int32(13)

abstract type modsdp_bound end
abstract type modsdp_certificate end
abstract type modsdp_graph end
abstract type modsdp_options end
abstract type modsdp_result end

function modsdp_version()
    return ccall((:modsdp_version, libmodsdp), Cstring, ())
end

function modsdp_last_error()
    return ccall((:modsdp_last_error, libmodsdp), Cstring, ())
end

function modsdp_graph_from_edges(node_count, sources, targets, weights, edge_count, directed, out)
    return @gc_safe ccall((:modsdp_graph_from_edges, libmodsdp), Int32, (UInt64, Ptr{UInt32}, Ptr{UInt32}, Ptr{Cdouble}, UInt64, Int32, Ptr{Ptr{modsdp_graph}}), node_count, sources, targets, weights, edge_count, directed, out)
end

function modsdp_graph_from_dense(node_count, entries, length, directed, out)
    return @gc_safe ccall((:modsdp_graph_from_dense, libmodsdp), Int32, (UInt64, Ptr{Cdouble}, UInt64, Int32, Ptr{Ptr{modsdp_graph}}), node_count, entries, length, directed, out)
end

function modsdp_graph_from_compressed(node_count, offsets, columns, weights, entry_count, directed, out)
    return @gc_safe ccall((:modsdp_graph_from_compressed, libmodsdp), Int32, (UInt64, Ptr{UInt64}, Ptr{UInt32}, Ptr{Cdouble}, UInt64, Int32, Ptr{Ptr{modsdp_graph}}), node_count, offsets, columns, weights, entry_count, directed, out)
end

function modsdp_graph_read(path, options, out)
    return @gc_safe ccall((:modsdp_graph_read, libmodsdp), Int32, (Cstring, Ptr{modsdp_options}, Ptr{Ptr{modsdp_graph}}), path, options, out)
end

function modsdp_graph_from_bytes(bytes, length, name, options, out)
    return @gc_safe ccall((:modsdp_graph_from_bytes, libmodsdp), Int32, (Ptr{UInt8}, UInt64, Cstring, Ptr{modsdp_options}, Ptr{Ptr{modsdp_graph}}), bytes, length, name, options, out)
end

function modsdp_graph_free(graph)
    return ccall((:modsdp_graph_free, libmodsdp), Cvoid, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_set_names(graph, names, length)
    return @gc_safe ccall((:modsdp_graph_set_names, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{Cstring}, UInt64), graph, names, length)
end

function modsdp_graph_set_sides(graph, sides, length)
    return @gc_safe ccall((:modsdp_graph_set_sides, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{UInt8}, UInt64), graph, sides, length)
end

function modsdp_graph_node_count(graph)
    return ccall((:modsdp_graph_node_count, libmodsdp), UInt64, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_edge_count(graph)
    return ccall((:modsdp_graph_edge_count, libmodsdp), UInt64, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_is_directed(graph)
    return ccall((:modsdp_graph_is_directed, libmodsdp), Int32, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_edges(graph, sources, targets, weights, capacity)
    return @gc_safe ccall((:modsdp_graph_edges, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{UInt32}, Ptr{UInt32}, Ptr{Cdouble}, UInt64), graph, sources, targets, weights, capacity)
end

function modsdp_graph_name(graph, node)
    return ccall((:modsdp_graph_name, libmodsdp), Cstring, (Ptr{modsdp_graph}, UInt32), graph, node)
end

function modsdp_graph_notes(graph)
    return ccall((:modsdp_graph_notes, libmodsdp), Cstring, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_from_table(header, column_count, cells, row_names, row_count, nodes, node_count, options, ends, out)
    return @gc_safe ccall((:modsdp_graph_from_table, libmodsdp), Int32, (Ptr{Cstring}, UInt64, Ptr{Cstring}, Ptr{Cstring}, UInt64, Ptr{Cstring}, UInt64, Ptr{modsdp_options}, Ptr{Int32}, Ptr{Ptr{modsdp_graph}}), header, column_count, cells, row_names, row_count, nodes, node_count, options, ends, out)
end

function modsdp_graph_with_layers(graph, names, layer_count, source_layers, target_layers, edge_count, state_nodes, state_layers, state_count, options, out)
    return @gc_safe ccall((:modsdp_graph_with_layers, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{Cstring}, UInt64, Ptr{UInt32}, Ptr{UInt32}, UInt64, Ptr{UInt32}, Ptr{UInt32}, UInt64, Ptr{modsdp_options}, Ptr{Ptr{modsdp_graph}}), graph, names, layer_count, source_layers, target_layers, edge_count, state_nodes, state_layers, state_count, options, out)
end

function modsdp_graph_stack(graphs, names, layer_count, options, out)
    return @gc_safe ccall((:modsdp_graph_stack, libmodsdp), Int32, (Ptr{Ptr{modsdp_graph}}, Ptr{Cstring}, UInt64, Ptr{modsdp_options}, Ptr{Ptr{modsdp_graph}}), graphs, names, layer_count, options, out)
end

function modsdp_graph_layer_count(graph)
    return ccall((:modsdp_graph_layer_count, libmodsdp), UInt64, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_layer_name(graph, layer)
    return ccall((:modsdp_graph_layer_name, libmodsdp), Cstring, (Ptr{modsdp_graph}, UInt32), graph, layer)
end

function modsdp_graph_physical_count(graph)
    return ccall((:modsdp_graph_physical_count, libmodsdp), UInt64, (Ptr{modsdp_graph},), graph)
end

function modsdp_graph_physical_name(graph, node)
    return ccall((:modsdp_graph_physical_name, libmodsdp), Cstring, (Ptr{modsdp_graph}, UInt32), graph, node)
end

function modsdp_graph_states(graph, nodes, layers, capacity)
    return @gc_safe ccall((:modsdp_graph_states, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{UInt32}, Ptr{UInt32}, UInt64), graph, nodes, layers, capacity)
end

function modsdp_graph_flexibility(graph, membership, length, options, flexibility, capacity)
    return @gc_safe ccall((:modsdp_graph_flexibility, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{UInt32}, UInt64, Ptr{modsdp_options}, Ptr{Cdouble}, UInt64), graph, membership, length, options, flexibility, capacity)
end

function modsdp_graph_write_edges(graph, path)
    return @gc_safe ccall((:modsdp_graph_write_edges, libmodsdp), Int32, (Ptr{modsdp_graph}, Cstring), graph, path)
end

function modsdp_partition_read(graph, path, membership, capacity)
    return @gc_safe ccall((:modsdp_partition_read, libmodsdp), Int32, (Ptr{modsdp_graph}, Cstring, Ptr{UInt32}, UInt64), graph, path, membership, capacity)
end

function modsdp_partition_write(graph, path, membership, length)
    return @gc_safe ccall((:modsdp_partition_write, libmodsdp), Int32, (Ptr{modsdp_graph}, Cstring, Ptr{UInt32}, UInt64), graph, path, membership, length)
end

function modsdp_options_new(out)
    return @gc_safe ccall((:modsdp_options_new, libmodsdp), Int32, (Ptr{Ptr{modsdp_options}},), out)
end

function modsdp_options_free(options)
    return ccall((:modsdp_options_free, libmodsdp), Cvoid, (Ptr{modsdp_options},), options)
end

function modsdp_options_set(options, name, value)
    return @gc_safe ccall((:modsdp_options_set, libmodsdp), Int32, (Ptr{modsdp_options}, Cstring, Cstring), options, name, value)
end

function modsdp_options_set_number(options, name, value)
    return @gc_safe ccall((:modsdp_options_set_number, libmodsdp), Int32, (Ptr{modsdp_options}, Cstring, Cdouble), options, name, value)
end

function modsdp_options_get(options, name, value, capacity)
    return @gc_safe ccall((:modsdp_options_get, libmodsdp), Int32, (Ptr{modsdp_options}, Cstring, Ptr{Cchar}, UInt64), options, name, value, capacity)
end

function modsdp_options_set_progress(options, callback, user_data)
    return @gc_safe ccall((:modsdp_options_set_progress, libmodsdp), Int32, (Ptr{modsdp_options}, Ptr{Cvoid}, Ptr{Cvoid}), options, callback, user_data)
end

function modsdp_options_set_log(options, callback, user_data)
    return @gc_safe ccall((:modsdp_options_set_log, libmodsdp), Int32, (Ptr{modsdp_options}, Ptr{Cvoid}, Ptr{Cvoid}), options, callback, user_data)
end

function modsdp_option_count()
    return ccall((:modsdp_option_count, libmodsdp), UInt64, ())
end

function modsdp_option_info(index, field)
    return ccall((:modsdp_option_info, libmodsdp), Cstring, (UInt64, Cstring), index, field)
end

function modsdp_options_constrain(options, kind, first, second, count)
    return @gc_safe ccall((:modsdp_options_constrain, libmodsdp), Int32, (Ptr{modsdp_options}, Cstring, Ptr{UInt32}, Ptr{UInt32}, UInt64), options, kind, first, second, count)
end

function modsdp_options_read_constraints(options, graph, path)
    return @gc_safe ccall((:modsdp_options_read_constraints, libmodsdp), Int32, (Ptr{modsdp_options}, Ptr{modsdp_graph}, Cstring), options, graph, path)
end

function modsdp_options_read_fixed(options, graph, path)
    return @gc_safe ccall((:modsdp_options_read_fixed, libmodsdp), Int32, (Ptr{modsdp_options}, Ptr{modsdp_graph}, Cstring), options, graph, path)
end

function modsdp_solve(graph, options, out)
    return @gc_safe ccall((:modsdp_solve, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Ptr{modsdp_result}}), graph, options, out)
end

function modsdp_solve_from(graph, options, start, length, out)
    return @gc_safe ccall((:modsdp_solve_from, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{Ptr{modsdp_result}}), graph, options, start, length, out)
end

function modsdp_solve_range(graph, options, lowest, highest, results, capacity)
    return @gc_safe ccall((:modsdp_solve_range, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, UInt64, UInt64, Ptr{Ptr{modsdp_result}}, UInt64), graph, options, lowest, highest, results, capacity)
end

function modsdp_score(graph, options, membership, length, out)
    return @gc_safe ccall((:modsdp_score, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{Ptr{modsdp_result}}), graph, options, membership, length, out)
end

function modsdp_solve_bound(graph, options, out)
    return @gc_safe ccall((:modsdp_solve_bound, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Ptr{modsdp_bound}}), graph, options, out)
end

function modsdp_round(bound, options, out)
    return @gc_safe ccall((:modsdp_round, libmodsdp), Int32, (Ptr{modsdp_bound}, Ptr{modsdp_options}, Ptr{Ptr{modsdp_result}}), bound, options, out)
end

function modsdp_dual_bound(graph, options, y, length, out)
    return @gc_safe ccall((:modsdp_dual_bound, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Cdouble}, UInt64, Ptr{Cdouble}), graph, options, y, length, out)
end

function modsdp_verify(graph, certificate, out)
    return @gc_safe ccall((:modsdp_verify, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_certificate}, Ptr{Ptr{modsdp_result}}), graph, certificate, out)
end

function modsdp_verify_with(graph, certificate, options, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_verify_with, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_certificate}, Ptr{modsdp_options}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, certificate, options, on_share, user_data, out)
end

function modsdp_status_name(status)
    return ccall((:modsdp_status_name, libmodsdp), Cstring, (Int32,), status)
end

function modsdp_result_free(result)
    return ccall((:modsdp_result_free, libmodsdp), Cvoid, (Ptr{modsdp_result},), result)
end

function modsdp_result_modularity(result)
    return ccall((:modsdp_result_modularity, libmodsdp), Cdouble, (Ptr{modsdp_result},), result)
end

function modsdp_result_upper_bound(result)
    return ccall((:modsdp_result_upper_bound, libmodsdp), Cdouble, (Ptr{modsdp_result},), result)
end

function modsdp_result_status(result)
    return ccall((:modsdp_result_status, libmodsdp), Int32, (Ptr{modsdp_result},), result)
end

function modsdp_result_node_count(result)
    return ccall((:modsdp_result_node_count, libmodsdp), UInt64, (Ptr{modsdp_result},), result)
end

function modsdp_result_community_count(result)
    return ccall((:modsdp_result_community_count, libmodsdp), UInt64, (Ptr{modsdp_result},), result)
end

function modsdp_result_membership(result, membership, capacity)
    return @gc_safe ccall((:modsdp_result_membership, libmodsdp), Int32, (Ptr{modsdp_result}, Ptr{UInt32}, UInt64), result, membership, capacity)
end

function modsdp_result_objective(result)
    return ccall((:modsdp_result_objective, libmodsdp), Cstring, (Ptr{modsdp_result},), result)
end

function modsdp_result_notes(result)
    return ccall((:modsdp_result_notes, libmodsdp), Cstring, (Ptr{modsdp_result},), result)
end

function modsdp_result_findings(result)
    return ccall((:modsdp_result_findings, libmodsdp), Cstring, (Ptr{modsdp_result},), result)
end

function modsdp_result_number(result, name, out)
    return @gc_safe ccall((:modsdp_result_number, libmodsdp), Int32, (Ptr{modsdp_result}, Cstring, Ptr{Cdouble}), result, name, out)
end

function modsdp_result_history_length(result)
    return ccall((:modsdp_result_history_length, libmodsdp), UInt64, (Ptr{modsdp_result},), result)
end

function modsdp_result_history(result, seconds, modularity, upper_bound, capacity)
    return @gc_safe ccall((:modsdp_result_history, libmodsdp), Int32, (Ptr{modsdp_result}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, UInt64), result, seconds, modularity, upper_bound, capacity)
end

function modsdp_result_certificate(result, out)
    return @gc_safe ccall((:modsdp_result_certificate, libmodsdp), Int32, (Ptr{modsdp_result}, Ptr{Ptr{modsdp_certificate}}), result, out)
end

function modsdp_bound_free(bound)
    return ccall((:modsdp_bound_free, libmodsdp), Cvoid, (Ptr{modsdp_bound},), bound)
end

function modsdp_bound_upper_bound(bound)
    return ccall((:modsdp_bound_upper_bound, libmodsdp), Cdouble, (Ptr{modsdp_bound},), bound)
end

function modsdp_bound_status(bound)
    return ccall((:modsdp_bound_status, libmodsdp), Int32, (Ptr{modsdp_bound},), bound)
end

function modsdp_bound_node_count(bound)
    return ccall((:modsdp_bound_node_count, libmodsdp), UInt64, (Ptr{modsdp_bound},), bound)
end

function modsdp_bound_rank(bound)
    return ccall((:modsdp_bound_rank, libmodsdp), UInt64, (Ptr{modsdp_bound},), bound)
end

function modsdp_bound_number(bound, name, out)
    return @gc_safe ccall((:modsdp_bound_number, libmodsdp), Int32, (Ptr{modsdp_bound}, Cstring, Ptr{Cdouble}), bound, name, out)
end

function modsdp_bound_matrix(bound, entries, capacity)
    return @gc_safe ccall((:modsdp_bound_matrix, libmodsdp), Int32, (Ptr{modsdp_bound}, Ptr{Cdouble}, UInt64), bound, entries, capacity)
end

function modsdp_bound_factor(bound, entries, capacity)
    return @gc_safe ccall((:modsdp_bound_factor, libmodsdp), Int32, (Ptr{modsdp_bound}, Ptr{Cdouble}, UInt64), bound, entries, capacity)
end

function modsdp_bound_dual(bound, entries, capacity)
    return @gc_safe ccall((:modsdp_bound_dual, libmodsdp), Int32, (Ptr{modsdp_bound}, Ptr{Cdouble}, UInt64), bound, entries, capacity)
end

function modsdp_bound_certificate(bound, out)
    return @gc_safe ccall((:modsdp_bound_certificate, libmodsdp), Int32, (Ptr{modsdp_bound}, Ptr{Ptr{modsdp_certificate}}), bound, out)
end

function modsdp_certificate_read(path, out)
    return @gc_safe ccall((:modsdp_certificate_read, libmodsdp), Int32, (Cstring, Ptr{Ptr{modsdp_certificate}}), path, out)
end

function modsdp_certificate_from_bytes(bytes, length, out)
    return @gc_safe ccall((:modsdp_certificate_from_bytes, libmodsdp), Int32, (Ptr{UInt8}, UInt64, Ptr{Ptr{modsdp_certificate}}), bytes, length, out)
end

function modsdp_certificate_free(certificate)
    return ccall((:modsdp_certificate_free, libmodsdp), Cvoid, (Ptr{modsdp_certificate},), certificate)
end

function modsdp_certificate_write(certificate, path)
    return @gc_safe ccall((:modsdp_certificate_write, libmodsdp), Int32, (Ptr{modsdp_certificate}, Cstring), certificate, path)
end

function modsdp_certificate_byte_count(certificate)
    return ccall((:modsdp_certificate_byte_count, libmodsdp), UInt64, (Ptr{modsdp_certificate},), certificate)
end

function modsdp_certificate_bytes(certificate, bytes, capacity)
    return @gc_safe ccall((:modsdp_certificate_bytes, libmodsdp), Int32, (Ptr{modsdp_certificate}, Ptr{UInt8}, UInt64), certificate, bytes, capacity)
end

function modsdp_solve_resumable(graph, options, start, length, resume, certificate_path, output_path, out)
    return @gc_safe ccall((:modsdp_solve_resumable, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{modsdp_certificate}, Cstring, Cstring, Ptr{Ptr{modsdp_result}}), graph, options, start, length, resume, certificate_path, output_path, out)
end

function modsdp_merge(graph, certificates, count, options, out)
    return @gc_safe ccall((:modsdp_merge, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{Ptr{modsdp_certificate}}, UInt64, Ptr{modsdp_options}, Ptr{Ptr{modsdp_result}}), graph, certificates, count, options, out)
end

function modsdp_profile(graph, options, low, high, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_profile, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Cdouble, Cdouble, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, low, high, on_share, user_data, out)
end

function modsdp_profile_at(graph, options, resolutions, count, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_profile_at, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Cdouble}, UInt64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, resolutions, count, on_share, user_data, out)
end

function modsdp_margins(graph, options, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_margins, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, on_share, user_data, out)
end

function modsdp_margins_from(graph, options, start, length, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_margins_from, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, start, length, on_share, user_data, out)
end

function modsdp_significance(graph, options, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_significance, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, on_share, user_data, out)
end

function modsdp_significance_from(graph, options, start, length, null_graphs, null_count, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_significance_from, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{Ptr{modsdp_graph}}, UInt64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, start, length, null_graphs, null_count, on_share, user_data, out)
end

function modsdp_describe(graph, options, membership, length, on_share, user_data, out)
    return @gc_safe ccall((:modsdp_describe, libmodsdp), Int32, (Ptr{modsdp_graph}, Ptr{modsdp_options}, Ptr{UInt32}, UInt64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{modsdp_result}}), graph, options, membership, length, on_share, user_data, out)
end

function modsdp_result_column_length(result, name)
    return ccall((:modsdp_result_column_length, libmodsdp), UInt64, (Ptr{modsdp_result}, Cstring), result, name)
end

function modsdp_result_column(result, name, values, capacity)
    return @gc_safe ccall((:modsdp_result_column, libmodsdp), Int32, (Ptr{modsdp_result}, Cstring, Ptr{Cdouble}, UInt64), result, name, values, capacity)
end

function modsdp_summary(json)
    return ccall((:modsdp_summary, libmodsdp), Cstring, (Cstring,), json)
end

function modsdp_last_error_parts()
    return ccall((:modsdp_last_error_parts, libmodsdp), Cstring, ())
end

function modsdp_graph_note_parts(graph)
    return ccall((:modsdp_graph_note_parts, libmodsdp), Cstring, (Ptr{modsdp_graph},), graph)
end

function modsdp_result_note_parts(result)
    return ccall((:modsdp_result_note_parts, libmodsdp), Cstring, (Ptr{modsdp_result},), result)
end

function modsdp_choose_weight(names, count, options, chosen, notes)
    return @gc_safe ccall((:modsdp_choose_weight, libmodsdp), Int32, (Ptr{Cstring}, UInt64, Ptr{modsdp_options}, Ptr{Int32}, Ptr{Cstring}), names, count, options, chosen, notes)
end

function modsdp_number_labels(labels, count, numbers, notes)
    return @gc_safe ccall((:modsdp_number_labels, libmodsdp), Int32, (Ptr{Cstring}, UInt64, Ptr{UInt32}, Ptr{Cstring}), labels, count, numbers, notes)
end

end
