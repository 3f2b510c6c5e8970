// Steps of SDC, or of a Runge–Kutta method that is at most diagonally implicit, also as IMEX.
// Needs C++17; with OpenMP, the nodes of a diagonal sweep run in parallel. See docs/sweeper.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <deque>
#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "sdckit/sweep/problem.hpp"
#include "sdckit/sweep/rule.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sdckit::sweep {

enum class Update { last_node, quadrature, interpolation };

/// Where the slopes of the initial guess come from.
enum class Start {
  /// f(t, u) at the start of the step, copied to every node, as in the code of the paper's authors.
  copy_slope,
  /// f at the time of each node, as in the paper's text.
  evaluate_at_nodes,
  /// Zero values and slopes: pySDC's initial_guess="zero".
  zero,
};

/// What Options::tolerance bounds: Sweeper::residual() or Sweeper::last_change().
enum class StopCriterion { on_residual, on_increment };

template <class Real>
struct Options {
  /// The default is `last_node` for SDC with a last node at 1, and `quadrature` otherwise.
  std::optional<Update> update{};
  Start start = Start::copy_slope;
  /// Stop sweeping once the measure of `stop` is at most this; fail if the sweeps run out.
  std::optional<Real> tolerance{};
  /// At most this many threads; 0 for OpenMP's default.
  int threads = 0;
  /// Fewer unknowns than this are not worth a thread. Lower it when f is expensive.
  std::size_t threaded_size = 256;
  /// Your own threads in place of OpenMP's: it must call work(0), …, work(count − 1), and return
  /// once all have. They throw nothing.
  std::function<void(int count, const std::function<void(int)>& work)> parallel_for{};
  StopCriterion stop = StopCriterion::on_residual;
};

struct Counters {
  long long rhs = 0;
  long long solves = 0;
  /// The sum of SolveResult::iterations.
  long long iterations = 0;
  long long sweeps = 0;
  long long rhs_explicit = 0;
};

class StepFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// problem.hpp says what a Problem has. Each node has its own, whose members can be workspace.
template <class Problem, class Real = double, class Scalar = Real>
class Sweeper {
 public:
  using State = std::vector<Scalar>;

  /// Throws std::invalid_argument unless the rule is on [0, 1] and fits problem and options.
  Sweeper(const Problem& problem, std::size_t unknowns, Rule<Real> rule, Options<Real> options = {})
      : Sweeper([&]() -> Problem { return problem; }, unknowns, std::move(rule),
                std::move(options)) {}

  /// For a problem that cannot be copied: make() or make(node) returns one for each node.
  template <class Factory, class = std::enable_if_t<detail::makes<Factory, Problem> ||
                                                    detail::makes<Factory, Problem, void, int>>>
  Sweeper(Factory make, std::size_t unknowns, Rule<Real> rule, Options<Real> options = {})
      : rule_(std::move(rule)), options_(std::move(options)), start_(unknowns) {
    set_up_parts();
    for (int m = 0; m < size(); ++m)
      nodes_.emplace_back(make, m, unknowns).terms.reserve(4 * rule_.nodes.size());
    is_runge_kutta_ = rule_.QDelta[0] == rule_.Q && rule_.end_interpolation.empty();
    is_from_zero_ = options_.start == Start::zero && !is_runge_kutta_;
    history_.reserve(rule_.QDelta.size());
    // Summing the slopes of a stiff problem would amplify the errors of the solves.
    const auto ends_on_row = [](const Part& part) { return part.Q.back() == part.weights; };
    const bool ends_on_stage = is_runge_kutta_
                                   ? std::all_of(parts_.begin(), parts_.end(), ends_on_row)
                                   : rule_.nodes.back() == 1;
    update_ = options_.update.value_or(ends_on_stage ? Update::last_node : Update::quadrature);
    require(update_ != Update::last_node || ends_on_stage,
            "the last node is not the end of the step");
    require(update_ != Update::interpolation || rule_.end_interpolation.size() == nodes_.size(),
            "the rule has no end interpolation");
#ifdef _OPENMP
    if (unknowns >= options_.threaded_size) {
      threads_ = std::min(options_.threads > 0 ? options_.threads : omp_get_max_threads(), size());
    }
#endif
  }

