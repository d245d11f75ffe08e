// A JSON object to be written. It hides the JSON library, which takes seconds to compile in every file.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace mmrstp::tools {

struct Field;

/// Fields keep their order.
using Record = std::vector<Field>;

struct Value {
  /// Null.
  Value();

  /// From any type of `content`, any signed integer, or an optional one of these.
  template <class Type>
  requires(!std::same_as<Type, Value>) Value(Type value);

  /// An infinite number is written as null.
  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string, Record,
               std::vector<Value>>
      content;
};

struct Field {
  std::string name;
  Value value;
};

inline Value::Value() = default;

template <class Type>

requires(!std::same_as<Type, Value>) Value::Value(Type value) {
  if constexpr (requires { value.has_value(); }) {
    if (value) *this = Value(*value);
  } else if constexpr (std::signed_integral<Type>) {
    content = std::int64_t{value};
  } else {
    content = std::move(value);
  }
}

/// Appends `more` to `record`.
void extend(Record& record, Record more);

/// One line of JSON with its line end.
[[nodiscard]] std::string to_json(const Record& record);

}  // namespace mmrstp::tools
