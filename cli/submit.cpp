#include "cli/submit.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>

#include "cli/output.hpp"
#include "jobs/batch/slurm.hpp"

namespace coppice::cli {
namespace {

namespace fs = std::filesystem;

/// A script that is already there may have been edited, so it is never replaced.
std::string write_script(const std::string& stem, const std::string& script) {
  for (int number = 1;; ++number) {
    std::string path = stem + (number == 1 ? "" : "-" + std::to_string(number)) + ".sbatch";
    if (!fs::exists(fs::symlink_status(path))) {
      io::check_writable(path);
      io::write_file(path, script);
      return path;
    }
    if (fs::is_regular_file(path) && io::read_file(path).bytes == Bytes(script.begin(), script.end()))
      return path;
  }
}

/// No shell is involved. What sbatch prints, the job's number, is the result of this command.
int call_sbatch(std::string path, Console& console) {
  std::string program = "sbatch";
  const std::array<char*, 3> arguments{program.data(), path.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, console.output(), STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    console.error("cannot run sbatch: " + std::generic_category().message(error) +
                  "; on a machine with Slurm, run: sbatch " + path);
    return failed;
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) console.error("sbatch refused " + path);
  return status == 0 ? finished : failed;
}

}  // namespace

int submit(const Command& command, Console& console) {
  const batch::Description description = batch::describe(command.file, command.options.text("out"));
  const std::string script =
      batch::slurm_script(description, command.options, fs::read_symlink("/proc/self/exe"));
  batch::name_missing_files(description, console.listener().warn);
  if (command.options.flag("dry-run")) {
    console.print_result(script);
    return finished;
  }
  io::check_writable(description.run_file);
  if (io::RunLock::is_held(description.run_file))
    throw io::InputError(description.run_file,
                         "another run is using this file; stop that one first, or name another file");
  const std::string path = write_script(batch::slurm_job_name(description), script);
  console.tell("wrote " + path + "; the results will be in " + description.run_file);
  return call_sbatch(path, console);
}

}  // namespace coppice::cli
