# The files in which a solve keeps its proof and its partition.

# `inputs` are the call's arguments, of which any may be a path.
function check_files(files, chosen, inputs)
    if files.certificate !== nothing && !keeps_certificate(chosen)
        throw(ArgumentError("certificate needs keep_certificate = true"))
    end
    for (name, improves) in ((:certificate, :resume), (:output, :start))
        path = files[name]
        path === nothing && continue
        path isa AbstractString || throw(ArgumentError("$name is a path to write; an earlier proof goes into resume"))
        for other in setdiff((:source, :start, :resume, :constraints, :fixed, :certificate), (name, improves))
            if is_same_file(path, get((; inputs..., files...), other, nothing))
                throw(ArgumentError("cannot write $path: $name would replace $other"))
            end
        end
        check_writable(path)
    end
end

# The library replaces a file by way of a draft beside it.
function check_writable(path)
    try
        (isfile(path) || isdir(path)) && close(open(path, "a"))
        (isfile(path) || !ispath(path)) && mktemp((_, _) -> nothing, dirname(abspath(path)))
    catch failure
        failure isa Union{SystemError,Base.IOError} || rethrow()
        throw(ModSDPError(C.MODSDP_IO_ERROR, "cannot write $path: $(sprint(showerror, failure))"))
    end
end

function keeps_certificate(chosen)
    value = zeros(Cchar, 8)
    check(C.modsdp_options_get(chosen, "keep_certificate", value, length(value)))
    return value[1] == Cchar('t')
end

function is_same_file(one, other)
    other isa AbstractString || return false
    return ispath(one) ? isfile(one) && samefile(one, other) : abspath(one) == abspath(other)
end

# A failure becomes a warning and a note, since an exception would lose the result.
function save(files, graph, result)
    labels = UInt32.(result.membership .- 1)
    write_partition(path) = check(C.modsdp_partition_write(graph.handle, path, labels, length(labels)))
    for (path, write) in zip(files, (path -> write_certificate(path, result), write_partition))
        try
            path === nothing || write(path)
        catch failure
            failure isa ModSDPError || rethrow()
            push!(result.notes, failure.message)
            @warn failure.message
        end
    end
    return result
end
