// The lists of fields of those reports that no claim can be about. See field_list.hpp.
#pragma once

#include "io/record.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/design.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/transfer.hpp"

namespace sdckit::detail {

Fields fields_of(const Claim& claim, const ClaimReport& report);
Fields fields_of(const ContourReport& report);
Fields fields_of(const GridReport& report);
Fields fields_of(const TableauReport& report);
Fields fields_of(const TransferReport& report);
Fields fields_of(const SolveReport& report, const SolveRun& run);
Fields fields_of(const DesignReport& report, const DesignOptions& options);

/// What is known of each sequence that was found, as the rows of a claims file.
Records claim_records(const std::vector<DesignReport>& reports, const DesignOptions& options);

template <class Report, class... More>
Records records_of(const std::vector<Report>& reports, const More&... more) {
  Records records;
  records.reserve(reports.size());
  for (const Report& report : reports) records.push_back(record_of(fields_of(report, more...)));
  return records;
}

/// One for each run.
Records records_of(const std::vector<SolveReport>& reports);

}  // namespace sdckit::detail
