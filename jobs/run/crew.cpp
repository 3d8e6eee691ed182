#include "jobs/run/crew.hpp"

#include <array>
#include <ctime>

#include "engine/schedule/host.hpp"
#include "io/text/words.hpp"

namespace coppice {
namespace {

constexpr std::uint64_t most_threads = 4096;
/// Of the memory that the system would allow; beyond all of it, the process would be killed without a save.
constexpr double default_memory_share = 0.9;

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts))};
}

}  // namespace

Crew::Crew(Cluster& cluster, Catalog catalog, Options options, Listener listener, double started)
    : cluster_(cluster),
      catalog_(std::move(catalog)),
      options_(std::move(options)),
      listener_(std::move(listener)),
      started_(started) {
  set_memory_limit(settings().memory_limit);
}

RankSettings Crew::settings() const {
  const std::uint64_t threads = options_.count("threads").value_or(cluster_.fair_threads());
  if (threads > most_threads)
    throw io::InputError("--threads can be at most " + std::to_string(most_threads));
  const std::optional<double> memory = options_.number("memory-limit");
  return {static_cast<int>(threads), options_.count("node-limit").value_or(Slice::unlimited),
          static_cast<std::size_t>(memory ? *memory
                                          : default_memory_share * static_cast<double>(host_memory()) /
                                                cluster_.ranks_on_host()),
          options_.count("seed").value_or(0)};
}

double Crew::seconds() const { return program_seconds() - started_; }

bool Crew::is_interrupted() const { return stop_signalled() || program_seconds() >= deadline(); }

io::Sitting Crew::describe() const {
  io::Sitting sitting{utc_now(), "coppice " COPPICE_VERSION, {}, ranks(), settings().threads, 0, {}};
  for (const std::string& host : cluster_.hosts()) sitting.hosts += (sitting.hosts.empty() ? "" : ",") + host;
  for (const auto& [name, value] : options_.values())
    sitting.options += (sitting.options.empty() ? "--" : " --") + name + "=" + io::shell_word(value);
  return sitting;
}

Outcome Crew::lead(Lead lead) {
  lead.time_limit = deadline();
  lead.checkpoint_every = options_.number("checkpoint-every").value_or(lead.checkpoint_every);
  return scheduler_.emplace(cluster_, catalog_, settings()).lead(std::move(lead));
}

void Crew::follow() { scheduler_.emplace(cluster_, catalog_, settings()).follow(); }

}  // namespace coppice
