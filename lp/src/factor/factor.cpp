// Building and updating the factors. The solves are in solves.cpp.
#include "factor.hpp"

#include <utility>

#include "../tolerances.hpp"

namespace mmrstp::lp {
namespace {

/// Rounding errors grow with each update, however sparse.
constexpr int most_updates = 200;
/// Room left in a list for the entries that elimination or updates add.
constexpr int spare_room = 8;

void mark_nonempty(const SparseLists& lists, std::vector<std::uint64_t>& bits) {
  bits.assign(padded(lists.count()) / scan_block, 0);
  for (int list = 0; list < lists.count(); ++list) {
    bits[list / scan_block] |= static_cast<std::uint64_t>(lists.size(list) > 0) << (list % scan_block);
  }
}

}  // namespace

void Factor::factorise(const Matrix& matrix, std::vector<int>& basic) {
  if (memory_ == Memory::in_place) {
    std::swap(lu_, set_aside_);
    memory_ = Memory::set_aside;
  }
  const std::int64_t work_before = work();
  const Elimination* elimination = &eliminate_kernel(matrix, basic);
  while (elimination->pivots.size() < std::max(kernel_rows_.size(), kernel_columns_.size())) {
    repair(matrix, *elimination, basic);
    elimination = &eliminate_kernel(matrix, basic);
  }
  number_steps(matrix, *elimination, basic);
  store_lower(*elimination);
  store_upper(matrix, *elimination, basic);
  lu_.updates.clear();
  lu_.row_operations.clear();
  lu_.update_entries = lu_.wear = 0;
  lu_.factorisation_work = work() - work_before;
}

const Elimination& Factor::eliminate_kernel(const Matrix& matrix, std::span<const int> basic) {
  kernel_place_.assign(matrix.row_count(), 0);
  kernel_columns_.clear();
  for (const int variable : basic) {
    if (variable < matrix.column_count()) {
      kernel_columns_.push_back(variable);
    } else {
      kernel_place_[variable - matrix.column_count()] = -1;
    }
  }
  kernel_rows_.clear();
  for (int row = 0; row < matrix.row_count(); ++row) {
    if (kernel_place_[row] < 0) continue;
    kernel_place_[row] = static_cast<int>(kernel_rows_.size());
    kernel_rows_.push_back(row);
  }
  SparseLists& kernel = markowitz_.columns();
  kernel.clear();
  for (const int column : kernel_columns_) {
    const std::span<const Entry> entries = matrix.column(column);
    Entry* const first = kernel.add_list(static_cast<int>(entries.size()) + spare_room);
    int size = 0;
    for (const auto [row, value] : entries) {
      first[size] = {kernel_place_[row], value};
      size += static_cast<int>(kernel_place_[row] >= 0);
    }
    kernel.resize(kernel.count() - 1, size);
    work_ += 20 + 4 * std::ssize(entries);
  }
  work_ += 500 + 20 * matrix.row_count();
  return markowitz_.eliminate(static_cast<int>(kernel_rows_.size()),
                              careful_ ? tolerance::careful_lu_threshold : tolerance::lu_threshold);
}

void Factor::repair(const Matrix& matrix, const Elimination& elimination, std::vector<int>& basic) const {
  std::vector<bool> has_pivot(matrix.row_count());
  basic.clear();
  for (const Elimination::Pivot& pivot : elimination.pivots) {
    basic.push_back(kernel_columns_[pivot.column]);
    has_pivot[kernel_rows_[pivot.row]] = true;
  }
  for (int row = 0; row < matrix.row_count(); ++row) {
    if (!has_pivot[row]) basic.push_back(matrix.column_count() + row);
  }
}

void Factor::number_steps(const Matrix& matrix, const Elimination& elimination, std::vector<int>& basic) {
  lu_.kernel_size = static_cast<int>(elimination.pivots.size());
  lu_.step_of_row.resize(matrix.row_count());
  lu_.row_of_step.clear();
  lu_.inverse_pivots.clear();
  column_steps_.resize(lu_.kernel_size);
  basic.clear();
  const auto add_step = [&](int row, int variable, double pivot) {
    lu_.step_of_row[row] = step_count();
    lu_.row_of_step.push_back(row);
    lu_.inverse_pivots.push_back(1 / pivot);
    basic.push_back(variable);
  };
  for (const Elimination::Pivot& pivot : elimination.pivots) {
    column_steps_[pivot.column] = step_count();
    add_step(kernel_rows_[pivot.row], kernel_columns_[pivot.column], pivot.value);
  }
  for (int row = 0; row < matrix.row_count(); ++row) {
    if (kernel_place_[row] < 0) add_step(row, matrix.column_count() + row, 1);
  }
}

void Factor::store_lower(const Elimination& elimination) {
  lu_.lower_columns.clear();
  for (int step = 0; step < lu_.kernel_size; ++step) {
    Entry* next = lu_.lower_columns.add_list(elimination.multipliers.size(step));
    for (const auto [place, value] : elimination.multipliers[step]) {
      *next++ = {lu_.step_of_row[kernel_rows_[place]], value};
    }
    lu_.lower_columns.close_list(next);
    work_ += 20 + 3 * elimination.multipliers.size(step);
  }
  transpose(lu_.lower_columns, lu_.kernel_size, 0, sizes_, lu_.lower_rows);
  mark_nonempty(lu_.lower_columns, lu_.has_lower_column);
  mark_nonempty(lu_.lower_rows, lu_.has_lower_row);
}

void Factor::store_upper(const Matrix& matrix, const Elimination& elimination, std::span<const int> basic) {
  const int kernel_size = lu_.kernel_size;
  sizes_.assign(kernel_size, 0);
  for (int step = 0; step < kernel_size; ++step) {
    for (const Entry& entry : elimination.pivot_rows[step]) ++sizes_[column_steps_[entry.index]];
  }
  // The rows outside the kernel go into U as they stand in the matrix.
  lu_.upper_columns.clear();
  for (int step = 0; step < kernel_size; ++step) {
    const std::span<const Entry> entries = matrix.column(basic[step]);
    Entry* const first = lu_.upper_columns.add_list(static_cast<int>(entries.size()) + sizes_[step]);
    int size = 0;
    for (const auto [row, value] : entries) {
      first[size] = {lu_.step_of_row[row], value};
      size += static_cast<int>(lu_.step_of_row[row] >= kernel_size);
    }
    lu_.upper_columns.resize(step, size);
  }
  for (int step = 0; step < kernel_size; ++step) {
    for (const auto [place, value] : elimination.pivot_rows[step]) {
      lu_.upper_columns.push(column_steps_[place], {step, value});
    }
    work_ += 20 + 4 * elimination.pivot_rows.size(step);
  }
  transpose(lu_.upper_columns, step_count(), spare_room, sizes_, lu_.upper_rows);
  while (lu_.upper_columns.count() < step_count()) lu_.upper_columns.add_list(0);
}

void Factor::append_row(std::span<const Entry> entries) {
  const int step = step_count();
  lu_.row_of_step.push_back(static_cast<int>(lu_.step_of_row.size()));
  lu_.step_of_row.push_back(step);
  lu_.inverse_pivots.push_back(1);
  lu_.upper_columns.add_list(0);
  lu_.upper_rows.add_list(static_cast<int>(entries.size()) + spare_room);
  for (const Entry& entry : entries) {
    lu_.upper_rows.push(step, entry);
    lu_.upper_columns.push(entry.index, {step, entry.value});
  }
  work_ += 20 + 6 * std::ssize(entries);
}

void Factor::update(double pivot) {
  const int step = step_count();
  const double inverse_pivot = std::exchange(lu_.inverse_pivots[leaving_step_], 0);
  lu_.updates.push_back({leaving_step_, step, inverse_pivot});
  lu_.inverse_pivots.push_back(inverse_pivot / pivot);
  lu_.row_of_step.push_back(-1);

  // This combination of the rows of U is zero in every column but the leaving one.
  const double old_pivot = 1 / inverse_pivot;
  Entry* next = lu_.row_operations.add_list(static_cast<int>(leaving_row_.size()));
  for (const auto [index, value] : leaving_row_) *next++ = {index, value * old_pivot};
  lu_.row_operations.close_list(next);

  lu_.upper_rows.add_list(spare_room);
  next = lu_.upper_columns.add_list(static_cast<int>(spike_.size()));
  for (const Entry& entry : spike_) {
    if (entry.index == leaving_step_) continue;
    *next++ = entry;
    lu_.upper_rows.push(entry.index, {step, entry.value});
  }
  lu_.upper_columns.close_list(next);

  lu_.update_entries += 10 + std::ssize(leaving_row_) + std::ssize(spike_) / 2;
  lu_.wear += lu_.update_entries;
  work_ += 50 + std::ssize(leaving_row_) + 3 * std::ssize(spike_);
}

bool Factor::worn() const {
  return update_count() >= most_updates || lu_.wear > lu_.factorisation_work + 5000;
}

void Factor::remember() {
  memory_ = Memory::in_place;
  remembered_updates_ = update_count();
  remembered_wear_ = lu_.wear;
}

void Factor::restore() {
  if (memory_ == Memory::set_aside) std::swap(lu_, set_aside_);
  memory_ = Memory::in_place;
  while (update_count() > remembered_updates_) undo_update();
  lu_.wear = remembered_wear_;
}

void Factor::undo_update() {
  const Update update = lu_.updates.back();
  const int spike_size = lu_.upper_columns.size(update.new_step);
  lu_.updates.pop_back();
  lu_.update_entries -= 10 + lu_.row_operations.size(update_count()) + spike_size / 2;
  for (const Entry& entry : lu_.upper_columns[update.new_step]) lu_.upper_rows.pop(entry.index);
  lu_.upper_rows.pop_list();
  lu_.upper_columns.truncate(update.new_step);
  lu_.row_operations.truncate(update_count());
  lu_.row_of_step.pop_back();
  lu_.inverse_pivots.pop_back();
  lu_.inverse_pivots[update.retired_step] = update.retired_inverse_pivot;
  work_ += 20 + spike_size;
}

}  // namespace mmrstp::lp
