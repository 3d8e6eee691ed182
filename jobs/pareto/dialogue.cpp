// --ask: Zionts's method of narrowing unknown weights by comparisons. A point that is best at every vertex of
// the region is best for all weights in it. Until there is one, the best point at the centre is put against
// one that beats it at a vertex, and the answer cuts the region.

#include <cmath>

#include "engine/search/tree.hpp"
#include "io/text/words.hpp"
#include "jobs/pareto/region.hpp"
#include "jobs/pareto/slab.hpp"

namespace coppice::pareto {
namespace {

enum class Reply : std::uint8_t { first, second, equal };

std::optional<Reply> reply_in(std::string_view text) {
  if (io::is_one_of(io::trim(text), {"1", "first"})) return Reply::first;
  if (io::is_one_of(io::trim(text), {"2", "second"})) return Reply::second;
  return io::is_one_of(io::trim(text), {"=", "equal"}) ? std::optional(Reply::equal) : std::nullopt;
}

Integers hidden_weights(const JobRequest& request, int objectives) {
  Outcome weights;
  for (const std::string& word : mip::split_list(request.options.text("weights").value_or("")))
    weights.push_back(Rational::parse(word).value_or(0));
  if (request.options.flag("weights") && (count_of(weights) != objectives || std::ranges::min(weights) <= 0))
    throw io::InputError("--weights needs " + std::to_string(objectives) +
                         " positive numbers, with commas between");
  return primitive(weights);
}

class Dialogue final : public WeightedJob {
 public:
  Dialogue(Question asked, const JobRequest& request)
      : WeightedJob(std::move(asked), request),
        region_(question().size()),
        hidden_(hidden_weights(request, question().size())),
        ask_(request.ask),
        interrupted_(request.interrupted),
        warn_(request.warn) {
    if (const std::optional<std::string> answer = request.options.text("answer")) {
      given_ = reply_in(*answer);
      if (!given_) throw io::InputError("--answer is first, second or equal, not " + io::quote(*answer));
    }
    if (!request.attachments.contains("answers")) return;
    file_ = request.text_of(request.attachments.at("answers"));
    Region alone(question().size());
    read_preferences(*file_, question(), alone);
  }

  std::vector<SearchStart> begin() override { return proceed({}); }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    if (!open_) take(finished, starts);
    return proceed(std::move(starts));
  }

  [[nodiscard]] std::optional<Ending> obstacle() const override {
    return is_waiting_ ? std::optional(Ending::question) : std::nullopt;
  }
  [[nodiscard]] Bytes save() const override { return encode(solves(), region_, scales_, open_); }
  void restore(ByteView saved) override { Decoder{saved}(solves(), region_, scales_, open_); }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const Integers centre = region_.centre(scales_);
    const Point* best = best_for(centre);
    io::Result result =
        report_points(question(), best != nullptr ? std::vector{&best->choice} : std::vector<const Choice*>(),
                      open.empty(), solves().setback);
    if (result.status() == "exact") result.set("status", "optimal");
    result.set("questions", std::ssize(region_.preferences()));
    if (open_) {
      result.set("first", io::to_text(values_of(open_->chosen)));
      result.set("second", io::to_text(values_of(open_->other)));
    }
    result.set("weights", io::Table{{{"values", std::vector(1, shares_of(centre))}}});
    io::Table region;
    const std::vector<Integers> vertices = region_.vertices();
    for (int at = 0; at < question().size(); ++at) {
      std::vector<double> shares(vertices.size());
      std::ranges::transform(vertices, shares.begin(),
                             [&](const Integers& vertex) { return shares_of(vertex)[at]; });
      region.add("objective", question().objectives[at].cost.name);
      region.add("low", std::ranges::min(shares));
      region.add("high", std::ranges::max(shares));
    }
    result.set("region", std::move(region));
    io::Table answers{{{"chosen", std::vector<io::Table::Vector>()},
                       {"other", std::vector<io::Table::Vector>()},
                       {"equal", std::vector<bool>()}}};
    for (const auto& [chosen, other, is_equal] : region_.preferences()) {
      answers.add("chosen", values_of(chosen));
      answers.add("other", values_of(other));
      answers.add("equal", is_equal);
    }
    result.set("answers", std::move(answers));
    return result;
  }

 private:
  [[nodiscard]] io::Table::Vector values_of(const Outcome& outcome) const {
    io::Table::Vector values;
    for (const Objective& objective : question().objectives)
      values.push_back(static_cast<double>(objective.sign() * outcome[values.size()]));
    return values;
  }

  /// Answers in the file may have been added since the last sitting.
  void take_file() {
    if (!file_) return;
    try {
      Region narrowed = region_;
      read_preferences(*file_, question(), narrowed);
      region_ = std::move(narrowed);
    } catch (const io::InputError& error) {
      warn_(std::string(error.what()) + " of this run, so the file is not used; --fresh withdraws those");
    }
    file_.reset();
  }

