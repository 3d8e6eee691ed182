#include "jobs/optimum/settings.hpp"

#include "io/text/words.hpp"

namespace coppice {

int choice_of(const Options& options, const std::string& option, const std::vector<std::string>& choices) {
  const std::string given = options.text(option).value_or(choices.front());
  const auto found = std::ranges::find(choices, given);
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  std::string list;
  for (const std::string& choice : choices)
    list.append(list.empty() ? "" : (&choice == &choices.back() ? " or " : ", ")).append(choice);
  throw io::InputError("--" + option + " is " + list + ", not " + io::quote(given));
}

void check_problem(const JobRequest& request, std::uint64_t problems) {
  const std::string held = "holds " + std::to_string(problems) + (problems == 1 ? " problem" : " problems");
  const std::optional<std::uint64_t> wanted = request.options.count("problem");
  if (wanted.value_or(1) > problems)
    throw io::InputError(request.input.name,
                         held + ", so there is no --problem " + std::to_string(wanted.value_or(1)));
  if (problems > 1 && !wanted)
    request.tell("the file " + held + "; this is the first, and --problem chooses another");
}

}  // namespace coppice
