# The library's words for results, which are those of the command.

json(::Nothing) = "null"
json(value::Integer) = string(value)
json(value::Real) = isfinite(value) ? string(value) : "null"
json(values::AbstractVector) = "[$(join(map(json, values), ","))]"
json(fields::NamedTuple) = json_object(pairs(fields))

function json(text::Union{AbstractString,Symbol})
    escaped(c) = c < ' ' || c in "\"\\" ? "\\u" * string(UInt32(c); base = 16, pad = 4) : c
    return "\"$(join(escaped(c) for c in string(text)))\""
end

# An object whose keys keep their order.
struct Listed
    pairs::Any
end

json(listed::Listed) = json_object(listed.pairs)
json_object(pairs) = "{$(join(("$(json(key)):$(json(value))" for (key, value) in pairs), ","))}"

function summary_of(report)
    text = C.modsdp_summary(json(report))
    text == C_NULL && check(C.MODSDP_PARSE_ERROR)
    return unsafe_string(text)
end

has_number(result, name) = C.modsdp_result_number(result.handle, name, Ref{Cdouble}()) == C.MODSDP_OK

# The figures, by their keys in the command's JSON.
function report_of(result::Result)
    figure(name) = named_number(result, name)
    cap, solved = figure("max_communities"), !isnan(figure("seconds"))
    answers = has_number(result, "partition_status")
    return (;
        nodes = length(result.membership),
        edges = Int(figure("edges")),
        result.objective,
        resolution = figure("resolution"),
        result.notes,
        constrained = any(note -> note.kind == "constraints", library_notes(result.handle)),
        result.modularity,
        communities = maximum(result.membership),
        status = has_number(result, "runs") ? nothing : answers ? status_symbol(Int32(figure("partition_status"))) : result.status,
        result.upper_bound,
        result.gap,
        result.exact,
        max_communities = isfinite(cap) ? Int(cap) : nothing,
        result.start_modularity,
        seconds = figure("seconds"),
        # A verification has no work to report.
        subproblems = solved ? figure("subproblems") : nothing,
        findings = is_verdict(result) ? findings(result) : String[],
        layers_of(result)...,
    )
end

is_verdict(result) = isnan(named_number(result, "seconds")) && !has_number(result, "runs")

function layers_of(result)
    haskey(LAYERINGS, result.handle) || return (;)
    (; graph, chosen) = layering(result)
    (; nodes, layers) = states_of(graph)
    return chosen === nothing ? (; layers) : (; layers, flexibility = Listed(zip(nodes, flexibility(result))))
end

const FROM_ZERO = "(Pieces, roles and differences count from 0 here, and from 1 in the fields.)"

function words(result::Result)
    has_number(result, "shortfall") && return join([findings(result); FROM_ZERO], '\n')
    membership = Listed(zip(NODE_NAMES[result.handle], result.membership))
    further = is_verdict(result) ? String[] : findings(result)
    (has_number(result, "runs") || !isnan(result.start_modularity)) && push!(further, FROM_ZERO)
    return join([summary_of((; report_of(result)..., membership)); further], '\n')
end

# A result from another process has lost its handle, and one in a container must stay on its line.
is_brief(io, result) = !haskey(NODE_NAMES, result.handle) || get(io, :compact, false) || haskey(io, :SHOWN_SET)

function Base.show(io::IO, result::Result)
    is_brief(io, result) || return print(io, words(result))
    return print(io, "Result($(result.status), $(result.modularity) <= $(result.upper_bound))")
end

Base.show(io::IO, bound::Bound) = print(io, "Bound($(bound.status), $(bound.upper_bound))")

function Base.show(io::IO, ::MIME"text/plain", bound::Bound)
    print(io, "relaxation   $(size(bound.matrix, 1)) nodes, rank $(size(bound.factor, 2))")
    foreach(note -> print(io, "\nnote         ", note), bound.notes)
    return print(io, "\nupper bound  $(bound.upper_bound)\nstatus       $(bound.status)")
end

for fields in (
    (:result, :nodes, :joins, :runner_up),
    (:result, :pieces, :shortfall, :plateaus, :points),
    (:result, :p_value, :least_p_value, :nulls, :null_model, :estimates),
    (:result, :roles, :communities, :runs),
)
    @eval Base.show(io::IO, answer::NamedTuple{$fields,<:Tuple{Result,Vararg}}) = show(io, answer.result)
end

# The results of one `solve_range` share their names.
function Base.show(io::IO, mime::MIME"text/plain", results::Vector{Result})
    names = [get(NODE_NAMES, result.handle, nothing) for result in results]
    if length(names) < 2 || !all(each -> each !== nothing && each === first(names), names)
        return invoke(show, Tuple{IO,MIME"text/plain",AbstractVector}, io, mime, results)
    end
    return print(io, summary_of((; results = map(report_of, results))))
end
