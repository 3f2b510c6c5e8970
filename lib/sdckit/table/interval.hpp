#pragma once

#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {

/// Throws InputError unless it is positive.
inline Rational interval_width(const TableOptions& options) {
  Rational width = parse_rational(options.end.text()) - parse_rational(options.start.text());
  if (width.sign() <= 0) {
    throw InputError("the interval must end after it starts, but runs from " +
                     quote(options.start.text()) + " to " + quote(options.end.text()));
  }
  return width;
}

}  // namespace sdckit::detail
