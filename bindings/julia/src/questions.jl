# The questions that follow the best partition. Each answer is a named tuple, whose `result` has the
# status and the certificate of the whole call.

# `call(graph, options, callback, address, out)` is the C function, and `read(result)` the answer.
function ask(read, call, graph, chosen, progress, notes = String[])
    return watch(progress) do address
        handle = create(out -> call(graph.handle, chosen, share_callback(), address, out), C.modsdp_result)
        read(read_result(handle, origin(graph, notes)))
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

Every best partition for the resolutions from `low` to `high`: `(; result, pieces, shortfall)`. A
piece has `from`, `to`, `membership`, and `modularity` and `upper_bound` at its two ends. No
partition beats its piece's by more than `shortfall`.
"""
function resolution_profile(source, low::Real, high::Real; progress = share -> false, options...)
    graph, chosen, notes = prepare_constrained(source; options...)
    call(network, given, callback, address, out) = C.modsdp_profile(network, given, low, high, callback, address, out)
    return ask(read_profile, call, graph, chosen, progress, notes)
end

function read_profile(result)
    labels = reshape(from_one(result, "membership"), length(result.membership), :)
    ends(name) = collect(zip(column(result, "$(name)_from"), column(result, "$(name)_to")))
    from, to = column(result, "from"), column(result, "to")
    values, bounds = ends("modularity"), ends("upper_bound")
    pieces = map(eachindex(from)) do k
        (from = from[k], to = to[k], membership = labels[:, k], modularity = values[k], upper_bound = bounds[k])
    end
    return (result = result, pieces = pieces, shortfall = named_number(result, "shortfall"))
end

"""
    margins(source; progress = share -> false, options...)

The best partition and its margins: `(; result, nodes, joins, runner_up)`. A margin has `node`,
`anchor`, `lower`, `upper`, and the `moves` (node => community) that show `upper`; with none, the
two communities are joined. `runner_up` has `lower` and `upper`.
"""
function margins(source; progress = share -> false, options...)
    graph, chosen = prepare(source, "margins"; options...)
    return ask(read_margins, C.modsdp_margins, graph, chosen, progress)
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
    significance(source; progress = share -> false, options...)

Tests the best partition against `samples` random graphs with the same degrees:
`(; result, p_value, least_p_value, nulls)`, with both bounds for each null graph.
"""
function significance(source; progress = share -> false, options...)
    graph, chosen = prepare(source, "significance"; options...)
    return ask(read_significance, C.modsdp_significance, graph, chosen, progress)
end

function read_significance(result)
    return (
        result = result,
        p_value = named_number(result, "p_value"),
        least_p_value = named_number(result, "least_p_value"),
        nulls = collect(zip(column(result, "modularity"), column(result, "upper_bound"))),
    )
end
