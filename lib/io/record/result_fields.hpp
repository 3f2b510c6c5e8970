// The keys under which each report is written. They are the contract with users' scripts.
#pragma once

#include "io/record/record.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/design.hpp"
#include "sdckit/order.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"

namespace sdckit::detail {

Record record_of(const SpectrumReport& report);
Record record_of(const Claim& claim, const ClaimReport& report);
Record record_of(const StabilityReport& report);
Record record_of(const ContourReport& report);
Record record_of(const GridReport& report);
Record record_of(const OrderReport& report);
Record record_of(const TableauReport& report);

Record record_of(const DesignReport& report, const DesignOptions& options);

/// What is known of each sequence that was found, as the rows of a claims file.
Records claim_records(const std::vector<DesignReport>& reports, const DesignOptions& options);

template <class Report>
Records records_of(const std::vector<Report>& reports) {
  Records records;
  records.reserve(reports.size());
  for (const Report& report : reports) records.push_back(record_of(report));
  return records;
}

/// One for each run.
Records records_of(const std::vector<SolveReport>& reports);

}  // namespace sdckit::detail
