"""The C functions that the package calls. A test compares them with include/modsdp.h."""

from ctypes import CFUNCTYPE
from ctypes import c_char_p as text
from ctypes import c_double as real
from ctypes import c_int32 as i32
from ctypes import c_uint32 as u32
from ctypes import c_uint64 as u64
from ctypes import c_void_p as pointer
from typing import Any

Callback = CFUNCTYPE(i32, pointer, real, real, real)
LogCallback = CFUNCTYPE(None, pointer, text)
ShareCallback = CFUNCTYPE(i32, pointer, real)

ASKING_WITH_ARRAY = i32, pointer, pointer, pointer, u64, ShareCallback, pointer, pointer

# The name without its prefix: the return type, then the parameters' types.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (text,),
    "last_error": (text,),
    "last_error_parts": (text,),
    "status_name": (text, i32),
    "graph_from_edges": (i32, u64, pointer, pointer, pointer, u64, i32, pointer),
    "graph_from_compressed": (i32, u64, pointer, pointer, pointer, u64, i32, pointer),
    "graph_from_bytes": (i32, pointer, u64, text, pointer, pointer),
    "graph_from_table": (
        i32,
        *(pointer, u64, pointer, pointer, u64, pointer, u64, pointer, pointer, pointer),
    ),
    "graph_with_layers": (
        i32,
        *(pointer, pointer, u64, pointer, pointer, u64, pointer, pointer, u64),
        *(pointer, pointer),
    ),
    "graph_stack": (i32, pointer, pointer, u64, pointer, pointer),
    "graph_layer_count": (u64, pointer),
    "graph_layer_name": (text, pointer, u32),
    "graph_physical_count": (u64, pointer),
    "graph_physical_name": (text, pointer, u32),
    "graph_states": (i32, pointer, pointer, pointer, u64),
    "graph_flexibility": (i32, pointer, pointer, u64, pointer, pointer, u64),
    "graph_free": (None, pointer),
    "graph_set_names": (i32, pointer, pointer, u64),
    "graph_set_sides": (i32, pointer, pointer, u64),
    "graph_node_count": (u64, pointer),
    "graph_edge_count": (u64, pointer),
    "graph_is_directed": (i32, pointer),
    "graph_edges": (i32, pointer, pointer, pointer, pointer, u64),
    "graph_name": (text, pointer, u32),
    "graph_note_parts": (text, pointer),
    "choose_weight": (i32, pointer, u64, pointer, pointer, pointer),
    "number_labels": (i32, pointer, u64, pointer, pointer),
    "graph_write_edges": (i32, pointer, text),
    "partition_read": (i32, pointer, text, pointer, u64),
    "partition_write": (i32, pointer, text, pointer, u64),
    "options_new": (i32, pointer),
    "options_free": (None, pointer),
    "options_set": (i32, pointer, text, text),
    "options_get": (i32, pointer, text, pointer, u64),
    "options_set_progress": (i32, pointer, Callback, pointer),
    "options_set_log": (i32, pointer, LogCallback, pointer),
    "summary": (text, text),
    "options_constrain": (i32, pointer, text, pointer, pointer, u64),
    "options_read_constraints": (i32, pointer, pointer, text),
    "options_read_fixed": (i32, pointer, pointer, text),
    "option_count": (u64,),
    "option_info": (text, u64, text),
    "solve_resumable": (
        i32,
        *(pointer, pointer, pointer, u64, pointer, text, text, pointer),
    ),
    "merge": (i32, pointer, pointer, u64, pointer, pointer),
    "solve_range": (i32, pointer, pointer, u64, u64, pointer, u64),
    "score": (i32, pointer, pointer, pointer, u64, pointer),
    "solve_bound": (i32, pointer, pointer, pointer),
    "round": (i32, pointer, pointer, pointer),
    "dual_bound": (i32, pointer, pointer, pointer, u64, pointer),
    "verify_with": (i32, pointer, pointer, pointer, ShareCallback, pointer, pointer),
    "profile": (i32, pointer, pointer, real, real, ShareCallback, pointer, pointer),
    "profile_at": ASKING_WITH_ARRAY,
    "describe": ASKING_WITH_ARRAY,
    "margins_from": ASKING_WITH_ARRAY,
    "significance_from": (
        i32,
        *(
            pointer,
            pointer,
            pointer,
            u64,
            pointer,
            u64,
            ShareCallback,
            pointer,
            pointer,
        ),
    ),
    "result_findings": (text, pointer),
    "result_column_length": (u64, pointer, text),
    "result_column": (i32, pointer, text, pointer, u64),
    "result_free": (None, pointer),
    "result_modularity": (real, pointer),
    "result_upper_bound": (real, pointer),
    "result_status": (i32, pointer),
    "result_membership": (i32, pointer, pointer, u64),
    "result_objective": (text, pointer),
    "result_note_parts": (text, pointer),
    "result_number": (i32, pointer, text, pointer),
    "result_history_length": (u64, pointer),
    "result_history": (i32, pointer, pointer, pointer, pointer, u64),
    "result_certificate": (i32, pointer, pointer),
    "bound_free": (None, pointer),
    "bound_upper_bound": (real, pointer),
    "bound_status": (i32, pointer),
    "bound_rank": (u64, pointer),
    "bound_number": (i32, pointer, text, pointer),
    "bound_matrix": (i32, pointer, pointer, u64),
    "bound_factor": (i32, pointer, pointer, u64),
    "bound_dual": (i32, pointer, pointer, u64),
    "bound_certificate": (i32, pointer, pointer),
    "certificate_read": (i32, text, pointer),
    "certificate_from_bytes": (i32, pointer, u64, pointer),
    "certificate_free": (None, pointer),
    "certificate_write": (i32, pointer, text),
    "certificate_byte_count": (u64, pointer),
    "certificate_bytes": (i32, pointer, pointer, u64),
}
