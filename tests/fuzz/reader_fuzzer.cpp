// Any bytes must give a result or an sdckit::Error from each reader.
#include <cstdint>

#include "io/read/method/claims_file.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/own/own_files.hpp"
#include "io/read/spectrum/spectrum_files.hpp"
#include "sdckit/table.hpp"

using namespace sdckit;
using namespace sdckit::detail;

namespace {

/// A method that a reader returns must be well formed, though it need not exist.
template <class Read>
void try_reader(Read read) {
  std::optional<Method> method;
  try {
    method = read();
  } catch (const Error&) {
    return;
  }
  try {
    describe(*method);
  } catch (const NoSuchMethod&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  try_reader([&] { return Method{.custom_nodes = read_nodes(bytes).nodes}; });
  try_reader([&] { return Method{.tableau = read_tableau(bytes).tableau}; });
  try_reader([&] { return read_claims(bytes, {}).at(0).method; });
  try_reader([&] {
    read_own_method(bytes);
    return Method{.nodes = 3, .custom_precond = read_preconditioner(bytes, 3).matrices};
  });
  try_reader([&] {
    const PreconditionerFile file = read_preconditioner(bytes, 0);
    return Method{.nodes = file.matrices.at(0).rows(), .custom_precond = file.matrices};
  });
  try_reader([&] {
    read_eigenvalues(bytes);
    return Method();
  });
  try_reader([&] {
    read_matrix(bytes);
    return Method();
  });
  return 0;
}
