# The calls that do the work. `source` is anything that makes a Graph.

function prepare(source, call = "solve"; options...)
    chosen = settings(options, call)
    return Graph(source; options...), chosen
end

constrain(chosen, graph, ::Nothing) = nothing

function constrain(chosen, graph, path::AbstractString)
    return check(C.modsdp_options_read_constraints(chosen, graph.handle, path))
end

function constrain(chosen, graph, rows)
    pairs_of = has_layers(graph) ? state_pairs(graph) : (i, j) -> [(i, j)]
    for (i, j, kind) in rows
        string(kind) in ("together", "apart") ||
            throw(ArgumentError("a constraint is (node, node, :together or :apart), not $kind"))
        for (one, other) in pairs_of(i, j)
            check(C.modsdp_options_constrain(chosen, string(kind), UInt32[one - 1], UInt32[other - 1], 1))
        end
    end
end

# As in a file, a row about two nodes holds in each layer that has both.
function state_pairs(graph)
    find, layer = state_finder(graph), states_of(graph).layer
    return function (i, j)
        is_layerwise = !(i isa Tuple || j isa Tuple)
        found = [(one, other) for one in find(i) for other in find(j) if !is_layerwise || layer[one] == layer[other]]
        isempty(found) && throw(ArgumentError("no layer has both $(repr(i)) and $(repr(j))"))
        return found
    end
end

# It returns the notes on the labels.
fix(chosen, graph, ::Nothing) = String[]

function fix(chosen, graph, path::AbstractString)
    check(C.modsdp_options_read_fixed(chosen, graph.handle, path))
    return String[]
end

fix(chosen, graph, communities::AbstractVector) = fix(chosen, graph, by_node(communities))

function fix(chosen, graph, listed::AbstractDict)
    fixed = has_layers(graph) ? by_state(listed, graph) : listed
    nodes = UInt32[node - 1 for node in keys(fixed)]
    given, notes = number_labels(collect(values(fixed)))
    check(C.modsdp_options_constrain(chosen, "fixed", nodes, given, length(nodes)))
    return notes
end

start_labels(start, graph) = start === nothing ? (UInt32[], String[]) : labels(start, graph)

function prepare_constrained(source; constraints = nothing, fixed = nothing, options...)
    graph, chosen = prepare(source; options...)
    constrain(chosen, graph, constraints)
    return graph, chosen, fix(chosen, graph, fixed)
end

"""
    solve(source; start = nothing, constraints = nothing, fixed = nothing, progress = nothing, options...)

Finds the best partition and proves an upper bound on every partition. `start` is a partition, as
for `score`; the result is never worse, and its `start_modularity` scores it. `constraints` has rows
of `(i, j, :together)` or `(i, j, :apart)`, and `fixed` is a `Dict` of some nodes' communities,
which the result keeps. Either may be a path. In layers, a node stands for all its states, and
`(node, layer)` for one.

`progress` sees `(; seconds, modularity, upper_bound)`, and stops the solve by returning `true`. So
does Ctrl-C. The result then has the status `:interrupted`, and its bound holds.

`resume` is an earlier `Result` or a certificate's path. It is verified, and the solve goes on from it.
The proof is written to the path `certificate` and the partition to `output`, at the end and every
`checkpoint` seconds.
"""
function solve(
    source; start = nothing, progress = nothing, resume = nothing, certificate = nothing, output = nothing, options...
)
    graph, chosen, notes = prepare_constrained(source; options...)
    files = (; certificate, output)
    check_files(files, chosen, (; source, start, resume, options...))
    given, remarks = start_labels(start, graph)
    first_labels = start === nothing ? C_NULL : given
    proof = resume === nothing ? C_NULL : ModSDP.certificate(resume)
    paths = map(path -> something(path, C_NULL), files)
    return watch_solve(chosen, progress) do
        handle = create(C.modsdp_result) do out
            C.modsdp_solve_resumable(graph.handle, chosen, first_labels, length(given), proof, paths.certificate, paths.output, out)
        end
        save(files, graph, read_result(handle, origin(graph, chosen, [notes; remarks])))
    end
end

"""
    solve_range(source, caps::UnitRange; options...)

A result for each cap on the number of communities. The time limit is for the whole call.
"""
function solve_range(source, caps::UnitRange{<:Integer}; progress = nothing, options...)
    if isempty(caps) || first(caps) < 1
        throw(ArgumentError("the caps must rise from 1 or more, and are $caps"))
    end
    graph, chosen, notes = prepare_constrained(source; options...)
    out = Vector{Ptr{C.modsdp_result}}(undef, length(caps))
    shared = origin(graph, chosen, notes)
    return watch_solve(chosen, progress) do
        check(C.modsdp_solve_range(graph.handle, chosen, first(caps), last(caps), out, length(out)))
        [read_result(handle, shared) for handle in map(own, out)]
    end
