# The names and fields of commits 06bacd2 and 1325811. Nothing here is ever removed.

@testset "released names" begin
    exported = """solve solve_range score solve_bound round_bound dual_bound resolution_profile
        margins significance findings communities write_certificate verify ModSDPError"""
    @test Symbol.(split(exported)) ⊆ filter(name -> isdefined(ModSDP, name), names(ModSDP))
    result = "status modularity upper_bound gap exact start_modularity membership objective notes"
    @test Symbol.(split(result)) ⊆ fieldnames(ModSDP.Result)
    @test Symbol.(split("status upper_bound matrix factor dual notes")) ⊆ fieldnames(ModSDP.Bound)
end