  /// Advances u from t to t + h. On StepFailure, or an exception of the problem, u is unchanged.
  void step(const Real& t, const Real& h, State& u) {
    require(u.size() == start_.size(), "the state has the wrong size");
    start_ = u;
    t_ = t;
    h_ = h;
    last_sweep_ = -1;
    history_.clear();
    sweeps_used_ = 0;
    if (options_.start == Start::evaluate_at_nodes && !is_runge_kutta_) {
      for_each_node(true, [&](int m) { evaluate(m, start_, 1); });
    } else if (!is_runge_kutta_ && !is_from_zero_) {
      for (int p = 0; p < part_count; ++p) evaluate(nodes_[0], p, t, start_, parts_[p].start_slope);
    }
    for (int k = 0;; ++k) {
      const bool is_last = k + 1 == static_cast<int>(rule_.QDelta.size());
      last_sweep_ = -1;
      for_each_node(is_independent_[k],
                    [&](int m) { advance_node(k, m, is_last || options_.tolerance); });
      last_sweep_ = k;
      ++sweeps_;
      ++sweeps_used_;
      const bool on_residual = options_.stop == StopCriterion::on_residual;
      if (options_.tolerance) history_.push_back(on_residual ? residual() : last_change());
      if (options_.tolerance ? history_.back() <= *options_.tolerance : is_last) break;
      if (is_last)
        throw StepFailure(std::string(on_residual ? "the residual" : "the increment") +
                          " is above the tolerance after the last sweep");
    }
    finish(u);
  }

  /// The largest component of u + h·Q·F − U after the last sweep of the last step.
  Real residual() const {
    return largest([&](int m, std::size_t i) {
      Scalar target = start_[i];
      for (int p = 0; p < part_count; ++p) {
        for (int j = 0; j < size(); ++j)
          target += Real(h_ * parts_[p].Q[m][j]) * nodes_[j].slopes[p][last_sweep_ % 2][i];
      }
      return Scalar(target - nodes_[m].value[i]);
    });
  }

  /// The largest component by which that sweep changed U.
  Real last_change() const {
    return largest([&](int m, std::size_t i) {
      if (last_sweep_ == 0 && is_from_zero_) return nodes_[m].value[i];
      return Scalar(nodes_[m].value[i] - (last_sweep_ == 0 ? start_ : nodes_[m].previous)[i]);
    });
  }

  /// How many sweeps the last step completed.
  int sweeps_used() const { return sweeps_used_; }

  /// With a tolerance, the measure after each sweep of the last step. Otherwise empty.
  const std::vector<Real>& history() const { return history_; }

  /// U, f and f_E at a node, counted from 0, after the last sweep. The next step overwrites them.
  const State& stage(int node) const { return swept(node).value; }
  const State& slope(int node) const {
    static_assert(Can::has_rhs, "the problem has no rhs");
    return swept(node).slopes[0][last_sweep_ % 2];
  }
  const State& explicit_slope(int node) const {
    static_assert(Can::has_rhs_explicit, "the problem has no rhs_explicit");
    return swept(node).slopes[part_count - 1][last_sweep_ % 2];
  }

  /// Since construction.
  Counters counters() const {
    Counters total{0, 0, 0, sweeps_, 0};
    for (const Node& node : nodes_) {
      total.rhs += node.counters.rhs;
      total.solves += node.counters.solves;
      total.iterations += node.counters.iterations;
      total.rhs_explicit += node.counters.rhs_explicit;
    }
    return total;
  }

  /// Whether the nodes of every sweep are independent.
  bool is_parallel() const {
    return std::count(is_independent_.begin(), is_independent_.end(), false) == 0;
  }

