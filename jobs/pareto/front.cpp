// The plan for the whole front. To search a box, it minimises the lead objective with the others held to the
// box's corner (Kirlik and Sayin; Tamby and Vanderpooten). That finds a point in the box or shows it empty,
// and a known point is nearly always a start. A 0-1 model with few rows tries a slab first.

#include <cmath>
#include <map>
#include <numeric>

#include "engine/base/random.hpp"
#include "engine/search/subplans.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/query.hpp"
#include "jobs/pareto/slab.hpp"

namespace coppice::pareto {
namespace {

/// From here on, the rounding error of a row can hide one step.
constexpr double most_whole_steps = 1e14;

/// One search of a box, or a pause, which has no limits.
struct Probe {
  AxisProof sought;  ///< of a solve. For a slab, its limits are the corner
  Costs claim;       ///< boxes within it wait for this probe
  std::optional<mip::Query> query{};

  std::optional<SearchStart> hear(const SearchState& finished) {
    return query ? query->hear(finished) : std::nullopt;
  }
  static auto fields(auto& self) { return std::tie(self.sought, self.claim, self.query); }
};

class Front final : public Job {
 public:
  Front(Question question, const JobRequest& request)
      : question_(std::move(question)),
        workers_(request.workers),
        seed_(request.options.count("seed").value_or(0)) {
    int continuous = -1;
    for (const Objective& objective : question_.objectives) {
      if (objective.step == 0 && std::exchange(continuous, count_of(costs_)) >= 0)
        throw io::InputError(
            request.input.name,
            "two objectives have continuous columns, so the front may have no end of points; "
            "use --supported or --ask");
      for (Term& term : costs_.emplace_back(objective.cost.terms)) {
        if (objective.step != 0)
          term.value = static_cast<double>(Rational::decimal(term.value) / objective.step);
        if (objective.step != 0 && std::abs(term.value) > 1e11)
          throw io::InputError(request.input.name,
                               "the objective " + io::quote(objective.cost.name) +
                                   " has more than 11 digits; round it, or use --supported");
      }
    }
    lead_ = std::max(continuous, 0);
    if (request.options.text("method") != "solve") items_ = items_of(question_.model, costs_);
    state_.boxes = Boxes(items_ ? items_->worst() : Costs(size(), infinity), continuous);
  }

  std::vector<SearchStart> begin() override {
    std::vector<SearchStart> starts;
    const Costs everywhere(size(), infinity);
    for (int axis = 0; axis < size() && !items_; ++axis)
      starts.push_back(solve({axis, everywhere}, everywhere));
    return with_more(std::move(starts));
  }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    if (const std::optional<Probe> ended = state_.probes.hear(finished, starts)) {
      state_.claims.erase(std::ranges::find(state_.claims, ended->claim));
      if (ended->query) {
        take_solve(*ended, ended->query->answer(), starts);
      } else if (ended->sought.limits.empty()) {
        state_.is_pausing = false;
      } else {
        state_.backlog.push_back({ended->sought.limits, end_of<Slab>(finished)});
      }
    }
    return with_more(std::move(starts));
  }

