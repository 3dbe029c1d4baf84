# Resuming, checkpoints, parts and merging.

using Serialization: deserialize, serialize

# Without cuts, 23 nodes take some hundred subproblems, and 41 outlast any test.
tangle(n) = filter(allunique, [(i, (i * i * k + 7k) % n + 1) for i in 1:n for k in 1:3])

mktempdir() do folder
    proof, output = joinpath.(folder, ("proof.json", "best.csv"))
    begun = solve(tangle(23); cuts = false, gap = 0.03, threads = 1, certificate = proof)

    @testset "parts merge into a proof" begin
        @test solve(tangle(23); resume = proof, time_limit = 0).upper_bound <= begun.upper_bound + 1e-12
        parts = [solve(tangle(23); resume = begun, part = "$k/2") for k in 1:2]
        @test [part.status for part in parts] == [:part_done, :part_done]
        @test merge_parts(tangle(23), [proof, parts[2]]).status == :verified
        merged = merge_parts(tangle(23), parts)
        @test verify(tangle(23), write_certificate(proof, merged)).status == :optimal
        @test near(merged.modularity, solve(tangle(23)).modularity)
    end

    @testset "refusals of long proofs name their cause" begin
        stored = deserialize(IOBuffer(sprint(serialize, begun)))
        @test_throws "write_certificate" solve(tangle(23); resume = stored)
        @test_throws "resolution" solve(tangle(23); resume = begun, resolution = 2)
        @test_throws "would replace resume" solve(tangle(23); resume = proof, output = proof)
        @test_throws "needs keep_certificate" solve(TRIANGLES; certificate = proof, keep_certificate = false)
        @test_throws "cannot write" solve(TRIANGLES; output = joinpath(folder, "missing", "best.csv"))
        @test_throws ModSDPError merge_parts(TRIANGLES, [begun])
    end

    @testset "checkpoints come during the solve, and a failed write loses nothing" begin
        stop_once_written(_) = isfile(output)
        result = solve(tangle(41); cuts = false, checkpoint = 0.01, output, progress = stop_once_written)
        @test result.status == :interrupted
        rm(output)
        if ispath("/dev/full")
            result = @test_logs (:warn, r"cannot write") solve(KARATE; certificate = "/dev/full", output)
            @test result.status == :optimal && isfile(output)
        end
    end
end
