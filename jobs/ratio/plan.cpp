#include "jobs/ratio/plan.hpp"

#include <cmath>

#include "jobs/ratio/dinkelbach.hpp"
#include "jobs/ratio/relaxation.hpp"
#include "jobs/ratio/tree.hpp"

namespace coppice::ratio {
namespace {

/// First finds the signs that the denominator can have, and then minimises the quotient for each.
class RatioPlan final : public Job {
 public:
  explicit RatioPlan(const JobRequest& request)
      : question_(read_question(request)),
        mirrored_(question_.quotient.mirrored()),
        seed_(request.options.count("seed").value_or(0)) {
    state_.wants_tree = wants_tree(request.options);
    state_.sides.emplace_back().floor = question_.min_denominator.value_or(0);
  }

  std::vector<SearchStart> begin() override { return advance(); }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    if (finished.tag >= narrowing_tag) {
      double& least = state_.sides.at(finished.tag - narrowing_tag).root.least;
      least = std::max(least, end_of<Root>(finished).least);
      return {};
    }
    switch (state_.step) {
      case Step::root: hear_root(end_of<Root>(finished)); break;
      case Step::zero:
        if (std::optional<SearchStart> next = state_.zero.hear(finished)) return only(std::move(next));
        hear_zero();
        break;
      case Step::round:
        if (std::vector<SearchStart> next = hear_round(finished); !next.empty()) return next;
        break;
      case Step::tree: hear_tree(finished); break;
    }
    return advance();
  }

