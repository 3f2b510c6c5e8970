// Steps of SDC, or of an explicit or diagonally implicit Runge–Kutta method, for u′ = f(t, u).
// Needs C++17; with OpenMP, the nodes of a diagonal sweep run in parallel. See docs/sweeper.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <exception>
#include <optional>
#include <stdexcept>
#include <string>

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
};

template <class Real>
struct Options {
  /// The default is `last_node` for SDC with a last node at 1, and `quadrature` otherwise.
  std::optional<Update> update{};
  Start start = Start::copy_slope;
  /// Stop sweeping once the collocation residual is at most this; fail if the sweeps run out.
  std::optional<Real> tolerance{};
  /// At most this many threads; 0 for OpenMP's default.
  int threads = 0;
  /// Fewer unknowns than this are not worth a thread. Lower it when f is expensive.
  std::size_t threaded_size = 256;
};

struct SolveResult {
  bool converged = false;
  int iterations = 0;
};

struct Counters {
  long long rhs = 0;
  long long solves = 0;
  /// The sum of SolveResult::iterations.
  long long iterations = 0;
  long long sweeps = 0;
};

class StepFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// With State = std::vector<Scalar>, a Problem has
///   void rhs(Real t, const State& u, State& f);
///   SolveResult solve(Real t, Real alpha, const State& b, State& u);
/// where solve finds u − alpha·f(t, u) = b, starting from u. Each node gets its own copy of the
/// problem, so its members can serve as workspace.
template <class Problem, class Real = double, class Scalar = Real>
class Sweeper {
 public:
  using State = std::vector<Scalar>;

  /// Throws std::invalid_argument when the rule is not on [0, 1], or does not fit the options.
  Sweeper(const Problem& problem, std::size_t unknowns, Rule<Real> rule, Options<Real> options = {})
      : rule_(std::move(rule)), options_(std::move(options)), start_slope_(unknowns) {
    check_rule();
    const State zeros(unknowns);
    nodes_.resize(rule_.nodes.size(), Node{problem, zeros, zeros, {zeros, zeros}, {}, {}});
    is_runge_kutta_ = rule_.QDelta[0] == rule_.Q && rule_.end_interpolation.empty();
    // Summing the slopes of a stiff problem would amplify the errors of the solves.
    const bool ends_on_stage =
        is_runge_kutta_ ? rule_.Q.back() == rule_.weights : rule_.nodes.back() == 1;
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
    require(u.size() == start_slope_.size(), "the state has the wrong size");
    const Step current{t, h, u};
    if (options_.start == Start::evaluate_at_nodes && !is_runge_kutta_) {
      for_each_node(true, [&](int m) {
        evaluate(nodes_[m], t + h * rule_.nodes[m], u, nodes_[m].slopes[1]);
      });
    } else if (!is_runge_kutta_) {
      evaluate(nodes_[0], t, u, start_slope_);
    }
    int k = 0;
    for (;; ++k) {
      for_each_node(is_diagonal_[k], [&](int m) { advance_node(current, k, m); });
      ++sweeps_;
      if (options_.tolerance && meets_tolerance(current, k)) break;
      if (k + 1 < static_cast<int>(rule_.QDelta.size())) continue;
      if (options_.tolerance)
        throw StepFailure("the residual is above the tolerance after the last sweep");
      break;
    }
    finish(h, k, u);
  }

  /// Since construction.
  Counters counters() const {
    Counters total{0, 0, 0, sweeps_};
    for (const Node& node : nodes_) {
      total.rhs += node.counters.rhs;
      total.solves += node.counters.solves;
      total.iterations += node.counters.iterations;
    }
    return total;
  }

  /// Whether the nodes of every sweep are independent.
  bool is_parallel() const {
    return std::count(is_diagonal_.begin(), is_diagonal_.end(), false) == 0;
  }

 private:
  /// Aligned, so that two threads never write to one cache line.
  struct alignas(128) Node {
    Problem problem;
    State value;
    State right_side;
    /// Sweep k writes slopes[k % 2], and reads the other.
    State slopes[2];
    Counters counters;
    std::exception_ptr failure;
  };

  struct Step {
    const Real& t;
    const Real& h;
    const State& u;
  };

  int size() const { return static_cast<int>(rule_.nodes.size()); }

  static void require(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(std::string("sdckit::sweep: ") + fault);
  }

  void check_rule() {
    const auto is_square = [&](const typename Rule<Real>::Matrix& matrix) {
      const auto fits = [&](const auto& row) { return row.size() == rule_.nodes.size(); };
      return fits(matrix) && std::all_of(matrix.begin(), matrix.end(), fits);
    };
    require(size() > 0 && !rule_.QDelta.empty(), "the rule needs a node and a sweep");
    require(rule_.weights.size() == rule_.nodes.size() && is_square(rule_.Q) &&
                std::all_of(rule_.QDelta.begin(), rule_.QDelta.end(), is_square),
            "the sizes in the rule disagree");
    require(
        rule_.is_on_unit_interval(),
        "the rule is not on [0, 1]: its weights do not sum to 1, or its nodes are shifted. Make "
        "the table without an interval, since step() scales it");
    for (const auto& q_delta : rule_.QDelta) {
      is_diagonal_.push_back(true);
      for (int m = 0; m < size(); ++m) {
        for (int j = 0; j < size(); ++j) {
          require(j <= m || q_delta[m][j] == 0, "QDelta is not lower triangular");
          if (j < m && q_delta[m][j] != 0) is_diagonal_.back() = false;
        }
      }
    }
  }

