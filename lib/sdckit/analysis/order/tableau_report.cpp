// K sweeps as one Butcher tableau.
#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/order.hpp"
#include "sdckit/table/table_support.hpp"

namespace sdckit {
namespace {

using namespace detail;

constexpr int stage_limit = 2048;

/// The rows of sweep k: their entries for the sweep before (or for stage 0), then for sweep k.
RealMatrix sweep_rows(const Scheme& scheme, int k) {
  const Sweep sweep = scheme.sweep(k);
  const RealMatrix q_delta = sweep.q_delta();
  const RealMatrix rest = scheme.nonstiff_matrix(k);
  std::vector<Reals> rows;
  for (int i = 0; i < scheme.size(); ++i) {
    const Reals own = q_delta.row(i);
    Reals& row = rows.emplace_back(rest.row(i));
    if (k == 1) {
      row = {sweep.integrates_constants || scheme.starts_from_zero()
                 ? Real()
                 : scheme.rule().nodes()[i] - dot(own, Reals(own.size(), 1))};
    }
    row.insert(row.end(), own.begin(), own.end());
  }
  return RealMatrix::from_rows(rows);
}

/// `entries`, with zeros before them so that they end at stage `end`, and zeros after up to `size`.
Numbers placed(const Numbers& entries, int end, int size) {
  Numbers row(size);
  std::ranges::copy(entries, row.begin() + end - length(entries));
  return row;
}

ButcherTableau sdc_tableau(const Scheme& scheme, Decider& decider, const NumberFormat& format) {
  const int size = 1 + scheme.size() * scheme.sweeps();
  const Numbers nodes = decider.round(scheme.rule().nodes(), format);
  std::vector<Numbers> rows{Numbers(size)};
  Numbers c{0};
  RealMatrix block;
  NumberMatrix rounded;
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    if (k <= 2 || !scheme.repeats(k)) {
      block = sweep_rows(scheme, k);
      rounded = decider.round(block, format);
    }
    for (int i = 0; i < scheme.size(); ++i)
      rows.push_back(placed(rounded.row(i), 1 + k * scheme.size(), size));
    c.insert(c.end(), nodes.begin(), nodes.end());
  }
  const Basis basis = nodal_basis(scheme);
  Reals b = scheme.rule().weights();
  if (!basis.integrates) {
    b.resize(block.cols());
    for (int j = 0; j < block.cols(); ++j) b[j] = basis.output(block.column(j));
  }
  return {NumberMatrix(std::move(rows)), placed(decider.round(b, format), size, size), c};
}

}  // namespace

TableauReport butcher_tableau(const Method& method, const NumberFormat& format) {
  const Scheme scheme(method);
  require_range("for a tableau, M*K", static_cast<long long>(scheme.size()) * scheme.sweeps(), 1,
                stage_limit);
  require_promised_stability(scheme);
  if (!format.is_named()) check_format_width(scheme, format);
  TableauReport report{.method = scheme.info(), .tableau = {}, .evidence = scheme.evidence()};
  const auto rounded = [&](const Scheme& part, const std::optional<ButcherTableau>& given) {
    return decide(starting_bits(format), report.evidence, [&](Decider& decider) {
      if (part.collocation()) return sdc_tableau(part, decider, format);
      const Rule& rule = part.rule();
      const Reals embedded = given ? evaluate_expressions(given->b_embedded) : Reals();
      return ButcherTableau{decider.round(rule.Q(), format), decider.round(rule.weights(), format),
                            decider.round(rule.nodes(), format), decider.round(embedded, format)};
    });
  };
  report.tableau = rounded(scheme, method.tableau);
  if (const Scheme* part = scheme.explicit_part())
    report.explicit_tableau = rounded(*part, method.explicit_tableau);
  return report;
}

}  // namespace sdckit
