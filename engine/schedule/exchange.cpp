#include "engine/schedule/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace coppice {
namespace {

// Seconds.
constexpr double thief_patience = 0.002;  // for busy workers to hand something over
constexpr double first_retry = 50e-6;
constexpr double longest_retry = 0.004;
constexpr double balance_every = 0.01;
constexpr double minor_news_every = 0.05;

/// Rank 0 has every search, also one that first left it after it asked.
bool knows(int thief, const message::Steal& steal, SearchId id) {
  return thief == 0 || std::ranges::find(steal.known, id, &message::Steal::Known::id) != steal.known.end();
}

}  // namespace

Exchange::Exchange(Transport& transport, Pool& pool, const Catalog& catalog, std::uint64_t seed)
    : transport_(transport),
      pool_(pool),
      catalog_(catalog),
      random_(scramble(seed) + static_cast<std::uint64_t>(transport.rank())) {}

double Exchange::step(double now) {
  serve_thieves(now);
  send_outgoing();
  for (const SearchId id : frozen_ ? std::set<SearchId>() : std::exchange(unsettled_, {})) settle(id);
  for (std::vector<SearchId> dry; !(dry = pool_.take_drained()).empty();) {
    for (const SearchId id : dry) settle(id);
  }
  spread_holds();
  send_reports();
  const double next = std::min(spread_news(now), ask_for_tasks(now));
  return thieves_.empty() ? next : std::min(next, thieves_.front().deadline);
}

void Exchange::handle(int from, const message::Steal& steal, double now) {
  if (steal.idle) {
    thieves_.push_back({from, steal, now + thief_patience});
    return;
  }
  message::Loan loan;
  for (const message::Steal::Known& theirs : steal.known) {
    if (frozen_ || theirs.bound == -infinity) continue;
    const std::vector<Task> tasks = pool_.steal_better(theirs.id, theirs.bound);
    if (!tasks.empty()) loan.parcels.push_back(lend(from, theirs.id, tasks, true));
  }
  if (steal.takes_turns && !frozen_ && loan.parcels.empty()) lend_loot(from, steal, loan);
  send_loan(from, std::move(loan));
}

void Exchange::lend_loot(int to, const message::Steal& steal, message::Loan& loan) {
  for (auto& [id, tasks, findings] : pool_.steal(steal.idle)) {
    loan.parcels.push_back(lend(to, id, tasks, knows(to, steal, id)));
    loan.parcels.back().begins_layer = findings.has_value();
    loan.parcels.back().findings = std::move(findings);
  }
}

void Exchange::serve_thieves(double now) {
  for (; !thieves_.empty(); thieves_.pop_front()) {
    const Thief& thief = thieves_.front();
    message::Loan loan;
    if (!frozen_) {
      lend_loot(thief.rank, thief.steal, loan);
      if (loan.parcels.empty() && now < thief.deadline && !pool_.has_idle_worker()) break;
    }
    send_loan(thief.rank, std::move(loan));
  }
  if (thieves_flagged_ == thieves_.empty()) pool_.set_thieves_waiting(thieves_flagged_ = !thieves_.empty());
}

message::Parcel Exchange::lend(int to, SearchId id, const std::vector<Task>& tasks, bool is_member) {
  Membership& membership = members_[id];
  ++membership.loans_out;
  for (const Task& task : tasks) membership.lent_bound = std::min(membership.lent_bound, task.bound());
  message::Parcel parcel{id, {}, {}, {}, tasks, {}, false};
  if (!is_member) {
    membership.recruits.push_back(to);
    parcel.spec = *pool_.spec(id);
    parcel.charter = pool_.charter(id);
    parcel.shared = pool_.search(id).findings().shared;
  }
  return parcel;
}

void Exchange::send_loan(int to, message::Loan loan) {
  if (!loan.parcels.empty()) ++in_flight_;
  message::send(transport_, to, std::move(loan));
}

void Exchange::deal(int to, SearchId id, const std::vector<Task>& tasks) {
  const std::vector<int>& recruits = members_[id].recruits;
  send_loan(to, {false, {lend(to, id, tasks, std::ranges::find(recruits, to) != recruits.end())}});
}

void Exchange::enrol(SearchId id) {
  members_[id].layering = pool_.search(id).layering();
  for (int rank = 1; rank < transport_.size(); ++rank) deal(rank, id, {});
}