end

"""
    score(source, partition; options...)

The modularity of a partition: a label for each node, the nodes of each community as `communities`
gives them, a `Dict` by node, or a `Result`. In layers it may also be a nodes × layers matrix, a
`Dict` by `(node, layer)`, or a table like that of `layer_table`.
"""
function score(source, partition; options...)
    graph, chosen = prepare(source, "score"; options...)
    given, _ = labels(partition, graph)
    handle = create(C.modsdp_result) do out
        C.modsdp_score(graph.handle, chosen, given, length(given), out)
    end
    return C.modsdp_result_modularity(handle)
end

"""
    solve_bound(source; options...)

Solves one relaxation, chosen by the options `relaxation` and `max_communities`.
"""
function solve_bound(source; progress = nothing, options...)
    graph, chosen = prepare(source, "bound"; options...)
    return watch_solve(chosen, progress) do
        handle = create(out -> C.modsdp_solve_bound(graph.handle, chosen, out), C.modsdp_bound)
        read_bound(handle, origin(graph, chosen))
    end
end

"""
    round_bound(bound; options...)

Rounds a relaxation to a partition, under the bound's own objective and cap.
"""
function round_bound(bound::Bound; progress = nothing, options...)
    chosen = settings(options, "round")
    return watch_solve(chosen, progress) do
        handle = create(out -> C.modsdp_round(bound.handle, chosen, out), C.modsdp_result)
        read_result(handle, origin(bound))
    end
end

"""
    dual_bound(source, y; options...)

The upper bound that the dual matrix `y` proves. An error says why `y` does not qualify.
"""
function dual_bound(source, y::AbstractMatrix{<:Real}; options...)
    graph, chosen = prepare(source, "bound"; options...)
    n = square_size(y)
    entries = row_major(y)
    return shielded(() -> number(out -> C.modsdp_dual_bound(graph.handle, chosen, entries, n * n, out)))
end

certificate(path::AbstractString) = create(out -> C.modsdp_certificate_read(path, out), C.modsdp_certificate)

function certificate(result::Result)
    if result.handle.pointer == C_NULL
        cause = "a serialized result has no certificate; keep it with write_certificate, and give that path"
        throw(ModSDPError(C.MODSDP_INVALID_INPUT, cause))
    end
    return create(out -> C.modsdp_result_certificate(result.handle, out), C.modsdp_certificate)
end

function certificate(bound::Bound)
    return create(out -> C.modsdp_bound_certificate(bound.handle, out), C.modsdp_certificate)
end

"""
    write_certificate(path, result_or_bound)

Saves the proof of an upper bound, whole or not at all.
"""
function write_certificate(path::AbstractString, proved::Union{Result,Bound})
    shielded(() -> check(C.modsdp_certificate_write(certificate(proved), path)))
    return path
end

"""
    verify(source, path; progress = share -> false, options...)

Checks a certificate file in exact arithmetic, and returns what it proves. The certificate names
the objective; `options` only say how to read the graph, and on how many threads. `progress` sees
the share done, from 0 to 1, and ends the check with an error by returning `true`. So does Ctrl-C.
"""
function verify(source, path::AbstractString; progress = share -> false, options...)
    graph, chosen = prepare(source; options...)
    proof = certificate(path)
    return watch(progress) do address
        handle = create(C.modsdp_result) do out
            C.modsdp_verify_with(graph.handle, proof, chosen, share_callback(), address, out)
        end
        read_result(handle, origin(graph, nothing))
    end
end

"""
    merge_parts(source, parts; options...)

Joins the proofs that solves with option `part` have made from one certificate. Each of `parts` is a
`Result` or a path. Order, repeats and missing parts do not matter. The result is as from `verify`,
with the best partition and the merged certificate.
"""
function merge_parts(source, parts::Union{AbstractVector,Tuple}; options...)
    graph, chosen = prepare(source; options...)
    proofs = [certificate(part) for part in parts]
    pointers = Ptr{C.modsdp_certificate}[proof.pointer for proof in proofs]
    return watch_solve(chosen, nothing) do
        handle = GC.@preserve proofs create(C.modsdp_result) do out
            C.modsdp_merge(graph.handle, pointers, length(pointers), chosen, out)
        end
        read_result(handle, origin(graph, nothing))
    end
end
