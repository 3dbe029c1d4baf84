# Partitions as users hold them, to a number for each node.

is_community(item) = item isa Union{AbstractVector,AbstractSet}

# The numbers, and the notes on how the labels were compared.
labels(result::Result, graph) = labels(result.membership, graph)

function labels(partition::AbstractVector, graph)
    any(is_community, partition) || return number_labels(partition)
    return labels(by_node(partition), graph)
end

function labels(partition::AbstractDict, graph)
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
