// The file: a line with the version, then the head and the search. Each of those two sections is a line with
// its size, its bytes, and a checksum of the file up to there.
#include <fmt/format.h>

#include <algorithm>

#include "checkpoints/codec.hpp"
#include "checkpoints/state.hpp"
#include "toolkit/byte_reader.hpp"

namespace mmrstp::robust {
namespace codec {

// clang-format off
// The head is released, and changes only with `format_version`.
template <> inline constexpr int member_count<CheckpointHead> = 11;
template <> inline constexpr int member_count<BindingOptions> = 3;
template <> inline constexpr int member_count<SearchEffort> = 3;
template <> inline constexpr int member_count<SplitStep> = 4;
template <> inline constexpr int member_count<PartNumber> = 2;
template <> inline constexpr int enumerator_count<stp::Formulation> = 2;

// A change to any of these types needs a new `SearchLayout`, and its checks in `is_consistent`.
template <> inline constexpr int member_count<SavedSearch> = 8;
template <> inline constexpr int member_count<SavedBlocks> = 2;
template <> inline constexpr int member_count<SavedReduction> = 7;
template <> inline constexpr int member_count<stp::Edge> = 2;
template <> inline constexpr int member_count<EvaluatedTree> = 4;
template <> inline constexpr int member_count<PlayState> = 8;
template <> inline constexpr int member_count<stp::PricedRow> = 4;
template <> inline constexpr int member_count<MeanCut::Sums> = 5;
template <> inline constexpr int member_count<Strategist::Memory> = 2;
template <> inline constexpr int member_count<Repertoire::Outline> = 2;
template <> inline constexpr int member_count<Repertoire::SwapOutline> = 3;
template <> inline constexpr int member_count<Opening> = 3;
template <> inline constexpr int member_count<lp::Row> = 3;
template <> inline constexpr int member_count<lp::Term> = 2;
template <> inline constexpr int member_count<lp::Basis> = 2;
template <> inline constexpr int member_count<lp::SafeBound> = 3;
template <> inline constexpr int member_count<core::SearchState> = 8;
template <> inline constexpr int member_count<core::SearchState::Ancestor> = 2;
template <> inline constexpr int member_count<core::SearchState::WarmStart> = 2;
template <> inline constexpr int member_count<core::SearchState::ExtraRow> = 2;
template <> inline constexpr int member_count<core::SearchState::Node> = 5;
template <> inline constexpr int member_count<core::ModelFingerprint> = 4;
template <> inline constexpr int member_count<core::BoundChange> = 3;
template <> inline constexpr int member_count<core::Branch> = 4;
template <> inline constexpr int member_count<core::Observation> = 4;
template <> inline constexpr int member_count<core::DualProof> = 3;
template <> inline constexpr int enumerator_count<Access> = 4;
template <> inline constexpr int enumerator_count<lp::BasisStatus> = 4;
template <> inline constexpr int enumerator_count<core::Direction> = 2;
// clang-format on

}  // namespace codec

namespace {

constexpr std::string_view signature = "mmrstp checkpoint ";
constexpr std::uint64_t format_version = 1;
constexpr std::size_t checksum_size = 64;

/// In the place of a layout.

std::string sha256_of(std::string_view bytes) {
  text::Sha256 hash;
  hash.add(bytes);
  return hash.hex();
}

void append_section(std::string& file, std::string_view section) {
  file.append(std::to_string(section.size())).append("\n").append(section);
  file += sha256_of(file);
}

/// Reads no more of a file than the sections asked for.
class SectionReader {
 public:
  explicit SectionReader(const Input& input) : reader_(input) {
    load(signature.size());
    if (!signature.starts_with(std::string_view(file_).substr(0, signature.size())))
      refuse("is not a checkpoint of mmrstp");
    skip(signature.size());
    if (const std::uint64_t version = number_on_line(); version != format_version) {
      refuse(fmt::format("the checkpoint has format version {}, and this mmrstp reads version {}", version,
                         format_version));
    }
  }

  /// Gives what `decode` makes of the next section.
  template <class Decode>
  auto next(const Decode& decode) {
    const std::uint64_t size = number_on_line();
    const std::size_t start = position_;
    skip(size);
    skip(checksum_size);
    const std::string_view file = file_;
    if (file.substr(start + size, checksum_size) != sha256_of(file.substr(0, start + size)))
      refuse("the checkpoint is damaged: its checksum is wrong");
    try {
      codec::Decoder decoder(file.substr(start, size));
      return decode(decoder);
    } catch (const codec::Malformed&) {
      refuse("the checkpoint is damaged: its contents do not fit together");
    }
  }

