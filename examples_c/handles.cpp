// From C++, whose header has owning handles and exceptions. Solves for at most 2, 3 and 4
// communities.
#include <modsdp.hpp>

#include <iostream>

int main(int argc, char **argv) try {
    if (argc != 2) throw std::runtime_error("usage: handles FILE");
    const auto graph = modsdp::Graph::read(argv[1]);
    for (int cap = 2; cap <= 4; cap++) {
        const auto result = modsdp::solve(graph, modsdp::Options().set("max_communities", cap));
        std::cout << "at most " << cap << ": " << result.status_name() << ", "
                  << result.modularity() << '\n';
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
