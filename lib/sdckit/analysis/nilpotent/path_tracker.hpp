// Finds the solutions of a MinorSystem F(y) = 0 by continuation. Nothing here has an error bound.
//
// The start system G(y) = 0 says that the y_i are the roots of a given polynomial, in any order, so
// it has n! solutions. Each is followed along s·γ·G(y) + (1 − s)·F(y) = 0 from s = 1 to 0. For all
// but finitely many directions of the complex γ the paths never meet, and each isolated solution of
// F is the end of one (Morgan and Sommese, Appl. Math. Comput. 24, 1987).
#pragma once

#include <functional>

#include "sdckit/method/nilpotent/minor_system.hpp"

namespace sdckit::detail {

/// The end of the path with a number from 0 to n! − 1, or nothing when the path is lost, as one to
/// infinity always is. Threads may share it.
using PathTracker = std::function<Unknowns(int path)>;

/// From level 0 on, each is slower, with shorter steps or a wider number type.
inline constexpr int tracker_levels = 3;
PathTracker path_tracker(const MinorSystem& system, int level);

}  // namespace sdckit::detail
