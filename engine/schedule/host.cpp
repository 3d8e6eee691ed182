#include "engine/schedule/host.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>

namespace coppice {
namespace {

constexpr std::size_t no_limit = std::numeric_limits<std::size_t>::max();

const auto program_start = std::chrono::steady_clock::now();
std::atomic<bool> signalled{false};

/// With any limit, the program may take this much more than it had at the start.
constexpr std::size_t least_room = std::size_t{8} << 20;
std::atomic<std::size_t> fence_bytes{no_limit};
std::atomic<std::size_t> reserved{0};

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// A limit may be set on any ancestor of the group.
std::size_t group_limit(const std::filesystem::path& mount, std::filesystem::path group, const char* file) {
  std::size_t least = no_limit;
  for (;; group = group.parent_path()) {
    if (std::size_t limit = 0; std::ifstream(mount / group.relative_path() / file) >> limit) {
      least = std::min(least, limit);
    }
    if (!group.has_relative_path()) return least;
  }
}

std::size_t control_group_memory() {
  std::size_t least = no_limit;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (controllers.empty()) least = std::min(least, group_limit("/sys/fs/cgroup", path, "memory.max"));
    if (controllers == "memory") {
      least = std::min(least, group_limit("/sys/fs/cgroup/memory", path, "memory.limit_in_bytes"));
    }
  }
  return least;
}

std::size_t slurm_memory() {
  const auto number = [](const char* name) {
    return std::strtoull(environment_variable(name).value_or("0").c_str(), nullptr, 10);
  };
  std::size_t megabytes = number("SLURM_MEM_PER_NODE");
  if (megabytes == 0) megabytes = number("SLURM_MEM_PER_CPU") * number("SLURM_CPUS_ON_NODE");
  return megabytes == 0 ? no_limit : megabytes << 20;
}

}  // namespace

std::optional<std::string> environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? std::nullopt : std::optional<std::string>(value);
}

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "";
}

std::vector<int> usable_cpus() {
  std::array<cpu_set_t, 8> mask{};  // room for 8,192 CPUs
  std::vector<int> cpus;
  if (sched_getaffinity(0, sizeof mask, mask.data()) == 0) {
    for (std::size_t cpu = 0; cpu < 8 * sizeof mask; ++cpu) {
      if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(static_cast<int>(cpu));
    }
  }
  if (cpus.empty()) cpus.push_back(0);
  return cpus;
}

std::size_t host_memory() {
  const std::size_t physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  return std::min({physical, control_group_memory(), slurm_memory()});
}

std::size_t resident_memory() {
  static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (pread(file, text.data(), text.size() - 1, 0) <= 0) return 0;
  char* after_mapped = nullptr;
  std::strtoull(text.data(), &after_mapped, 10);
  return std::strtoull(after_mapped, nullptr, 10) * page_bytes();
}

void set_memory_limit(std::size_t bytes) {
  fence_bytes = std::max(bytes + bytes / 16, resident_memory() + least_room);
  reserved = 0;
}

void reserve_memory(std::size_t bytes) { reserved = bytes; }

std::size_t memory_fence() {
  const std::size_t most = fence_bytes;
  return most - std::min<std::size_t>(most, reserved);
}

void prefer_huge_pages(void* block, std::size_t bytes, std::size_t resident) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (resident + bytes < 64 * huge_page) return;  // they would strain a small limit
  // Only a page that nothing has touched yet can become a huge one, so the advice runs ahead of the heap.
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % huge_page;
  madvise(static_cast<char*>(block) - offset, (offset + bytes) / huge_page * huge_page + 3 * huge_page,
          MADV_HUGEPAGE);
}

void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
  mallopt(M_TOP_PAD, 16 << 20);  // heaps grow in steps that hold many huge pages
}

double program_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - program_start).count();
}

void catch_stop_signals() {
  struct sigaction action{};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int) { signalled = true; };
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
  action.sa_handler = SIG_IGN;
  for (const int number : {SIGPIPE, SIGXFSZ}) sigaction(number, &action, nullptr);
}

bool stop_signalled() { return signalled; }

}  // namespace coppice
