"""
    ModSDP.Graph(source; options...)

A copy of a network. The calls make one themselves from any `source`:

- a square matrix, dense or sparse, whose entry (i, j) weighs the edge from i to j;
- with `bipartite = true` a rectangular matrix, or with `two_mode = true` any matrix, whose rows
  and columns are two sides of nodes;
- a vector of `(i, j)`, `i => j` or `(i, j, weight)`, with nodes numbered from 1;
- a graph of Graphs.jl, with its directions, its loops and its `weights`;
- a table, such as a named tuple of vectors, which is read as a file is;
- a file's path;
- layers: a vector of any of these or of `name => layer`, a three-way array, whose axis of layers
  `layer` gives where the shape does not, or a table or a file with `layer` for its column.

A matrix or a vector is undirected unless `directed = true`. For a vector, `node_count`, which
only this constructor takes, adds isolated nodes after the highest one. With `two_mode = true`,
its i and its j each number their own nodes. The nodes of the first side come first.
"""
struct Graph
    handle::Handle{C.modsdp_graph}
    # Without this, Julia would add a constructor that tries to convert any source to a handle.
    Graph(handle::Handle{C.modsdp_graph}) = new(handle)
end

function Graph(graph::Graph; options...)
    refuse_file_options(options)
    return graph
end

function Graph(path::AbstractString; options...)
    chosen = settings(options)
    return Graph(create(out -> C.modsdp_graph_read(path, chosen, out), C.modsdp_graph))
end

function Graph(matrix::AbstractMatrix{<:Real}; directed::Bool = false, options...)
    refuse_file_options(options)
    has_two_modes(matrix, options) && return web(matrix)
    n = square_size(matrix)
    entries = row_major(matrix)
    for i in 1:n
        is_gap(entries[i, i], options) && (entries[i, i] = 0)
    end
    return numbered(n) do out
        C.modsdp_graph_from_dense(n, entries, length(entries), directed, out)
    end
end

function Graph(matrix::AbstractSparseMatrix{<:Real}; directed::Bool = false, options...)
    refuse_file_options(options)
    has_two_modes(matrix, options) && return web(matrix)
    n = square_size(matrix)
    # The transpose's columns are the rows that the library takes.
    rows = sparse(permutedims(matrix))
    offsets = Vector{UInt64}(rows.colptr .- 1)
    used = 1:Int(last(offsets))
    columns = Vector{UInt32}(rows.rowval[used] .- 1)
    weights = Vector{Cdouble}(rows.nzval[used])
    for i in 1:n, at in rows.colptr[i]:(rows.colptr[i + 1] - 1)
        rows.rowval[at] == i && is_gap(weights[at], options) && (weights[at] = 0)
    end
    return numbered(n) do out
        C.modsdp_graph_from_compressed(n, offsets, columns, weights, length(used), directed, out)
    end
end

Graph(items::AbstractVector; options...) = any(is_layer, items) ? stack_layers(items; options...) : from_edges(items; options...)

function from_edges(edges; directed::Bool = false, node_count = nothing, options...)
    refuse_file_options(options)
    for edge in edges
        if !(length(edge) in (2, 3) && is_node(edge[1]) && is_node(edge[2]))
            throw(ArgumentError("$(repr(edge)) is not (i, j) or (i, j, weight), with nodes from 1"))
        end
    end
    sources = UInt32[edge[1] - 1 for edge in edges]
    targets = UInt32[edge[2] - 1 for edge in edges]
    weights = Cdouble[length(edge) == 3 ? edge[3] : 1 for edge in edges]
    if is_on(options, :two_mode)
        counts = (Int(maximum(ends; init = UInt32(0))) + 1 for ends in (sources, targets))
        return web(sources, targets, weights, counts...)
    end
    highest = maximum(edge -> Int(max(edge[1], edge[2])), edges; init = 0)
    n = something(node_count, highest)
    n >= highest || throw(ArgumentError("an edge has node $highest, but node_count is $n"))
    return numbered(n) do out
        C.modsdp_graph_from_edges(n, sources, targets, weights, length(edges), directed, out)
    end
end

function web(matrix::AbstractMatrix)
    entries = sparse(matrix)
    columns = UInt32[j - 1 for j in axes(entries, 2) for _ in 1:(entries.colptr[j + 1] - entries.colptr[j])]
    used = eachindex(columns)
    rows = Vector{UInt32}(entries.rowval[used] .- 1)
    return web(rows, columns, Vector{Cdouble}(entries.nzval[used]), size(matrix)...)
end

# Both `rows` and `columns` count from 0.
function web(rows, columns, weights, row_count, column_count)
    n = row_count + column_count
    targets = Vector{UInt32}(columns .+ row_count)
    graph = numbered(n) do out
        C.modsdp_graph_from_edges(n, rows, targets, weights, length(weights), false, out)
    end
    return set_sides!(graph, (1:n) .> row_count)
end

is_on(options, name) = get(options, name, false) == true

function has_two_modes(matrix, options)
    is_square = size(matrix, 1) == size(matrix, 2)
    return is_on(options, :two_mode) || (is_on(options, :bipartite) && !is_square)
end

# As in a file, NaN on the diagonal is no loop, and nor is Inf where loops are ignored.
function is_gap(entry, options)
    ignores_loops = is_on(options, :ignore_loops) || is_on(options, :simple)
    return isnan(entry) || (ignores_loops && isinf(entry))
end

# Ignoring `weight = "none"` would prove something about another graph.
function refuse_file_options(options)
    for name in (:weight, :source, :target, :layer, :sheet)
        haskey(options, name) && throw(ArgumentError("option $name only applies to reading a file"))
    end
    return nothing
end

is_node(value) = value isa Real && isinteger(value) && 1 <= value <= typemax(UInt32)

function square_size(matrix)
    rows, columns = size(matrix)
    advice = "if its rows and columns are two kinds of node, pass bipartite = true"
    rows == columns || throw(DimensionMismatch("the matrix is $rows by $columns, not square; $advice"))
    return rows
end

row_major(matrix) = Matrix{Cdouble}(permutedims(matrix))

# Names the nodes from 1, so that messages and certificates count as Julia does.
function numbered(call, n)
    handle = create(call, C.modsdp_graph)
    check(C.modsdp_graph_set_names(handle, String[string(node) for node in 1:n], n))
    return Graph(handle)
end

"The nodes' names, in the order of every membership."
function node_names(graph::Graph)
    handle = graph.handle
    n = Int(C.modsdp_graph_node_count(handle))
    return GC.@preserve handle String[node_name(handle, node) for node in 1:n]
end

node_name(handle, node) = unsafe_string(C.modsdp_graph_name(handle, node - 1))

"Says on which side each node is, for `bipartite = true`."
function set_sides!(graph::Graph, sides::AbstractVector{Bool})
    check(C.modsdp_graph_set_sides(graph.handle, Vector{UInt8}(sides), length(sides)))
    return graph
end