  [[nodiscard]] Bytes save() const override { return encode(state_); }
  void restore(ByteView saved) override { decode_into(saved, state_); }
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const override { return {}; }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const Boxes& boxes = state_.boxes;
    std::vector<int> order(boxes.points());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](int one, int other) {
      return std::ranges::lexicographical_compare(boxes.point(one), boxes.point(other));
    });
    std::vector<const Choice*> choices(order.size());
    std::ranges::transform(order, choices.begin(), [&](int at) { return &boxes.choice(at); });
    io::Result result = report_points(question_, choices, open.empty(), state_.setback);
    if (result.status() != "stopped") return result;
    std::vector<io::Table::Vector> corners(boxes.count());
    for (int box = 0; box < boxes.count(); ++box) corners[box] = values_of(boxes.corner(box));
    result.set("boxes", io::Table{{{"corner", std::move(corners)}}});
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  struct Harvest {
    Costs corner;
    Slab::State found;  ///< without the points that the boxes have had

    static auto fields(auto& self) { return std::tie(self.corner, self.found); }
  };
  struct State {
    Boxes boxes;
    std::vector<Harvest> backlog;
    bool is_pausing = false;
    Subplans<Probe> probes;
    std::vector<Costs> claims;   ///< of those
    std::map<Costs, bool> seen;  ///< in slabs, which overlap
    Setback setback;
    int settled_slabs = 0;
    int failed_slabs = 0;
    Random random{0};

    static auto fields(auto& self) {
      return std::tie(self.boxes, self.backlog, self.is_pausing, self.probes, self.claims, self.seen,
                      self.setback, self.settled_slabs, self.failed_slabs, self.random);
    }
  };

  [[nodiscard]] int size() const { return question_.size(); }
  [[nodiscard]] bool do_slabs_pay() const {
    return items_ && state_.failed_slabs <= 3 + state_.settled_slabs;
  }

  [[nodiscard]] std::vector<double> values_of(std::span<const double> costs) const {
    std::vector<double> values(costs.begin(), costs.end());
    for (int at = 0; at < size(); ++at) {
      const Objective& objective = question_.objectives[at];
      if (std::isfinite(values[at])) {
        values[at] = static_cast<double>(Rational(values[at]) * (objective.step == 0 ? 1 : objective.step) +
                                         Rational::decimal(objective.cost.constant));
      }
      values[at] *= objective.sign();
    }
    return values;
  }

  SearchStart add(Probe probe, SearchStart first) {
    state_.claims.push_back(probe.claim);
    return state_.probes.add(std::move(probe), std::move(first));
  }

  SearchStart solve(AxisProof sought, Costs claim) {
    sought.limits[sought.axis] = infinity;
    LinearModel model = question_.model;
    for (int at = 0; at < size(); ++at) {
      if (sought.limits[at] < infinity) model.add_row(costs_[at], -infinity, sought.limits[at]);
    }
    std::vector<Rational> costs(model.cost.size());
    for (const auto [column, value] : costs_[sought.axis]) costs[column] = Rational::decimal(value);
    const Boxes& boxes = state_.boxes;
    int best = -1;
    for (int at = 0; at < boxes.points(); ++at) {
      if (sought.spans(boxes.point(at)) &&
          (best < 0 || boxes.point(at)[sought.axis] < boxes.point(best)[sought.axis]))
        best = at;
    }
    std::vector<std::vector<double>> known;
    if (best >= 0) known.push_back(solution_of(boxes.choice(best), model.column_count()));
    mip::Query query;
    SearchStart first = query.begin(std::move(model), costs, known, seed_, mip::with_short_tree());
    return add({std::move(sought), std::move(claim), std::move(query)}, std::move(first));
  }

  /// If not, the same box would be searched for ever, or a false point kept. So that is a setback.
  bool is_resolved(const AxisProof& sought, std::span<const double> solution) {
    for (int at = 0; at < size(); ++at) {
      double steps = 0;
      for (const auto [column, value] : costs_[at]) steps += std::abs(value * solution[column]);
      if (question_.objectives[at].step == 0 ||
          (steps < most_whole_steps && dot(costs_[at], solution) <= sought.limits[at]))
        continue;
      state_.setback.too_fine = at;
      state_.setback.is_unsolved = true;
      return false;
    }
    return true;
  }

  void take_solve(const Probe& probe, const mip::Query::Answer& answer, std::vector<SearchStart>& starts) {
    using enum mip::Query::Status;
    AxisProof proof = probe.sought;
    if (answer.status == unbounded) state_.setback.unbounded = proof.axis;
    if (answer.status == open) state_.setback.is_unsolved = true;
    if (answer.status == unbounded || answer.status == open) return;
    proof.least = infinity;
    std::optional<AxisProof> tie;
    if (answer.status == optimal) {
      Costs costs;
      for (const std::vector<Term>& terms : costs_) costs.push_back(dot(terms, answer.point));
      if (!is_resolved(probe.sought, answer.point)) return;
      proof.least = costs[proof.axis];
      // Where the lead objective has ties, its solves could creep along them one step at a time.
      if (state_.boxes.add_point(costs, choice_of(answer.point), proof.axis) && proof.axis == lead_) {
        if (question_.objectives[lead_].step == 0) costs[lead_] += 1e-10 * std::abs(costs[lead_]);
        tie = {(lead_ + 1 + state_.random.below(size() - 1)) % size(), costs};
      }
    }
    state_.boxes.add_proof(std::move(proof));
    if (tie) starts.push_back(solve(std::move(*tie), probe.claim));
  }

  /// With many objectives, one slab's points can take minutes to split the boxes. False if some are left.
  bool take_backlog() {
    constexpr double most_work = 1e7;
    double work = 0;
    state_.boxes.take_work();
    for (; !state_.backlog.empty(); state_.backlog.pop_back()) {
      auto& [corner, found] = state_.backlog.back();
      for (; !found.points.empty(); found.points.pop_back()) {
        if (work > most_work) return false;
        const auto& [costs, flips] = found.points.back();
        if (std::exchange(state_.seen[costs], true)) continue;
        std::vector<double> solution(found.base.begin(), found.base.end());
        for (const int item : flips) solution[item] = 1 - solution[item];
        state_.boxes.add_point(costs, choice_of(solution));
        work += state_.boxes.take_work();
      }
      if (found.level > -infinity) state_.boxes.add_proof(found.weights, found.level);
      ++(found.is_settled ? state_.settled_slabs : state_.failed_slabs);
      state_.boxes.set_state(corner, Boxes::State::needs_solve);
    }
    return true;
  }

  /// Far apart, as a rule, so that slabs under way seldom empty the same boxes.
  std::optional<SearchStart> next_slab() {
    Boxes& boxes = state_.boxes;
    const int first = state_.random.below(boxes.count());
    for (int tried = 0; tried < boxes.count() && items_ && do_slabs_pay(); ++tried) {
      const int box = (first + tried) % boxes.count();
      if (boxes.state(box) != Boxes::State::waiting) continue;
      const Costs corner(boxes.corner(box).begin(), boxes.corner(box).end());
      boxes.set_state(corner, Boxes::State::taken);
      Probe probe;
      probe.sought.limits = corner;
      probe.claim.assign(size(), -infinity);
      return add(std::move(probe), start_chain(Slab{*items_, corner}));
    }
    return {};
  }

  /// For a box that lies in no other when the lead objective is left out: its proof may empty those within.
  std::optional<SearchStart> next_solve() {
    const Boxes& boxes = state_.boxes;
    Costs widest;
    Costs limits;
    for (int box = 0; box < boxes.count(); ++box) {
      const Boxes::State state = boxes.state(box);
      if (state == Boxes::State::taken || (state == Boxes::State::waiting && do_slabs_pay())) continue;
      limits.assign(boxes.corner(box).begin(), boxes.corner(box).end());
      limits[lead_] = infinity;
      const auto covers = [&](const Costs& claim) { return is_at_most(limits, claim); };
      if (limits > widest && std::ranges::none_of(state_.claims, [&](const Costs& claim) {
            return size() > 2 || claim[1 - lead_] == infinity ? covers(claim) : claim == limits;
          }))
        widest = limits;
    }
    return widest.empty() ? std::nullopt : std::optional(solve({lead_, widest}, widest));
  }

  /// Two objectives leave one box after each point. To keep more workers busy, a solve starts in the middle
  /// of the longest stretch that is being searched.
  std::optional<SearchStart> next_halving() {
    if (size() > 2 || do_slabs_pay() || count_of(state_.claims) >= workers_()) return {};
    const int axis = 1 - lead_;
    Costs middle(2, infinity);
    double longest = 16;
    for (const Costs& claim : state_.claims) {
      const double top = claim[axis];
      double end = -infinity;
      for (const Costs& other : state_.claims) end = std::max(end, other[axis] < top ? other[axis] : end);
      for (int at = 0; at < state_.boxes.points(); ++at) {
        if (const double cost = state_.boxes.point(at)[axis]; cost <= top) end = std::max(end, cost);
      }
      if (!std::isfinite(top - end) || top - end <= longest || !is_box_corner(axis, top)) continue;
      longest = top - end;
      middle[axis] = std::floor(std::midpoint(top, end));
    }
    return middle[axis] == infinity ? std::nullopt : std::optional(solve({lead_, middle}, middle));
  }

  [[nodiscard]] bool is_box_corner(int axis, double value) const {
    for (int box = 0; box < state_.boxes.count(); ++box) {
      if (state_.boxes.corner(box)[axis] == value) return true;
    }
    return false;
  }

  std::vector<SearchStart> with_more(std::vector<SearchStart> starts) {
    if (!take_backlog()) {
      if (!std::exchange(state_.is_pausing, true))
        starts.push_back(add({{}, Costs(size(), -infinity)}, start_chain(Pause{})));
      return starts;
    }
    while (state_.setback.unbounded < 0 && !state_.setback.is_unsolved &&
           state_.probes.has_room(workers_())) {
      std::optional<SearchStart> next = next_slab();
      if (!next) next = next_solve();
      if (!next) next = next_halving();
      if (!next) break;
      starts.push_back(std::move(*next));
    }
    return starts;
  }

  Question question_;
  std::function<int()> workers_;
  std::uint64_t seed_;
  std::vector<std::vector<Term>> costs_;
  int lead_ = 0;
  std::optional<Items> items_;
  State state_;
};

}  // namespace

std::unique_ptr<Job> make_front(Question question, const JobRequest& request) {
  return std::make_unique<Front>(std::move(question), request);
}

}  // namespace coppice::pareto
