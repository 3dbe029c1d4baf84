# Partitions as users hold them, to a number for each node.

is_community(item) = item isa Union{AbstractVector,AbstractSet}

# The numbers, and the notes on how the labels were compared.
labels(result::Result, graph) = labels(result.membership, graph)
labels(partition, graph) = has_layers(graph) ? state_labels(partition, graph) : node_labels(partition, graph)

function node_labels(partition::AbstractVector, graph)
    any(is_community, partition) || return number_labels(partition)
    return labels(by_node(partition), graph)
end

function node_labels(partition::AbstractDict, graph)
    nodes = 1:Int(C.modsdp_graph_node_count(graph.handle))
    for node in keys(partition)
        node in nodes || throw(ArgumentError("the graph has no node $(repr(node))"))
    end
    lack(node) = throw(ArgumentError("the partition lacks node $node"))
    return number_labels([get(() -> lack(node), partition, node) for node in nodes])
end

function by_node(communities)
    all(is_community, communities) || throw(ArgumentError("the partition mixes communities with single labels"))
    found = Dict{Any,Int}()
    for (label, community) in enumerate(communities), node in community
        haskey(found, node) && throw(ArgumentError("the partition has node $node twice"))
        found[node] = label
    end
    return found
end

# Equal labels share a community. The library compares text as it does in a file.
function number_labels(given)
    texts = unique(String[label for label in given if label isa AbstractString])
    found, notes = Vector{UInt32}(undef, length(texts)), Ref{Cstring}()
    check(C.modsdp_number_labels(texts, length(texts), found, notes))
    remarks = spelled(notes[])
    firsts, numbers = Dict{UInt32,String}(), Dict{Any,UInt32}()
    same = Dict(text => get!(firsts, number, text) for (text, number) in zip(texts, found))
    return UInt32[get!(numbers, get(same, label, label), length(numbers)) for label in given], remarks
end

# In layers, a partition is by state, or gives each node one community for all its states.
function state_labels(partition::AbstractVector, graph)
    states = states_of(graph)
    if any(is_community, partition)
        listed = by_node(partition)
        # This is what `communities` gives: the states' own numbers.
        issetequal(keys(listed), eachindex(states.node)) && return node_labels(listed, graph)
        return state_labels(listed, graph)
    end
    length(partition) == length(states.node) && return number_labels(partition)
    return state_labels(repeat(partition, 1, length(states.layers)), graph)
end

function state_labels(partition::AbstractMatrix, graph)
    states = states_of(graph)
    shape = (length(states.nodes), length(states.layers))
    if size(partition) != shape
        wanted = "each of the $(length(states.node)) state nodes or $(shape[1]) nodes, or a $(join(shape, " x ")) matrix"
        throw(DimensionMismatch("a partition in layers has a community for $wanted"))
    end
    if states.nodes != string.(eachindex(states.nodes))
        throw(ArgumentError("these nodes have names, so the partition must name them, as layer_table or a Dict does"))
    end
    given = partition[CartesianIndex.(states.node, states.layer)]
    any(ismissing, given) && throw(ArgumentError("the partition is missing for a node that is in its layer"))
    return number_labels(given)
end

function state_labels(partition::AbstractDict, graph)
    found = by_state(partition, graph)
    names = node_names(graph)
    lack(state) = throw(ArgumentError("the partition lacks node $(names[state])"))
    return number_labels([get(() -> lack(state), found, state) for state in eachindex(names)])
end

function state_labels(table, graph)
    if !(is_table(table) && (:node, :layer, :community) ⊆ propertynames(table))
        throw(ArgumentError("a partition in a table needs the columns node, layer and community"))
    end
    states = collect(zip(table.node, table.layer))
    allunique(states) || throw(ArgumentError("the partition has a node twice in one layer"))
    return state_labels(Dict(zip(states, table.community)), graph)
end

function by_state(partition::AbstractDict, graph)
    find, found = state_finder(graph), Dict{Int,Any}()
    for (key, label) in partition, state in find(key)
        haskey(found, state) && throw(ArgumentError("the partition has node $(repr(key)) twice"))
        found[state] = label
    end
    return found
end
