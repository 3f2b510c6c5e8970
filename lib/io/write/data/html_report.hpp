#pragma once

#include <iosfwd>

#include "io/record/record.hpp"

namespace sdckit::detail {

/// `stem`.svg and `stem`.csv lie beside the page.
struct PageFigure {
  std::string section;
  std::string stem;
  std::string caption;
};

/// A page with the figures, and the records of `verify` as a table.
void write_html_report(std::ostream& out, const std::vector<PageFigure>& figures,
                       const Records& verdicts);

}  // namespace sdckit::detail
