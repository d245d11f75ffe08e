#include "files/columns/row_collector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <functional>
#include <utility>

#include "files/columns/guard.hpp"
#include "files/edges/vertex_finder.hpp"
#include "files/phrases.hpp"
#include "toolkit/words.hpp"

namespace mmrstp::robust {
namespace {

std::string_view cell_at(const Cells& cells, std::optional<std::size_t> column) {
  return column && *column < cells.size() ? text::trim(cells[*column]) : std::string_view();
}

/// As "1.23457E+11", which is what a spreadsheet leaves of a long id, and of all that start like it.
bool is_shortened_id(std::string_view label) {
  return label.size() > 5 && (label[1] == '.' || label[1] == ',') &&
         label.find("E+") != std::string_view::npos && is_number(label);
}

}  // namespace

RowCollector::RowCollector(const Heading& heading, const ReadOptions& options, text::Diagnostics& diagnostics)
    : heading_(heading),
      diagnostics_(diagnostics),
      roles_(assign_roles(heading, options, diagnostics)),
      keeps_cells_(options.keep_attributes && !heading.names.empty()),
      guarded_(!heading.ends_come_first && find_column(heading.names, position_column)) {
  if (roles_.lists_directions) draft_.rows = Rows::arcs;
  draft_.notes = roles_.notes;
  if (!heading.names.empty()) draft_.end_names = {heading.names[roles_.from], heading.names[roles_.to]};
  if (!keeps_cells_) return;
  draft_.attributes = {.edges = Table(heading.names),
                       .from_column = roles_.from,
                       .to_column = roles_.to,
                       .key_column = roles_.key,
                       .geometry_column = roles_.geometry};
}

void RowCollector::preview(const Cells& cells) {
  mark_.learn(cell_at(cells, roles_.lower));
  mark_.learn(cell_at(cells, roles_.upper));
}

VertexIndex RowCollector::vertex(const std::string& label, std::int64_t line) {
  std::vector<std::string>& labels = draft_.graph.description.labels;
  const auto label_of = [&](VertexIndex known) -> const std::string& { return labels[known]; };
  if (const std::optional<VertexIndex> known = vertices_.find(label, label_of)) return *known;
  if (std::ssize(labels) == stp::max_file_vertices) {
    diagnostics_.fail_at(line, fmt::format("more vertices than the limit of {}", stp::max_file_vertices));
  }
  const VertexIndex added(labels.size());
  labels.push_back(label);
  vertices_.add(label, added);
  const std::string key = likeness(label);
  if (const auto alike = by_likeness_.find(key, [&](VertexIndex known) { return likeness(labels[known]); })) {
    diagnostics_.warn_at(line, fmt::format("{} and {} look alike but are different vertices",
                                           text::cite(label), text::cite(labels[*alike])));
  } else {
    by_likeness_.add(key, added);
  }
  if (is_shortened_id(label)) {
    diagnostics_.warn_at(line,
                         fmt::format("the label {} looks like an id that a spreadsheet has shortened, so it "
                                     "may stand for several vertices",
                                     text::cite(label)));
  }
  return added;
}

std::string_view RowCollector::required(const Cells& cells, std::size_t column, std::string_view what,
                                        std::int64_t line) const {
  const std::string_view cell = cell_at(cells, column);
  if (cell.empty()) {
    diagnostics_.fail_at(line,
                         fmt::format("the {} is missing in the column {}", what, heading_.cite(column)));
  }
  return cell;
}

stp::DecimalInterval RowCollector::costs_of(const Cells& cells, std::int64_t line) {
  if (!roles_.lower || !roles_.upper) return stp::parse_interval("1", "1", line, diagnostics_);
  const bool single = roles_.lower == roles_.upper;
  lower_ = required(cells, *roles_.lower, single ? "cost" : "lower cost", line);
  mark_.normalize(lower_, line, diagnostics_);
  if (single) return stp::parse_interval(lower_, lower_, line, diagnostics_);
  upper_ = required(cells, *roles_.upper, "upper cost", line);
  mark_.normalize(upper_, line, diagnostics_);
  return stp::parse_interval(lower_, upper_, line, diagnostics_);
}

std::uint64_t RowCollector::street_of(const Cells& cells) const {
  if (!text::is_one_of(text::lower_case(cell_at(cells, roles_.one_way)), {"true", "yes", "1"})) return 0;
  return one_way_street(cell_at(cells, roles_.street_id), row_count());
}

void RowCollector::add(Cells& cells, std::int64_t line) {
  const auto end = [&](std::size_t column, std::string_view what) {
    std::ignore = required(cells, column, what, line);
    if (guarded_) cells[column] = std::string(unguarded(cells[column]));
    return vertex(cells[column], line);
  };
  const stp::Edge ends{end(roles_.from, "first vertex"), end(roles_.to, "second vertex")};
  if (roles_.one_way) draft_.streets.push_back(street_of(cells));
  if (roles_.key) draft_.keys.emplace_back(cell_at(cells, roles_.key));
  draft_.graph.add_edge(ends, costs_of(cells, line), diagnostics_);
  if (keeps_cells_) draft_.attributes.edges.add_row(cells);
}

std::optional<std::int64_t> RowCollector::largest_label_after_first_row() const {
  std::int64_t largest = 0;
  for (const stp::Edge edge : std::span(draft_.graph.edges).subspan(1)) {
    for (const VertexIndex end : {edge.from, edge.to}) {
      const std::optional<std::int64_t> number = text::parse_integer(draft_.graph.description.labels[end]);
      if (!number) return std::nullopt;
      largest = std::max(largest, *number);
    }
  }
  return largest;
}

void RowCollector::drop_first_row() {
  assert(heading_.names.empty() && row_count() > 0);
  stp::GraphDraft& graph = draft_.graph;
  graph.edges.erase(graph.edges.begin());
  graph.costs.erase(graph.costs.begin());
  std::vector<std::string> old_labels = std::exchange(graph.description.labels, {});
  std::vector<std::optional<VertexIndex>> renumbered(old_labels.size());
  for (stp::Edge& edge : graph.edges) {
    for (VertexIndex* end : {&edge.from, &edge.to}) {
      std::optional<VertexIndex>& number = renumbered[*end];
      if (!number) {
        number = VertexIndex(graph.description.labels.size());
        graph.description.labels.push_back(std::move(old_labels[*end]));
      }
      *end = *number;
    }
  }
}

Draft RowCollector::finish(std::string_view kind, char separator) {
  mark_.finish(separator, diagnostics_);
  draft_.graph.vertex_count = static_cast<int>(draft_.graph.description.labels.size());
  draft_.summary = fmt::format("{} of {}: {}", kind, count_of(row_count(), "row"), roles_.summary);
  return std::move(draft_);
}

}  // namespace mmrstp::robust