  [[nodiscard]] Bytes save() const override { return encode(state_); }
  void restore(ByteView saved) override { decode_into(saved, state_); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    return gauge_of(question_, standing(open));
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    io::Result result = report_of(question_, standing(open));
    double relaxation = infinity;
    std::int64_t cuts = 0;
    for (const Side& side : state_.sides) {
      if (!side.root.is_empty || side.root.value)
        relaxation = std::min(relaxation, side.root.value.value_or(-infinity));
      cuts += side.root.cuts;
    }
    result.set_number("relaxation", question_.sign * relaxation + 0.0);
    const bool is_tree = state_.wants_tree && state_.rounds == 0;
    result.set("method", is_tree ? "charnes-cooper" : "dinkelbach");
    is_tree ? result.set("cuts", cuts) : result.set("rounds", state_.rounds);
    if (state_.is_unsolved) {
      result.set("note", mip::unsolved_note);
    } else if (state_.wants_tree && !is_tree && result.find<std::string>("note") == nullptr) {
      result.set(
          "note",
          "charnes-cooper needs a bounded relaxation, and no sets, indicators or semi-continuous columns");
    }
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  /// Plus its side: of an LP that runs beside a round, and only sharpens the bound.
  static constexpr std::uint64_t narrowing_tag = 1;

  enum class Step : std::uint8_t { root, zero, round, tree };

  /// The solutions whose denominators have one sign.
  struct Side {
    bool is_negative = false;
    Rational floor;  ///< if it is positive, a row keeps the bottom there or above
    bool has_root = false;
    Root::State root;  ///< its bound rises with each round
    bool is_closed = false;

    static auto fields(auto& self) {
      return std::tie(self.is_negative, self.floor, self.has_root, self.root, self.is_closed);
    }
  };
  struct State {
    bool wants_tree = false;
    std::vector<Side> sides;  ///< two if the relaxation's denominator can be zero
    int at = 0;               ///< the side of the open search
    Step step = Step::root;
    mip::Query zero;
    Round round;
    std::int64_t rounds = 0;
    Finds finds;
    bool is_unsolved = false;

    static auto fields(auto& self) {
      return std::tie(self.wants_tree, self.sides, self.at, self.step, self.zero, self.round, self.rounds,
                      self.finds, self.is_unsolved);
    }
  };

  Side& side() { return state_.sides.at(state_.at); }
  [[nodiscard]] const Side& side() const { return state_.sides.at(state_.at); }
  [[nodiscard]] const Quotient& quotient() const {
    return side().is_negative ? mirrored_ : question_.quotient;
  }

  [[nodiscard]] LinearModel model() const {
    LinearModel model = question_.model;
    model.column_names = model.row_names = {};
    if (side().floor > 0) quotient().confine(model, side().floor);
    return model;
  }

  std::vector<SearchStart> advance() {
    if (state_.finds.witness || state_.finds.is_unbounded() || state_.is_unsolved) return {};
    for (state_.at = 0; state_.at < count_of(state_.sides); ++state_.at) {
      if (!side().has_root)
        return only(state_.sides.size() > 1 && side().floor == 0 ? begin_zero() : begin_root());
    }
    for (state_.at = 0; state_.at < count_of(state_.sides); ++state_.at) {
      if (!side().is_closed) return only(side().root.is_bounded ? begin_tree() : begin_round());
    }
    return {};
  }

  [[nodiscard]] Root::State first_root() const {
    Root::State first;
    first.model = relax(model());
    first.least = static_cast<double>(side().floor);
    return first;
  }

  SearchStart begin_root() {
    state_.step = Step::root;
    const bool is_for_tree = state_.wants_tree && !mip::has_logic(question_.model);
    return start_chain(Root{quotient(), is_for_tree ? Root::Stage::cuts : Root::Stage::ratio}, first_root());
  }

  void hear_root(Root::State root) {
    if (root.is_empty || root.least > 0) {
      if (!root.is_bounded) root.model = {};
      side().is_closed = root.is_empty;
      side().has_root = true;
      side().root = std::move(root);
    } else if (!side().is_negative) {
      side().is_negative = true;
    } else {
      state_.sides.insert(state_.sides.begin(), Side());
    }
  }

  /// How far from zero the least bottom is looked for. All that matters of a greater one is that it is not 0.
  [[nodiscard]] Rational zero_zone() const {
    return quotient().has_coarse_bottom() ? 0 : quotient().bottom_unit() / 1024;
  }

  SearchStart begin_zero() {
    state_.step = Step::zero;
    LinearModel near_zero = model();
    quotient().confine(near_zero, 0, zero_zone());
    std::vector<Rational> costs(near_zero.cost.size());
    if (zero_zone() > 0) quotient().bottom.add_to(costs, 1 / quotient().bottom_unit());
    state_.zero = {};
    return state_.zero.begin(std::move(near_zero), costs, {}, seed_);
  }

  void hear_zero() {
    mip::Query::Answer answer = state_.zero.answer();
    const Rational unit = quotient().bottom_unit();
    const bool is_coarse = quotient().has_coarse_bottom();
    if (answer.status == mip::Query::Status::infeasible) {
      for (Side& each : state_.sides) {
        if (is_coarse || &each == &side()) each.floor = is_coarse ? unit : zero_zone();
      }
    } else if (answer.status != mip::Query::Status::optimal) {
      state_.is_unsolved = true;
    } else if (const Rational least = quotient().bottom.at(answer.point);
               is_coarse
                   ? least == 0
                   : least <= unit / 1'000'000 + Rational(1e-12 * size_at(quotient().bottom, answer.point))) {
      state_.finds.witness = std::move(answer.point);
    } else {
      side().floor = least / 2;
      state_.is_unsolved = is_coarse;
    }
  }

  /// Until there is a solution, the level is a simple fraction near the relaxation's value.
  SearchStart begin_round() {
    state_.step = Step::round;
    ++state_.rounds;
    const double guess = side().root.value.value_or(0);
    const Rational level = state_.finds.level().value_or(Rational::near(guess, 1e-6 * std::abs(guess)));
    return state_.round.begin(model(), quotient(), level, state_.finds.best, seed_);
  }

  /// Whether the level has moved from that of the round, by more than a continuous column's noise.
  [[nodiscard]] bool has_moved() const {
    const Rational& level = state_.round.level();
    const Rational noise = quotient().is_exact() ? 0 : level.abs() / 10'000'000'000'000;
    return (state_.finds.level().value_or(level) - level).abs() > noise;
  }

  Round::Answer take_round(const SearchState* open) {
    Round::Answer answer = state_.round.answer(quotient(), side().root.least, open);
    if (answer.ray &&
        (!answer.ray->limit || !state_.finds.level() || answer.ray->limit < state_.finds.level()))
      state_.finds.ray = answer.ray;
    state_.finds.offer(question_, answer.best);
    side().root.bound = std::max(side().root.bound, answer.bound);
    return answer;
  }

  /// The searches with which the round goes on, if it does.
  std::vector<SearchStart> hear_round(const SearchState& finished) {
    using enum mip::Query::Status;
    const bool is_bounded = take_round(&finished).bound > -infinity;
    if (std::optional<SearchStart> next = state_.round.hear(finished)) {
      // A tree at an outdated level would have to be followed by another. Only along a ray can the level
      // fall without end.
      if (has_moved() && is_bounded) return {};
      std::vector<SearchStart> starts;
      if (state_.finds.level() && is_bounded) starts.push_back(begin_narrowing());
      starts.push_back(std::move(*next));
      return starts;
    }
    const Round::Answer answer = take_round(nullptr);
    if (answer.status == infeasible || (answer.status == optimal && answer.best.value && !has_moved())) {
      side().is_closed = true;
    } else {
      state_.is_unsolved =
          !state_.finds.is_unbounded() && (!has_moved() || (answer.status == unbounded && !answer.ray));
    }
    return {};
  }

  /// The points that beat the level often have a far greater least bottom than the others.
  [[nodiscard]] SearchStart begin_narrowing() const {
    const Rational& level = state_.round.level();
    Root::State first = first_root();
    quotient().keep_below(first.model, level + level.abs() / 1'000'000'000);
    SearchStart start = start_chain(Root{quotient(), Root::Stage::sign}, first);
    start.tag = narrowing_tag + state_.at;
    return start;
  }

  SearchStart begin_tree() {
    state_.step = Step::tree;
    const Tree tree{model(), quotient(), side().root};
    side().root.model = {};
    return start_tree(tree, {}, tree.root.bound, {state_.finds.best, {}});
  }

  void hear_tree(const SearchState& finished) {
    state_.finds.offer(question_, decode<Tree::Shared>(finished.findings.shared).best);
    side().root.bound = decode<Tree::Result>(finished.findings.result).unsolved;
    state_.is_unsolved = side().root.bound < state_.finds.best.rough();
    side().is_closed = !state_.is_unsolved;
  }

  [[nodiscard]] Standing standing(std::span<const SearchState> open) const {
    Standing now{state_.finds, infinity, open.empty() && !state_.is_unsolved};
    const auto search = std::ranges::find(open, 0, &SearchState::tag);
    double reached = -infinity;
    if (search != open.end() && state_.step == Step::round) {
      const Round::Answer answer = state_.round.answer(quotient(), side().root.least, &*search);
      now.finds.offer(question_, answer.best);
      reached = answer.bound;
    } else if (search != open.end() && state_.step == Step::tree) {
      now.finds.offer(question_, decode<Tree::Shared>(search->findings.shared).best);
      reached = std::min(search->bound, decode<Tree::Result>(search->findings.result).unsolved);
    }
    for (int at = 0; const Side& each : state_.sides) {
      const double bound = std::max(each.root.bound, at++ == state_.at ? reached : -infinity);
      if (!each.is_closed) now.bound = std::min(now.bound, bound);
    }
    return now;
  }

  Question question_;
  Quotient mirrored_;
  std::uint64_t seed_;
  State state_;
};

}  // namespace

std::unique_ptr<Job> make_plan(const JobRequest& request) { return std::make_unique<RatioPlan>(request); }

}  // namespace coppice::ratio
