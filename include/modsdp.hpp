// modsdp for C++11 and later: owning handles, exceptions and vectors over the C API.
//
// modsdp.h documents each call. Objects can be moved but not copied, and get() lends the C handle
// to any function that is not wrapped here. Nodes and communities are numbered from 0.

#ifndef MODSDP_HPP
#define MODSDP_HPP

#include <modsdp.h>

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace modsdp {

// A failed call, with the library's message.
class Error : public std::runtime_error {
  public:
    explicit Error(modsdp_code code) : std::runtime_error(modsdp_last_error()), code_(code) {}
    modsdp_code code() const noexcept { return code_; }

  private:
    modsdp_code code_;
};

// Throws for a code other than MODSDP_OK.
inline void check(modsdp_code code) {
    if (code != MODSDP_OK) throw Error(code);
}

// Each node's community.
using Membership = std::vector<std::uint32_t>;

namespace detail {

template <class T, void (*Free)(T *)> class Handle {
  public:
    using type = T;
    // Takes over a handle from the C API.
    explicit Handle(T *owned) noexcept : handle_(owned, Free) {}
    T *get() noexcept { return handle_.get(); }
    const T *get() const noexcept { return handle_.get(); }

  private:
    std::unique_ptr<T, void (*)(T *)> handle_;
};

// An exception must not cross the library, so a callback leaves it here. Callbacks run on the
// calling thread.
inline std::exception_ptr &held_back() {
    static thread_local std::exception_ptr exception;
    return exception;
}

inline void finish(modsdp_code code) {
    std::exception_ptr exception;
    std::swap(exception, held_back());
    if (exception) std::rethrow_exception(exception);
    check(code);
}

// Calls a function whose last argument receives a new handle.
template <class Owner, class Function, class... Arguments>
Owner make(Function function, Arguments... arguments) {
    typename Owner::type *handle = nullptr;
    const modsdp_code code = function(arguments..., &handle);
    Owner owner(handle);
    finish(code);
    return owner;
}

// Calls a function whose last arguments are a buffer and its capacity.
template <class T, class Function, class... Arguments>
std::vector<T> copy(std::uint64_t length, Function function, Arguments... arguments) {
    std::vector<T> values(static_cast<std::size_t>(length));
    check(function(arguments..., values.data(), length));
    return values;
}

template <class Function, class... Arguments>
double number(Function function, Arguments... arguments) {
    double value = 0;
    check(function(arguments..., &value));
    return value;
}

inline std::string text(const char *text) {
    if (!text) throw Error(MODSDP_INVALID_INPUT);
    return text;
}

inline std::vector<std::string> lines(const char *joined) {
    const std::string all = text(joined);
    std::vector<std::string> lines;
    for (std::size_t start = 0; start < all.size(); start += lines.back().size() + 1)
        lines.push_back(all.substr(start, all.find('\n', start) - start));
    return lines;
}

} // namespace detail

// Options by name. Each setter returns the options, so calls can be chained.
class Options : public detail::Handle<modsdp_options, modsdp_options_free> {
  public:
    // Sees the seconds, the modularity and the upper bound, and returns true to stop.
    using Progress = std::function<bool(double, double, double)>;

    Options() : Handle(detail::make<Handle>(modsdp_options_new)) {}

    Options &set(const std::string &name, const std::string &value) {
        check(modsdp_options_set(get(), name.c_str(), value.c_str()));
        return *this;
    }

    // Whole numbers and truth values go as text, since a double cannot hold every seed.
    template <class T, typename std::enable_if<std::is_integral<T>::value, int>::type = 0>
    Options &set(const std::string &name, T value) {
        return set(name, std::to_string(value));
    }

    Options &set(const std::string &name, double value) {
        check(modsdp_options_set_number(get(), name.c_str(), value));
        return *this;
    }

    Options &keep_together(std::uint32_t node, std::uint32_t other) {
        return constrain("together", node, other);
    }
    Options &keep_apart(std::uint32_t node, std::uint32_t other) {
        return constrain("apart", node, other);
    }
    Options &keep_fixed(std::uint32_t node, std::uint32_t community) {
        return constrain("fixed", node, community);
    }

    // An exception from the callback stops the solve, and is thrown once that has ended.
    Options &on_progress(Progress progress) {
        progress_.reset(new Progress(std::move(progress)));
        check(modsdp_options_set_progress(get(), *progress_ ? report : nullptr, progress_.get()));
        return *this;
    }

  private:
    Options &constrain(const char *kind, std::uint32_t first, std::uint32_t second) {
        check(modsdp_options_constrain(get(), kind, &first, &second, 1));
        return *this;
    }

    static std::int32_t report(void *progress, double seconds, double modularity, double bound) {
        if (detail::held_back()) return 1;
        try {
            return (*static_cast<Progress *>(progress))(seconds, modularity, bound);
        } catch (...) {
            detail::held_back() = std::current_exception();
            return 1;
        }
    }

    std::unique_ptr<Progress> progress_;
};

struct Edge {
    Edge(std::uint32_t from, std::uint32_t to, double value = 1)
        : source(from), target(to), weight(value) {}
    std::uint32_t source, target;
    double weight;
};

class Graph : public detail::Handle<modsdp_graph, modsdp_graph_free> {
  public:
    using Handle::Handle;

    static Graph read(const std::string &path, const Options &options = Options()) {
        return detail::make<Graph>(modsdp_graph_read, path.c_str(), options.get());
    }

    static Graph from_edges(std::uint64_t node_count, const std::vector<Edge> &edges,
                            bool directed = false) {
        std::vector<std::uint32_t> sources, targets;
        std::vector<double> weights;
        for (const Edge &edge : edges) {
            sources.push_back(edge.source);
            targets.push_back(edge.target);
            weights.push_back(edge.weight);
        }
        return detail::make<Graph>(modsdp_graph_from_edges, node_count, sources.data(),
                                   targets.data(), weights.data(), edges.size(), directed);
    }

    // `entries` has the matrix row by row.
    static Graph from_dense(std::uint64_t node_count, const std::vector<double> &entries,
                            bool directed = false) {
        return detail::make<Graph>(modsdp_graph_from_dense, node_count, entries.data(),
                                   entries.size(), directed);
    }

    std::uint64_t node_count() const { return modsdp_graph_node_count(get()); }
    std::uint64_t edge_count() const { return modsdp_graph_edge_count(get()); }
    std::string name(std::uint32_t node) const {
        return detail::text(modsdp_graph_name(get(), node));
    }
    std::vector<std::string> notes() const { return detail::lines(modsdp_graph_notes(get())); }

    Membership read_partition(const std::string &path) const {
        return detail::copy<std::uint32_t>(node_count(), modsdp_partition_read, get(), path.c_str());
    }
    void write_partition(const std::string &path, const Membership &membership) const {
        check(modsdp_partition_write(get(), path.c_str(), membership.data(), membership.size()));
    }
};

class Certificate : public detail::Handle<modsdp_certificate, modsdp_certificate_free> {
  public:
    using Handle::Handle;

    static Certificate read(const std::string &path) {
        return detail::make<Certificate>(modsdp_certificate_read, path.c_str());
    }
    void write(const std::string &path) const {
        check(modsdp_certificate_write(get(), path.c_str()));
    }
};

// A partition, its modularity, and an upper bound on every partition.
class Result : public detail::Handle<modsdp_result, modsdp_result_free> {
  public:
    using Handle::Handle;

    modsdp_status status() const { return modsdp_result_status(get()); }
    std::string status_name() const { return detail::text(modsdp_status_name(status())); }
    double modularity() const { return modsdp_result_modularity(get()); }
    double upper_bound() const { return modsdp_result_upper_bound(get()); }
    std::uint64_t community_count() const { return modsdp_result_community_count(get()); }
    Membership membership() const {
        const std::uint64_t count = modsdp_result_node_count(get());
        return detail::copy<std::uint32_t>(count, modsdp_result_membership, get());
    }
    std::vector<std::string> notes() const { return detail::lines(modsdp_result_notes(get())); }
    // A figure that modsdp_result_number lists, such as "gap".
    double number(const std::string &name) const {
        return detail::number(modsdp_result_number, get(), name.c_str());
    }
    Certificate certificate() const {
        return detail::make<Certificate>(modsdp_result_certificate, get());
    }
};

// A solved relaxation. Its matrices come row by row.
class Bound : public detail::Handle<modsdp_bound, modsdp_bound_free> {
  public:
    using Handle::Handle;

    modsdp_status status() const { return modsdp_bound_status(get()); }
    std::string status_name() const { return detail::text(modsdp_status_name(status())); }
    double upper_bound() const { return modsdp_bound_upper_bound(get()); }
    std::uint64_t node_count() const { return modsdp_bound_node_count(get()); }
    std::uint64_t rank() const { return modsdp_bound_rank(get()); }
    std::vector<double> matrix() const {
        return detail::copy<double>(node_count() * node_count(), modsdp_bound_matrix, get());
    }
    std::vector<double> factor() const {
        return detail::copy<double>(node_count() * rank(), modsdp_bound_factor, get());
    }
    std::vector<double> dual() const {
        return detail::copy<double>(node_count() * node_count(), modsdp_bound_dual, get());
    }
    // A figure that modsdp_bound_number lists, such as "iterations".
    double number(const std::string &name) const {
        return detail::number(modsdp_bound_number, get(), name.c_str());
    }
    Certificate certificate() const {
        return detail::make<Certificate>(modsdp_bound_certificate, get());
    }
};

inline Result solve(const Graph &graph, const Options &options = Options()) {
    return detail::make<Result>(modsdp_solve, graph.get(), options.get());
}

inline Result solve_from(const Graph &graph, const Membership &start,
                         const Options &options = Options()) {
    return detail::make<Result>(modsdp_solve_from, graph.get(), options.get(), start.data(),
                                start.size());
}

inline double score(const Graph &graph, const Membership &membership,
                    const Options &options = Options()) {
    return detail::make<Result>(modsdp_score, graph.get(), options.get(), membership.data(),
                                membership.size())
        .modularity();
}

inline Bound solve_bound(const Graph &graph, const Options &options = Options()) {
    return detail::make<Bound>(modsdp_solve_bound, graph.get(), options.get());
}

inline Result round(const Bound &bound, const Options &options = Options()) {
    return detail::make<Result>(modsdp_round, bound.get(), options.get());
}

inline Result verify(const Graph &graph, const Certificate &certificate) {
    return detail::make<Result>(modsdp_verify, graph.get(), certificate.get());
}

} // namespace modsdp

#endif
