/* A user's shared library, which holds the static one. */
#include <modsdp.h>

int wrapped_solve(const modsdp_graph *graph, modsdp_result **result) {
    return modsdp_solve(graph, 0, result);
}
