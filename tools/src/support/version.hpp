// Which build this is. The build generates the definitions.
#pragma once

namespace mmrstp::tools {

[[nodiscard]] const char* version();
/// The commit's id, with "-dirty" if files were changed since, or "unknown" outside a git checkout.
[[nodiscard]] const char* commit();

}  // namespace mmrstp::tools
