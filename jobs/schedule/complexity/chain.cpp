#include "jobs/schedule/complexity/chain.hpp"

#include <array>

namespace coppice::schedule {
namespace {

using enum Criterion;

struct Implication {
  Criterion from;
  Criterion to;
  char part;
};

constexpr auto implications = std::to_array<Implication>({{makespan, lateness, 'i'},
                                                          {lateness, tardiness, 'j'},
                                                          {lateness, late_jobs, 'j'},
                                                          {completion, weighted_completion, 'h'},
                                                          {completion, tardiness, 'k'},
                                                          {weighted_completion, weighted_tardiness, 'k'},
                                                          {tardiness, weighted_tardiness, 'h'},
                                                          {late_jobs, weighted_late_jobs, 'h'},
                                                          {makespan, completion, 'l'}});

bool change_criterion(Problem now, Criterion wanted, std::vector<Step>& steps) {
  if (now.criterion == wanted) return true;
  const bool can_append_chain = now.shop == Shop::identical && now.precedence == Precedence::any &&
                                now.longest_time != Problem::any && !now.has_releases && !now.has_deadlines &&
                                now.jobs == Problem::any;
  const Criterion present = now.criterion;
  for (const auto [from, to, part] : implications) {
    if (from != present || (part == 'l' && !can_append_chain)) continue;
    now.criterion = to;
    steps.push_back({now, part});
    if (change_criterion(now, wanted, steps)) return true;
    steps.pop_back();
  }
  return false;
}

/// Whether a common order of the jobs is no loss, and by which part of the theorem.
char why_orders_agree(const Problem& problem) {
  Problem bare{.shop = problem.shop, .machines = problem.machines, .criterion = problem.criterion};
  bare.jobs = problem.jobs;
  bare.longest_time = problem.longest_time;
  if (problem != bare) return 0;
  return problem.machines == 2 ? 'd' : (problem.machines == 3 && problem.criterion == makespan ? 'e' : '\0');
}

bool change_machines(Problem& now, const Problem& to, std::vector<Step>& steps) {
  const auto become = [&](Shop shop, char part) {
    now.shop = shop;
    steps.push_back({now, part});
  };
  const bool is_flow = now.shop == Shop::flow || now.shop == Shop::permutation;
  if (is_flow && now.shop != to.shop && (now.shop == Shop::permutation || to.shop == Shop::permutation)) {
    const char part = why_orders_agree(now);
    if (part == 0) return false;
    become(now.shop == Shop::flow ? Shop::permutation : Shop::flow, part);
  }
  if (now.shop == Shop::flow && to.shop == Shop::job) {
    now.operations = now.machines < Problem::fixed ? now.machines : Problem::any;
    become(Shop::job, 'f');
  }
  if (now.shop >= Shop::identical && now.shop < to.shop && to.shop <= Shop::unrelated) become(to.shop, 0);
  if ((now.shop != to.shop && now.shop != Shop::single) || now.machines > to.machines) return false;
  if (now.machines == to.machines) return true;
  // Further machines get operations of no length, which unit times rule out.
  const bool must_visit_all = to.shop == Shop::flow || to.shop == Shop::permutation || to.shop == Shop::open;
  if (must_visit_all && to.longest_time == 1 && to.machines != Problem::any) return false;
  if (now.shop == Shop::single)
    std::tie(now.is_no_wait, now.operations) =
        std::pair(to.is_no_wait, to.shop == Shop::job ? 1 : Problem::any);
  now.machines = to.machines;
  become(to.shop, 'c');
  return true;
}

}  // namespace

std::optional<std::vector<Step>> chain_between(const Problem& from, const Problem& to) {
  std::vector<Step> steps;
  if (!change_criterion(from, to.criterion, steps)) return {};
  Problem now = from;
  now.criterion = to.criterion;
  const auto widen = [&](auto member, char part) {
    if (now.*member >= to.*member) return;
    now.*member = to.*member;
    steps.push_back({now, part});
  };
  widen(&Problem::longest_time, 'h');
  if (!change_machines(now, to, steps)) return {};
  widen(&Problem::operations, 'h');
  widen(&Problem::jobs, 0);
  widen(&Problem::precedence, 'g');
  widen(&Problem::has_releases, 'g');
  widen(&Problem::has_deadlines, 'g');
  return now == to ? std::optional(steps) : std::nullopt;
}

}  // namespace coppice::schedule
