// Writes the size on paper into the files for which gnuplot only knows pixels. Sizes are in points.
#pragma once

#include <complex>
#include <string>

namespace sdckit::detail {

// Both throw InputError for a file of another format.
std::string svg_of_size(std::string svg, std::complex<double> size);
std::string png_of_width(std::string png, double width);

}  // namespace sdckit::detail