  template <class Work>
  void for_each_node(bool independent, const Work& work) {
    if (!independent || threads_ == 1) {
      for (int m = 0; m < size(); ++m) work(m);
      return;
    }
    // Later nodes tend to need more iterations, so they are dealt out to and fro: with two threads,
    // one takes the first and the last of four.
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads_) schedule(static, 1)
#endif
    for (int turn = 0; turn < size(); ++turn) {
      const int first = turn - turn % threads_;
      const bool is_back = turn / threads_ % 2 == 1;
      const int m = is_back ? std::min(first + threads_, size()) - 1 - turn % threads_ : turn;
      nodes_[m].failure = nullptr;
      try {
        work(m);
      } catch (...) {
        nodes_[m].failure = std::current_exception();
      }
    }
    for (const Node& node : nodes_) {
      if (node.failure) std::rethrow_exception(node.failure);
    }
  }

  static void evaluate(Node& node, const Real& t, const State& u, State& slope) {
    node.problem.rhs(t, u, slope);
    ++node.counters.rhs;
  }

  static void add_scaled(State& sum, const Real& factor, const State& term) {
    if (factor == 0) return;
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
  }

  /// Solves U′ − h·Q_Δ·F′ = u + h·(Q − Q_Δ)·F in row m.
  void advance_node(const Step& step, int k, int m) {
    Node& node = nodes_[m];
    const auto& q_delta = rule_.QDelta[k][m];
    const bool has_one_slope = k == 0 && options_.start == Start::copy_slope;
    node.right_side = step.u;
    Real row_sum = 0;
    for (int j = 0; j < size(); ++j) {
      const Real weight = step.h * (rule_.Q[m][j] - q_delta[j]);
      row_sum += weight;
      if (!has_one_slope) add_scaled(node.right_side, weight, nodes_[j].slopes[(k + 1) % 2]);
      if (j < m) add_scaled(node.right_side, step.h * q_delta[j], nodes_[j].slopes[k % 2]);
    }
    if (has_one_slope) add_scaled(node.right_side, row_sum, start_slope_);

    const Real time = step.t + step.h * rule_.nodes[m];
    if (q_delta[m] == 0) {
      node.value = node.right_side;
    } else {
      if (k == 0)
        node.value = is_runge_kutta_ && m > 0 && !is_diagonal_[k] ? nodes_[m - 1].value : step.u;
      const SolveResult result =
          node.problem.solve(time, Real(step.h * q_delta[m]), node.right_side, node.value);
      ++node.counters.solves;
      node.counters.iterations += result.iterations;
      if (!result.converged) {
        throw StepFailure("the solve at node " + std::to_string(m + 1) + " of sweep " +
                          std::to_string(k + 1) + " did not converge");
      }
    }
    evaluate(node, time, node.value, node.slopes[k % 2]);
  }

  /// Whether |u + h·Q·F − U| ≤ tolerance in every component.
  bool meets_tolerance(const Step& step, int k) {
    using std::abs;
    for (int m = 0; m < size(); ++m) {
      State& target = nodes_[m].right_side;
      target = step.u;
      for (int j = 0; j < size(); ++j)
        add_scaled(target, step.h * rule_.Q[m][j], nodes_[j].slopes[k % 2]);
      for (std::size_t i = 0; i < target.size(); ++i) {
        if (!(abs(target[i] - nodes_[m].value[i]) <= *options_.tolerance)) return false;
      }
    }
    return true;
  }

  void finish(const Real& h, int k, State& u) {
    State& result = update_ == Update::last_node ? nodes_.back().value : nodes_[0].right_side;
    if (update_ == Update::quadrature) {
      result = u;
      for (int m = 0; m < size(); ++m)
        add_scaled(result, h * rule_.weights[m], nodes_[m].slopes[k % 2]);
    } else if (update_ == Update::interpolation) {
      std::fill(result.begin(), result.end(), Scalar(0));
      for (int m = 0; m < size(); ++m)
        add_scaled(result, rule_.end_interpolation[m], nodes_[m].value);
    }
    // Unlike isfinite, this test exists for every real and complex type.
    const Real zero = 0;
    if (!std::all_of(result.begin(), result.end(),
                     [&](const Scalar& x) { return zero * x == zero; }))
      throw StepFailure("the solution diverged: it is not finite");
    u = result;
  }

  Rule<Real> rule_;
  Options<Real> options_;
  State start_slope_;
  std::vector<Node> nodes_;
  std::vector<bool> is_diagonal_;
  bool is_runge_kutta_ = false;
  Update update_ = Update::last_node;
  int threads_ = 1;
  long long sweeps_ = 0;
};

}  // namespace sdckit::sweep
