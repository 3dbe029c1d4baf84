# Tables, whose columns the library interprets as it does a file's.

# A named tuple of vectors, or anything else whose properties are its columns, as a DataFrame's are.
function is_table(source)
    source isa Union{Tuple,Pair,AbstractArray,AbstractDict,AbstractSet} && return false
    names = propertynames(source)
    return length(names) >= 2 && all(name -> getproperty(source, name) isa AbstractVector, names)
end

cell(::Union{Missing,Nothing}) = ""
cell(value::Bool) = string(Int(value))
cell(value) = option_text(value)

function Graph(table; options...)
    is_table(table) || throw(ArgumentError("a $(typeof(table)) is no graph; ?ModSDP.Graph lists the sources"))
    header = String[string(name) for name in propertynames(table)]
    columns = [getproperty(table, name) for name in propertynames(table)]
    allequal(map(length, columns)) || throw(DimensionMismatch("the table's columns differ in length"))
    cells = String[cell(value) for column in columns for value in column]
    rows, chosen = length(first(columns)), settings(options)
    handle = create(C.modsdp_graph) do out
        C.modsdp_graph_from_table(header, length(header), cells, C_NULL, rows, C_NULL, 0, chosen, C_NULL, out)
    end
    return Graph(handle)
end
