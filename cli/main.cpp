#include <cstdlib>
#include <exception>
#include <optional>

#include "cli/commands.hpp"
#include "engine/schedule/host.hpp"
#include "jobs/job_list.hpp"

namespace coppice::cli {
namespace {

/// Every rank parses the same command line; rank 0 alone reads files and speaks.
int run(int count, const char* const* arguments, Cluster& cluster, Console& console,
        std::optional<Crew>& crew) {
  const bool leads = cluster.rank() == 0;
  try {
    const Command command = parse_command_line(count, arguments);
    console.set_quiet(command.options.flag("quiet"));
    crew.emplace(cluster, job_catalog(), command.options, console.listener());
    if (leads) return execute(command, *crew, console);
    crew->follow();
    return finished;
  } catch (const io::InputError& error) {
    if (leads) console.error(error.what());
    return bad_input;
  } catch (const MemoryLimitReached&) {
    console.error(
        "this input needs more memory than the limit allows; raise --memory-limit, or ask for more memory");
    return bad_input;
  } catch (const std::exception& error) {
    console.error(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
    if (!leads) cluster.abort(failed);
    return failed;
  }
}

}  // namespace
}  // namespace coppice::cli

int main(int count, char** arguments) {
  coppice::catch_stop_signals();
  coppice::keep_freed_memory();
  coppice::cli::Console console;
  const std::unique_ptr<coppice::Cluster> cluster = coppice::Cluster::join();
  std::optional<coppice::Crew> crew;
  const int status = cluster->leave(coppice::cli::run(count, arguments, *cluster, console, crew));
  // All is saved and printed. Destructors would wait for a worker that is stuck in a library call, and free
  // millions of tasks one by one.
  std::_Exit(status);
}
