# Keeps Ctrl-C from throwing across the library's frames, whose workers still borrow from them.

# After several quick presses Julia throws in spite of `disable_sigint`. On Linux it does that from
# its handler of SIGUSR2, so blocking that signal puts it off.
const SIGUSR2, SIG_BLOCK, SIG_UNBLOCK = 12, 0, 1

# Returns whether they were blocked before.
function block_forced_interrupts(block::Bool)
    Sys.islinux() || return false
    signals, before = zeros(UInt8, 128), zeros(UInt8, 128)
    ccall(:sigaddset, Cint, (Ptr{UInt8}, Cint), signals, SIGUSR2)
    how = block ? SIG_BLOCK : SIG_UNBLOCK
    ccall(:pthread_sigmask, Cint, (Cint, Ptr{UInt8}, Ptr{UInt8}), how, signals, before)
    return ccall(:sigismember, Cint, (Ptr{UInt8}, Cint), before, SIGUSR2) == 1
end

# Runs `work()` on this thread, while Ctrl-C waits.
function shielded(work)
    # `reenable_sigint` undoes just one `disable_sigint`.
    get(task_local_storage(), :modsdp_shielded, false) && return work()
    task = current_task()
    was_sticky, task.sticky = task.sticky, true
    return disable_sigint() do
        was_blocked = block_forced_interrupts(true)
        try
            task_local_storage(work, :modsdp_shielded, true)
        finally
            block_forced_interrupts(was_blocked)
            task.sticky = was_sticky
        end
    end
end

# Within `shielded`, runs `work()` with Ctrl-C let in. One that has been waiting is thrown first.
function exposed(work)
    return task_local_storage(:modsdp_shielded, false) do
        try
            block_forced_interrupts(false)
            reenable_sigint(work)
        finally
            block_forced_interrupts(true)
        end
    end
end
