// The code with which C and Fortran programs find a table and its sweeps at run time.
#pragma once

#include <map>

#include "io/write/code/code_tables.hpp"

namespace sdckit::detail {

class CLookup {
 public:
  /// `prefix` goes before every identifier, and `type` is that of a value.
  CLookup(std::string prefix, std::string type, const NumberFormat& format)
      : prefix_(std::move(prefix)), type_(std::move(type)), format_(format) {}

  void add(const CodeTable& table);
  std::string code() const;

 private:
  std::string prefix_;
  std::string type_;
  NumberFormat format_;
  int count_ = 0;
  std::string arrays_;
  std::string tables_;
};

/// TABLE_KEY, with the table's name shortened where that would pass 63 characters.
std::string fortran_name(const CodeTable& table, const std::string& key);
/// In the order part, row, column, sweep.
Words fortran_extents(const NumberArray& array);

class FortranLookup {
 public:
  void add(const CodeTable& table);
  /// The end of the module's declarations, and its procedures.
  std::string code() const;

 private:
  /// The declaration of each component of the type.
  std::map<std::string, std::string> components_;
  std::string choices_;
  std::string cases_;
  int count_ = 0;
};

}  // namespace sdckit::detail
