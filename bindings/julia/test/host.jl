# How the package behaves in a session: other packages' graphs, printing, progress and Ctrl-C.

push!(LOAD_PATH, joinpath(@__DIR__, "standins"))
import Graphs

function listed_graph(count, edges; directed = false)
    weights = zeros(count, count)
    for (i, j, weight) in edges
        weights[i, j] = weight
        directed || (weights[j, i] = weight)
    end
    return Graphs.ListedGraph(count, [Graphs.Edge(i, j) for (i, j) in edges], weights, directed)
end

displayed(value) = repr(MIME"text/plain"(), value)

function output_of(script)
    return read(`$(Base.julia_cmd()) --startup-file=no --project=$(dirname(@__DIR__)) $script`, String)
end

@testset "a graph of Graphs.jl keeps its loops, weights, directions and isolated nodes" begin
    edges = [(1, 1, 1.0); [(i, j, i == 1 ? 2.0 : 1.0) for (i, j) in TRIANGLES]]
    halves = [1, 1, 1, 2, 2, 2, 3]
    # Of the weight 10, the halves hold 6 and 3, and have the strengths 13 and 7.
    @test near(score(listed_graph(7, edges), halves), 9 / 10 - (13^2 + 7^2) / 20^2)
    @test near(score(listed_graph(7, edges), halves; weight = "none"), 7 / 8 - (9^2 + 7^2) / 16^2)
    @test near(score(listed_graph(7, edges; directed = true), halves), 9 / 10 - (7 * 6 + 3 * 4) / 10^2)
    @test_throws "no direction" solve(listed_graph(7, edges); directed = true)
end

@testset "every form of a partition" begin
    result = solve(TRIANGLES)
    accents = ["caf\u00e9", "cafe\u0301", "caf\u00e9", "b", "b", "b"]
    for form in (result, communities(result), Set.(communities(result)), Dict(pairs(accents)), accents)
        @test near(score(TRIANGLES, form), 5 / 14)
        @test near(solve(TRIANGLES; start = form).start_modularity, 5 / 14)
    end
    @test_throws "lacks node 6" score(TRIANGLES, [[1, 2, 3], [4, 5]])
    @test_throws "node 3 twice" score(TRIANGLES, [[1, 2, 3], [3, 4, 5, 6]])
    @test near(solve(TRIANGLES; fixed = Dict(pairs(accents[1:2]))).modularity, 5 / 14)
    @test occursin("letter case", join(solve(TRIANGLES; fixed = Dict(1 => "A", 2 => "a")).notes))
end

@testset "results print with names and notes, and messages speak Julia" begin
    mktempdir() do folder
        path = joinpath(folder, "edges.txt")
        write(path, "ann bob\nbob cy\ncy ann\ndi ed\ned ed\n")
        for answer in (solve(path; min_size = 2), margins(path), significance(path; simple = true, samples = 3))
            @test occursin("ann, bob, cy", displayed(answer))
            @test length(string(answer)) < 1500
        end
        @test occursin("under the constraints", displayed(solve(path; min_size = 2)))
        @test occursin("ignore_loops = true", displayed(solve(path)))
        @test occursin("ignore_loops = true", displayed(resolution_profile(path, 0.5, 1)))
        @test occursin("ann, bob, cy", displayed(round_bound(solve_bound(path))))
    end
    @test occursin("at most  communities", displayed(solve_range(TRIANGLES, 1:2)))
    @test occursin("Result(optimal", displayed([solve(TRIANGLES), solve(KARATE)]))
    @test_throws "entry (1, 2) is 1.0" solve([0 1; 0 0])
    @test_throws "directed = true" solve([0 1; 0 0])
    @test_throws "the options are" solve(TRIANGLES; max_iter = 2)
    @test_throws "did you mean max_iterations?" solve_bound(TRIANGLES; max_iter = 2)
    @test_throws "takes no start" solve_bound(TRIANGLES; start = ones(6))
end

@testset "progress sees both bounds, and can stop a solve or fail" begin
    tangle = [(i, mod1(i * i * k + 7k, 300)) for i in 1:300 for k in 1:5]
    has_both(moment) = isfinite(moment.modularity) && isfinite(moment.upper_bound)
    @test solve(tangle; progress = has_both, time_limit = Inf, threads = 1).status == :interrupted
    @test_throws "mine" solve(tangle; progress = _ -> error("mine"), time_limit = Inf, threads = 1)
end

@testset "many quick presses of Ctrl-C end a call, and keep its result" begin
    if Sys.islinux()
        @test output_of(joinpath(@__DIR__, "interrupt.jl")) == "interrupted true true\ninterrupted\noptimal\n"
    end
end

@testset "a missing library has a remedy" begin
    present, ModSDP.LibModSDP.libmodsdp = ModSDP.LibModSDP.libmodsdp, "absent/libmodsdp"
    @test_throws "MODSDP_LIBRARY" solve(TRIANGLES)
    ModSDP.LibModSDP.libmodsdp = present
end
