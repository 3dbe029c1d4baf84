# Networks in layers, and the answers that describe a partition.

const LAYERS = [TRIANGLES, TRIANGLES, [(1, 2), (1, 6), (2, 6), (2, 3), (3, 4), (3, 5), (4, 5)]]

function adjacency(edges)
    arcs = sparse(first.(edges), last.(edges), 1, 6, 6)
    return Matrix(arcs + arcs')
end

# Mucha's definition with temporal coupling, for a nodes × layers matrix of communities.
function mucha(labels, coupling)
    within = sum(enumerate(adjacency.(LAYERS))) do (s, a)
        sum((a - sum(a; dims = 2) * sum(a; dims = 1) / 14) .* (labels[:, s] .== labels[:, s]'))
    end
    return (within + 2coupling * count(labels[:, 1:2] .== labels[:, 2:3])) / (42 + 24coupling)
end

@testset "every form of layers has Mucha's value" begin
    coupled = (temporal = true, coupling = 0.25)
    matrices = adjacency.(LAYERS)
    best = solve(matrices; coupled...)
    labels = layer_matrix(best).communities
    @test near(best.modularity, mucha(labels, 0.25))
    @test flexibility(best) == [0, 0, 0.5, 0, 0, 0.5]
    @test occursin("18 state nodes in 3 layers", displayed(best)) && occursin("flexibility", displayed(best))
    cube = cat(matrices...; dims = 3)
    named = ["10" => matrices[3], "8" => matrices[1], "9" => matrices[2]]
    graphs = [listed_graph(6, [(i, j, 1) for (i, j) in edges]) for edges in LAYERS]
    for source in (LAYERS, cube, permutedims(cube, (3, 1, 2)), named, graphs)
        @test near(score(source, labels; coupled...), best.modularity)
    end
    edges = reduce(vcat, LAYERS)
    table = (from = first.(edges), to = last.(edges), day = repeat(1:3; inner = 7))
    @test near(score(table, layer_table(best); layer = :day, coupled...), best.modularity)
    @test count(ismissing, layer_matrix(solve([TRIANGLES, [(1, 2)]])).communities) == 4
    @test length(flexibility(round_bound(solve_bound(matrices)))) == 6

    halves = [1, 1, 1, 2, 2, 2]
    for start in (halves, Dict(pairs(halves)), [[1, 2, 3], [4, 5, 6]])
        @test near(solve(matrices; start, coupled...).start_modularity, mucha(repeat(halves, 1, 3), 0.25))
    end
    rows = [(1, 2, :apart), ((4, 1), (4, 2), :apart)]
    held = layer_matrix(solve(matrices; constraints = rows, fixed = Dict(1 => :a, (5, 3) => :a), coupled...)).communities
    @test all(held[1, :] .!= held[2, :]) && held[4, 1] != held[4, 2] && all(held[1, :] .== held[5, 3])
    @test near(margins(matrices; within = 1e-4, coupled...).result.modularity, best.modularity)
    @test near(resolution_profile(matrices, [1, 1.5]; coupled...).points[1].modularity, best.modularity)

    @test_throws "which axis" solve(ones(3, 3, 3))
    @test_throws "which axis" solve(cube; two_mode = true)
    @test size(layer_matrix(solve(ones(2, 3, 4); two_mode = true, layer = 3)).communities) == (5, 4)
    @test_throws "cannot be matched" solve([ones(2, 2), ones(3, 3)])
    @test_throws "must name" score((; table..., from = table.to, to = table.from), halves; layer = :day)
    @test_throws "no layers" flexibility(solve(TRIANGLES))
end

@testset "plateaus, roles, differences and null graphs" begin
    found = resolution_profile(KARATE; gap = Inf)
    @test [maximum(plateau.membership) for plateau in found.plateaus[1:2]] == [2, 4]
    @test maximum(solve(KARATE; communities = 2).membership) == 2

    described = describe_partition(TRIANGLES, [1, 1, 1, 2, 2, 2])
    @test near(described.roles.participation[3], 4 / 9)
    @test isequal(described.roles.second, [missing, missing, 2, 1, missing, missing])
    @test described.communities.inner_weight == [3, 3]
    @test occursin("not proved", displayed(described))

    judged = solve(TRIANGLES; start = [1, 1, 2, 2, 2, 2])
    @test differences(judged).moved == [3]
    @test occursin("1 node moves: 3", displayed(judged)) && !occursin("proved ", displayed(judged))
    @test differences(margins(TRIANGLES; start = ones(6)).result).matches.best == [1, 2]

    own = significance(TRIANGLES; null_graphs = [TRIANGLES, [(1, j) for j in 2:6], ones(6, 6)])
    @test (own.null_model, own.p_value) == (:own, 2 / 4)
    @test near(own.estimates.mean, sum(first, own.nulls) / 3)
    @test_throws "has 4 nodes" significance(TRIANGLES; null_graphs = [ones(4, 4)])
    @test significance([6 1 0; 1 6 5]; bipartite = true, samples = 3).null_model == :totals
end
