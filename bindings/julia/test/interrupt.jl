# A script for a process of its own, which presses Ctrl-C many times during each call.

using ModSDP

Base.exit_on_sigint(false)
# Far too tangled for a proof.
const TANGLE = [(i, mod1(i * i * k + 7k, 300)) for i in 1:300 for k in 1:5]

const PRESSES = "for k in 1 2 3 4 5 6 7 8 9 10; do kill -INT $(getpid()); sleep 0.02; done"
const ARMED = Ref(false)

# The log's callback holds the thread above the library's frames until the last press has been sent.
function ModSDP.write_line(::Ptr{Cvoid}, ::Ptr{UInt8})::Cvoid
    if ARMED[]
        ARMED[] = false
        ccall(:pclose, Cint, (Ptr{Cvoid},), ccall(:popen, Ptr{Cvoid}, (Cstring, Cstring), PRESSES, "r"))
    end
    return nothing
end

function pressed(call)
    ARMED[] = true
    return call(TANGLE; time_limit = 120, threads = 1, verbose = true)
end

result = pressed(solve)
println(result.status, " ", result.modularity ≈ score(TANGLE, result), " ", result.upper_bound >= result.modularity)
println(pressed(margins).result.status)
println(solve([(1, 2), (3, 4)]).status)
