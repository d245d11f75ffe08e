#include "support/regular_file.hpp"

#include <linux/limits.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>

#include "support/descriptor.hpp"

namespace mmrstp::tools {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

/// Copies the extended attributes, which hold the access control list. Security labels are the system's.
bool copy_attributes(const fs::path& from, int to) {
  ::fremovexattr(to, "system.posix_acl_access");  // Inherited from the folder.
  std::string list(XATTR_LIST_MAX, '\0');
  list.resize(std::max<ssize_t>(0, ::listxattr(from.c_str(), list.data(), list.size())));
  std::istringstream names(list);
  for (std::string name; std::getline(names, name, '\0');) {
    if (name.starts_with("security.")) continue;
    std::string value(XATTR_SIZE_MAX, '\0');
    const ssize_t size = ::getxattr(from.c_str(), name.c_str(), value.data(), value.size());
    if (size < 0 || ::fsetxattr(to, name.c_str(), value.data(), size, 0) != 0) return false;
  }
  return true;
}

/// A new hidden file beside its target, removed unless it takes the target's place.
class Draft {
 public:
  explicit Draft(fs::path target) : target_(std::move(target)) {
    for (int attempt = 0; !file_; ++attempt) {
      path_ = target_.parent_path() /
              (".mmrstp-" + std::to_string(::getpid()) + '-' + std::to_string(attempt) + ".tmp");
      try {
        file_.emplace(path_, O_WRONLY | O_CREAT | O_EXCL);
      } catch (const std::system_error& error) {
        if (error.code() != std::errc::file_exists) throw;
      }
    }
  }

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  ~Draft() {
    if (!published_) ::unlink(path_.c_str());
  }

  /// Takes on the old file's owner and permissions. False if that is not allowed.
  [[nodiscard]] bool imitate(const FileStatus& old) const {
    const int draft = file_->descriptor();
    FileStatus own{};
    if (::fstat(draft, &own) != 0) throw_errno();
    const bool same_owner = own.st_uid == old.st_uid && own.st_gid == old.st_gid;
    if (!same_owner && ::fchown(draft, old.st_uid, old.st_gid) != 0) return false;
    if (!copy_attributes(target_, draft)) return false;
    take_mode(old);
    return true;
  }

  /// Some file systems have no modes, so this cannot fail.
  void take_mode(const FileStatus& old) const { ::fchmod(file_->descriptor(), old.st_mode & 0777); }

  void publish(std::string_view text, Survives survives) {
    file_->write(text);
    if (survives == Survives::crash_of_machine) file_->sync();
    file_->close();
    if (::rename(path_.c_str(), target_.c_str()) != 0) throw_errno();
    published_ = true;
    // The new name is an entry of the folder, which one may be allowed to write but not to open.
    const fs::path folder = target_.parent_path() / ".";
    if (survives == Survives::crash_of_machine && ::access(folder.c_str(), R_OK) == 0) {
      OpenFile(folder, O_RDONLY | O_DIRECTORY).sync();
    }
  }

 private:
  fs::path target_;
  fs::path path_;
  std::optional<OpenFile> file_;
  bool published_ = false;
};

/// Whether a draft failed for a cause that spares the file itself: the folder's rights, or a mount point.
bool forbids_only_renaming(std::error_code error) {
  return error == std::errc::permission_denied || error == std::errc::operation_not_permitted ||
         error == std::errc::read_only_file_system || error == std::errc::device_or_resource_busy;
}

/// False if the file has to be overwritten instead.
bool replace_by_renaming(const fs::path& file, std::string_view text, Survives survives) {
  FileStatus old{};
  const bool exists = ::stat(file.c_str(), &old) == 0;
  if (exists && old.st_nlink > 1) return false;
  try {
    Draft draft(file);
    if (exists && !draft.imitate(old)) return false;
    draft.publish(text, survives);
    return true;
  } catch (const std::system_error& error) {
    if (exists && forbids_only_renaming(error.code())) return false;
    throw;
  }
}

void overwrite(const fs::path& path, std::string_view text, Survives survives) {
  OpenFile file(path, O_WRONLY);
  // A size limit or a full disk must show before the first old byte is lost.
  if (rlimit limit{}; ::getrlimit(RLIMIT_FSIZE, &limit) == 0 && text.size() > limit.rlim_cur)
    throw_errno(EFBIG);
  if (::fallocate(file.descriptor(), FALLOC_FL_KEEP_SIZE, 0, std::ssize(text)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
    throw_errno();
  }
  file.write(text);
  if (::ftruncate(file.descriptor(), std::ssize(text)) != 0) throw_errno();
  if (survives == Survives::crash_of_machine) file.sync();
  file.close();
}

}  // namespace

void replace_contents(const fs::path& file, std::string_view text, Survives survives) {
  if (!replace_by_renaming(file, text, survives)) overwrite(file, text, survives);
}

void check_replaceable(const fs::path& file) {
  if (::access(file.c_str(), F_OK) == 0) {
    OpenFile(file, O_WRONLY).close();
  } else if (errno == ENOENT) {
    const Draft trial(file);
  } else {
    throw_errno();
  }
}

void replace_atomically(const fs::path& file, std::string_view text) {
  Draft draft(file);
  if (FileStatus old{}; ::stat(file.c_str(), &old) == 0 && !draft.imitate(old)) draft.take_mode(old);
  draft.publish(text, Survives::crash_of_machine);
}

void check_atomically_replaceable(const fs::path& file) {
  check_replaceable(file);
  const Draft trial(file);
}

}  // namespace mmrstp::tools
