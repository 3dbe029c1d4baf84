# Runs a long call so that Julia can watch it and stop it.

# What a call reports to, and the exception that its callback held back.
mutable struct Watcher
    progress::Any
    caught::Any
end

# Whether the call must stop. No exception may leave a callback.
function report(watcher::Watcher, moment)
    watcher.caught === nothing || return true
    try
        return exposed(() -> watcher.progress !== nothing && watcher.progress(moment) === true)
    catch exception
        watcher.caught = exception
        return true
    end
end

watcher_at(address) = unsafe_pointer_to_objref(address)::Watcher

on_share(address::Ptr{Cvoid}, share::Cdouble)::Int32 = report(watcher_at(address), share)

function on_progress(address::Ptr{Cvoid}, seconds::Cdouble, modularity::Cdouble, upper_bound::Cdouble)::Int32
    return report(watcher_at(address), (; seconds, modularity, upper_bound))
end

share_callback() = @cfunction(on_share, Int32, (Ptr{Cvoid}, Cdouble))

# The longest pause between presses of Ctrl-C that belong together.
const QUIET_SECONDS = 0.4

# A further press would take the result away, so this returns only once they have ceased.
function absorb_presses(was_pressed)
    was_pressed && Libc.systemsleep(QUIET_SECONDS)
    while report(Watcher(nothing, nothing), nothing)
        Libc.systemsleep(QUIET_SECONDS)
    end
end

# Returns `work(address)`, whose callbacks get that address. Ctrl-C only makes them stop the library,
# so the work ends with what it has. An exception from `progress` is thrown once it has ended.
function watch(work, progress)
    watcher = Watcher(progress, nothing)
    return shielded() do
        result = try
            GC.@preserve watcher work(pointer_from_objref(watcher))
        catch failure
            throw(something(watcher.caught, failure))
        end
        absorb_presses(watcher.caught isa InterruptException)
        watcher.caught isa Union{Nothing,InterruptException} || throw(watcher.caught)
        result
    end
end

# As `watch`, for a call whose callback belongs to its options.
function watch_solve(work, chosen, progress)
    callback = @cfunction(on_progress, Int32, (Ptr{Cvoid}, Cdouble, Cdouble, Cdouble))
    return watch(progress) do address
        check(C.modsdp_options_set_progress(chosen, callback, address))
        work()
    end
end
