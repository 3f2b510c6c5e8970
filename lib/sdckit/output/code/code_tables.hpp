// Results as named constants: the common ground of the writers for C, Fortran, Python and Julia.
#pragma once

#include <functional>
#include <iosfwd>

#include "sdckit/output/record.hpp"

namespace sdckit::detail {

/// A vector, a matrix, or a matrix per sweep.
struct NamedArray {
  std::string key;
  /// (entries), (rows, columns) or (sweeps, rows, columns)
  std::vector<int> shape;
  /// The innermost lists, in order.
  std::vector<Numbers> rows;
};

struct CodeTable {
  /// An identifier of at most 44 characters that no other table of the document has, such as
  /// legendre_radau_right_m4_min_sr_s. It ends in _k3, say, where tables differ in K alone.
  std::string name;
  std::string label;
  std::string evidence;
  Words warnings;
  std::vector<std::pair<std::string, long long>> integers;
  std::vector<NamedArray> arrays;
};

void for_each_table(const Document& document, const std::function<void(const CodeTable&)>& visit);

/// An empty line, then the label, the evidence and the warnings as comments.
std::string table_comment(std::string_view marker, const CodeTable& table);

/// The array as nested lists, one innermost list a line.
std::string nested_lists(const NamedArray& array, std::string_view open, std::string_view close,
                         const std::string& indent,
                         const std::function<std::string(const Number&)>& literal);

/// Throws InputError when the language has no type for the number format.
void require_number_type(std::string_view language, const NumberFormat& format);

// `name` is the namespace, the module, or the prefix of C's identifiers.
void write_c(std::ostream& out, const Document& document, const std::string& name);
void write_cpp_constants(std::ostream& out, const Document& document, const std::string& name);
void write_fortran(std::ostream& out, const Document& document, const std::string& name);
void write_python(std::ostream& out, const Document& document);
void write_julia(std::ostream& out, const Document& document, const std::string& name);
void write_latex(std::ostream& out, const Document& document);

}  // namespace sdckit::detail
