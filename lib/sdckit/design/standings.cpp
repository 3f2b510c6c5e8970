#include "sdckit/design/standings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/design/models/request.hpp"
#include "sdckit/design/proof.hpp"

namespace sdckit::detail {
namespace {

constexpr int pool_size = 32;
constexpr int proofs_per_round = 8;
constexpr int proofs_past_deadline = 2;
/// The limit that is maximised must be this share of what the samples promised.
constexpr double proved_share = 0.99;

double rank_of(const Candidate& candidate) { return candidate.score.rank(); }

}  // namespace

bool Standings::is_over() const {
  return starts_.are_used_up() || (best_ && !options_.minimize && !options_.maximize);
}

bool Standings::is_over_or_idle(int rounds) const {
  return is_over() || (best_ && starts_.idle_rounds() >= rounds);
}

std::string Standings::status(std::string_view stage) const {
  return fmt::format("{}; {} screened; {}", stage, screen_.count(),
                     best_ ? "best " + precond_text(best_->sequence) : "none proved yet");
}

void Standings::absorb(std::vector<Candidate> found) {
  std::ranges::stable_sort(found, {}, rank_of);
  int proofs = 0;
  for (Candidate& candidate : found) {
    if (!seen_.insert(precond_text(candidate.sequence)).second) continue;
    if (nearest_.sequence.empty() || rank_of(candidate) < rank_of(nearest_)) nearest_ = candidate;
    if (candidate.score.is_feasible() &&
        (!best_ || rank_of(candidate) < rank_of(*best_) - worthwhile_gain)) {
      const bool is_late = starts_.deadline().has_passed();
      if (++proofs > (is_late ? proofs_past_deadline : proofs_per_round)) continue;
      if (!is_proved_for(candidate)) continue;
      best_ = candidate;
      starts_.note_gain();
    }
    pool_.push_back(std::move(candidate));
  }
  std::ranges::stable_sort(pool_, {}, rank_of);
  pool_.resize(std::min(pool_size, length(pool_)));
}

void Standings::offer_variant(Candidate variant) {
  if (best_ && rank_of(variant) < rank_of(*best_) && is_proved_for(variant))
    best_ = std::move(variant);
}

bool Standings::is_proved_for(const Candidate& candidate) const {
  const Method method = with_found_precond(method_, precond_text(candidate.sequence));
  std::vector<Claim> claims = claims_of(options_.require, method, options_.growth);
  if (options_.maximize) {
    claims.push_back({"", method, name(*options_.maximize),
                      fmt::format(">={:.4g}", proved_share * candidate.score.limit),
                      options_.growth});
  }
  return std::ranges::all_of(claims, is_proved);
}

}  // namespace sdckit::detail
