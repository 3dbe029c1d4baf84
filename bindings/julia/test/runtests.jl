using ModSDP
using SparseArrays: sparse
using Test

const ROOT = joinpath(@__DIR__, "..", "..", "..")
const KARATE = joinpath(ROOT, "examples_c", "karate.txt")
const OPTIMUM = 0.4197896
const TRIANGLES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]

near(value, expected) = isapprox(value, expected; atol = 2e-6)

@testset "every form of a graph" begin
    arcs = sparse(first.(TRIANGLES), last.(TRIANGLES), 1, 6, 6)
    weighted = [(i, j, 2.5) for (i, j) in TRIANGLES]
    pairs = [i => j for (i, j) in TRIANGLES]
    for source in (TRIANGLES, weighted, pairs, arcs + arcs', Matrix(arcs + arcs'))
        result = solve(source)
        @test result.status == :optimal
        @test near(result.modularity, 5 / 14)
        @test communities(result) == [[1, 2, 3], [4, 5, 6]]
    end
    for source in (TRIANGLES, arcs, Matrix(arcs))
        @test near(score(source, [:a, :a, :a, :b, :b, :b]; directed = true), 18 / 49)
    end
    padded = ModSDP.Graph(TRIANGLES; node_count = 7)
    @test solve(padded).membership == [1, 1, 1, 2, 2, 2, 3]
    @test ModSDP.node_names(padded) == string.(1:7)
end

@testset "judging, sides and the range of caps" begin
    judged = solve(KARATE; start = ones(34), time_limit = Inf)
    @test near(judged.start_modularity, 0)
    @test near(judged.modularity, OPTIMUM)
    values = [result.modularity for result in solve_range(KARATE, 2:4)]
    @test all(near.(values, [0.3717949, 0.4020381, OPTIMUM]))
    graph = ModSDP.set_sides!(ModSDP.Graph([(1, 2), (3, 4)]), [true, false, false, true])
    @test near(score(graph, [1, 2, 1, 2]; bipartite = true), -0.5)
end

@testset "bounds and certificates" begin
    bound = solve_bound(KARATE; max_communities = 4)
    GC.gc()
    @test near(bound.upper_bound, 0.4323106)
    @test maximum(abs, bound.factor * bound.factor' - bound.matrix) < 1e-3
    @test near(dual_bound(KARATE, bound.dual; max_communities = 4), bound.upper_bound)
    @test near(round_bound(deepcopy(bound); seed = 1).modularity, OPTIMUM)
    mktempdir() do folder
        path = joinpath(folder, "proof.json")
        @test verify(KARATE, write_certificate(path, bound)).status == :verified
        @test verify(KARATE, write_certificate(path, solve(KARATE))).status == :optimal
        @test_throws ModSDPError verify(TRIANGLES, path)
    end
end

@testset "the questions have their known answers" begin
    @test length(resolution_profile(KARATE, 0.25, 2).pieces) == 9
    @test isapprox(margins(KARATE).runner_up.lower, 0.000986; atol = 1e-6)
    @test significance(KARATE; samples = 9).p_value == 0.1
end

@testset "errors name their cause" begin
    @test_throws "time_limit" solve(TRIANGLES; time_limt = 1)
    @test_throws "not symmetric" solve([0 1; 0 0])
    @test_throws "not square" solve(ones(2, 3))
    @test_throws "nodes from 1" solve([(0, 1)])
    @test_throws "reading a file" solve(TRIANGLES; weight = "none")
    @test_throws ModSDPError score(TRIANGLES, [1, 2])
end

@testset "the manual's code" begin
    page = read(joinpath(ROOT, "docs", "julia.md"), String)
    blocks = [found[1] for found in eachmatch(r"```julia\n(.*?)```"s, page)]
    session = Module()
    mktempdir() do folder
        values = cd(() -> include_string.(Ref(session), blocks), folder)
        @test values[[1, end]] == [:optimal, :interrupted]
        @test values[3].community[3:6:end] == [1, 1, 2]
    end
end

include("released.jl")

include("host.jl")

include("layers.jl")

include("long_proofs.jl")
