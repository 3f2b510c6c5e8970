#pragma once

#include <iosfwd>

#include "io/record/record.hpp"

namespace sdckit::detail {

void write_json(std::ostream& out, const Document& document);

}  // namespace sdckit::detail
