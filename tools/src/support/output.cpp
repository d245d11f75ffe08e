#include "support/output.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <optional>

#include "support/descriptor.hpp"
#include "support/exit_status.hpp"
#include "support/regular_file.hpp"
#include "toolkit/words.hpp"

namespace mmrstp::tools {
namespace {

namespace fs = std::filesystem;

std::string cannot_write(const fs::path& path, int error) {
  return fmt::format("cannot write {}: {}", path == "-" ? "to standard output" : path.string(),
                     std::generic_category().message(error));
}

/// The folder /proc/PID/fd, if `path` is an entry of one. Such an entry looks like a link to a file's name,
/// but stands for the open file, with its position and its mode.
std::optional<fs::path> descriptor_table(const fs::path& path) {
  std::error_code error;
  fs::path folder = fs::canonical(path.parent_path() / ".", error);
  if (folder.filename() == "fd" && folder.string().starts_with("/proc/")) return folder;
  return std::nullopt;
}

/// The standard output or error, if `path` is where it goes.
std::optional<int> standard_descriptor(const fs::path& path) {
  struct stat file {};

  if (::stat(path.c_str(), &file) != 0) return std::nullopt;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};

    if (::fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev && stream.st_ino == file.st_ino) {
      return descriptor;
    }
  }
  return std::nullopt;
}

/// What a path names, once its symbolic links are followed.
struct Destination {
  fs::path path;
  /// Set if this process has it open already.
  std::optional<int> descriptor;
  bool is_stream = true;
};

Destination destination_of(fs::path path) {
  if (path == "-") return {path, STDOUT_FILENO};
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0; links < most_links; ++links) {
    if (const std::optional<fs::path> table = descriptor_table(path)) {
      const std::optional<std::int64_t> number = text::parse_integer(path.filename().string());
      const bool ours = *table == fs::canonical("/proc/self/fd", error);
      if (ours && number && std::in_range<int>(*number)) return {path, static_cast<int>(*number)};
      return {path};
    }
    if (!fs::is_symlink(path, error)) break;
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  const std::optional<int> standard = standard_descriptor(path);
  return {path, standard, standard || fs::is_other(path, error)};
}

/// Throws std::system_error.
void check_permission(const Destination& destination) {
  if (destination.descriptor) {
    const int flags = ::fcntl(*destination.descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) throw_errno(EBADF);
  } else if (destination.is_stream) {
    if (::access(destination.path.c_str(), W_OK) != 0) throw_errno();
  } else {
    check_replaceable(destination.path);
  }
}

}  // namespace

void print(std::string_view text) { write_file("-", text); }

void print_message(std::string_view text) { write_all(STDERR_FILENO, text); }

void print_warning(std::string_view text) { print_message(fmt::format("mmrstp: warning: {}\n", text)); }

bool is_stream(const fs::path& path) { return destination_of(path).is_stream; }

void check_writable(const fs::path& path, const std::vector<std::string>& inputs) {
  if (path == "-") return;
  std::error_code error;
  if (fs::is_directory(path, error) || !path.has_filename()) throw UsageError(cannot_write(path, EISDIR));
  for (const std::string& input : inputs) {
    if (fs::is_regular_file(path, error) &&
        fs::equivalent(path, input == "-" ? "/dev/stdin" : input, error)) {
      throw UsageError(fmt::format("{} is an input and will not be overwritten", path.string()));
    }
  }
  try {
    check_permission(destination_of(path));
  } catch (const std::system_error& failure) {
    throw UsageError(cannot_write(path, failure.code().value()));
  }
}

void write_file(const fs::path& path, std::string_view text, Survives survives) {
  const Destination destination = destination_of(path);
  try {
    if (destination.descriptor) {
      if (!write_all(*destination.descriptor, text)) throw_errno();
    } else if (destination.is_stream) {
      OpenFile(destination.path, O_WRONLY | O_APPEND).write(text);
    } else {
      replace_contents(destination.path, text, survives);
    }
  } catch (const std::system_error& failure) {
    throw SystemError(cannot_write(path, failure.code().value()));
  }
}

}  // namespace mmrstp::tools
