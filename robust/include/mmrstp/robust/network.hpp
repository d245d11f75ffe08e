// Networks as other programs export them: tables, GraphML and edge lists, beside STP files. docs/files.md
// gives the rules.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "mmrstp/robust/files.hpp"

namespace mmrstp::robust {

/// Whether a row and its mirror image, the row with the ends swapped and the same costs, are one edge.
enum class TwoWay {
  /// They are if the input shows that it lists directions. A note or a warning says what was decided.
  automatic,
  merge,
  keep
};

/// How the rows of an input become edges with whole costs.
struct EdgeRules {
  /// Turns each row's one cost c into the interval [(1 - P) c, (1 + P) c]. From 0 to 1; it stands for the
  /// shortest decimal that gives this double.
  std::optional<double> uncertainty;
  /// Rounds the costs to so many decimals, from 0 to 15. Without it they stay exact if they fit.
  std::optional<int> decimals;
  TwoWay two_way = TwoWay::automatic;
};

/// Columns of a table, or attributes of the edges, each by its name or by its position from 1. One that is
/// empty is left to the reader. `cost` excludes `lower` and `upper`.
struct ColumnChoice {
  std::string from;
  std::string to;
  std::string lower;
  std::string upper;
  std::string cost;
};

struct ReadOptions {
  /// The labels of the terminals, for a file that does not name them itself.
  std::vector<std::string> terminals;
  ColumnChoice columns;
  EdgeRules rules;
  /// Whether to fill `Network::attributes`, which takes about as much memory as the file has bytes.
  bool keep_attributes = false;
};

/// Texts in named columns.
class Table {
 public:
  Table() = default;

  explicit Table(std::vector<std::string> columns) : columns_(std::move(columns)) {}

  /// As the input spells them. A name may be empty or repeated.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }

  [[nodiscard]] std::size_t row_count() const { return row_starts_.size() - 1; }

  /// UTF-8 without the input's quoting; empty if the row has nothing there. Both indices count from 0.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

  /// The rows so far are empty in the new column.
  void add_column(std::string name) { columns_.push_back(std::move(name)); }

  /// Takes at most one cell a column.
  void add_row(std::span<const std::string> cells);

 private:
  std::vector<std::string> columns_;
  /// The cells that are not empty, row by row: their texts, and for each its column and its end in `text_`.
  std::string text_;
  std::vector<std::uint32_t> cell_columns_;
  std::vector<std::size_t> cell_ends_;
  std::vector<std::size_t> row_starts_{0};
};

/// All that the input says of its edges and vertices, for writing it out again.
struct Attributes {
  /// One row for each edge of the input, so an edge's row is `Network::position(edge) - 1`. There are no
  /// columns if the input has no names for them, as an STP file or a list without a header. GraphML and
  /// NetworkX's dictionaries give the columns "source" and "target", then "key" if GraphML's edges have ids,
  /// then the attributes. The cells of a row's ends hold its labels, and the edge runs from `from_column` to
  /// `to_column`.
  Table edges;
  /// The two ends are set whenever `edges` has columns.
  std::optional<std::size_t> from_column;
  std::optional<std::size_t> to_column;
  /// What tells parallel edges apart.
  std::optional<std::size_t> key_column;
  /// Well-known text, as "LINESTRING (16.37 48.21, 16.38 48.2)". Its cells are not checked, and may be empty.
  std::optional<std::size_t> geometry_column;
  /// One row a vertex with GraphML's attributes, or no rows. If every vertex has x and y, or a longitude and
  /// a latitude, they are also the description's `coordinates`.
  Table vertices;
  /// The coordinate reference system as the input names it, as "epsg:4326", or empty.
  std::string crs;
};

/// Where an edge stands among the edges of the input, from 1.
struct EdgeOrigin {
  int position = 0;
  /// The later row that was merged into it as its mirror image.
  std::optional<int> mirror;
};

struct Network {
  /// Edges keep the order of the input. Doubts, and any rounding, are in the description's `warnings`.
  InstanceFile file;
  /// What a presolved STP file adds to the cost of every tree in every scenario, scaled like the costs. It
  /// leaves regrets as they are.
  Cost offset = 0;
  /// One an edge, or none if no rows were merged.
  std::vector<EdgeOrigin> origins;
  /// What a table of a tree's edges may name them by: the key of each row of the input, if it has keys, and
  /// the names of the columns of the ends, if it has names.
  std::vector<std::string> keys;
  std::array<std::string, 2> end_names;
  Attributes attributes;
  /// What was read, as in `a table of 5210 rows: ends "u" and "v", cost "length"`. Empty for an STP file.
  std::string summary;
  /// Each thing that was assumed or done to the input, as a sentence in lower case without a full stop.
  std::vector<std::string> notes;

