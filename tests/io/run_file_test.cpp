#include "io/run_file/run_file.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "engine/base/random.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

namespace fs = std::filesystem;

class RunFile : public testing::Test {
 protected:
  RunFile() : folder((fs::temp_directory_path() / "coppice-XXXXXX").string()), path(mkdtemp(folder.data())) {
    path += "/run.h5";
    record.subject = {
        "solve", {{"gap", "0.5"}, {"rhs", "more.csv"}}, file_of("Minimize x\nEnd", "m\xc3\xa9.lp")};
    record.sittings = {{"2026-01-31T12:00:00Z", "coppice", "node1", 4, 8, 1.5}};
    record.history = {{0.5, 10, 3, 1}, {1.5, 20, 2, 1}};
    record.result.set("status", "stopped");
    record.result.set("objective", 0.1 + 0.2);
    record.result.set("bound", io::Null{});
    record.result.set("nodes", std::int64_t{1} << 40);
    record.result.set("solution", io::NamedValues{{"x", "a longer name"}, {1, -2.5}});
    record.result.set("none", io::NamedValues{});
    record.subject.attachments["rhs"] = file_of("name,change\nwood,2", "more.csv");
    io::Table steps;
    for (const io::Table::List& list :
         std::vector<io::Table::List>{{{{"x", "y"}, {1, 2}}}, {}, io::NamedValues{}}) {
      steps.add("from", list ? 0.5 : -infinity);
      steps.add("closed", list.has_value());
      steps.add<std::string>("exact", list ? "1/2" : "");
      steps.add("solution", list);
    }
    record.result.set("steps", steps);
    snapshot = {
        {1, 2, 3}, {{4, 9, std::make_shared<SearchSpec>("kind", Bytes{7}), {{1}, {2}, 3}, 2, -5}}, 5, 20};
  }
  ~RunFile() override { fs::remove_all(folder); }

  void save() const {
    io::RunFileWriter writer(path);
    for (const TaskChunk& chunk : chunks) writer.add(chunk);
    writer.commit(record, snapshot, true);
  }

  void expect_whole() const {
    io::RunFileReader reader(path);
    reader.check_state();
    const Checkpoint checkpoint = reader.checkpoint();
    EXPECT_EQ(reader.record().result, record.result);
    EXPECT_EQ(reader.record().subject.options, record.subject.options);
    EXPECT_EQ(reader.record().subject.input.name, record.subject.input.name);
    EXPECT_EQ(reader.record().subject.input.bytes, record.subject.input.bytes);
    EXPECT_EQ(reader.record().subject.attachments.at("rhs").bytes,
              record.subject.attachments.at("rhs").bytes);
    EXPECT_EQ(reader.record().sittings.at(0).threads, 8);
    EXPECT_EQ(reader.record().history.at(1).objective, 2);
    const SearchState& search = checkpoint.snapshot.searches.at(0);
    EXPECT_EQ(std::tuple(search.id, search.tag, search.spec->kind, search.findings.shared, search.bound),
              std::tuple(4, 9, "kind", Bytes{2}, -5));
    for (const TaskChunk& chunk : chunks)
      EXPECT_EQ(checkpoint.next_chunk().value_or(TaskChunk{}).tasks, chunk.tasks);
    EXPECT_FALSE(checkpoint.next_chunk());
  }

  std::string folder;
  std::string path;
  io::RunRecord record;
  Snapshot snapshot;
  std::vector<TaskChunk> chunks{{4, pack_tasks(std::array{Task(Bytes(300, 1), -5)})},
                                {4, pack_tasks(std::array{Task(Bytes(20, 2), 7)})}};
};

TEST_F(RunFile, ComesBackWholeAndKeepsTheCheckpointBefore) {
  save();
  const io::Result first = record.result;
  record.result.set("objective", 7.0);
  save();
  expect_whole();
  EXPECT_EQ(io::RunFileReader(io::previous_checkpoint(path)).record().result, first);
}

TEST_F(RunFile, AFullDiskAtAnyPointKeepsTheLastFileAndTheNextSaveWorks) {
  save();
  std::signal(SIGXFSZ, SIG_IGN);
  rlimit normal{};
  getrlimit(RLIMIT_FSIZE, &normal);
  for (rlim_t room = 0; room < fs::file_size(path); room += 211) {
    const rlimit tight{room, normal.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tight);
    bool refused = false;
    try {
      save();
    } catch (const std::system_error&) {
      refused = true;
    }
    setrlimit(RLIMIT_FSIZE, &normal);
    EXPECT_TRUE(refused) << room;
    expect_whole();
    EXPECT_FALSE(fs::exists(path + ".tmp"));
  }
  record.result.set("objective", 7.0);
  save();
  expect_whole();
}

