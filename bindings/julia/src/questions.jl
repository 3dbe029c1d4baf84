# The questions that follow the best partition. Each answer is a named tuple, whose `result` has the
# status and the certificate of the whole call.

# `call(graph, options, callback, address, out)` is the C function, and `read(result)` the answer.
function ask(read, call, graph, chosen, progress, notes = String[])
    return watch(progress) do address
        handle = create(out -> call(graph.handle, chosen, share_callback(), address, out), C.modsdp_result)
        read(read_result(handle, origin(graph, chosen, notes)))
    end
end

function column(result::Result, name)
    values = Vector{Cdouble}(undef, C.modsdp_result_column_length(result.handle, name))
    check(C.modsdp_result_column(result.handle, name, values, length(values)))
    return values
end

from_one(result::Result, name) = Int.(column(result, name)) .+ 1

named_number(result::Result, name) = number(out -> C.modsdp_result_number(result.handle, name, out))

"""
    findings(result)

An answer in plain words, or what `verify` proved about one, line by line.
"""
function findings(result::Result)
    handle = result.handle
    # A profile's words quote the notes.
    spellings = [note.plain => note.spelled for note in library_notes(handle)]
    found = GC.@preserve handle lines(C.modsdp_result_findings(handle))
    return String[foldl(replace, spellings; init = line) for line in found]
end

"""
    resolution_profile(source, low, high; progress = share -> false, options...)
    resolution_profile(source, resolutions = []; progress = share -> false, options...)

Every best partition for the resolutions from `low` to `high`, at those of a list, or over a default
range: `(; result, pieces, shortfall, plateaus, points)`. A piece has `from`, `to`, `membership`, and
`modularity` and `upper_bound` at its two ends. No partition beats its piece's by more than `shortfall`.

A plateau is a run of nearly equal pieces, and is advice. The best come first, with `from`, `to`,
`resolution`, `piece`, `membership` and `stands_out`. For each resolution of a list, `points` has
`resolution`, `piece`, `membership`, `modularity`, `upper_bound` and `status`.
"""
function resolution_profile(source, low::Real, high::Real; progress = share -> false, options...)
    graph, chosen, notes = prepare_constrained(source; options...)
    call(network, given, callback, address, out) = C.modsdp_profile(network, given, low, high, callback, address, out)
    return ask(read_profile, call, graph, chosen, progress, notes)
end

function resolution_profile(source, resolutions::AbstractVector = Cdouble[]; progress = share -> false, options...)
    graph, chosen, notes = prepare_constrained(source; options...)
    listed = Vector{Cdouble}(resolutions)
    call(network, given, callback, address, out) = C.modsdp_profile_at(network, given, listed, length(listed), callback, address, out)
    return ask(read_profile, call, graph, chosen, progress, notes)
end

# The columns with these names after `prefix`, as a named tuple.
columns(result, names...; prefix = "") = NamedTuple{names}(map(name -> column(result, "$prefix$name"), names))

function read_profile(result)
    labels = reshape(from_one(result, "membership"), length(result.membership), :)
    ends(name) = collect(zip(column(result, "$(name)_from"), column(result, "$(name)_to")))
    from, to = column(result, "from"), column(result, "to")
    values, bounds = ends("modularity"), ends("upper_bound")
    pieces = map(eachindex(from)) do k
        (from = from[k], to = to[k], membership = labels[:, k], modularity = values[k], upper_bound = bounds[k])
    end
    function rows(prefix, names...)
        found = columns(result, names...; prefix)
        owners = from_one(result, "$(prefix)piece")
        return [(; map(cells -> cells[k], found)..., piece, membership = labels[:, piece]) for (k, piece) in enumerate(owners)]
    end
    plateaus = [(; row..., stands_out = row.stands_out == 1) for row in rows("plateau_", :from, :to, :resolution, :stands_out)]
    points = rows("point_", :resolution, :modularity, :upper_bound, :status)
    points = [(; row..., status = status_symbol(Int32(row.status))) for row in points]
    return (; result, pieces, shortfall = named_number(result, "shortfall"), plateaus, points)
end

"""
    margins(source; start = nothing, progress = share -> false, options...)

The best partition and its margins: `(; result, nodes, joins, runner_up)`. A margin has `node`,
`anchor`, `lower`, `upper`, and the `moves` (node => community) that show `upper`; with none, the
two communities are joined. `runner_up` has `lower` and `upper`.
"""
function margins(source; start = nothing, progress = share -> false, options...)
    graph, chosen = prepare(source, "margins"; options...)
    from, notes = start_labels(start, graph)
    function call(network, given, callback, address, out)
        return C.modsdp_margins_from(network, given, start === nothing ? C_NULL : from, length(from), callback, address, out)
    end
    return ask(read_margins, call, graph, chosen, progress, notes)
end

