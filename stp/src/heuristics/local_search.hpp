// Key-path exchange, key-vertex elimination and vertex insertion. A key vertex of a tree is a terminal or has
// degree 3 or more; a key path joins two key vertices and passes through no other.
#pragma once

#include <span>
#include <vector>

#include "heuristics/respanner.hpp"
#include "mmrstp/toolkit/stop.hpp"
#include "stp/flat_graph.hpp"
#include "stp/vertex_heap.hpp"

namespace mmrstp::stp {

/// A move takes out one key path, or all key paths at one key vertex, and joins the pieces again by shortest
/// paths, from the smallest piece outwards, giving up once that costs as much as was taken out. Or it
/// adds a vertex that makes the spanning tree cheaper.
///
/// Two things would make a pass over a large tree quadratic. One is a search from all of a large piece. It
/// starts instead from the piece's vertices near the cut, and from the ends of the shortest *chords* around
/// it: paths between two tree vertices, read off the Voronoi regions of the tree (after Uchoa and
/// Werneck, 2012). The other is laying the tree out after each move. So a pass collects the moves that do not
/// clash into a *batch*, and the next pass looks only near what that has changed.
///
/// `Value` is `Cost` or `double`. The graph must outlive this object.
template <class Value>
class LocalSearch {
 public:
  explicit LocalSearch(const FlatGraph& graph);

  /// Moves until it finds no move that gains, `stop` is due, or the work reaches a fixed multiple of the
  /// graph's size. `tree` is a leafless Steiner tree, before and after. Returns whether it became cheaper.
  bool improve(Tree& tree, std::span<const Value> costs, const Stop& stop = {});

  [[nodiscard]] std::int64_t work() const { return work_ + builder_.work() + respanner_.work(); }

 private:
  /// Tree vertices go by their position in preorder; position 0 is the root.
  struct TreeVertex {
    VertexIndex vertex;
    ArcIndex entry;
    int parent;
    /// One past the last position of the subtree.
    int end;
  };

  /// The positions [begin, end), or all the others if `outside`.
  struct Piece {
    int begin;
    int end;
    bool outside;
    bool joined = false;

    [[nodiscard]] bool holds(int position) const { return (begin <= position && position < end) != outside; }
  };

  /// From a subtree to a vertex outside the tree.
  struct PathToVertex {
    int position;
    Value dearest;
  };

  struct Chord {
    Edge ends;
    Value length;
  };

  enum class Scope { whole_tree, near_changes };

  bool exchange_key_paths(Tree& tree, std::span<const Value> costs, Scope scope, const Stop& stop);
  /// Seeks a move at a key vertex, and leaves it in `removed_` and `added_`.
  bool find_move(int position, std::span<const Value> costs);
  [[nodiscard]] bool is_star_near_change(int position);
  bool insert_vertices(Tree& tree, std::span<const Value> costs, const Stop& stop);
  /// Leaves the vertex's edges to the tree in `added_`, and the positions below its cycles' edges in
  /// `cycles_`.
  [[nodiscard]] bool gains_from(VertexIndex vertex, std::span<const Value> costs);
  void lay_out(const Tree& tree);
  [[nodiscard]] bool is_key(int position) const;
  /// The position just below the upper end of the key path that comes down to `position`.
  [[nodiscard]] int top_of_path(int position) const;
  void cut_path_above(int position);
  void cut_star_at(int position);
  [[nodiscard]] int size_of(const Piece& piece) const;
  [[nodiscard]] Piece* piece_of(VertexIndex vertex);
  void find_chords(std::span<const Value> costs);
  void make_source(VertexIndex vertex);
  void make_sources_near_cut(Piece& piece);
  void join(Piece& piece);

  [[nodiscard]] bool are_chords_fresh() const { return !chords_.empty() && changes_since_chords_ == 0; }

  [[nodiscard]] bool has_chord_below(Value budget) const;
  bool rejoin(std::span<const Value> costs);
  void scan(VertexIndex vertex, Value budget, std::span<const Value> costs);
  bool find_paths(Piece& first, Value budget, std::span<const Value> costs);
  /// For the move in hand, which was found at `position`.
  [[nodiscard]] bool clashes_with_batch(int position);
  /// The end of a tree edge that is further from the root.
  [[nodiscard]] VertexIndex lower_end(EdgeIndex edge) const;
  void add_to_batch();
  void apply_batch(Tree& tree, std::span<const Value> costs);
  void mark_changes(const Tree& before, const Tree& after);

  const FlatGraph& graph_;
  TreeBuilder builder_;
  Respanner<Value> respanner_;
  VertexHeap<Value> heap_;
  Marks in_tree_;
  Marks labelled_;
  /// By vertex: the batch may remove the edge above it, or adds one at it.
  Marks is_cut_off_;
  Marks is_attachment_;
  /// By vertex: since the last pass began, an edge at it or at a neighbour has changed, or its move has
  /// clashed.
  Marks is_near_change_;
  /// By position.
  Marks is_near_cut_;
  std::vector<int> position_;
  std::vector<int> neighbours_;
  std::vector<TreeVertex> preorder_;
  std::vector<Piece> pieces_;
  std::vector<Value> distance_;
  /// Lower bounds on the distance to the tree, for as long as the chords are fresh.
  std::vector<Value> to_tree_;
  /// All 0 between moves.
  std::vector<Value> discount_;
  Value largest_discount_ = 0;
  std::vector<ArcIndex> parent_;
  std::vector<EdgeIndex> removed_;
  std::vector<EdgeIndex> added_;
  std::vector<EdgeIndex> batch_removed_;
  std::vector<EdgeIndex> batch_added_;
  std::vector<VertexIndex> candidates_;
  /// Sorted by position.
  std::vector<PathToVertex> paths_;
  std::vector<int> cycles_;
  /// By edge: the shortest chord whose cycle held it when they were found, or no ends and a lower bound on
  /// its length. Empty for a small tree.
  std::vector<Chord> chords_;
  std::int64_t changes_since_chords_ = 0;
  /// The vertices at distance 0, which need no place in the heap.
  std::vector<VertexIndex> sources_;
  bool is_large_ = false;
  std::int64_t work_ = 0;
  std::int64_t work_limit_ = 0;
};

}  // namespace mmrstp::stp
