// The exact side of a search: requirements are claims, which the analysis proves or not.
#pragma once

#include "sdckit/design/models/screen.hpp"

namespace sdckit::detail {

/// `precond` stands for exactly its digits, since those that a search finds define the method.
Method with_found_precond(Method method, const std::string& precond);

bool is_proved(const Claim& claim);

/// All that is reported about the preconditioner of `method`, which `sequence` stands for.
Design analyse(const Method& method, const Sequence& sequence, const Screen& screen,
               const DesignOptions& options);

}  // namespace sdckit::detail