TEST_F(RunFile, DamageIsRefusedByNameOrHarmless) {
  save();
  const Bytes good = io::read_file(path).bytes;
  Random random(1);
  int refusals = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string bytes(good.begin(), good.end());
    const int at = random.below(count_of(bytes));
    bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.below(8)));
    if (trial % 10 == 0) bytes.resize(at);
    fs::remove(path);
    std::ofstream(path, std::ios::binary) << bytes;
    try {
      expect_whole();
    } catch (const io::DamagedRunFile& damage) {
      EXPECT_THAT(damage.what(), testing::StartsWith(path));
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 400);
}

TEST_F(RunFile, NoWipedSectorIsReadAsGood) {
  save();
  const Bytes good = io::read_file(path).bytes;
  int refusals = 0;
  for (std::size_t at = 0; at < good.size(); at += 61) {
    std::string bytes(good.begin(), good.end());
    std::fill_n(&bytes[at], std::min<std::size_t>(128, bytes.size() - at), at % 2 == 0 ? '\0' : '\xff');
    fs::remove(path);
    std::ofstream(path, std::ios::binary) << bytes;
    try {
      expect_whole();
    } catch (const io::DamagedRunFile&) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 100);
}

TEST_F(RunFile, DrawnTasksAndResultsComeBack) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const auto number = [&] { return std::ldexp(random.unit() - 0.5, random.between(-1070, 1020)); };
    const auto bytes = [&] {
      Bytes drawn(random.below(1 << random.below(seed % 8 == 0 ? 23 : 12)));
      std::ranges::generate(
          drawn, [&] { return static_cast<std::uint8_t>(random.bits() >> random.below(70) % 64); });
      return drawn;
    };
    record.subject.input.bytes = bytes();
    io::NamedValues values;
    for (int left = random.below(50); left > 0; --left) {
      values.names.push_back(std::string(random.below(40), 'x') + "\xc3\xa9 " + std::to_string(left));
      values.values.push_back(number());
    }
    record.result.set("solution", values);
    record.result.set("objective", number());
    record.result.set("nodes", static_cast<std::int64_t>(random.bits()));
    chunks.resize(random.below(6));
    snapshot.searches[0].open = 0;
    for (TaskChunk& chunk : chunks) {
      std::vector<Task> tasks(random.between(1, 20));
      for (Task& task : tasks) task = {bytes(), random.chance(0.2) ? -infinity : number()};
      chunk = {4, pack_tasks(tasks)};
      ASSERT_TRUE(std::ranges::equal(unpack_tasks(chunk.tasks), tasks,
                                     [](const Task& one, const Task& other) {
                                       return one.bound() == other.bound() &&
                                              std::ranges::equal(one.bytes(), other.bytes());
                                     }))
          << seed;
      snapshot.searches[0].open += tasks.size();
    }
    save();
    expect_whole();
  }
}

TEST_F(RunFile, HDF5AcceptsOurOwnChecksums) {
  Random random(1);
  std::vector<Bytes> samples{Bytes(70'000, 0), Bytes(70'001, 255), Bytes((4 << 20) - 2, 255)};
  for (int size = 65'536; size < 66'200; size += 83) {
    for (std::uint8_t& byte : samples.emplace_back(size)) byte = static_cast<std::uint8_t>(random.below(256));
  }
  for (const Bytes& chunk : samples) {
    io::NewFile file(path);
    io::Hdf5Writer writer(file.descriptor());
    writer.write("/chunk", chunk);
    writer.close();
    file.commit();
    // Only a part is read through the filter.
    EXPECT_TRUE(io::Hdf5Reader(path).bytes("/chunk", 0, chunk.size()) == chunk);
  }
}

TEST_F(RunFile, MissingTasksAreNoticed) {
  chunks.pop_back();
  save();
  EXPECT_THROW(io::RunFileReader(path).check_state(), io::DamagedRunFile);
}

TEST_F(RunFile, ANewerFormatIsRefusedWithBothVersions) {
  io::NewFile file(path);
  io::Hdf5Writer writer(file.descriptor());
  writer.write("/format_version", std::vector<std::int64_t>{99});
  writer.close();
  file.commit();
  EXPECT_THAT([&] { io::RunFileReader{path}; }, testing::ThrowsMessage<io::InputError>(testing::HasSubstr(
                                                    "version 99, but this program reads version 1")));
}

TEST_F(RunFile, TheLockAdmitsOneHolderAndLeavesNoFile) {
  {
    const std::optional<io::RunLock> lock = io::RunLock::acquire(path, 0);
    EXPECT_TRUE(lock);
    EXPECT_TRUE(io::RunLock::is_held(path));
    EXPECT_FALSE(io::RunLock::acquire(path, 0));
  }
  EXPECT_FALSE(io::RunLock::is_held(path));
  EXPECT_TRUE(fs::is_empty(folder));
}

}  // namespace
}  // namespace coppice::test