void Exchange::send_outgoing() {
  if (frozen_ && !dealing_) return;
  for (const auto& [id, membership] : members_) {
    if (membership.layering == nullptr && !membership.is_in_turns) continue;
    for (const auto& [rank, segments] : pool_.take_outgoing(id)) {
      std::size_t bytes = 0;
      for (auto first = segments.begin(), end = first; first != segments.end();) {
        bytes += (end++)->bytes().size();
        if (bytes < chunk_bytes && end != segments.end()) continue;
        send_loan(rank, {false, {lend(rank, id, {std::exchange(first, end), end}, true)}});
        bytes = 0;
      }
    }
  }
}

void Exchange::begin_layer(SearchId id, Layering& layering) {
  const std::uint32_t shards = layering.shape().shards;
  for (int rank = 1; rank < transport_.size() && std::cmp_less(rank, shards); ++rank) {
    message::Parcel parcel = lend(rank, id, {}, true);
    parcel.shared = pool_.search(id).findings().shared;
    parcel.begins_layer = true;
    send_loan(rank, {false, {std::move(parcel)}});
  }
  pool_.begin_layer(id);
}

void Exchange::handle(int from, const message::Loan& loan, double now) {
  if (loan.answer) {
    ++answers_;
    last_answer_ = now;
    refusals_ = loan.parcels.empty() ? std::min(refusals_ + 1, 16) : 0;
  }
  if (!loan.parcels.empty()) --in_flight_;
  for (const message::Parcel& parcel : loan.parcels) {
    Membership& membership = members_[parcel.id];
    if (parcel.spec) {
      membership.sponsor = from;
      std::shared_ptr<Search> search = catalog_.make(*parcel.spec);
      search->learn(parcel.shared);
      if (!parcel.charter.is_solo) membership.layering = search->layering();
      membership.is_in_turns = search->in_turns() != nullptr;
      search->take_news(false);  // the sponsor has it all
      pool_.open(parcel.id, std::make_shared<const SearchSpec>(*parcel.spec), std::move(search),
                 parcel.charter);
    }
    if (transport_.rank() != 0 && membership.creditor == nobody) {
      membership.creditor = from;
    } else {
      message::send(transport_, from, message::Repay{parcel.id});
    }
    pool_.add(parcel.id, parcel.tasks);
    if (!parcel.begins_layer) continue;
    Search& search = pool_.search(parcel.id);
    parcel.findings ? search.absorb(*parcel.findings) : search.learn(parcel.shared);
    pool_.begin_layer(parcel.id);
  }
}

double Exchange::ask_for_tasks(double now) {
  if (frozen_ || requests_ > answers_ || transport_.size() == 1) return infinity;
  message::Steal steal{pool_.has_idle_worker(), false, {}};
  double wait = refusals_ == 0 ? 0 : std::min(std::ldexp(first_retry, refusals_ - 1), longest_retry);
  if (!steal.idle) wait = balance_every;
  if (now < last_answer_ + wait) return last_answer_ + wait;

  steal.takes_turns = !steal.idle && pool_.could_take_turns();
  const bool wants_any = steal.idle || steal.takes_turns;
  for (const auto& [id, membership] : members_) {
    const std::optional<double> bound =
        !steal.idle && pool_.search(id).order() == Order::best_first ? pool_.bound_in_work(id) : std::nullopt;
    if (wants_any || bound) steal.known.push_back({id, bound.value_or(-infinity)});
  }
  if (!wants_any && steal.known.empty()) return infinity;
  // Turns and a crowd's waiting jobs come in at rank 0, so that is the place to try first.
  const bool has_turns =
      std::ranges::any_of(members_, [](const auto& member) { return member.second.is_in_turns; });
  const bool tries_first =
      steal.idle && (has_turns || pool_.is_crowded()) && transport_.rank() != 0 && refusals_ < 2;
  const int victim =
      tries_first ? 0 : (transport_.rank() + 1 + random_.below(transport_.size() - 1)) % transport_.size();
  ++requests_;
  message::send(transport_, victim, std::move(steal));
  return infinity;
}

std::vector<Frontier> Exchange::take_lent() {
  std::vector<Frontier> lent;
  lent.reserve(members_.size());
  for (auto& [id, membership] : members_)
    lent.push_back({id, 0, std::exchange(membership.lent_bound, infinity)});
  return lent;
}

