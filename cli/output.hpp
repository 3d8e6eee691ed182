#pragma once

// Results as the options ask for them, and the exit status that goes with them.

#include "cli/console.hpp"
#include "jobs/batch/run.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice::cli {

// Exit statuses.
inline constexpr int finished = 0;
inline constexpr int failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int stopped_and_saved = 75;

/// For --get.
void print_value(const io::Result& result, const std::string& key, Console& console);
void print_job(const JobKind& kind, const io::Result& result, const Options& options, Console& console);
void print_batch(const io::Result& totals, const io::BatchRecord& batch, const Options& options,
                 Console& console);
/// For --dry-run.
void print_orders(const batch::Description& description, const Options& options, Console& console);
void write_files(const JobKind& kind, const io::Result& result, const Options& options, Console& console);

/// These print the result, say how to go on, and return the exit status.
int conclude(Verdict verdict, const Options& options, Console& console);
int conclude(const batch::Verdict& verdict, const Options& options, Console& console);

}  // namespace coppice::cli