  std::vector<SearchStart> proceed(std::vector<SearchStart> starts) {
    if (const std::optional<Reply> reply = std::exchange(given_, {})) {
      open_ ? note(*open_, *reply) : warn_("no question is open, so --answer is not used");
    }
    open_.reset();
    take_file();
    while (are_solved(starts) && !solves().are_futile()) {
      const std::optional<Preference> pair = next_question();
      if (!pair) break;
      if (const std::optional<Reply> reply = reply_to(*pair)) {
        note(*pair, *reply);
        continue;
      }
      open_ = pair;
      is_waiting_ = true;
      starts.push_back(start_chain(Pause{}));
      starts.back().roots.clear();
      break;
    }
    return starts;
  }

  void note(Preference pair, Reply reply) {
    if (reply == Reply::second) std::swap(pair.chosen, pair.other);
    pair.is_equal = reply == Reply::equal;
    if (!region_.add(pair)) throw std::logic_error("a question had only one answer");
  }

  /// The vertices and a point near the centre. Also what was started in an earlier sitting.
  bool are_solved(std::vector<SearchStart>& starts) {
    bool have_ended = true;
    for (const Integers& vertex : region_.vertices()) have_ended &= want(vertex, starts);
    if (!have_ended || solves().are_futile()) return false;
    for (int at = count_of(scales_); at < question().size(); ++at) {
      const auto [least, most] = std::ranges::minmax_element(
          solves().points, {}, [&](const Point& point) -> const Rational& { return point.outcome[at]; });
      const Rational range = most->outcome[at] - least->outcome[at];
      scales_.push_back(range > 0 ? range : 1);
    }
    Outcome rough;
    for (const double share : shares_of(region_.centre(scales_)))
      rough.push_back(Rational::near(share, 1e-4 * share));
    want(primitive(rough), starts);
    return std::ranges::all_of(solves().has_ended, [](const auto& entry) { return entry.second; });
  }

  /// Of the rivals, the one whose answer cuts the region most evenly.
  [[nodiscard]] std::optional<Preference> next_question() const {
    const Point* best = best_for(region_.centre(scales_));
    const std::vector<Integers> vertices = region_.vertices();
    std::optional<Preference> chosen;
    Rational evenest;
    for (const Point& rival : solves().points) {
      Rational wins;
      Rational loses;
      for (const Integers& vertex : vertices) {
        const Rational size = weighted_sum(vertex, scales_);
        wins = std::max(wins, gain(vertex, rival.outcome, best->outcome) / size);
        loses = std::max(loses,
                         (weighted_sum(vertex, rival.outcome) - weighted_sum(vertex, best->outcome)) / size);
      }
      if (wins == 0 || std::min(wins, loses) / std::max(wins, loses) <= evenest) continue;
      evenest = std::min(wins, loses) / std::max(wins, loses);
      chosen = {best->outcome, rival.outcome};
    }
    return chosen;
  }

  [[nodiscard]] std::optional<Reply> reply_to(const Preference& pair) const {
    if (!hidden_.empty()) {
      const auto order = weighted_sum(hidden_, pair.chosen) <=> weighted_sum(hidden_, pair.other);
      return order == 0 ? Reply::equal : (order < 0 ? Reply::first : Reply::second);
    }
    std::string text = "Question " + std::to_string(region_.preferences().size() + 1) + "\n";
    for (const Outcome* outcome : {&pair.chosen, &pair.other}) {
      text += outcome == &pair.chosen ? "  1:" : "  2:";
      for (int at = 0; at < question().size(); ++at)
        text += "  " + io::printable(question().objectives[at].cost.name) + " " +
                io::format_number(values_of(*outcome)[at]);
      text += "\n";
    }
    for (; ask_; text.clear()) {
      const std::optional<std::string> line =
          ask_(text + "Which is better? 1, 2, = for neither, or q to save and stop: ", interrupted_);
      if (!line || io::is_one_of(io::trim(*line), {"q", "quit"})) break;
      if (const std::optional<Reply> reply = reply_in(*line)) return reply;
    }
    return {};
  }

  Region region_;
  Outcome scales_;                  ///< the ranges of the first points
  std::optional<Preference> open_;  ///< the question at which the run has stopped
  bool is_waiting_ = false;
  Integers hidden_;
  std::optional<Reply> given_;
  std::optional<io::Text> file_;
  Ask ask_;
  std::function<bool()> interrupted_;
  io::Warn warn_;
};

}  // namespace

std::unique_ptr<Job> make_dialogue(Question question, const JobRequest& request) {
  return std::make_unique<Dialogue>(std::move(question), request);
}

}  // namespace coppice::pareto