double Exchange::spread_news(double now) {
  if (members_.empty()) return infinity;
  const bool urgent_only = now < next_minor_news_;
  if (!urgent_only) next_minor_news_ = now + minor_news_every;
  for (const auto& [id, membership] : members_) {
    std::optional<Bytes> shared = membership.closing ? std::nullopt : pool_.search(id).take_news(urgent_only);
    if (!shared) continue;
    const message::Any news = message::News{id, std::move(*shared)};
    if (membership.sponsor != nobody) message::send(transport_, membership.sponsor, news);
    for (const int recruit : membership.recruits) message::send(transport_, recruit, news);
  }
  return next_minor_news_;
}

// A member sends no news once it is closing, and messages keep their order. So news never reaches a rank
// that has left the search.
void Exchange::handle(int /*from*/, const message::News& news, double /*now*/) {
  pool_.search(news.id).learn(news.shared);
}

void Exchange::handle(int /*from*/, const message::Repay& repay, double /*now*/) {
  if (repay.hold) pool_.hold(repay.id, *repay.hold);
  --members_.at(repay.id).loans_out;
  settle(repay.id);
}

void Exchange::hold(SearchId id) {
  const auto found = members_.find(id);
  if (!ended_.contains(id) && (found == members_.end() || !found->second.closing)) pool_.hold(id, {});
}

void Exchange::handle(int /*from*/, const message::Hold& hold, double /*now*/) {
  pool_.hold(hold.id, hold.fault);
}

void Exchange::spread_holds() {
  for (const SearchId id : pool_.take_new_holds()) {
    if (transport_.rank() == 0) held_.push_back(id);
    const auto found = members_.find(id);
    if (found == members_.end() || found->second.closing) continue;
    const message::Hold hold{id, pool_.hold_of(id).value_or("")};
    for (const int recruit : found->second.recruits) message::send(transport_, recruit, hold);
  }
}

void Exchange::release(SearchId id) { members_.contains(id) ? begin_closing(id) : void(ended_.insert(id)); }

void Exchange::settle(SearchId id) {
  if (dealing_ || !pool_.drained(id)) return;
  const auto found = members_.find(id);
  std::optional<std::string> hold = pool_.hold_of(id);
  if (found == members_.end()) {
    (hold ? resting_ : ended_).insert(id);
    return;
  }
  Membership& membership = found->second;
  if (membership.loans_out > 0 || membership.closing) return;
  Layering* const layering = membership.layering;
  if (layering != nullptr && frozen_) {
    unsettled_.insert(id);
  } else if (transport_.rank() == 0 && hold) {
    resting_.insert(id);
  } else if (transport_.rank() == 0) {
    const bool goes_on =
        layering != nullptr && (!std::exchange(membership.layer_has_begun, true) || layering->advance());
    goes_on ? begin_layer(id, *layering) : begin_closing(id);
  } else if (membership.creditor != nobody) {
    if (std::optional<Findings> findings = layering != nullptr ? layering->take_findings() : std::nullopt) {
      ++in_flight_;
      message::send(transport_, membership.creditor, message::Report{id, std::move(*findings), {}, false});
    }
    message::send(transport_, std::exchange(membership.creditor, nobody),
                  message::Repay{id, std::move(hold)});
  }
}

void Exchange::begin_closing(SearchId id) {
  Membership& membership = members_.at(id);
  membership.closing = true;
  membership.reports_due = count_of(membership.recruits);
  for (const int recruit : membership.recruits) message::send(transport_, recruit, message::Close{id});
}

void Exchange::handle(int /*from*/, const message::Close& close, double /*now*/) { begin_closing(close.id); }

void Exchange::handle(int /*from*/, const message::Report& report, double /*now*/) {
  --in_flight_;
  pool_.search(report.id).absorb(report.findings);
  pool_.add(report.id, report.effort);
  if (report.is_last) --members_.at(report.id).reports_due;
}

void Exchange::send_reports() {
  if (frozen_) return;
  std::erase_if(members_, [&](const auto& member) {
    const auto& [id, membership] = member;
    if (!membership.closing || membership.reports_due > 0) return false;
    if (membership.sponsor == nobody) {
      ended_.insert(id);
    } else {
      ++in_flight_;
      auto [findings, effort] = pool_.close(id);
      message::send(transport_, membership.sponsor, message::Report{id, std::move(findings), effort, true});
    }
    return true;
  });
}

std::set<SearchId> Exchange::take_ended() { return std::exchange(ended_, {}); }

}  // namespace coppice
