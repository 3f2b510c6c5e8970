// The functions of a C file that find a table and its sweeps at run time.
#pragma once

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

}  // namespace sdckit::detail
