// The shortest Golomb ruler: marks at whole numbers, no two pairs of them the same distance apart.
//
//   ./golomb --marks 12 --out ruler.h5 --time-limit 10m      also under mpirun; run it again to go on

#include <bitset>
#include <coppice/search.hpp>
#include <iostream>

struct Golomb {
  static constexpr auto kind = "golomb/1";  // raise the number whenever a fields() below changes
  static constexpr auto order = coppice::Order::depth_first;
  static constexpr std::uint64_t grain = 1000;  // the fewest nodes that are worth handing over
  static constexpr int too_long = 256;

  // A subtree: all rulers that begin with these marks.
  struct Node {
    std::vector<int> marks;
    static auto fields(auto& self) { return std::tie(self.marks); }
  };
  // What every worker on every rank should know at once: the best ruler so far.
  struct Shared {
    std::vector<int> marks{too_long};
    coppice::Gain merge(const Shared& other) {
      if (other.marks.back() >= marks.back()) return coppice::Gain::none;
      marks = other.marks;
      return coppice::Gain::major;
    }
    static auto fields(auto& self) { return std::tie(self.marks); }
  };
  using Result = coppice::Nothing;  // a count or a sum would go here

  struct Worker {
    explicit Worker(const Golomb& problem) : wanted(problem.marks) {}

    void explore(const Node& root, coppice::TreeContext<Golomb>& context) {
      std::bitset<too_long> used;
      for (const int a : root.marks) {
        for (const int b : root.marks) used[std::abs(a - b)] = true;
      }
      node = root;
      extend(used, context);
    }

    void extend(const std::bitset<too_long>& used, coppice::TreeContext<Golomb>& context) {
      context.count_nodes();
      const int left = wanted - static_cast<int>(node.marks.size());
      if (left == 0) return context.share({node.marks});
      const int rest = left * (left - 1) / 2;  // the later gaps all differ
      for (int mark = node.marks.back() + 1; mark + rest < context.cutoff(); ++mark) {
        if (std::ranges::any_of(node.marks, [&](int other) { return used[mark - other]; })) continue;
        std::bitset<too_long> more = used;
        for (const int other : node.marks) more[mark - other] = true;
        node.marks.push_back(mark);
        // Somebody is idle, or a checkpoint is due: give away the subtrees that are still open.
        context.should_yield() ? context.hand_over(node, mark + rest) : extend(more, context);
        node.marks.pop_back();
      }
    }

    int wanted;
    Node node;
  };

  static double cutoff(const Shared& best) { return best.marks.back(); }

  int marks = 0;
  static auto fields(auto& self) { return std::tie(self.marks); }
};

int main(int count, char** arguments) try {
  coppice::Session session;
  coppice::Session::stop_on_signals();
  coppice::Settings settings = coppice::settings_from(count, arguments);
  const auto marks = settings.extract("marks");
  const auto found =
      coppice::search(session, Golomb{marks ? std::stoi(marks.mapped()) : 10}, {{0}}, settings);
  if (session.leads()) {
    std::cout << (found.is_finished ? "shortest:" : "so far:");
    for (const int mark : found.shared.marks) std::cout << ' ' << mark;
    std::cout << '\n';
  }
  return found.is_finished ? 0 : 75;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