 private:
  using Can = detail::Abilities<Problem, Real, State>;
  using Vector = typename Rule<Real>::Vector;
  using Matrix = typename Rule<Real>::Matrix;
  static_assert(Can::has_rhs || Can::has_rhs_explicit,
                "the problem needs rhs(t, u, f) or rhs_explicit(t, u, f)");
  static constexpr int part_count = Can::has_rhs && Can::has_rhs_explicit ? 2 : 1;

  /// The coefficients of one right-hand side.
  struct Part {
    Vector nodes;
    Vector weights;
    Matrix Q;
    std::vector<Matrix> QDelta;
    State start_slope;
  };

  struct Term {
    Real factor;
    const Scalar* values;
    Scalar at(std::size_t i) const { return factor * values[i]; }
  };

  /// Aligned, so that two threads never write to one cache line.
  struct alignas(128) Node {
    Problem problem;
    State value;
    State previous;
    State right_side;
    /// For each part. Sweep k writes element k % 2, and reads the other.
    State slopes[part_count][2];
    std::vector<Term> terms;
    Counters counters;
    std::exception_ptr failure;

    template <class Factory>
    Node(Factory& make, int m, std::size_t unknowns)
        : problem(made(make, m)), value(unknowns), previous(unknowns), right_side(unknowns) {
      for (auto& pair : slopes) pair[0] = pair[1] = value;
    }

    void add(const Real& factor, const State& values) { terms.push_back({factor, values.data()}); }
  };

  template <class Factory>
  static Problem made(Factory& make, [[maybe_unused]] int m) {
    if constexpr (detail::makes<Factory, Problem>) {
      return make();
    } else {
      return make(m);
    }
  }

  int size() const { return static_cast<int>(rule_.nodes.size()); }

  const Node& swept(int m) const {
    if (last_sweep_ < 0) throw std::logic_error("sdckit::sweep: no sweep has been completed");
    return nodes_.at(m);
  }

  static void require(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(std::string("sdckit::sweep: ") + fault);
  }

  void set_up_parts() {
    require(size() > 0 && !rule_.QDelta.empty(), "the rule needs a node and a sweep");
    is_independent_.assign(rule_.QDelta.size(), true);
    const Part implicit_part{rule_.nodes, rule_.weights, rule_.Q, rule_.QDelta, start_};
    require_sizes(implicit_part);
    require(
        rule_.is_on_unit_interval(),
        "the rule is not on [0, 1]: its weights do not sum to 1, or its nodes are shifted. Either "
        "a coefficient is wrong, or the table was made for an interval, which step() does not "
        "need");
    if (Can::has_rhs)
      add_part(implicit_part, Can::has_solve || Can::has_solve_with_place,
               "QDelta has a diagonal, so the problem needs solve(t, alpha, b, u)");
    if (!Can::has_rhs_explicit) return;
    require(!rule_.QDelta_explicit.empty(),
            "the problem has rhs_explicit, but the rule has no explicit part");
    const auto own = [](const auto& special, const auto& shared) {
      return special.empty() ? shared : special;
    };
    const Part explicit_part{own(rule_.nodes_explicit, rule_.nodes),
                             own(rule_.weights_explicit, rule_.weights),
                             own(rule_.Q_explicit, rule_.Q), rule_.QDelta_explicit, start_};
    require_sizes(explicit_part);
    add_part(explicit_part, false, "QDelta_explicit is not strictly lower triangular");
  }

  void require_sizes(const Part& part) const {
    const auto fits = [&](const auto& list) { return list.size() == rule_.nodes.size(); };
    const auto is_square = [&](const Matrix& matrix) {
      return fits(matrix) && std::all_of(matrix.begin(), matrix.end(), fits);
    };
    require(fits(part.nodes) && fits(part.weights) && is_square(part.Q) &&
                part.QDelta.size() == rule_.QDelta.size() &&
                std::all_of(part.QDelta.begin(), part.QDelta.end(), is_square),
            "the sizes in the rule disagree");
  }

