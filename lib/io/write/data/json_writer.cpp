// Streams the document, because a table can be far larger than a JSON tree of it could be.
#include "io/write/data/writers.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>

namespace sdckit::detail {
namespace {

class JsonWriter {
 public:
  JsonWriter(std::ostream& out, const NumberFormat& format)
      : out_(out),
        is_float_(format == NumberFormat::of<float>()),
        is_wide_(!is_float_ && format != NumberFormat::of<double>()) {}

  void operator()(std::monostate /*null*/) { out_ << "null"; }
  void operator()(bool truth) { out_ << plain_text(truth); }
  void operator()(long long count) { out_ << count; }
  void operator()(double x) {
    if (std::isnan(x)) return (*this)(std::monostate());
    if (std::isinf(x)) return (*this)(plain_text(x));
    out_ << plain_text(x);
  }
  void operator()(const std::string& text) {
    out_ << nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  void operator()(const Number& number) {
    if (is_wide_ || number.text().ends_with("inf")) {
      out_ << '"' << number.text() << '"';
    } else {
      // Readers parse into a double, so a float is written as the double that equals it.
      out_ << (is_float_ ? plain_text(static_cast<double>(number.as<float>())) : number.text());
    }
  }
  void operator()(const Words& words) { on_one_line(words); }
  void operator()(const Numbers& numbers) { on_one_line(numbers); }
  void operator()(const NumberMatrix& matrix) {
    on_lines("[]", matrix.rows(), [&](int i) { on_one_line(matrix.row(i)); });
  }
  void operator()(const DoubleMatrix& doubles) {
    on_lines("[]", length(doubles.values) / doubles.columns, [&](int i) {
      const auto first = doubles.values.begin() + i * doubles.columns;
      on_one_line(std::vector(first, first + doubles.columns));
    });
  }
  void operator()(const NumberArray& array) { write_lists(array, 0, 0); }
  void operator()(const Record& record) {
    on_lines("{}", static_cast<int>(record.size()), [&](int i) {
      out_ << '"' << record[i].key << "\": ";
      std::visit(*this, record[i].value);
    });
  }
  template <class Item>
  void operator()(const std::vector<Item>& items) {
    on_lines("[]", static_cast<int>(items.size()), [&](int i) { (*this)(items[i]); });
  }

 private:
  /// `index` counts the lists at this depth.
  void write_lists(const NumberArray& array, int depth, int index) {
    if (array.shape.empty()) return (*this)(array.rows[0][0]);
    if (depth + 1 == length(array.shape)) return on_one_line(array.rows[index]);
    on_lines("[]", array.shape[depth],
             [&](int i) { write_lists(array, depth + 1, index * array.shape[depth] + i); });
  }

  template <class Item>
  void on_one_line(const std::vector<Item>& items) {
    out_ << '[';
    for (const Item& item : items) {
      if (&item != items.data()) out_ << ", ";
      (*this)(item);
    }
    out_ << ']';
  }

  template <class WriteItem>
  void on_lines(std::string_view brackets, int count, WriteItem write_item) {
    out_ << brackets[0];
    indent_ += "  ";
    for (int i = 0; i < count; ++i) {
      out_ << (i == 0 ? "\n" : ",\n") << indent_;
      write_item(i);
    }
    indent_.resize(indent_.size() - 2);
    if (count > 0) out_ << '\n' << indent_;
    out_ << brackets[1];
  }

  std::ostream& out_;
  bool is_float_;
  bool is_wide_;
  std::string indent_;
};

}  // namespace

void write_json(std::ostream& out, const Document& document) {
  JsonWriter(out, document.format)(Record{{"schema", 1},
                                          {"command", document.command},
                                          {"number_format", document.format.name()},
                                          {"results", document.results}});
  out << '\n';
}

}  // namespace sdckit::detail
