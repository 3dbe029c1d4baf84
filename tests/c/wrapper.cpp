// modsdp.hpp, on two triangles that an edge joins.
#include <modsdp.hpp>

#include <cmath>
#include <cstdio>
#include <iostream>

static int failures = 0;

#define EXPECT(condition) \
    (void)((condition) || (std::cerr << "line " << __LINE__ << ": " #condition "\n", ++failures))

template <class Call> static modsdp_code code_of(Call call) {
    try {
        call();
    } catch (const modsdp::Error &error) {
        EXPECT(*error.what() != 0);
        return error.code();
    }
    return MODSDP_OK;
}

static bool near(double value, double expected) { return std::fabs(value - expected) < 1e-5; }

static const modsdp::Membership HALVES = {0, 0, 0, 1, 1, 1};

static void solving(const modsdp::Graph &graph) {
    const auto result = modsdp::solve(graph);
    EXPECT(result.status() == MODSDP_STATUS_OPTIMAL && result.membership() == HALVES);
    EXPECT(near(result.upper_bound(), 5.0 / 14) && result.community_count() == 2);
    EXPECT(near(modsdp::score(graph, HALVES, modsdp::Options().set("resolution", 0.5)), 17.0 / 28));
    EXPECT(near(modsdp::solve_from(graph, modsdp::Membership(6)).number("start_modularity"), 0));

    modsdp::Options options;
    options.set("simple", true).set("seed", UINT64_MAX - 1).keep_apart(0, 1).keep_together(2, 3);
    const auto constrained = modsdp::solve(graph, options);
    const auto labels = constrained.membership();
    EXPECT(labels[0] != labels[1] && labels[2] == labels[3] && constrained.notes().size() == 2);
    options.keep_fixed(0, 7).keep_fixed(1, 7);
    EXPECT(code_of([&] { modsdp::solve(graph, options); }) == MODSDP_INFEASIBLE);
}

static void bounds_and_files(const modsdp::Graph &graph) {
    const auto bound = modsdp::solve_bound(graph, modsdp::Options().set("method", "ipm"));
    EXPECT(near(bound.matrix()[7], 1) && bound.dual().size() == 36);
    EXPECT(bound.factor().size() == 6 * bound.rank() && bound.number("iterations") > 0);
    EXPECT(modsdp::round(bound).membership() == HALVES);
    bound.certificate().write("wrapper.json");
    const auto verdict = modsdp::verify(graph, modsdp::Certificate::read("wrapper.json"));
    EXPECT(near(verdict.upper_bound(), bound.upper_bound()));
    graph.write_partition("wrapper.csv", HALVES);
    EXPECT(graph.read_partition("wrapper.csv") == HALVES);
    std::remove("wrapper.json");
    std::remove("wrapper.csv");
}

static void failing(const modsdp::Graph &graph) {
    EXPECT(code_of([] { modsdp::Options().set("colour", 1); }) == MODSDP_INVALID_OPTION);
    EXPECT(code_of([] { modsdp::Graph::read("absent.txt"); }) == MODSDP_IO_ERROR);
    EXPECT(code_of([] { modsdp::Graph::from_dense(2, {0, 1, 0, 0}); }) == MODSDP_INVALID_INPUT);
    EXPECT(code_of([&] { graph.name(6); }) == MODSDP_INVALID_INPUT);
    EXPECT(code_of([&] { modsdp::score(graph, {0, 1}); }) == MODSDP_INVALID_INPUT);
}

// The graph is far too tangled for a proof, so only the callback ends the solve.
static void callbacks() {
    std::vector<modsdp::Edge> edges;
    for (std::uint32_t node = 0; node < 300; node++)
        for (std::uint32_t k = 1; k <= 5; k++) edges.emplace_back(node, (node * node * k + 7 * k) % 300);
    const auto graph = modsdp::Graph::from_edges(300, edges);
    modsdp::Options first;
    first.set("time_limit", "inf").on_progress([](double, double, double) -> bool { throw 7; });
    modsdp::Options moved = std::move(first);
    int thrown = 0;
    try {
        modsdp::solve(graph, moved);
    } catch (int value) {
        thrown = value;
    }
    EXPECT(thrown == 7);
    moved.on_progress([](double, double, double) { return true; });
    EXPECT(modsdp::solve(graph, moved).status_name() == "interrupted");
}

int main() {
    const auto graph =
        modsdp::Graph::from_edges(6, {{0, 1}, {0, 2}, {1, 2}, {2, 3, 1.0}, {3, 4}, {3, 5}, {4, 5}});
    EXPECT(graph.edge_count() == 7 && graph.name(5) == "5" && graph.notes().empty());
    solving(graph);
    bounds_and_files(graph);
    failing(graph);
    callbacks();
    return failures;
}
