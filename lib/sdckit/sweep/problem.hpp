// What a Sweeper asks of a problem u′ = f(t, u) + f_E(t, u). With State = std::vector<Scalar>:
//
//   void rhs(Real t, const State& u, State& f);
//   void rhs_explicit(Real t, const State& u, State& f);
//   SolveResult solve(Real t, Real alpha, const State& b, State& u);
//   SolveResult solve(Real t, Real alpha, const State& b, State& u, Place place);
//
// solve finds u − alpha·f(t, u) = b, starting from u. A problem needs one of the right-hand sides,
// and one form of solve unless its steps are explicit.
#pragma once

#include <type_traits>
#include <utility>

namespace sdckit::sweep {

struct SolveResult {
  bool converged = false;
  int iterations = 0;
};

/// Both count from 0. For a fixed step size, they determine alpha.
struct Place {
  int node = 0;
  int sweep = 0;
};

namespace detail {

template <class Problem, class Real, class State>
struct Abilities {
  template <class P, class... More>
  static auto solves(int)
      -> decltype(void(std::declval<P&>().solve(std::declval<const Real&>(), std::declval<Real>(),
                                                std::declval<State&>(), std::declval<State&>(),
                                                More()...)),
                  std::true_type());
  template <class P>
  static auto evaluates(int) -> decltype(void(std::declval<P&>().rhs(std::declval<const Real&>(),
                                                                     std::declval<const State&>(),
                                                                     std::declval<State&>())),
                                         std::true_type());
  template <class P>
  static auto splits(int)
      -> decltype(void(std::declval<P&>().rhs_explicit(std::declval<const Real&>(),
                                                       std::declval<const State&>(),
                                                       std::declval<State&>())),
                  std::true_type());
  template <class...>
  static std::false_type solves(...);
  template <class>
  static std::false_type evaluates(...);
  template <class>
  static std::false_type splits(...);

  static constexpr bool has_rhs = decltype(evaluates<Problem>(0))::value;
  static constexpr bool has_rhs_explicit = decltype(splits<Problem>(0))::value;
  static constexpr bool has_solve = decltype(solves<Problem>(0))::value;
  static constexpr bool has_solve_with_place = decltype(solves<Problem, Place>(0))::value;
};

/// Whether make() or make(node) gives a Problem.
template <class Factory, class Problem, class = void, class... Node>
inline constexpr bool makes = false;
template <class Factory, class Problem, class... Node>
inline constexpr bool makes<
    Factory, Problem,
    std::enable_if_t<std::is_same_v<std::invoke_result_t<Factory&, Node...>, Problem>>, Node...> =
    true;

}  // namespace detail
}  // namespace sdckit::sweep
