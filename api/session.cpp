#include "coppice/session.hpp"

#include <iostream>

#include "api/answer.hpp"
#include "api/own_search.hpp"
#include "engine/schedule/host.hpp"
#include "io/result/encoding.hpp"
#include "io/text/words.hpp"
#include "jobs/job_list.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice::inline v1 {
namespace {

/// What rank 0 tells the others at the end of a run.
struct Closing {
  Bytes result;
  std::string failure;
  bool is_input_error = false;

  static auto fields(auto& self) { return std::tie(self.result, self.failure, self.is_input_error); }
};

Options options_of(const JobKind& kind, const Settings& settings) {
  const std::vector<OptionSpec> specs = kind.all_options();
  Options options;
  for (const auto& [name, value] : settings) {
    const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
    if (spec == specs.end()) {
      std::vector<std::string> names(specs.size());
      std::ranges::transform(specs, names.begin(), &OptionSpec::name);
      throw io::InputError("unknown setting " + io::quote(name) + io::suggest(name, names));
    }
    if (spec->type == OptionType::flag && value != "true" && value != "false")
      throw io::InputError("--" + name + " is true or false, not " + io::quote(value));
    if (spec->type != OptionType::flag || value == "true") options.set(*spec, value);
  }
  return options;
}

Listener listener_for(const Options& options) {
  return {[](const std::string& message) { std::cerr << "coppice: warning: " + message + "\n"; },
          [is_quiet = options.flag("quiet")](const std::string& message) {
            if (!is_quiet) std::cerr << "coppice: " + message + "\n";
          },
          [](const Readout&) {}};
}

io::InputFile file_of(const std::string& name, const std::string& text) {
  return {name, {text.begin(), text.end()}};
}

}  // namespace

struct Session::Ranks {
  /// Even a failure ends with all ranks together, so that the next run finds them ready.
  io::Result run(const JobKind& kind, Catalog catalog, const Settings& settings,
                 const std::function<Verdict(Crew&)>& lead) const {
    Closing closing;
    std::optional<Crew> crew;
    try {
      const Options options = options_of(kind, settings);
      crew.emplace(*cluster, std::move(catalog), options, listener_for(options), program_seconds());
      if (cluster->rank() != 0) {
        crew->follow();
      } else {
        Verdict verdict = lead(*crew);
        if (!verdict.run_file.empty()) verdict.result.set("run_file", verdict.run_file);
        if (kind.write_files != nullptr) kind.write_files(verdict.result, options, crew->listener().warn);
        closing = {io::encode_result(verdict.result), verdict.failure, false};
      }
    } catch (const io::InputError& error) {
      closing = {{}, error.what(), true};
    } catch (const std::exception& error) {
      closing = {{}, error.what(), false};
      if (cluster->rank() != 0) {
        std::cerr << "coppice: " + closing.failure + "\n";
        cluster->abort(1);
      }
    }
    decode_into(cluster->adjourn(encode(closing)), closing);
    if (closing.is_input_error) throw InputError(closing.failure);
    if (!closing.failure.empty()) throw std::runtime_error(closing.failure);
    return io::decode_result(closing.result);
  }

  std::unique_ptr<Cluster> cluster = Cluster::join();
};

Settings settings_from(int count, const char* const* arguments) {
  Settings settings;
  for (int at = 1; at < count; ++at) {
    const std::string word = arguments[at];
    if (!word.starts_with("--")) throw InputError("unexpected " + io::quote(word));
    const std::size_t equals = std::min(word.find('='), word.size());
    std::string value = equals < word.size() ? word.substr(equals + 1) : "true";
    if (equals == word.size() && at + 1 < count && !std::string_view(arguments[at + 1]).starts_with("--"))
      value = arguments[++at];
    settings.emplace(word.substr(2, equals - 2), value);
  }
  return settings;
}

Session::Session() : ranks_(std::make_unique<Ranks>()) {}

Session::~Session() { ranks_->cluster->leave(0); }

void Session::stop_on_signals() { catch_stop_signals(); }

bool Session::leads() const { return ranks_->cluster->rank() == 0; }

Answer Session::run(const std::string& job, const Input& input, const Settings& settings) {
  const JobKind* kind = find_job_kind(job);
  if (kind == nullptr) throw InputError("there is no job " + io::quote(job));
  Settings all = settings;
  io::Attachments given;
  for (const auto& [name, text] : input.attachments) {
    all.emplace(name, name);
    given[name] = file_of(name, text);
  }
  const auto lead = [&](Crew& crew) {
    check_output_files(*kind, crew.options(), input.name);
    return run_job(crew, *kind, input.text ? file_of(input.name, *input.text) : io::read_file(input.name),
                   given, io::stem_of(input.name));
  };
  return Answer(std::make_shared<Answer::Data>(ranks_->run(*kind, job_catalog(), all, lead)));
}

Answer Session::run(const std::function<void(Catalog&)>& add_search, const SearchStart& start,
                    const Settings& settings) {
  Catalog catalog;
  add_search(catalog);
  const auto lead = [&](Crew& crew) {
    const io::InputFile input = own_search_input(start);
    return run_job(crew, own_search_job(), input, {}, input.name);
  };
  return Answer(
      std::make_shared<Answer::Data>(ranks_->run(own_search_job(), std::move(catalog), settings, lead)));
}

}  // namespace coppice::inline v1
