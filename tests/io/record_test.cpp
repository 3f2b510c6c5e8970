#include "io/record.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;

TEST_CASE("no document holds a number without its evidence") {
  const Field number{"x", Number("0.5")};
  const Field mark{"evidence", Evidence::numerical};
  const auto document = [](const Record& result) { return Document("", {}, {result}); };
  CHECK_THROWS_AS(document({number}), std::logic_error);
  CHECK_THROWS_AS(document({number, {"evidence", Value()}}), std::logic_error);
  CHECK_THROWS_AS(document({{"inner", Record{number}}}), std::logic_error);
  CHECK_THROWS_AS(document({{"list", Records{{number, mark}, {number}}}}), std::logic_error);
  CHECK_NOTHROW(document({{"inner", Record{number}}, mark}));
  CHECK_NOTHROW(document({{"inner", Record{number, mark}}}));
  CHECK_NOTHROW(document({{"name", "text"}}));
}