  /// The edge's position in the input, from 1, which is what results and solution files give.
  [[nodiscard]] int position(EdgeIndex edge) const {
    return origins.empty() ? edge + 1 : origins[edge].position;
  }
};

/// Reads an STP, PACE, DIMACS or GraphML file, a table or an edge list, told apart by their content. Throws
/// `InputError` if the input is faulty or the options do not fit it, and std::invalid_argument if they fit
/// none.
[[nodiscard]] Network read_network(const Input& input, const ReadOptions& options = {});

/// A decimal such as "12.5", or a double, which stands for the shortest decimal that gives it.
using ListedCost = std::variant<std::string, double>;

struct ListedEdge {
  /// Vertices count from 0.
  int from = 0;
  int to = 0;
  /// The one cost, or the lower.
  ListedCost cost;
  std::optional<ListedCost> upper;
  /// What tells parallel edges apart, if anything does.
  std::string key;
  /// Set if the edge is known to be a one-way street, to the street's id or to an empty text.
  /// `TwoWay::automatic` then merges it only with a one-way edge of the same id.
  std::optional<std::string> one_way_street;
};

/// A network that a program holds in memory.
struct EdgeListing {
  /// What messages call it.
  std::string name = "network";
  /// One a vertex.
  std::vector<std::string> labels;
  std::vector<ListedEdge> edges;
  std::vector<int> terminals;
  /// Whether the edges are arcs, so that `TwoWay::automatic` merges mirror images. Otherwise it keeps them.
  /// If that is not known, it guesses as it does for a table.
  std::optional<bool> directed = false;
};

/// Merges and rounds as `read_network` does. Throws `InputError` on a faulty cost, with the edge's position
/// from 1 as its line, and std::invalid_argument on a vertex or a rule out of range.
[[nodiscard]] Network make_network(const EdgeListing& listing, const EdgeRules& rules = {});

/// These read the texts of the command line's options, and throw std::invalid_argument with the cause.
/// As in `from=A,to=B,cost=3`. An entry with a comma in its name stands in double quotes.
[[nodiscard]] ColumnChoice parse_columns(std::string_view text);
/// "0.2" or "20%".
[[nodiscard]] double parse_uncertainty(std::string_view text);
/// "auto", "merge" or "keep".
[[nodiscard]] TwoWay parse_two_way(std::string_view text);

/// The labels in a file with one a line. Throws `InputError` if there are none.
[[nodiscard]] std::vector<std::string> read_terminals(const Input& input);

/// Reads a solution file, or a table of edges such as an exported one, of which only the rows with in_tree =
/// 1 count. Positions are those of the input, and either row of a merged pair names the edge. Throws
/// `InputError` unless the edges are a Steiner tree.
[[nodiscard]] SolutionFile read_tree(const Input& input, const Network& network);

/// Writes a solution file. `value` is written as given, so a cost should include the offset.
void write_tree(std::ostream& output, const Network& network, const Tree& tree, Cost value);

/// A label for a CSV cell, before any quoting. An apostrophe goes in front of one that a spreadsheet would
/// run as a formula ("=A1", "+x", "-x", "@x") or rewrite as a number or date ("007", "1e5", "3-4", 16 digits
/// or more). Other labels, plain whole numbers among them, stay as they are. The readers undo it in exported
/// tables.
[[nodiscard]] std::string guard_label(std::string_view label);
/// The same for any other cell or a column's name: only formulas are guarded, and "-1.5" stays a number.
[[nodiscard]] std::string guard_cell(std::string_view cell);

}  // namespace mmrstp::robust
