// The names and shapes in a Fortran module, and its procedures that find a table at run time.
#pragma once

#include <map>

#include "io/write/code/code_tables.hpp"

namespace sdckit::detail {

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
