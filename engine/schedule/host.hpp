#pragma once

// What the operating system says about this process and its machine.

#include <cstddef>
#include <new>
#include <optional>
#include <string>
#include <vector>

namespace coppice {

std::optional<std::string> environment_variable(const char* name);
std::string host_name();

/// The CPUs of the affinity mask, ascending. Never empty.
std::vector<int> usable_cpus();

/// The bytes that the processes of this job may use on this host together: the least of the machine's
/// memory, the limits of its control groups, and what Slurm granted.
std::size_t host_memory();
/// It does not allocate.
std::size_t resident_memory();

/// What a MemoryFence throws.
struct MemoryLimitReached : std::bad_alloc {};
/// Fences stand a little beyond the limit, so that a search which grows slowly is stopped before it meets
/// one, and loses nothing.
void set_memory_limit(std::size_t bytes);
/// Moves the fences in by so much.
void reserve_memory(std::size_t bytes);
/// The size of the process at which they stand.
std::size_t memory_fence();

/// For a new block, and the part of the heap that comes next. A process of a small size is left alone.
void prefer_huge_pages(void* block, std::size_t bytes, std::size_t resident);
/// From now on the allocator keeps some freed memory, so that a search which frees one layer while it builds
/// the next does not fault the same pages in again and again.
void keep_freed_memory();

/// Seconds since the program started.
double program_seconds();

/// From now on SIGINT, SIGTERM and SIGUSR1 make stop_signalled() true instead of ending the process, and
/// neither a closed pipe nor a file size limit kills it.
void catch_stop_signals();
bool stop_signalled();

}  // namespace coppice
