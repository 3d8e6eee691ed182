#pragma once

#include <deque>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/schedule/messages.hpp"

namespace coppice {

/// Moves tasks and knowledge between this rank and the others, and finds out when a search has ended.
///
/// Stealing. A rank with an idle worker asks a random other rank for tasks, one request at a time. A busy
/// rank in a best-first search asks now and then for tasks that are better than its own.
///
/// Membership. A search comes along with the first tasks that a rank gets of it. The lender is then that
/// rank's sponsor, so the members form a tree with rank 0 at its root. News floods over this tree, and at
/// the end Close runs down it and the findings come back up. A search that stays on one rank costs no
/// message.
///
/// Termination, after Dijkstra and Scholten. Each parcel is a debt. A rank repays all but its first at once,
/// and that one when it has run dry and has been repaid itself. So when rank 0 is dry and repaid, no task is
/// left on any rank or in flight.
///
/// Layers. All ranks are members from the start, and send segments straight to the owners of their shards.
/// Each layer ends as a search does, but with the findings going ahead of the repayments. Rank 0 then begins
/// the next. A solo search instead moves from rank to rank as a whole, like a tree with one task.
///
/// Turns. They are stolen like any task. Their outcomes go straight to rank 0, each as a further debt.
///
/// Holds. Any member may hold a search. That runs down the members' tree, and up with the repayments, so the
/// search comes to rest as if it had ended, and rank 0 knows by then that it has not.
class Exchange {
 public:
  Exchange(Transport& transport, Pool& pool, const Catalog& catalog, std::uint64_t seed);

  void handle(int from, const message::Steal& steal, double now);
  void handle(int from, const message::Loan& loan, double now);
  void handle(int from, const message::Repay& repay, double now);
  void handle(int from, const message::Hold& hold, double now);
  void handle(int from, const message::News& news, double now);
  void handle(int from, const message::Close& close, double now);
  void handle(int from, const message::Report& report, double now);

  /// Does what is due, and returns when to call again if nothing else happens.
  double step(double now);

  /// While frozen, no task and no result leaves this rank. A rank starts frozen.
  void set_frozen(bool frozen) { frozen_ = frozen; }
  [[nodiscard]] bool is_frozen() const { return frozen_; }
  [[nodiscard]] std::int64_t in_flight() const { return in_flight_; }
  /// How many requests for tasks were made, and how many of them answered.
  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t answers() const { return answers_; }
  /// The least bound of each search's tasks that were lent since the last call.
  std::vector<Frontier> take_lent();

  /// Rank 0: while a checkpoint's tasks are being dealt, a search that runs dry has not ended.
  void set_dealing(bool dealing) { dealing_ = dealing; }
  /// Rank 0, while all ranks are frozen and only it has lent of this search: lends tasks without being asked.
  void deal(int to, SearchId id, const std::vector<Task>& tasks);
  /// Rank 0: makes all ranks members of a layered search.
  void enrol(SearchId id);
  /// Rank 0: the searches that have ended. The pool then has their findings from all ranks.
  std::set<SearchId> take_ended();

  /// Rank 0. Nothing happens if the search has already ended.
  void hold(SearchId id);
  /// Rank 0: the searches that were held since the last call, by whichever rank.
  std::vector<SearchId> take_held() { return std::exchange(held_, {}); }
  /// Rank 0: the held searches on which no rank works any more. One may be named again later.
  std::set<SearchId> take_resting() { return std::exchange(resting_, {}); }
  /// Rank 0: ends a search whose tasks have been collected.
  void release(SearchId id);

 private:
  static constexpr int nobody = -1;

  struct Membership {
    int sponsor = nobody;
    std::vector<int> recruits;
    int creditor = nobody;  ///< who waits for this rank to run dry
    int loans_out = 0;
    int reports_due = 0;
    bool closing = false;
    Layering* layering = nullptr;  ///< null for a solo search too
    bool is_in_turns = false;      ///< on a rank other than 0
    bool layer_has_begun = false;  ///< on rank 0, in this sitting
    double lent_bound = infinity;
  };
  struct Thief {
    int rank = 0;
    message::Steal steal;
    double deadline = 0;
  };

  message::Parcel lend(int to, SearchId id, const std::vector<Task>& tasks, bool is_member);
  void lend_loot(int to, const message::Steal& steal, message::Loan& loan);
  void spread_holds();
  void send_loan(int to, message::Loan loan);
  void serve_thieves(double now);
  double ask_for_tasks(double now);
  double spread_news(double now);
  void send_outgoing();
  void settle(SearchId id);
  void begin_layer(SearchId id, Layering& layering);
  void begin_closing(SearchId id);
  void send_reports();

  Transport& transport_;
  Pool& pool_;
  const Catalog& catalog_;
  Random random_;
  std::map<SearchId, Membership> members_;  ///< on rank 0, only the searches that have left it
  std::deque<Thief> thieves_;
  bool thieves_flagged_ = false;
  std::set<SearchId> ended_;
  std::vector<SearchId> held_;
  std::set<SearchId> resting_;
  std::set<SearchId> unsettled_;  ///< layered searches that ran dry while frozen
  bool frozen_ = true;
  bool dealing_ = false;
  std::int64_t in_flight_ = 0;
  std::uint64_t requests_ = 0;
  std::uint64_t answers_ = 0;
  int refusals_ = 0;  ///< in a row
  double last_answer_ = 0;
  double next_minor_news_ = 0;
};

}  // namespace coppice