function read_margins(result)
    node, anchor = from_one(result, "node"), from_one(result, "anchor")
    lower, upper = column(result, "lower"), column(result, "upper")
    owners = from_one(result, "move_row")
    moves = Pair.(from_one(result, "move_node"), from_one(result, "move_community"))
    rows = map(eachindex(node)) do k
        own = moves[searchsorted(owners, k)]
        (node = node[k], anchor = anchor[k], lower = lower[k], upper = upper[k], moves = own)
    end
    parted = length(result.membership) - maximum(result.membership)
    runner_up = (lower = named_number(result, "runner_up_lower"), upper = named_number(result, "runner_up_upper"))
    return (result = result, nodes = rows[1:parted], joins = rows[parted+1:end], runner_up = runner_up)
end

"""
    significance(source; start = nothing, null_graphs = nothing, progress = share -> false, options...)

Tests the best partition against `samples` random graphs of the model `null`, or against a vector of
`null_graphs`: `(; result, p_value, least_p_value, nulls, null_model, estimates)`. `nulls` has both
bounds for each null graph. The `estimates` are not proved: `mean`, `standard_deviation` and `z_score`
from the best partitions found for `searched` null graphs, and `seconds_to_finish`.
"""
function significance(source; start = nothing, null_graphs = nothing, progress = share -> false, options...)
    graph, chosen = prepare(source, "significance"; options...)
    from, notes = start_labels(start, graph)
    nulls = Graph[null_graph(null, graph; options...) for null in something(null_graphs, ())]
    null_graphs === nothing || !isempty(nulls) || throw(ArgumentError("null_graphs holds no graph"))
    return with_pointers(nulls) do pointers
        function call(network, given, callback, address, out)
            listed = start === nothing ? C_NULL : from
            return C.modsdp_significance_from(network, given, listed, length(from), pointers, length(pointers), callback, address, out)
        end
        ask(read_significance, call, graph, chosen, progress, notes)
    end
end

# In the order of the library's numbers.
const NULL_MODELS = (:degrees, :shuffle, :totals, :own)

# A matrix has the graph's nodes by position, so it cannot leave any out.
function null_graph(source, graph; options...)
    null = Graph(source; options...)
    found, wanted = C.modsdp_graph_node_count(null.handle), C.modsdp_graph_node_count(graph.handle)
    if source isa AbstractMatrix && found != wanted
        throw(ArgumentError("a matrix in null_graphs has $found nodes, and the graph has $wanted"))
    end
    return null
end

function read_significance(result)
    estimated = (:mean, :standard_deviation, :z_score, :seconds_to_finish)
    figures = (name => named_number(result, "estimated_$name") for name in estimated)
    return (
        result = result,
        p_value = named_number(result, "p_value"),
        least_p_value = named_number(result, "least_p_value"),
        nulls = collect(zip(column(result, "modularity"), column(result, "upper_bound"))),
        null_model = NULL_MODELS[Int(named_number(result, "null_model")) + 1],
        estimates = (; searched = Int(named_number(result, "searched")), figures...),
    )
end

"""
    describe_partition(source, partition; progress = share -> false, options...)

Any partition, as for `score`: `(; result, roles, communities, runs)`. The communities are numbered as
in `result.membership`, by their first nodes.

`roles` has the columns `node`, `community`, `confidence`, `second`, `participation` and `z`. The
confidence is an estimate from `runs` quick searches. `communities` has the columns `size`,
`inner_weight`, `outer_weight`, `modularity` and `share`.
"""
function describe_partition(source, partition; progress = share -> false, options...)
    graph, chosen = prepare(source, "describe"; options...)
    from, notes = labels(partition, graph)
    call(network, given, callback, address, out) = C.modsdp_describe(network, given, from, length(from), callback, address, out)
    return ask(read_description, call, graph, chosen, progress, notes)
end

function read_description(result)
    second = [isnan(label) ? missing : Int(label) + 1 for label in column(result, "second")]
    node, community = copy(NODE_NAMES[result.handle]), copy(result.membership)
    roles = (; node, community, columns(result, :confidence)..., second, columns(result, :participation, :z)...)
    table = (; size = Int.(column(result, "size")), columns(result, :inner_weight, :outer_weight, :modularity, :share)...)
    return (; result, roles, communities = table, runs = Int(named_number(result, "runs")))
end

"""
    differences(result)

What differs from the start: `(; matches, moved)`. Each community of either partition is matched with
the one of the other that it shares most nodes with, so one with several matches splits, or is a join.
`matches` has the columns `start`, which counts the start's communities as they first appear, `best` and
`size`. `moved` lists the nodes that are in no match.
"""
function differences(result::Result)
    isnan(result.start_modularity) && throw(ArgumentError("this result had no start"))
    start, best = from_one(result, "match_start"), from_one(result, "match_best")
    return (matches = (; start, best, size = Int.(column(result, "match_size"))), moved = from_one(result, "moved"))
end
