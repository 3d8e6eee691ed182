// A tool of the build: writes the man page and the completion script from the table of commands.

#include <fstream>
#include <map>
#include <string>

#include "cli/command_table.hpp"
#include "io/text/words.hpp"

namespace coppice::cli {
namespace {

std::string roff(const std::string& text) {
  return "\\&" + io::replace_all(io::replace_all(text, "-", "\\-"), "'", "\\(aq");
}

std::string option_list(const std::vector<OptionSpec>& options) {
  std::string text;
  for (const OptionSpec& spec : options) {
    text += ".TP\n\\fB" + roff("--" + spec.name) + "\\fR \\fI" + placeholder(spec.type) + "\\fR\n" +
            roff(spec.help) + "\n";
  }
  return text;
}

std::string man_page() {
  std::string page = ".TH COPPICE 1 \"\" \"Coppice " COPPICE_VERSION R"("
.SH NAME
coppice \- a parallel batch engine for exact discrete computation
.SH SYNOPSIS
.B coppice
.I COMMAND FILE
.RI [ OPTIONS ]
.SH DESCRIPTION
)" + roff(program_summary) +
                     R"(
The same command runs alone, under mpirun or under srun.
A limit, SIGINT, SIGTERM or SIGUSR1 saves the run in one HDF5 file and stops it.
.SH OPTIONS OF EVERY JOB
)" + option_list(common_options()) +
                     ".SH COMMANDS\n";
  for (const CommandSpec& command : command_table()) {
    page += ".SS coppice " + command.name + " " + command.file + "\n" + roff(command.summary) + ".\n" +
            roff(command.file + ": " + command.file_help) + ".\n" +
            option_list(command.kind != nullptr ? command.kind->options : command.options);
  }
  return page + R"(.SH COPPICE\-CBC
.B coppice\-cbc
takes the command line that PuLP and Pyomo give to
.BR cbc (1).
It keeps unfinished runs in the folder that
.B COPPICE_RUNS
names, or else in the current one.
.SH EXIT STATUS
0 finished, 75 stopped and saved, 2 bad input or usage, 1 any other failure.
.SH SEE ALSO
The manual, in
.I share/doc/coppice
under the prefix of this installation.
)";
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  std::map<std::string, std::string> modes_of;
  for (const CommandSpec& command : command_table()) {
    const std::size_t blank = command.name.find(' ');
    std::string& modes = modes_of[command.name.substr(0, blank)];
    if (modes.empty()) names += command.name.substr(0, blank) + " ";
    if (blank != std::string::npos) modes += command.name.substr(blank + 1) + " ";
    std::string options;
    std::string valued;
    for (const OptionSpec& spec : command.options) {
      options += "--" + spec.name + " ";
      if (const std::string value = placeholder(spec.type); !value.empty() && value != "FILE")
        valued += "--" + spec.name + " ";
    }
    cases.append("    '" + command.name + " '*) options='")
        .append(options)
        .append("--help' valued=' ")
        .append(valued)
        .append("' ;;\n");
  }
  for (const auto& [family, modes] : modes_of) {
    if (!modes.empty()) cases.append("    '" + family + " '*) modes='").append(modes).append("' ;;\n");
  }
  return R"sh(# shellcheck shell=bash
_coppice() {
  local word=${COMP_WORDS[COMP_CWORD]} options='' valued='' modes=''
  case "${COMP_WORDS[1]} ${COMP_WORDS[2]-} " in
)sh" + cases +
         R"sh(  esac
  COMPREPLY=()
  if [ "$COMP_CWORD" -eq 1 ]; then
    mapfile -t COMPREPLY < <(compgen -W ')sh" +
         names + R"sh(--help --version' -- "$word")
  elif [ -n "$modes" ]; then
    mapfile -t COMPREPLY < <(compgen -W "$modes" -- "$word")
  elif [[ $valued == *" ${COMP_WORDS[COMP_CWORD - 1]} "* ]]; then
    return
  elif [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$options" -- "$word")
  else
    compopt -o default 2>/dev/null
  fi
}
complete -F _coppice coppice
)sh";
}

}  // namespace
}  // namespace coppice::cli

int main(int count, char** arguments) {
  return count == 3 && std::ofstream(arguments[1]) << coppice::cli::man_page() << std::flush &&
                 std::ofstream(arguments[2]) << coppice::cli::bash_completion() << std::flush
             ? 0
             : 1;
}
