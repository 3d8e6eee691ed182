#include "jobs/schedule/complexity/problem.hpp"

#include <array>
#include <map>

#include "io/text/words.hpp"

namespace coppice::schedule {
namespace {

constexpr std::array criteria{"Cmax",    "Lmax",        "sum C_j", "sum w_j C_j",
                              "sum T_j", "sum w_j T_j", "sum U_j", "sum w_j U_j"};
constexpr std::array precedences{"", "chains", "tree", "prec"};
constexpr std::string_view shop_letters = "1PQRFFJO";

/// In small letters, without blanks, TeX and the marks of subscripts.
std::string plain(std::string_view text) {
  std::string word(text);
  for (const auto& [from, to] :
       std::initializer_list<std::pair<const char*, const char*>>{{"\xe2\x88\x91", "sum"},
                                                                  {"\xce\xa3", "sum"},
                                                                  {"\xe2\x89\xa4", "<="},
                                                                  {"\xe2\x89\xa5", ">="},
                                                                  {"\xe2\x88\x88", "in"},
                                                                  {"\xcc\x84", "bar"},
                                                                  {"\xe2\x80\x96", "||"},
                                                                  {"\\leq", "<="},
                                                                  {"\\le", "<="},
                                                                  {"\\geq", ">="},
                                                                  {"\\ge", ">="},
                                                                  {"\\mid", "|"},
                                                                  {"\\parallel", "||"},
                                                                  {"\\|", "||"}}) {
    word = io::replace_all(word, from, to);
  }
  std::erase_if(word, [](char letter) {
    return io::is_blank(letter) || std::string_view("_{}\\$-*()").find(letter) != std::string_view::npos;
  });
  std::ranges::transform(word, word.begin(), io::lower_case);
  return io::replace_all(word, "in1,2", "<=2");
}

std::vector<std::string> split(const std::string& text, std::string_view separators) {
  std::vector<std::string> parts(1);
  for (const char letter : text)
    separators.find(letter) != std::string_view::npos ? void(parts.emplace_back())
                                                      : parts.back().push_back(letter);
  return parts;
}

std::string without_indices(std::string word) {
  std::erase_if(word, [](char letter) { return letter == 'i' || letter == 'j' || letter == 'k'; });
  return word;
}

int count_in(const std::string& digits, const std::string& field) {
  if (digits.empty() || digits.size() > 5 || !std::ranges::all_of(digits, io::is_digit) ||
      std::stoi(digits) == 0)
    throw io::InputError("expected a whole number from 1 in " + io::quote(field));
  return std::stoi(digits);
}

void read_machines(const std::string& field, Problem& problem) {
  if (field == "1") return;
  const std::size_t letter = field.empty() ? std::string::npos : plain(shop_letters).rfind(field[0]);
  if (letter == std::string::npos || letter == 0)
    throw io::InputError("the machines are 1, or P, Q, R, F, J or O with a number or m; not " +
                         io::quote(field));
  problem.shop = static_cast<Shop>(letter);
  problem.machines = field.size() == 1
                         ? Problem::any
                         : (field.substr(1) == "m" ? Problem::fixed : count_in(field.substr(1), field));
}

void read_criterion(const std::string& field, bool has_unit_weights, Problem& problem) {
  std::string wanted = without_indices(field);
  if (has_unit_weights) std::erase(wanted, 'w');
  const auto* const found =
      std::ranges::find(criteria, wanted, [](const char* name) { return without_indices(plain(name)); });
  if (found == criteria.end())
    throw io::InputError("the criterion is Cmax, Lmax, or a sum of C, T or U with or without w; not " +
                         io::quote(field));
  problem.criterion = static_cast<Criterion>(found - criteria.begin());
}

/// The machines of 1977 are among the options.
void read_option(const std::string& option, Problem& problem) {
  static const std::map<std::string, Precedence> orders{
      {"prec", Precedence::any},     {"tree", Precedence::tree},    {"intree", Precedence::tree},
      {"outtree", Precedence::tree}, {"chain", Precedence::chains}, {"chains", Precedence::chains}};
  const std::string word = without_indices(option);
  if (orders.contains(option)) {
    problem.precedence = std::max(problem.precedence, orders.at(option));
  } else if (word == "r" || word == "r>=0") {
    problem.has_releases = true;
  } else if (io::is_one_of(word, {"c<=d", "dbar", "bard", "deadlne", "deadlnes"})) {
    problem.has_deadlines = true;
  } else if (option == "nowait" || option == "nwt") {
    problem.is_no_wait = true;
  } else if (option == "pmtn" || option == "prmp") {
    problem.is_preemptive = true;
  } else if ((option == "prmu" || option == "perm") && problem.shop == Shop::flow) {
    problem.shop = Shop::permutation;
  } else if (word == "p=1" || word.starts_with("p<=")) {
    problem.longest_time = count_in(word.substr(word.find('=') + 1), option);
  } else if (option.starts_with("n=") || option.starts_with("n<=")) {
    problem.jobs = count_in(option.substr(option.find('=') + 1), option);
  } else if (word != option && (word.starts_with("n<=") || word.starts_with("m<=")) &&
             problem.shop == Shop::job) {
    problem.operations = count_in(word.substr(3), option);
  } else if (!option.empty() && word != "d" && word != "w=1") {
    throw io::InputError("unknown option " + io::quote(option) +
                         "; there are prec, tree, chains, r_j, deadlines, no-wait, prmu, pmtn, p_j=1, "
                         "p_j<=2, n_j<=2 for a job shop, and n=2");
  }
}

}  // namespace

Problem parse_problem(std::string_view text) {
  const std::vector<std::string> fields = split(plain(text), "|/");
  if (fields.size() < 3 || fields.size() > 4)
    throw io::InputError("a problem has three fields between bars, as in '1|r_j|Lmax'; put it in quotes");
  Problem problem;
  std::vector<std::string> options = split(fields[fields.size() - 2], ",;");
  if (fields.size() == 4) {
    static const std::map<std::string, Shop> shops{
        {"i", Shop::identical}, {"f", Shop::flow}, {"p", Shop::permutation}, {"g", Shop::job}};
    problem.jobs = fields[0] == "n" ? Problem::any : count_in(fields[0], fields[0]);
    problem.machines = fields[1] == "m" ? Problem::any : count_in(fields[1], fields[1]);
    if (shops.contains(options.front())) problem.shop = shops.at(std::exchange(options.front(), ""));
    if (problem.machines > 1 && problem.shop == Shop::single)
      throw io::InputError("with several machines, the third field starts with I, F, P or G");
  } else {
    read_machines(fields[0], problem);
  }
  for (const std::string& option : options) read_option(option, problem);
  read_criterion(fields.back(), std::ranges::count(options, "w=1", without_indices) > 0, problem);
  if (problem.machines == 1) problem.shop = Shop::single;
  // What cannot matter in this shop is left out.
  if (problem.shop < Shop::permutation) problem.is_no_wait = false;
  if (problem.shop == Shop::single) problem.operations = Problem::any;
  if (problem.is_no_wait && problem.shop == Shop::permutation) problem.shop = Shop::flow;
  return problem;
}

std::string to_string(const Problem& problem) {
  std::string machines(1, shop_letters[static_cast<std::size_t>(problem.shop)]);
  if (problem.shop != Shop::single && problem.machines != Problem::any)
    machines += problem.machines == Problem::fixed ? "m" : std::to_string(problem.machines);
  std::string options;
  const auto add = [&](bool is_given, const std::string& option) {
    if (is_given) options.append(options.empty() ? "" : ",").append(option);
  };
  add(problem.shop == Shop::permutation, "prmu");
  add(problem.is_preemptive, "pmtn");
  add(problem.is_no_wait, "no-wait");
  add(problem.precedence != Precedence::none, precedences[static_cast<std::size_t>(problem.precedence)]);
  add(problem.has_releases, "r_j");
  add(problem.has_deadlines, "deadlines");
  add(problem.longest_time != Problem::any,
      problem.longest_time == 1 ? "p_j=1" : "p_j<=" + std::to_string(problem.longest_time));
  add(problem.operations != Problem::any, "n_j<=" + std::to_string(problem.operations));
  add(problem.jobs != Problem::any, "n=" + std::to_string(problem.jobs));
  return machines + "|" + options + "|" + criteria[static_cast<std::size_t>(problem.criterion)];
}

Problem read_problem(const JobRequest& request) {
  const io::Text text = request.text();
  std::uint64_t left = request.options.count("problem").value_or(1);
  for (io::Lines lines(text); lines.next();) {
    if (!lines.words().front().starts_with('#')) --left;
    if (left > 0) continue;
    try {
      return parse_problem(lines.line());
    } catch (const io::InputError& error) {
      if (text.name == text.content) throw io::InputError(io::quote(text.name), error.what());
      lines.fail(error.what());
    }
  }
  throw io::InputError(text.name, "holds no such problem");
}

}  // namespace coppice::schedule
