# Networks in layers, whose nodes are state nodes: a node in one layer.

is_layer(item) = item isa Union{AbstractMatrix,AbstractString,Graph} || is_edge_list(item) || is_table(item)
is_layer(named::Pair) = is_layer(last(named))

is_edge_list(item) = item isa AbstractVector && !any(part -> part isa Real, item)

function stack_layers(items; options...)
    haskey(options, :layer) && throw(ArgumentError("each item is a layer already, so layer has nothing to choose"))
    all(is_layer, items) || throw(ArgumentError("the vector mixes layers with single edges"))
    named = count(item -> item isa Pair, items)
    named in (0, length(items)) || throw(ArgumentError("give a name to every layer, or to none"))
    names = String[string(named > 0 ? first(item) : k) for (k, item) in enumerate(items)]
    layers = [named > 0 ? last(item) : item for item in items]
    all(is_edge_list, layers) && return split_edges(layers, names; options...)
    graphs = [Graph(layer; options...) for layer in layers]
    shapes = map(unnamed_shape, layers, graphs)
    other = findfirst(!=(first(shapes)), shapes)
    if other !== nothing
        advice = "nodes without names need one shape in all layers"
        throw(DimensionMismatch("the layers $(first(names)) and $(names[other]) cannot be matched: $advice"))
    end
    chosen = settings(options)
    return with_pointers(graphs) do pointers
        Graph(create(out -> C.modsdp_graph_stack(pointers, names, length(names), chosen, out), C.modsdp_graph))
    end
end

with_pointers(work, graphs) = GC.@preserve graphs work(Ptr{C.modsdp_graph}[graph.handle.pointer for graph in graphs])

# The library cannot tell names from the positions that stand in for them.
unnamed_shape(layer::AbstractMatrix, graph) = size(layer)

function unnamed_shape(layer, graph)
    names = node_names(graph)
    is_named = layer isa AbstractString || is_table(layer) || names != string.(eachindex(names))
    return is_named ? nothing : (length(names), length(names))
end

# A layer that is a vector of edges has just the nodes that they name.
function split_edges(layers, names; options...)
    flat = Graph(Any[edge for layer in layers for edge in layer]; options...)
    places = UInt32[k - 1 for (k, layer) in enumerate(layers) for _ in layer]
    chosen = settings(filter(option -> first(option) !== :node_count, collect(options)))
    handle = create(C.modsdp_graph) do out
        C.modsdp_graph_with_layers(flat.handle, names, length(names), places, C_NULL, length(places), C_NULL, C_NULL, 0, chosen, out)
    end
    return Graph(handle)
end

function Graph(array::AbstractArray{<:Real,3}; layer = nothing, options...)
    axis = layer === nothing ? layer_axis(size(array), options) : layer
    axis in 1:3 || throw(ArgumentError("for an array, layer must be 1, 2 or 3"))
    return stack_layers([selectdim(array, axis, k) for k in axes(array, axis)]; options...)
end

function layer_axis(shape, options)
    fitting = [axis for axis in 1:3 if allequal(shape[setdiff(1:3, axis)])]
    # A web's two sides need not be equally long, so any axis could hold its layers.
    length(fitting) == 1 && !is_on(options, :two_mode) && !is_on(options, :bipartite) && return only(fitting)
    doubt = "it is not clear which axis of this $(join(shape, " x ")) array holds the layers"
    throw(ArgumentError("$doubt; say so, as in layer = 3 for array[:, :, k]"))
end

has_layers(graph::Graph) = C.modsdp_graph_layer_count(graph.handle) > 0

# The names of the nodes and of the layers, and each state's place among both.
function states_of(graph::Graph)
    handle = graph.handle
    n = C.modsdp_graph_node_count(handle)
    node, layer = Vector{UInt32}(undef, n), Vector{UInt32}(undef, n)
    check(C.modsdp_graph_states(handle, node, layer, n))
    listed(name, count) = GC.@preserve handle String[unsafe_string(name(handle, k - 1)) for k in 1:count]
    return (
        nodes = listed(C.modsdp_graph_physical_name, C.modsdp_graph_physical_count(handle)),
        layers = listed(C.modsdp_graph_layer_name, C.modsdp_graph_layer_count(handle)),
        node = Int.(node) .+ 1,
        layer = Int.(layer) .+ 1,
    )
end

# A function from a node, which stands for all its states, or from (node, layer), to those states.
# Both are names, which for a matrix are its numbers.
function state_finder(graph::Graph)
    states = states_of(graph)
    found = Dict{Any,Vector{Int}}(node => Int[] for node in states.nodes)
    for (state, (node, layer)) in enumerate(zip(states.nodes[states.node], states.layers[states.layer]))
        push!(found[node], state)
        found[(node, layer)] = [state]
    end
    lack(key) = throw(ArgumentError("the graph has no node $(repr(key))"))
    return key -> get(() -> lack(key), found, key isa Tuple ? string.(key) : string(key))
end

function layering(result::Result)
    return get(() -> throw(ArgumentError("this result has no layers, or comes from another process")), LAYERINGS, result.handle)
end

"""
    layer_table(result)

The columns `node`, `layer` and `community` of a result in layers, with a row for each state node.
"""
function layer_table(result::Result)
    states = states_of(layering(result).graph)
    return (node = states.nodes[states.node], layer = states.layers[states.layer], community = copy(result.membership))
end

"""
    layer_matrix(result)

`(; communities, nodes, layers)`: a nodes × layers matrix, with `missing` where a node is not in a
layer, and the names of its rows and its columns.
"""
function layer_matrix(result::Result)
    states = states_of(layering(result).graph)
    cells = Matrix{Union{Missing,Int}}(missing, length(states.nodes), length(states.layers))
    cells[CartesianIndex.(states.node, states.layer)] = result.membership
    return (communities = cells, nodes = states.nodes, layers = states.layers)
end

"""
    flexibility(result)

For each row of `layer_matrix`, the share of the node's couplings across which it changes community.
It is NaN for a node with no coupling.
"""
function flexibility(result::Result)
    (; graph, chosen) = layering(result)
    chosen === nothing && throw(ArgumentError("the result of verify has no flexibility"))
    shares = Vector{Cdouble}(undef, C.modsdp_graph_physical_count(graph.handle))
    given = Vector{UInt32}(result.membership .- 1)
    check(C.modsdp_graph_flexibility(graph.handle, given, length(given), chosen, shares, length(shares)))
    return shares
end
