"""
Finds communities in a network and proves how good they are. Start with [`solve`](@ref).

`ModSDP.LibModSDP` has every function of the C API.
"""
module ModSDP

using SparseArrays: AbstractSparseMatrix, sparse

export solve, solve_range, score, solve_bound, round_bound, dual_bound
export resolution_profile, margins, significance, findings
export describe_partition, differences, layer_table, layer_matrix, flexibility
export communities, write_certificate, verify, merge_parts, ModSDPError

include("LibModSDP.jl")
const C = LibModSDP

include("messages.jl")
include("interrupts.jl")
include("handles.jl")
include("graph.jl")
include("tables.jl")
include("results.jl")
include("layers.jl")
include("partitions.jl")
include("watch.jl")
include("saving.jl")
include("calls.jl")
include("questions.jl")
include("printing.jl")

end
