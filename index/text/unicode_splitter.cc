#include "index/text/unicode_splitter.h"

#include <algorithm>
#include <cstring>

#include "index/text/fold.h"

namespace reprise {
namespace {

// Output is reserved for this many bytes of text at a time. A byte gives at most one piece, except
// in a kSequence, which gives at most 18 and ends the step.
constexpr size_t kStep = 512;
constexpr size_t kPiecesPerStep = kStep + 32;

bool AsciiFollows(std::string_view text, size_t at) {
  uint64_t bytes[2];
  if (text.size() - at < sizeof(bytes)) return false;
  std::memcpy(bytes, text.data() + at, sizeof(bytes));
  return ((bytes[0] | bytes[1]) & 0x8080808080808080) == 0;
}

// Folds the word `source` again into `folded`, with its look-alikes as Latin letters, and returns
// its size, which cannot grow. A word with only part of a kSequence keeps its `size` and form.
size_t RefoldAsLatin(std::string_view source, char* folded, size_t size) {
  std::string latin;
  for (size_t at = 0; at < source.size();) {
    const char32_t code_point = NextCodePoint(source, at);
    const Piece& piece = FoldTable::Lookup(code_point);
    std::string_view bytes(piece.bytes.data(), piece.size);
    if (piece.role == Role::kSequence) {
      for (const Piece& part : FoldTable::Sequence(code_point)) {
        if (part.role != Role::kLetter) return size;
        latin.append(part.bytes.data(), part.size);
      }
    } else if ((piece.traits & Piece::kTwin) != 0) {
      size_t base = 0;
      NextCodePoint(bytes, base);
      bytes.remove_prefix(base);
      latin += piece.twin;
    }
    latin += bytes;
  }
  std::ranges::copy(latin, folded);
  return latin.size();
}

// The rarely needed work on a finished word. Returns its new size.
[[gnu::noinline]] size_t Mend(std::string_view source, uint8_t traits, char* folded, size_t size) {
  constexpr uint8_t kDisguised = Piece::kLatin | Piece::kTwin;
  if ((traits & kDisguised) == kDisguised) size = RefoldAsLatin(source, folded, size);
  if ((traits & Piece::kOrdered) != 0) OrderMarks(folded, size);
  return size;
}

// Builds words out of pieces, in memory that its user has reserved. It is a local variable whose
// methods are all inlined, so that its state stays in registers.
struct WordBuilder {
  [[gnu::always_inline]] void Add(const Piece& piece, size_t begin, size_t end) {
    switch (piece.role) {
      case Role::kLetter:
      case Role::kAlone:
      case Role::kPrefix:
        if (piece.role != accepts) {
          Open(piece.role, begin);
        } else if (piece.role == Role::kAlone) {
          accepts = Role::kMark;
        }
        break;
      case Role::kMark:
      case Role::kJoiner:
        if (!open()) return;
        if (piece.role == Role::kJoiner && !each_letter) accepts = Role::kAlone;
        break;
      case Role::kSeparator:
        return Close();
      default:
        return;
    }
    std::memcpy(folded + folded_size, &piece, sizeof(piece));
    folded_size += piece.size;
    traits |= piece.traits;
    word_end = end;
  }

  [[gnu::always_inline]] void Open(Role role, size_t begin) {
    Close();
    edges[edge_count] = begin;
    folded_edges[edge_count] = folded_size;
    accepts = each_letter || role == Role::kAlone ? Role::kMark
              : role == Role::kPrefix             ? Role::kAlone
                                                  : Role::kLetter;
  }

  [[gnu::always_inline]] void Close() {
    if (!open()) return;
    if (traits > Piece::kTwin) [[unlikely]] {
      const size_t begin = edges[edge_count];
      const size_t start = folded_edges[edge_count];
      folded_size = start + Mend(text.substr(begin, word_end - begin), traits, folded + start,
                                 folded_size - start);
    }
    edges[edge_count + 1] = word_end;
    folded_edges[edge_count + 1] = folded_size;
    edge_count += 2;
    accepts = Role::kSeparator;
    traits = 0;
  }

  bool open() const { return accepts != Role::kSeparator; }

  std::string_view text;
  bool each_letter;
  size_t folded_size;
  size_t edge_count;  // Of finished words.
  char* folded = nullptr;
  uint32_t* edges = nullptr;
  uint32_t* folded_edges = nullptr;
  Role accepts = Role::kSeparator;  // What continues the open word; kSeparator if none is open.
  uint8_t traits = 0;
  size_t word_end = 0;
};

}  // namespace

size_t UnicodeSplitter::Split(size_t start, bool stop_at_ascii) {
  const std::string_view text = text_;
  WordBuilder builder{text, unit_ == Unit::kChar, words_.folded_.size(), words_.edges_.size()};
  size_t at = start;
  bool stopped = false;
  while (at < text.size() && !stopped) {
    words_.folded_.resize(builder.folded_size + kPiecesPerStep * sizeof(Piece));
    words_.edges_.resize(builder.edge_count + 2 * kPiecesPerStep);
    words_.folded_edges_.resize(words_.edges_.size());
    builder.folded = words_.folded_.data();
    builder.edges = words_.edges_.data();
    builder.folded_edges = words_.folded_edges_.data();

    for (const size_t step_end = std::min(at + kStep, text.size()); at < step_end;) {
      const size_t begin = at;
      const char32_t code_point = NextCodePoint(text, at);
      const Piece& piece = FoldTable::Lookup(code_point);
      if (piece.role == Role::kSequence) [[unlikely]] {
        for (const Piece& part : FoldTable::Sequence(code_point)) builder.Add(part, begin, at);
        break;
      }
      builder.Add(piece, begin, at);
      if (piece.role == Role::kSeparator && stop_at_ascii && AsciiFollows(text, at)) {
        stopped = true;
        break;
      }
    }
  }
  builder.Close();
  words_.folded_.resize(builder.folded_size);
  words_.edges_.resize(builder.edge_count);
  words_.folded_edges_.resize(builder.edge_count);
  return at;
}

}  // namespace reprise
