"""
A partition and an upper bound on every partition. `membership` numbers communities from 1,
`status` is a symbol such as `:optimal`, and `start_modularity` is NaN without a start.
"""
struct Result
    status::Symbol
    modularity::Float64
    upper_bound::Float64
    gap::Float64
    exact::Bool
    start_modularity::Float64
    membership::Vector{Int}
    objective::String
    notes::Vector{String}
    handle::Handle{C.modsdp_result}
end

"A solved relaxation, with its matrix X, the factor F with X = F F', and the dual matrix Y."
struct Bound
    status::Symbol
    upper_bound::Float64
    matrix::Matrix{Float64}
    factor::Matrix{Float64}
    dual::Matrix{Float64}
    notes::Vector{String}
    handle::Handle{C.modsdp_bound}
end

status_symbol(status) = Symbol(unsafe_string(C.modsdp_status_name(status)))

# The nodes' names for each result and bound. They are no field, since that would keep the results
# that were serialized without it from loading.
const NODE_NAMES = WeakKeyDict{Handle,Vector{String}}()

# Likewise for those in layers: the graph, and the options that say which states are coupled.
const LAYERINGS = WeakKeyDict{Handle,NamedTuple}()

# What a result takes over from its graph, or from its bound.
function origin(graph::Graph, chosen, further = String[])
    handle = graph.handle
    notes = GC.@preserve handle spelled(C.modsdp_graph_note_parts(handle))
    return (names = node_names(graph), notes = [notes; further], layers = has_layers(graph) ? (; graph, chosen) : nothing)
end

origin(bound::Bound) = (names = NODE_NAMES[bound.handle], notes = bound.notes, layers = get(LAYERINGS, bound.handle, nothing))

function remember(handle, names, layers)
    layers === nothing || (LAYERINGS[handle] = layers)
    return NODE_NAMES[handle] = names
end

library_notes(handle) = GC.@preserve handle read_messages(C.modsdp_result_note_parts(handle))

function read_result(handle, (; names, notes, layers))
    remember(handle, names, layers)
    figure(name) = number(out -> C.modsdp_result_number(handle, name, out))
    membership = Vector{UInt32}(undef, C.modsdp_result_node_count(handle))
    check(C.modsdp_result_membership(handle, membership, length(membership)))
    return GC.@preserve handle Result(
        status_symbol(C.modsdp_result_status(handle)),
        C.modsdp_result_modularity(handle),
        C.modsdp_result_upper_bound(handle),
        figure("gap"),
        figure("exact") == 1,
        figure("start_modularity"),
        Int.(membership) .+ 1,
        unsafe_string(C.modsdp_result_objective(handle)),
        union(notes, String[note.spelled for note in library_notes(handle)]),
        handle,
    )
end

function read_bound(handle, (; names, notes, layers))
    remember(handle, names, layers)
    n = Int(C.modsdp_bound_node_count(handle))
    matrix = Matrix{Cdouble}(undef, n, n)
    factor = Matrix{Cdouble}(undef, Int(C.modsdp_bound_rank(handle)), n)
    dual = Matrix{Cdouble}(undef, n, n)
    check(C.modsdp_bound_matrix(handle, matrix, length(matrix)))
    check(C.modsdp_bound_factor(handle, factor, length(factor)))
    check(C.modsdp_bound_dual(handle, dual, length(dual)))
    status = status_symbol(C.modsdp_bound_status(handle))
    upper_bound = C.modsdp_bound_upper_bound(handle)
    # The library writes rows, and Julia stores columns. The other two are symmetric.
    return Bound(status, upper_bound, matrix, permutedims(factor), dual, notes, handle)
end

"The nodes of each community."
function communities(result::Result)
    return [findall(==(label), result.membership) for label in 1:maximum(result.membership)]
end
