# Graphs.jl's graphs as sources. It reads the edges, because `adjacency_matrix` holds 2 for a loop.
module ModSDPGraphsExt

using Graphs: AbstractGraph, dst, edges, is_directed, nv, src, weights
import ModSDP

ModSDP.is_layer(::AbstractGraph) = true

function ModSDP.Graph(graph::AbstractGraph; directed::Bool = false, weight = "auto", options...)
    if directed && !is_directed(graph)
        throw(ArgumentError("directed = true needs a directed graph: these edges have no direction"))
    end
    if !(string(weight) in ("auto", "none"))
        throw(ArgumentError("the weights are those of `weights(graph)`; weight = \"none\" ignores them"))
    end
    # The edges of such a graph name their ends already, which two_mode would number anew.
    if ModSDP.is_on(options, :two_mode)
        throw(ArgumentError("two_mode applies to tables and matrices; pass bipartite = true"))
    end
    matrix = string(weight) == "none" ? nothing : weights(graph)
    weigh(i, j) = matrix === nothing ? 1.0 : Float64(matrix[i, j])
    listed = [(Int(src(edge)), Int(dst(edge)), weigh(src(edge), dst(edge))) for edge in edges(graph)]
    return ModSDP.Graph(listed; options..., directed = is_directed(graph), node_count = Int(nv(graph)))
end

end
