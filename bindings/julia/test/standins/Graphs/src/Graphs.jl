# A stand-in for the part of Graphs.jl's documented interface that the extension uses. It has that
# package's UUID, so that loading it loads the extension.
module Graphs

abstract type AbstractGraph{T} end

struct Edge{T}
    src::T
    dst::T
end

# An undirected graph lists each edge once, and a loop too.
struct ListedGraph{T} <: AbstractGraph{T}
    count::T
    edges::Vector{Edge{T}}
    weights::Matrix{Float64}
    directed::Bool
end

src(edge::Edge) = edge.src
dst(edge::Edge) = edge.dst
nv(graph::ListedGraph) = graph.count
edges(graph::ListedGraph) = (edge for edge in graph.edges)
weights(graph::ListedGraph) = graph.weights
is_directed(graph::ListedGraph) = graph.directed

end
