// Records and figures as plain Python values. sdckit/_results.py and _plot.py take them from there.
#pragma once

#include <pybind11/pybind11.h>

#include "io/record.hpp"
#include "io/write/plot/page.hpp"

namespace sdckit::python {

/// A dict. Numbers become a tuple with the members of `Packed` in sdckit/_numbers.py.
pybind11::object to_python(const detail::Record& record, const NumberFormat& format);

/// For each field: its key, its Python type, its meaning, and the same list for its inner fields.
pybind11::list to_python(const detail::Fields& fields);

pybind11::dict to_python(const detail::Page& page);

}  // namespace sdckit::python
