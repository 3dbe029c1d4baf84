# Errors, handles and options.

"A failed call: its `modsdp_code` and the library's message."
struct ModSDPError <: Exception
    code::Int32
    message::String
end

Base.showerror(io::IO, error::ModSDPError) = print(io, "ModSDPError: ", error.message)

# The message belongs to the thread, so nothing between the call and this may yield.
function check(code)
    code == C.MODSDP_OK && return nothing
    throw(ModSDPError(code, last_error().spelled))
end

last_error() = read_message(unsafe_string(C.modsdp_last_error_parts()))

function require_library()
    try
        Libc.Libdl.dlopen(LibModSDP.libmodsdp)
    catch failure
        failure isa ErrorException || rethrow()
        remedy = "Install it as docs/install.md says, and before `using ModSDP` set " *
            "ENV[\"MODSDP_LIBRARY\"] to the path of libmodsdp.$(Libc.Libdl.dlext)."
        error("ModSDP could not load its C library. $remedy The loader said: $(failure.msg)")
    end
end

# Owns a pointer from the library. `ccall` keeps it alive while it uses the pointer.
mutable struct Handle{T}
    pointer::Ptr{T}
end

function Base.unsafe_convert(::Type{Ptr{T}}, handle::Handle{T}) where {T}
    return handle.pointer
end

# Serialization turns a pointer into NULL, which the library refuses. A copy would dangle.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

free(handle::Handle{C.modsdp_graph}) = C.modsdp_graph_free(handle)
free(handle::Handle{C.modsdp_options}) = C.modsdp_options_free(handle)
free(handle::Handle{C.modsdp_result}) = C.modsdp_result_free(handle)
free(handle::Handle{C.modsdp_bound}) = C.modsdp_bound_free(handle)
free(handle::Handle{C.modsdp_certificate}) = C.modsdp_certificate_free(handle)

own(pointer::Ptr{T}) where {T} = finalizer(free, Handle{T}(pointer))

# Runs `call(out)` and owns the handle that it makes.
function create(call, ::Type{T}) where {T}
    out = Ref{Ptr{T}}(C_NULL)
    require_library()
    return shielded() do
        check(call(out))
        own(out[])
    end
end

function number(call)
    out = Ref{Cdouble}(NaN)
    check(call(out))
    return out[]
end

# `call` is one of the words in the options' `used_by`.
function settings(options, call = "solve")
    handle = create(out -> C.modsdp_options_new(out), C.modsdp_options)
    for (name, value) in options
        if name === :verbose
            value && log_to_stderr(handle)
        elseif name in (:start, :constraints, :fixed, :progress, :resume, :certificate, :output)
            throw(ModSDPError(C.MODSDP_INVALID_OPTION, "this call takes no $name, as solve does"))
        else
            code = C.modsdp_options_set(handle, string(name), option_text(value))
            code == C.MODSDP_INVALID_OPTION && refuse_if_unknown(string(name), last_error(), call)
            check(code)
        end
    end
    return handle
end

# The library's suggestion is passed on only if this call reads that option.
function refuse_if_unknown(name, message, call)
    column(field) = [unsafe_string(C.modsdp_option_info(k - 1, field)) for k in 1:C.modsdp_option_count()]
    names = column("name")
    name in names && return nothing
    reads = call in ("score", "bound", "round") ? ["read", call] : ["read", call == "describe" ? "score" : "solve", call]
    known = names[[!isdisjoint(split(users), reads) for users in column("used_by")]]
    meant = intersect(message.options, known)
    advice = isempty(meant) ? "the options are $(join(known, ", "))" : "did you mean $(first(meant))?"
    throw(ModSDPError(C.MODSDP_INVALID_OPTION, "unknown option \"$name\"; $advice"))
end

# A callback may neither yield nor throw, and Core's printing does neither.
function write_line(::Ptr{Cvoid}, line::Ptr{UInt8})::Cvoid
    Core.println(Core.stderr, unsafe_string(line))
    return nothing
end

function log_to_stderr(handle)
    callback = @cfunction(write_line, Cvoid, (Ptr{Cvoid}, Ptr{UInt8}))
    return check(C.modsdp_options_set_log(handle, callback, C_NULL))
end

option_text(value) = string(value)
option_text(value::Integer) = string(value)
option_text(value::Real) = string(Float64(value))