  void expect_end() {
    if (load(1)) refuse("the checkpoint is damaged: other bytes follow it");
  }

  [[nodiscard]] const std::string& name() const { return reader_.name(); }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(name(), 0, cause); }

  /// Whether so many bytes follow the position.
  bool load(std::uint64_t count) {
    while (file_.size() - position_ < count) {
      const std::string_view piece = reader_.read();
      if (piece.empty()) return false;
      file_ += piece;
    }
    return true;
  }

  void skip(std::uint64_t count) {
    if (!load(count)) refuse(fmt::format("the checkpoint is cut short after {} bytes", file_.size()));
    position_ += count;
  }

  std::uint64_t number_on_line() {
    constexpr std::size_t most_digits = 18;
    std::uint64_t number = 0;
    for (std::size_t digits = 0;; ++digits) {
      skip(1);
      const char letter = file_[position_ - 1];
      if (letter == '\n' && digits > 0) return number;
      if (letter < '0' || letter > '9' || digits == most_digits)
        refuse("the checkpoint is damaged: its version or a size is no number");
      number = 10 * number + (letter - '0');
    }
  }

  text::ByteReader reader_;
  std::string file_;
  std::size_t position_ = 0;
};

Checkpoint::State decode_head(codec::Decoder& decoder) {
  Checkpoint::State state{decoder.next<CheckpointHead>()};
  codec::Decoder::require(decoder.is_at_end() && is_consistent(state));
  return state;
}

void decode_search(codec::Decoder& decoder, Checkpoint::State& state) {
  const auto layout = static_cast<SearchLayout>(decoder.next<int>());
  if (layout >= SearchLayout::whole && layout <= SearchLayout::with_repertoire)
    state.search = decoder.next<SavedSearch>();
  if (layout == SearchLayout::divided) state.blocks = decoder.next<SavedBlocks>();
  if (layout == SearchLayout::with_repertoire) {
    state.blocks = decoder.next<std::optional<SavedBlocks>>();
    state.repertoire = decoder.next<Repertoire::Memory>();
  }
  state.has_foreign_search = !state.search && layout != SearchLayout::closed;
  codec::Decoder::require((decoder.is_at_end() || state.has_foreign_search) && is_consistent(state));
}

}  // namespace

std::string instance_hash(const Instance& instance) {
  const stp::Graph& graph = instance.graph();
  std::vector<VertexIndex> terminals(graph.terminals().begin(), graph.terminals().end());
  std::ranges::sort(terminals);
  codec::Encoder encoder;
  encoder.write(graph.vertex_count());
  encoder.write(graph.edges());
  encoder.write(terminals);
  encoder.write(instance.lower());
  encoder.write(instance.upper());
  return sha256_of(encoder.bytes);
}

std::string Checkpoint::bytes() const {
  std::string file = fmt::format("{}{}\n", signature, format_version);
  codec::Encoder head;
  head.write(state_->head);
  append_section(file, head.bytes);
  codec::Encoder rest;
  rest.write(state_->search ? SearchLayout::with_repertoire : SearchLayout::closed);
  if (const auto& search = state_->search) {
    rest.write(*search);
    rest.write(state_->blocks);
    rest.write(state_->repertoire);
  }
  append_section(file, rest.bytes);
  return file;
}

Checkpoint read_checkpoint(const Input& input) {
  SectionReader sections(input);
  Checkpoint::State state = sections.next(decode_head);
  sections.next([&](codec::Decoder& decoder) { decode_search(decoder, state); });
  sections.expect_end();
  return make_checkpoint(std::move(state), sections.name());
}

std::optional<Tree> read_better_tree(const Input& input, const Instance& instance, Cost regret) {
  SectionReader sections(input);
  const Checkpoint checkpoint = make_checkpoint(sections.next(decode_head), sections.name());
  const CheckpointHead& head = checkpoint.state().head;
  if (head.regret >= regret || head.instance_hash != instance_hash(instance)) return std::nullopt;
  checkpoint.check(instance);
  return head.tree;
}

}  // namespace mmrstp::robust
