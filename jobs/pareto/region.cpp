#include "jobs/pareto/region.hpp"

#include "io/text/words.hpp"

namespace coppice::pareto {
namespace {

Outcome read_outcome(std::string_view part, const Question& question, const io::Lines& lines) {
  std::string plain(part);
  std::ranges::replace_if(
      plain, [](char letter) { return std::string_view(",;()[]").find(letter) != std::string_view::npos; },
      ' ');
  std::vector<std::string_view> words;
  io::split_words(plain, words);
  if (count_of(words) != question.size())
    lines.fail("expected " + std::to_string(question.size()) + " values on each side, but found " +
               io::quote(io::trim(part)));
  Outcome outcome;
  for (const std::string_view word : words) {
    const std::optional<Rational> value = Rational::parse(word);
    if (!value || value->abs() >= Rational(huge_number))
      lines.fail("expected a value, but found " + io::quote(word));
    outcome.push_back(question.objectives[outcome.size()].sign() * *value);
  }
  return outcome;
}

}  // namespace

Region::Region(int objectives) : cone_(objectives) {
  for (const Integers& unit : std::vector(cone_.lines())) cone_.add({unit});
}

bool Region::add(const Preference& preference) {
  if (std::ranges::count(preferences_, preference) > 0) return true;
  Outcome loss = preference.other;
  for (std::size_t at = 0; at < loss.size(); ++at) loss[at] += -preference.chosen[at];
  Region narrowed = *this;
  narrowed.cone_.add({primitive(loss), preference.is_equal});
  narrowed.preferences_.push_back(preference);
  if (narrowed.cone_.rays().empty()) return false;
  // What holds strictly anywhere in the region does so at its centre.
  const Integers inside = narrowed.centre();
  const auto holds = [&](const Preference& one) {
    return one.is_equal || weighted_sum(inside, one.chosen) < weighted_sum(inside, one.other);
  };
  if (!std::ranges::all_of(inside, &Integer::sign) || !std::ranges::all_of(narrowed.preferences_, holds))
    return false;
  *this = std::move(narrowed);
  return true;
}

std::vector<Integers> Region::vertices() const {
  std::vector<Integers> all;
  for (const Cone::Ray& ray : cone_.rays()) all.push_back(ray.x);
  return all;
}

Integers Region::centre(const Outcome& scales) const {
  Outcome sum(cone_.rays().front().x.size());
  for (const Cone::Ray& ray : cone_.rays()) {
    const Rational size = weighted_sum(ray.x, scales.empty() ? Outcome(sum.size(), 1) : scales);
    for (std::size_t at = 0; at < sum.size(); ++at) sum[at] += ray.x[at].rational() / size;
  }
  return primitive(sum);
}

void read_preferences(const io::Text& text, const Question& question, Region& region) {
  for (io::Lines lines(text); lines.next();) {
    const std::string_view line = io::trim(lines.line().substr(0, lines.line().find('#')));
    if (line.empty()) continue;
    const std::size_t mark = line.find_first_of("<>=");
    if (mark == std::string_view::npos)
      lines.fail("expected two points with >, < or = between them, as in 3 0 > 2 2");
    Preference preference{read_outcome(line.substr(0, mark), question, lines),
                          read_outcome(line.substr(mark + 1), question, lines), line[mark] == '='};
    if (line[mark] == '<') std::swap(preference.chosen, preference.other);
    if (!region.add(preference)) lines.fail("no positive weights fit this answer and the earlier ones");
  }
}

}  // namespace coppice::pareto