  void add_part(const Part& part, bool may_have_diagonal, const char* fault_of_diagonal) {
    for (std::size_t k = 0; k < part.QDelta.size(); ++k) {
      for (int m = 0; m < size(); ++m) {
        const Vector& row = part.QDelta[k][m];
        require(may_have_diagonal || row[m] == 0, fault_of_diagonal);
        for (int j = 0; j < size(); ++j) {
          require(j <= m || row[j] == 0, "QDelta is not lower triangular");
          if (j < m && row[j] != 0) is_independent_[k] = false;
        }
      }
    }
    parts_.push_back(part);
  }

  template <class Work>
  void for_each_node(bool independent, const Work& work) {
    const bool has_own_threads = options_.parallel_for && start_.size() >= options_.threaded_size;
    if (!independent || (threads_ == 1 && !has_own_threads)) {
      for (int m = 0; m < size(); ++m) work(m);
      return;
    }
    const auto attempt = [&](int m) {
      nodes_[m].failure = nullptr;
      try {
        work(m);
      } catch (...) {
        nodes_[m].failure = std::current_exception();
      }
    };
    // Later nodes tend to need more iterations. So they come first where threads take what is left,
    // and OpenMP deals them out to and fro: of two threads, one takes the first and the last of
    // four.
    if (has_own_threads) {
      options_.parallel_for(size(), [&](int turn) { attempt(size() - 1 - turn); });
    } else {
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads_) schedule(static, 1)
#endif
      for (int turn = 0; turn < size(); ++turn) {
        const int first = turn - turn % threads_;
        const bool is_back = turn / threads_ % 2 == 1;
        attempt(is_back ? std::min(first + threads_, size()) - 1 - turn % threads_ : turn);
      }
    }
    for (const Node& node : nodes_) {
      if (node.failure) std::rethrow_exception(node.failure);
    }
  }

  static void evaluate(Node& node, [[maybe_unused]] int part, const Real& t, const State& u,
                       State& slope) {
    if constexpr (Can::has_rhs) {
      if (part == 0) {
        node.problem.rhs(t, u, slope);
        ++node.counters.rhs;
        return;
      }
    }
    if constexpr (Can::has_rhs_explicit) {
      node.problem.rhs_explicit(t, u, slope);
      ++node.counters.rhs_explicit;
    }
  }

  void evaluate(int m, const State& u, int parity) {
    for (int p = 0; p < part_count; ++p)
      evaluate(nodes_[m], p, t_ + h_ * parts_[p].nodes[m], u, nodes_[m].slopes[p][parity]);
  }

  /// Adds the node's terms to `sum`, in order. Four to a pass save most of its loads and stores.
  static void add_terms(Node& node, State& sum) {
    auto& terms = node.terms;
    terms.erase(std::remove_if(terms.begin(), terms.end(),
                               [](const Term& term) { return term.factor == 0; }),
                terms.end());
    std::size_t n = 0;
    for (; n + 4 <= terms.size(); n += 4) {
      const Term a = terms[n];
      const Term b = terms[n + 1];
      const Term c = terms[n + 2];
      const Term d = terms[n + 3];
      for (std::size_t i = 0; i < sum.size(); ++i)
        sum[i] = sum[i] + a.at(i) + b.at(i) + c.at(i) + d.at(i);
    }
    for (; n < terms.size(); ++n) {
      const Term term = terms[n];
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term.at(i);
    }
    terms.clear();
  }

  /// Solves U′ − h·Q_Δ·F′ = u + h·(Q − Q_Δ)·F in row m, with such terms for each part.
  void advance_node(int k, int m, bool may_be_last) {
    Node& node = nodes_[m];
    const bool has_one_slope = k == 0 && options_.start == Start::copy_slope;
    const bool has_old_slopes = !has_one_slope && !(k == 0 && is_from_zero_);
    node.right_side = start_;
    for (int p = 0; p < part_count; ++p) {
      const Vector& q_delta = parts_[p].QDelta[k][m];
      Real row_sum = 0;
      for (int j = 0; j < size(); ++j) {
        const Real weight = h_ * (parts_[p].Q[m][j] - q_delta[j]);
        row_sum += weight;
        if (has_old_slopes) node.add(weight, nodes_[j].slopes[p][(k + 1) % 2]);
        if (j < m) node.add(h_ * q_delta[j], nodes_[j].slopes[p][k % 2]);
      }
      if (has_one_slope) node.add(row_sum, parts_[p].start_slope);
    }
    add_terms(node, node.right_side);
    if (may_be_last && k > 0) node.previous = node.value;
    if (parts_[0].QDelta[k][m][m] == 0) {
      node.value = node.right_side;
    } else {
      if (k == 0)
        node.value = is_runge_kutta_ && m > 0 && !is_independent_[k] ? nodes_[m - 1].value : start_;
      if (k == 0 && is_from_zero_) std::fill(node.value.begin(), node.value.end(), Scalar(0));
      solve(node, {m, k});
    }
    evaluate(m, node.value, k % 2);
  }

  void solve(Node& node, Place place) {
    [[maybe_unused]] const Real time = t_ + h_ * rule_.nodes[place.node];
    [[maybe_unused]] const Real& diagonal = rule_.QDelta[place.sweep][place.node][place.node];
    SolveResult result;
    if constexpr (Can::has_solve_with_place) {
      result = node.problem.solve(time, Real(h_ * diagonal), node.right_side, node.value, place);
    } else if constexpr (Can::has_solve) {
      result = node.problem.solve(time, Real(h_ * diagonal), node.right_side, node.value);
    }
    ++node.counters.solves;
    node.counters.iterations += result.iterations;
    if (!result.converged) {
      throw StepFailure("the solve at node " + std::to_string(place.node + 1) + " of sweep " +
                        std::to_string(place.sweep + 1) + " did not converge");
    }
  }

  /// Of |component(node, index)|. NaN when one of them is.
  template <class Component>
  Real largest(const Component& component) const {
    using std::abs;
    swept(0);
    Real result = 0;
    for (int m = 0; m < size(); ++m) {
      for (std::size_t i = 0; i < start_.size(); ++i) {
        Real modulus = abs(component(m, i));
        if (!(modulus >= 0)) return modulus;
        if (modulus > result) result = modulus;
      }
    }
    return result;
  }

  void finish(State& u) {
    State& result = update_ == Update::last_node ? nodes_.back().value : nodes_[0].right_side;
    if (update_ == Update::quadrature) {
      result = start_;
      for (int p = 0; p < part_count; ++p) {
        for (int m = 0; m < size(); ++m)
          nodes_[0].add(h_ * parts_[p].weights[m], nodes_[m].slopes[p][last_sweep_ % 2]);
      }
    } else if (update_ == Update::interpolation) {
      std::fill(result.begin(), result.end(), Scalar(0));
      for (int m = 0; m < size(); ++m) nodes_[0].add(rule_.end_interpolation[m], nodes_[m].value);
    }
    add_terms(nodes_[0], result);
    // Unlike isfinite, this test exists for every real and complex type.
    const Real zero = 0;
    if (!std::all_of(result.begin(), result.end(),
                     [&](const Scalar& x) { return zero * x == zero; }))
      throw StepFailure("the solution diverged: it is not finite");
    u = result;
  }

  Rule<Real> rule_;
  Options<Real> options_;
  std::vector<Part> parts_;
  /// A deque never moves its problems.
  std::deque<Node> nodes_;
  std::vector<bool> is_independent_;
  bool is_runge_kutta_ = false;
  bool is_from_zero_ = false;
  Update update_ = Update::last_node;
  int threads_ = 1;
  long long sweeps_ = 0;
  /// Of the last step.
  State start_;
  Real t_ = 0;
  Real h_ = 0;
  int last_sweep_ = -1;
  int sweeps_used_ = 0;
  std::vector<Real> history_;
};

}  // namespace sdckit::sweep
